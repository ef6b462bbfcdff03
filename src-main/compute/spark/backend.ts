import { fromFailure } from '../../errors'
import { packChunks, unpack } from '../../grid/pack'
import { packagePath } from '../../package-root'
import type { Backend } from '../compute'
import type { Task } from '../../task'
import type { TaskReply } from '../task-thread'
import { splitValue, type SplitValue } from './broadcast'
import { Driver, type ClusterStatus } from './driver'
import type { Frame } from './frames'
import { checkReachable, isOnThisMachine, sparkSettings } from './settings'

/** While one wave's last tasks finish, the next fills the idle cores. */
const WAVES_IN_FLIGHT = 3
/** Parts are grouped into Spark tasks of about this length and output, which makes Spark's overhead a few percent. */
const [TASK_SECONDS, TASK_BYTES] = [2, 16 * 2 ** 20]
/** The driver's Java holds every result in flight, twice over while it passes them on, in a heap of 1 GiB by default. */
const BYTES_IN_FLIGHT = 192 * 2 ** 20
const BROADCASTS_KEPT = 128

interface Session {
  driver: Driver
  /** Least recently used first. */
  broadcast: Set<string>
}

type Wave = Frame<{ seconds: number; cores: number }>

/** What one part of a task took, on average, in the last wave. */
interface PartCost {
  seconds: number
  bytes: number
}

/** Until a task's outputs are known, no more than this many of its parts are sent. */
const FIRST_WAVE = 24
const FEW_CORES = 2

/** How many of the parts that are `left` go in the next wave: whole tasks for every core, if their outputs fit. */
export function waveSize(left: number, all: number, cores: number, cost?: PartCost): number {
  if (!cost) return Math.min(left, FIRST_WAVE, cores * Math.min(4, Math.ceil(all / cores / WAVES_IN_FLIGHT)))
  const perTask = Math.ceil(Math.min(TASK_SECONDS / cost.seconds, TASK_BYTES / cost.bytes))
  return Math.min(
    left,
    cores * perTask,
    Math.max(1, Math.floor(BYTES_IN_FLIGHT / WAVES_IN_FLIGHT / cost.bytes)),
  )
}

function broadcastOnce({ driver, broadcast }: Session, { arrays }: SplitValue): void {
  for (const [id, chunks] of arrays) {
    if (!broadcast.delete(id)) driver.tell({ type: 'broadcast', array: id }, [chunks])
    broadcast.add(id)
  }
  for (const id of [...broadcast].slice(0, -Math.max(BROADCASTS_KEPT, 2 * arrays.size))) {
    broadcast.delete(id)
    driver.tell({ type: 'forget', array: id })
  }
}

/** Runs tasks as Spark jobs. How parts are grouped changes only the time: each part is still run by itself. */
export function sparkBackend(master: string, conf: string[], local: Backend): Backend {
  const settings = sparkSettings(master, conf)
  const costs = new Map<string, PartCost>()
  let cores = local.threads
  let driver: Driver | undefined
  let connecting: Promise<Session> | undefined

  async function start(signal: AbortSignal): Promise<Session> {
    await driver?.stop()
    await checkReachable(master)
    const started = (driver = new Driver(master, settings))
    const request = {
      type: 'connect',
      settings,
      bundle: packagePath('out/main'),
      samePython: isOnThisMachine(master),
    }
    const { header } = await started.ask<ClusterStatus>(request, [], signal).catch(async (error: unknown) => {
      await started.stop()
      throw error
    })
    cores = header.cores
    return { driver: started, broadcast: new Set() }
  }

  /** One driver serves job after job; if it has failed, the next job starts another. */
  async function connect(signal: AbortSignal): Promise<Session> {
    const attempt = (connecting ??= start(signal))
    const session = await attempt.catch((error: unknown) => {
      if (connecting === attempt) connecting = undefined
      throw error
    })
    if (!session.driver.failure) return session
    if (connecting === attempt) connecting = undefined
    return connect(signal)
  }

  async function* run<Shared extends object, Part, Output>(
    task: Task<Shared, Part, Output>,
    shared: Shared,
    parts: readonly Part[],
    signal = new AbortController().signal,
  ): AsyncIterable<Output> {
    if (parts.length === 0) return
    const session = await connect(signal)
    const value = splitValue(shared)
    broadcastOnce(session, value)
    const ended = new AbortController()
    const waves: Promise<Wave>[] = []
    try {
      for (let next = 0; next < parts.length || waves.length > 0;) {
        while (
          next < parts.length &&
          waves.length < (costs.has(task.name) || cores <= FEW_CORES ? WAVES_IN_FLIGHT : 1)
        ) {
          const size = waveSize(parts.length - next, parts.length, cores, costs.get(task.name))
          const wave = parts.slice(next, (next += size))
          const request = { type: 'run', task: task.name, shared: value.id, arrays: [...value.arrays.keys()] }
          waves.push(
            session.driver.ask(
              request,
              [value.outline, ...wave.map(packChunks)],
              AbortSignal.any([signal, ended.signal]),
            ),
          )
          waves[waves.length - 1].catch(() => {})
        }
        const { header, blobs } = await (waves.shift() as Promise<Wave>)
        const bytes = blobs.reduce((sum, blob) => sum + blob.length, 0)
        costs.set(task.name, { seconds: header.seconds / blobs.length, bytes: bytes / blobs.length })
        cores = header.cores
        for (const blob of blobs) {
          const reply = unpack<TaskReply>(blob)
          if ('failure' in reply) throw fromFailure(reply.failure)
          yield reply.output as Output
        }
      }
    } finally {
      ended.abort()
    }
  }

  return {
    get threads() {
      return cores
    },
    local,
    run,
    async status(signal = new AbortController().signal) {
      const { header } = await (
        await connect(signal)
      ).driver.ask<ClusterStatus>({ type: 'status' }, [], signal)
      return header
    },
    async close() {
      await Promise.all([driver?.stop(), local.close()])
    },
  }
}
