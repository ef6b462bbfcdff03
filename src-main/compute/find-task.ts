import type { Task } from '../task'

export type AnyTask = Task<object, unknown, unknown>

const taskFiles = import.meta.glob<Record<string, AnyTask | undefined>>('./tasks/*.ts')

export async function findTask(name: string): Promise<AnyTask> {
  const [file, exported] = name.split('.')
  const tasks = await taskFiles[`./tasks/${file}.ts`]?.()
  const task = tasks?.[exported]
  if (!task) throw new Error(`There is no task named ${name}.`)
  return task
}
