import { Worker } from 'node:worker_threads'
import type { ComputeSettings } from '../compute/backend'
import { Cancelled, fromFailure } from '../errors'
import type { Grid } from '../grid/grid'
import { packagePath } from '../package-root'
import type { Progress } from '../task'
import type { JobMessage, JobRequest } from './job-thread'
import type { JobInput, JobName, JobOutput } from './jobs'

/** A job that has not noticed its cancellation by then is stopped with its thread. */
const GRACE_MS = 300

export interface RunnerSettings extends ComputeSettings {
  threadFile?: string
}

/**
 * Runs one job at a time in a thread of its own, which owns the pool. The host therefore always answers, and
 * a job that crashes or will not stop costs that thread alone.
 */
export class JobRunner {
  progress?: Progress
  private thread?: Worker
  /** The grid that the thread has, which need not be sent again. */
  private heldGrid?: Grid
  private active?: { resolve(output: unknown): void; reject(error: Error): void }
  private queue: Promise<unknown> = Promise.resolve()
  /** A waiting job knows that it was cancelled if this has grown since it was queued. */
  private cancellations = 0

  /** Where later jobs run. */
  compute: ComputeSettings
  private readonly threadFile: string

  constructor({ threadFile = packagePath('out/main/job-thread.cjs'), ...compute }: RunnerSettings = {}) {
    this.threadFile = threadFile
    this.compute = compute
  }

  run<Name extends JobName>(name: Name, input: JobInput<Name>, grid?: Grid): Promise<JobOutput<Name>> {
    const cancellations = this.cancellations
    const start = (): Promise<unknown> =>
      new Promise((resolve, reject) => {
        if (cancellations !== this.cancellations) throw new Cancelled()
        this.active = { resolve, reject }
        this.send({ name, input, compute: this.compute, held: grid === this.heldGrid ? undefined : { grid } })
        this.heldGrid = grid
      }).finally(() => {
        this.active = undefined
        this.progress = undefined
      })
    const done = this.queue.then(start)
    // The queue must not keep a large output alive.
    this.queue = done.then(
      () => {},
      () => {},
    )
    return done as Promise<JobOutput<Name>>
  }

  /** Cancels the running job and those that wait. */
  cancel(): void {
    this.cancellations++
    const job = this.active
    if (!job) return
    this.send('cancel')
    const stopIfStillRunning = (): void => {
      if (this.active === job) void this.stop(new Cancelled())
    }
    setTimeout(stopIfStillRunning, GRACE_MS).unref()
  }

  /** Ends the thread and frees all that it holds. The next job starts another. */
  async stop(reason: Error = new Cancelled()): Promise<void> {
    const thread = this.thread
    this.thread = undefined
    this.heldGrid = undefined
    this.active?.reject(reason)
    await thread?.terminate()
  }

  private send(request: JobRequest): void {
    this.thread ??= this.startThread()
    this.thread.postMessage(request)
  }

  private startThread(): Worker {
    const thread = new Worker(this.threadFile)
    const onCrash = (reason: string): void => {
      if (thread !== this.thread) return
      void this.stop(
        new Error(
          `The work stopped unexpectedly (${reason}). The open grid and its results are unchanged; try again.`,
        ),
      )
    }
    return thread
      .on('message', (message: JobMessage) => {
        if (thread !== this.thread) return
        if ('progress' in message) this.progress = this.active && message.progress
        else if ('failure' in message) this.active?.reject(fromFailure(message.failure))
        else this.active?.resolve(message.output)
      })
      .on('error', (error) => onCrash(error.message))
      .on('exit', (code) => onCrash(`exit code ${code}`))
  }
}
