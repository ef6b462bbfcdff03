import { toFailure, type Failure } from '../errors'
import { findTask } from './find-task'

export interface TaskRequest {
  task: string
  sharedId: number
  shared: object
  part: unknown
}

export type TaskReply = { output: unknown } | { failure: Failure }

let latest: { id: number; shared: object } | undefined

export default async function runTask({ task, sharedId, shared, part }: TaskRequest): Promise<TaskReply> {
  if (latest?.id !== sharedId) latest = { id: sharedId, shared }
  const kept = latest.shared
  try {
    return { output: await (await findTask(task)).run(kept, part) }
  } catch (error) {
    return { failure: toFailure(error) }
  }
}
