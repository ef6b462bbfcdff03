import { InputError } from '../../errors'
import { withoutExtension } from '../../formats/bytes/source'
import { isHazardFile } from '../../formats/hazard/hazard-file'
import { isProjectPath } from '../../project/project'
import type { StudyRequest } from '../protocol'
import type { Workspace } from '../workspace'
import { nameOfHandle } from './file-store'

export interface DroppedFiles {
  /** The handles of the files that make a grid. */
  grid: string[]
  /** The study to run on the dropped hazards, if there are any. */
  request?: StudyRequest
}

/** Tells the storms, rasters and footprints among the user's files from those of a grid. */
export async function sortDroppedFiles(
  { files, open, runner }: Workspace,
  handles: string[],
): Promise<DroppedFiles> {
  const suspects = handles.filter((handle) => !isProjectPath(handle) && isHazardFile(files.pathOf(handle)))
  const paths = suspects.map((handle) => files.pathOf(handle))
  const isLog = suspects.length > 0 ? await runner.run('outage-logs', paths, open?.edited) : []
  const event = suspects.filter((_, at) => !isLog[at])
  // A shapefile or a raster comes with files of the same name.
  const grid = handles.filter(
    (handle) => !event.some((hazard) => withoutExtension(hazard) === withoutExtension(handle)),
  )
  if (event.length === 0) return { grid }
  if (grid.length > 0 || open) return { grid, request: { study: 'hazard', values: { event } } }
  throw new InputError(
    'This is a hazard, and no grid is open.',
    'Open a grid first, or drop the two together.',
    { file: nameOfHandle(event[0]) },
  )
}
