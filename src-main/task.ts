/**
 * A pure function that takes and returns plain data and buffers. A worker keeps one copy of each `shared` object, so
 * `onceFor` can cache what is derived from it. A task never writes to `shared`.
 */
export interface Task<Shared extends object, Part, Output> {
  /** `FILE.EXPORT` under `tasks/`, which is how a worker finds it. */
  name: string
  run(shared: Shared, part: Part): Output | Promise<Output>
}

export function defineTask<Shared extends object, Part, Output>(
  name: string,
  run: (shared: Shared, part: Part) => Output | Promise<Output>,
): Task<Shared, Part, Output> {
  return { name, run }
}

/** Runs tasks, in this thread, in the pool or on a cluster. Choose parts from the input, never from `threads`. */
export interface Compute {
  readonly threads: number
  /** On a cluster: this machine's pool, for tasks that read files which only this machine has. */
  readonly local?: Compute
  /** The outputs in the order of the parts. Only a few are in flight, so memory stays bounded. */
  stream<Shared extends object, Part, Output>(
    task: Task<Shared, Part, Output>,
    shared: Shared,
    parts: readonly Part[],
    options?: RunOptions,
  ): AsyncIterable<Output>
  map<Shared extends object, Part, Output>(
    task: Task<Shared, Part, Output>,
    shared: Shared,
    parts: readonly Part[],
    options?: RunOptions,
  ): Promise<Output[]>
}

export interface RunOptions {
  /** Shown with the share of parts done: "Solving outages". Without it there is no progress report. */
  label?: string
  /** All the parts together take less time than a cluster needs to start a job, so they stay on this machine. */
  brief?: boolean
}

export interface Progress {
  label: string
  /** From 0 to 1, where it is known. */
  fraction?: number
}
