// A project as an input of a command. How it is stored is the business of `project/`.
import { sharedArray } from '../../engine/arrays'
import { InputError } from '../../errors'
import { changedGrid } from '../../grid/changes/changed-grid'
import type { Grid } from '../../grid/grid'
import type { Project } from '../../project/project'
import { decodeProject, type StoredBytes } from '../../project/project-file'
import { activeScenario, scenarioNamed } from '../../project/scenarios'
import { asBuffer, readBytes, type Source } from '../bytes/source'
import type { Content, InputFile } from '../format'

export const storedBytes = (source: Source): StoredBytes => ({
  name: source.name,
  size: source.size,
  read(start, end) {
    const shared = sharedArray(Uint8Array, end - start)
    const read = readBytes(source, start, end, asBuffer(shared))
    if (read.buffer !== shared.buffer) shared.set(read)
    return shared
  },
})

export const readProject = (source: Source): Project => decodeProject(storedBytes(source))

export function gridOfProject({ grid }: Project, file: string): Grid {
  if (grid) return grid
  throw new InputError('The project holds results, but no grid.', 'Open it in the window.', { file })
}

/** The project's grid in the scenario of that name, or in the one that was open when it was saved. */
export function readScenario(source: Source, name?: string): Grid {
  const project = readProject(source)
  const { changes } = name ? scenarioNamed(project.history, name) : activeScenario(project.history)
  return changedGrid(gridOfProject(project, source.name), changes)
}

export default function readProjectGrid({ source }: InputFile): Content {
  return { grid: readScenario(source) }
}
