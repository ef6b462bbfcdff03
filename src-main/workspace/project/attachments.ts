import { readFile, stat } from 'node:fs/promises'
import type { Project, Run, Settings } from '../../project/project'
import { nameOfHandle, type FileStore } from '../files/file-store'

/** A larger file that a study's settings name stays outside the project, and must be chosen again. */
const LARGEST_ATTACHMENT = 64 * 2 ** 20

type WithSettings = Pick<Project, 'settings' | 'attachments'> & { runs: Run[] }

const settingsIn = ({ settings, runs }: WithSettings): Settings[] => [
  ...Object.values(settings),
  ...runs.map(({ values }) => values),
]

/** The project with the files that its settings name, such as a list of outages. */
export async function withAttachments(project: Project, files: FileStore): Promise<Project> {
  const attachments: Project['attachments'] = {}
  const settingValues = settingsIn(project).flatMap((values) => Object.values(values).flat())
  for (const value of new Set(settingValues)) {
    if (typeof value !== 'string' || !files.has(value)) continue
    const found = await stat(files.pathOf(value)).catch(() => undefined)
    if (found?.isFile() && found.size <= LARGEST_ATTACHMENT)
      attachments[value] = await readFile(files.pathOf(value))
  }
  return { ...project, attachments }
}

/** Makes the attached files known again, and puts their new handles into the project's settings. */
export async function reattach(project: WithSettings, files: FileStore): Promise<void> {
  const handles = new Map<unknown, string>()
  for (const [handle, bytes] of Object.entries(project.attachments))
    handles.set(handle, await files.receive(files.newBatch(), nameOfHandle(handle), [bytes]))
  for (const values of settingsIn(project))
    for (const [key, value] of Object.entries(values))
      values[key] = Array.isArray(value)
        ? value.map((item) => handles.get(item) ?? item)
        : (handles.get(value) ?? value)
}
