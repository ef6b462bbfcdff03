import { availableParallelism } from 'node:os'
import { pathToFileURL } from 'node:url'
import type { Piscina } from 'piscina'
import { toShared } from '../engine/arrays'
import { onceFor } from '../engine/once'
import { fromFailure } from '../errors'
import { packagePath } from '../package-root'
import type { Task } from '../task'
import { addressSpaceCap } from './address-space'
import { thisThread, type Backend } from './compute'
import { mapArrays } from './map-arrays'
import type { TaskReply, TaskRequest } from './task-thread'

/** Enough that a slow part does not idle the other threads, few enough that waiting outputs stay small. */
const PARTS_IN_FLIGHT_PER_THREAD = 4

/**
 * Electron's sandbox allows about 125 WebAssembly memories. A thread may hold three: HiGHS's, its kernels', and an
 * earlier memory of its kernels that filled up but is still in use.
 */
const MOST_THREADS = process.versions.electron ? 32 : 256

/** The address space that this thread takes, and that each of the pool's takes, with room for their heaps. */
const OWN_ADDRESSES = 3 * 2 ** 30
const ADDRESSES_PER_THREAD = 1.5 * 2 ** 30

const mostThreads = (): number =>
  Math.max(1, Math.min(MOST_THREADS, Math.floor((addressSpaceCap() - OWN_ADDRESSES) / ADDRESSES_PER_THREAD)))

let sharedCount = 0
const share = onceFor((shared: object) => ({
  sharedId: ++sharedCount,
  shared: mapArrays(shared, toShared) as object,
}))

/** Worker threads, started when a job first has more than one part. */
export function createPool(
  wanted: number = availableParallelism(),
  threadFile: string = packagePath('out/main/task-thread.cjs'),
): Backend {
  const threads = Math.min(wanted, mostThreads())
  if (threads === 1) return thisThread
  let started: Promise<Piscina<TaskRequest, TaskReply>> | undefined
  const start = async (): Promise<Piscina<TaskRequest, TaskReply>> => {
    const { Piscina } = await import('piscina')
    const pool = new Piscina({
      filename: pathToFileURL(threadFile).href,
      minThreads: threads,
      maxThreads: threads,
      // Each worker holds its next part ready, so it need not wait while the main thread is busy.
      concurrentTasksPerWorker: 2,
    })
    // A thread that dies is replaced, and the part that it held fails with the reason.
    return pool.on('error', () => {
      if (pool.threads.length > 0) return
      // A thread that fails to start is not replaced. With none left, parts would wait for ever, so end the pool.
      started = undefined
      void pool.destroy()
    })
  }

  function startedPool(): Promise<Piscina<TaskRequest, TaskReply>> {
    started ??= start()
    return started
  }

  return {
    threads,
    async *run<Shared extends object, Part, Output>(
      task: Task<Shared, Part, Output>,
      shared: Shared,
      parts: readonly Part[],
    ) {
      if (parts.length < 2) return yield* thisThread.run(task, shared, parts)
      const pool = await startedPool()
      const inFlight: Promise<TaskReply>[] = []
      for (let next = 0; next < parts.length || inFlight.length > 0;) {
        while (next < parts.length && inFlight.length < PARTS_IN_FLIGHT_PER_THREAD * threads) {
          const request = { task: task.name, ...share(shared), part: parts[next++] }
          inFlight.push(pool.run(request).catch(crashReply))
        }
        const reply = (await inFlight.shift()) as TaskReply
        if ('failure' in reply) throw fromFailure(reply.failure)
        yield reply.output as Output
      }
    },
    warmUp: startedPool,
    close: async () => (await started)?.destroy(),
  }
}

function crashReply(error: Error): TaskReply {
  const message = `A worker stopped unexpectedly (${error.message}). Run it again; if memory is short, use fewer threads.`
  return { failure: { kind: 'fault', message } }
}
