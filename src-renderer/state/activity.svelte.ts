import { toFailure, type Failure } from '../../src-main/errors'
import type { Progress } from '../../src-main/task'
import { get, post } from '../api'

const POLL_MS = 150

/** The one long piece of work that may be under way, and the last error. */
class Activity {
  progress: Progress | undefined = $state.raw()
  error: Failure | undefined = $state.raw()
  /** Does the failed work again. It is set only if the cluster was at fault. */
  retry: (() => unknown) | undefined = $state.raw()
  private running = 0

  get busy(): boolean {
    return this.progress !== undefined
  }

  readonly report = (error: unknown): undefined => {
    const failure = toFailure(error)
    if (failure.kind !== 'cancelled') this.error = failure
  }

  /** Shows progress while `work` runs. If the work fails, shows the error and returns undefined. */
  async run<T>(label: string, work: () => Promise<T>): Promise<T | undefined> {
    this.error = undefined
    this.retry = undefined
    this.progress = { label }
    this.running++
    const poll = setInterval(async () => {
      const progress = await get<Progress | null>('progress').catch(() => null)
      if (progress && this.busy) this.progress = progress
    }, POLL_MS)
    try {
      return await work()
    } catch (error) {
      if (toFailure(error).kind === 'cluster') this.retry = () => this.run(label, work)
      return this.report(error)
    } finally {
      clearInterval(poll)
      this.running--
      if (this.running === 0) this.progress = undefined
    }
  }

  dismissError(): void {
    this.error = undefined
  }

  cancel(): void {
    post('cancel').catch(this.report)
  }
}

export const activity = new Activity()
