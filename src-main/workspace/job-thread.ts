import { parentPort, type MessagePort } from 'node:worker_threads'
import { openBackend, type ComputeSettings } from '../compute/backend'
import type { Backend } from '../compute/compute'
import { toFailure, type Failure } from '../errors'
import type { Grid } from '../grid/grid'
import type { Progress } from '../task'
import type { JobContext } from './job-context'
import { jobs, type JobName } from './jobs'

export type JobRequest =
  /** `held` is there when the grid has changed since the last job. */
  { name: JobName; input: unknown; compute: ComputeSettings; held?: { grid?: Grid } } | 'cancel'

export type JobMessage = { progress: Progress } | { output: unknown } | { failure: Failure }

const PROGRESS_EVERY_MS = 80

const port = parentPort as MessagePort
const send = (message: JobMessage): void => port.postMessage(message)
let opened: { settings: string; backend: Backend } | undefined
let grid: Grid | undefined
let running: AbortController | undefined
let lastProgress = { label: '', at: 0 }

function onProgress(progress: Progress): void {
  if (progress.label === lastProgress.label && Date.now() - lastProgress.at < PROGRESS_EVERY_MS) return
  lastProgress = { label: progress.label, at: Date.now() }
  send({ progress })
}

/** The pool or the cluster's driver lives from job to job, until the settings change. */
async function backendFor(compute: ComputeSettings): Promise<Backend> {
  const settings = JSON.stringify(compute)
  if (opened?.settings === settings) return opened.backend
  void opened?.backend.close()
  opened = undefined
  const backend = await openBackend(compute)
  opened = { settings, backend }
  return backend
}

port.on('message', async (request: JobRequest) => {
  if (request === 'cancel') return running?.abort()
  if (request.held) grid = request.held.grid
  running = new AbortController()
  const { signal } = running
  try {
    const context: JobContext = { backend: await backendFor(request.compute), grid, onProgress, signal }
    const job = (await jobs[request.name]()).default as (input: unknown, context: JobContext) => unknown
    send({ output: await job(request.input, context) })
  } catch (error) {
    if (process.env.GRIDSCOPE_DEBUG) console.error(error)
    send({ failure: toFailure(error) })
  }
})
