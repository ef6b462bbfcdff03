import { total } from '../../engine/arrays'
import { fromFailure } from '../../errors'
import { packChunks, unpack } from '../../grid/columns/pack'
import type { Task } from '../../task'
import type { Backend } from '../compute'
import type { TaskReply } from '../task-thread'
import { splitValue, type SplitValue } from './broadcast'
import { Connection, type Session } from './connection'
import type { ClusterStatus } from './driver'
import type { Frame } from './frames'

/** While one wave's last tasks finish, the next fills the idle cores. */
const WAVES_IN_FLIGHT = 3
/** Parts are grouped into Spark tasks of about this length and output, which makes Spark's overhead a few percent. */
const TASK_SECONDS = 2
const TASK_BYTES = 16 * 2 ** 20
/** The driver's Java holds every result in flight, twice over while it passes them on, in a heap of 1 GiB by default. */
const BYTES_IN_FLIGHT = 192 * 2 ** 20
const BROADCASTS_KEPT = 128

/** A wave is a run of parts that is sent as one Spark job. This is the driver's reply to one. */
type Wave = Frame<{ seconds: number; cores: number }>

/** What one part of a task took, on average, in the last wave. */
interface PartCost {
  seconds: number
  bytes: number
}

/** Until a task's outputs are known, no more than this many of its parts are sent. */
const FIRST_WAVE = 24
/** With no more cores than this, first waves are so small that several can be sent before any cost is known. */
const FEW_CORES = 2

/** How many of the parts that are `left` go in the next wave: whole tasks for every core, if their outputs fit. */
export function waveSize(left: number, all: number, cores: number, cost?: PartCost): number {
  if (!cost) return Math.min(left, FIRST_WAVE, cores * Math.min(4, Math.ceil(all / cores / WAVES_IN_FLIGHT)))
  const perTask = Math.ceil(Math.min(TASK_SECONDS / cost.seconds, TASK_BYTES / cost.bytes))
  const mostThatFit = Math.max(1, Math.floor(BYTES_IN_FLIGHT / WAVES_IN_FLIGHT / cost.bytes))
  return Math.min(left, cores * perTask, mostThatFit)
}

/** Sends the arrays that the driver does not hold yet, and has it forget those least recently used. */
function broadcastOnce({ driver, broadcast }: Session, { arrays }: SplitValue): void {
  for (const [id, chunks] of arrays) {
    if (!broadcast.has(id)) driver.tell({ type: 'broadcast', array: id }, [chunks])
    // Adding it afresh marks it as the most recently used.
    broadcast.delete(id)
    broadcast.add(id)
  }
  for (const id of [...broadcast].slice(0, -Math.max(BROADCASTS_KEPT, 2 * arrays.size))) {
    broadcast.delete(id)
    driver.tell({ type: 'forget', array: id })
  }
}

/** Runs tasks as Spark jobs. How parts are grouped changes only the time: each part is still run by itself. */
export function sparkBackend(master: string, conf: string[], local: Backend): Backend {
  const connection = new Connection(master, conf, local.threads)
  const costs = new Map<string, PartCost>()

  async function* run<Shared extends object, Part, Output>(
    task: Task<Shared, Part, Output>,
    shared: Shared,
    parts: readonly Part[],
    signal = new AbortController().signal,
  ): AsyncIterable<Output> {
    if (parts.length === 0) return
    const session = await connection.session(signal)
    const value = splitValue(shared)
    broadcastOnce(session, value)
    const ended = new AbortController()
    const waves: Promise<Wave>[] = []
    const mostWaves = (): number =>
      costs.has(task.name) || connection.cores <= FEW_CORES ? WAVES_IN_FLIGHT : 1

    function send(wave: readonly Part[]): Promise<Wave> {
      const request = { type: 'run', task: task.name, shared: value.id, arrays: [...value.arrays.keys()] }
      const blobs = [value.outline, ...wave.map(packChunks)]
      const reply: Promise<Wave> = session.driver.ask(request, blobs, AbortSignal.any([signal, ended.signal]))
      // A wave may fail before its turn to be awaited, which must not count as an unhandled rejection.
      reply.catch(() => {})
      return reply
    }
    try {
      for (let next = 0; next < parts.length || waves.length > 0;) {
        while (next < parts.length && waves.length < mostWaves()) {
          const size = waveSize(parts.length - next, parts.length, connection.cores, costs.get(task.name))
          waves.push(send(parts.slice(next, next + size)))
          next += size
        }
        const { header, blobs } = await (waves.shift() as Promise<Wave>)
        const bytes = total(blobs.map((blob) => blob.length))
        costs.set(task.name, { seconds: header.seconds / blobs.length, bytes: bytes / blobs.length })
        connection.cores = header.cores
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
      return connection.cores
    },
    local,
    run,
    async status(signal = new AbortController().signal) {
      const { driver } = await connection.session(signal)
      return (await driver.ask<ClusterStatus>({ type: 'status' }, [], signal)).header
    },
    async close() {
      await Promise.all([connection.stop(), local.close()])
    },
  }
}
