import { setImmediate as yieldToEvents } from 'node:timers/promises'
import { Cancelled } from '../errors'
import type { Compute, Progress, RunOptions, Task } from '../task'
import type { ClusterStatus } from './spark/driver'

/** Where parts are run. It may serve many jobs, one after another. */
export interface Backend {
  readonly threads: number
  /** The outputs in the order of the parts. */
  run<Shared extends object, Part, Output>(
    task: Task<Shared, Part, Output>,
    shared: Shared,
    parts: readonly Part[],
    signal?: AbortSignal,
  ): AsyncIterable<Output>
  /** On a cluster: the pool on this machine, for reading the user's files and for work too brief to send. */
  readonly local?: Backend
  /** On a cluster: connects, and says what is there. */
  status?(signal?: AbortSignal): Promise<ClusterStatus>
  /** Starts the threads ahead of their first parts. */
  warmUp?(): Promise<unknown>
  close(): Promise<void>
}

export interface JobControl {
  signal?: AbortSignal
  onProgress?: (progress: Progress) => void
}

export const thisThread: Backend = {
  threads: 1,
  async *run(task, shared, parts) {
    for (const part of parts) {
      // Yield before each part, so that work for other threads is sent off before this thread gets busy.
      await yieldToEvents()
      yield await task.run(shared, part)
    }
  },
  close: async () => {},
}

/** A backend as one job sees it: with that job's progress and cancellation. */
export function computeOn(backend: Backend, { signal, onProgress }: JobControl = {}): Compute {
  async function* stream<Shared extends object, Part, Output>(
    task: Task<Shared, Part, Output>,
    shared: Shared,
    parts: readonly Part[],
    { label, brief }: RunOptions = {},
  ): AsyncIterable<Output> {
    let done = 0
    const reportProgressOrCancel = (): void => {
      if (signal?.aborted) throw new Cancelled()
      if (label) onProgress?.({ label, fraction: done / Math.max(1, parts.length) })
    }
    reportProgressOrCancel()
    const runner = brief && backend.local ? backend.local : backend
    for await (const output of runner.run(task, shared, parts, signal)) {
      done++
      reportProgressOrCancel()
      yield output
    }
  }

  return {
    get threads() {
      return backend.threads
    },
    local: backend.local && computeOn(backend.local, { signal, onProgress }),
    stream,
    async map(task, shared, parts, options) {
      const outputs = []
      for await (const output of stream(task, shared, parts, options)) outputs.push(output)
      return outputs
    },
  }
}
