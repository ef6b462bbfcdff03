import { readChanges } from '../../formats/side-tables/change-table'
import type { Change } from '../../grid/changes/changes'
import type { Grid } from '../../grid/grid'
import type { JobContext } from '../job-context'

export default function changes(
  { path, grid }: { path: string; grid: Grid },
  context: JobContext,
): Promise<Change[]> {
  context.onProgress?.({ label: 'Reading the changes' })
  return readChanges(path, grid)
}
