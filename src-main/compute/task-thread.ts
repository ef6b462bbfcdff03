import { setImmediate as yieldToEvents } from 'node:timers/promises'
import { toFailure, type Failure } from '../errors'
import { findTask } from './find-task'

export interface TaskRequest {
  task: string
  sharedId: number
  shared: object
  part: unknown
}

export type TaskReply = { output: unknown } | { failure: Failure }

/** Each request brings a new copy of `shared`. The first copy is kept, so that tasks can cache by its identity. */
let latest: { id: number; shared: object } | undefined

async function answer({ task, sharedId, shared, part }: TaskRequest): Promise<TaskReply> {
  if (latest?.id !== sharedId) latest = { id: sharedId, shared }
  const kept = latest.shared
  try {
    const found = await findTask(task)
    return { output: await found.run(kept, part) }
  } catch (error) {
    return { failure: toFailure(error) }
  }
}

let idle = Promise.resolve()

/** A thread holds two parts, but runs one at a time: they share its buffers, and the first reply must not wait. */
export default function runTask(request: TaskRequest): Promise<TaskReply> {
  const reply = idle.then(() => answer(request))
  idle = reply.then(() => yieldToEvents())
  return reply
}
