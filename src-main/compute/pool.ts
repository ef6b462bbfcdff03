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

/** Electron's sandbox holds about 125 WebAssembly memories, and a thread may have HiGHS's and a full one beside its own. */
const MOST_THREADS = process.versions.electron ? 32 : 256

/** The addresses that this thread and each of the pool's take, with room for their heaps. */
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
      // A thread has its next part at hand, even while this one is busy.
      concurrentTasksPerWorker: 2,
    })
    // A thread that dies is replaced, and the part that it held fails with the reason.
    return pool.on('error', () => {
      if (pool.threads.length > 0) return
      // Threads that cannot even start are not, and parts would wait for them for ever.
      started = undefined
      void pool.destroy()
    })
  }

  return {
    threads,
    async *run<Shared extends object, Part, Output>(
      task: Task<Shared, Part, Output>,
      shared: Shared,
      parts: readonly Part[],
    ) {
      if (parts.length < 2) return yield* thisThread.run(task, shared, parts)
      const pool = await (started ??= start())
      const inFlight: Promise<TaskReply>[] = []
      for (let next = 0; next < parts.length || inFlight.length > 0;) {
        while (next < parts.length && inFlight.length < PARTS_IN_FLIGHT_PER_THREAD * threads)
          inFlight.push(pool.run({ task: task.name, ...share(shared), part: parts[next++] }).catch(crashed))
        const reply = (await inFlight.shift()) as TaskReply
        if ('failure' in reply) throw fromFailure(reply.failure)
        yield reply.output as Output
      }
    },
    warmUp: () => (started ??= start()),
    close: async () => (await started)?.destroy(),
  }
}

function crashed(error: Error): TaskReply {
  const message = `A worker stopped unexpectedly (${error.message}). Run it again; if memory is short, use fewer threads.`
  return { failure: { kind: 'fault', message } }
}
