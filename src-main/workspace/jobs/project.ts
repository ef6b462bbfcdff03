import { join } from 'node:path'
import { fileSource } from '../../formats/bytes/source'
import { readProject } from '../../formats/import/project-input'
import type { Project, Run } from '../../project/project'
import type { JobContext } from '../job-context'
import { readBackup } from '../project/backup'
import { outlineOf, type RunOutline } from '../runs/outline'
import { bytesOf, OUTPUT_BUDGET, writeOutput, type OutputPlace } from '../runs/stored-output'

export interface OpenedProject extends Omit<Project, 'runs'> {
  runs: (Run & { outline: RunOutline; place: OutputPlace })[]
}

/** Reads and checks every run. Those past the memory budget, the oldest first, are left in files in `scratch`. */
export default async function project(
  { scratch, ...source }: { scratch: string } & ({ path: string } | { backup: string }),
  context: JobContext,
): Promise<OpenedProject> {
  const { project, keys } =
    'path' in source ? { project: readProject(fileSource(source.path)), keys: [] } : readBackup(source.backup)
  const runs: OpenedProject['runs'] = []
  let bytesSoFar = 0
  for (const [position, { output: load, ...run }] of [...project.runs.entries()].toReversed()) {
    context.onProgress?.({ label: 'Reading the project', fraction: runs.length / project.runs.length })
    const output = load()
    const about = { bytes: bytesOf(output), key: keys[position] }
    const path = join(scratch, String(position))
    bytesSoFar += about.bytes
    const fits = bytesSoFar <= OUTPUT_BUDGET || runs.length === 0
    if (!fits) await writeOutput(path, output)
    runs.unshift({
      ...run,
      outline: outlineOf(output),
      place: fits ? { ...about, output } : { ...about, path },
    })
  }
  return { ...project, runs }
}
