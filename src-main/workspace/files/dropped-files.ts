import { InputError } from '../../errors'
import { withoutExtension } from '../../formats/bytes/source'
import { isHazardFile } from '../../formats/hazard/hazard-file'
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
export function sortDroppedFiles({ files, open }: Workspace, handles: string[]): DroppedFiles {
  const event = handles.filter((handle) => isHazardFile(files.pathOf(handle)))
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
