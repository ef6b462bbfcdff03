import type { Backend } from './compute'
import { createPool } from './pool'

export interface ComputeSettings {
  threads?: number
  /** A Spark master. */
  cluster?: string
  /** Spark settings, as KEY=VALUE. */
  conf?: string[]
}

/** The pool, or a cluster with the pool beside it. Neither starts until it has work. */
export async function openBackend({ threads, cluster, conf = [] }: ComputeSettings): Promise<Backend> {
  const pool = createPool(threads)
  if (!cluster) return pool
  const { sparkBackend } = await import('./spark/backend')
  return sparkBackend(cluster, conf, pool)
}
