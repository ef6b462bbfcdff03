import type { StudyTables } from '../../formats/export/grid-tables'
import { writeGrid } from '../../formats/export/write-grid'
import type { Grid } from '../../grid/grid'
import type { JobContext } from '../job-context'

export default function exportGrid(
  { path, results }: { path: string; results: StudyTables[] },
  context: JobContext,
): Promise<string[]> {
  context.onProgress?.({ label: 'Writing the grid' })
  return writeGrid(path, context.grid as Grid, results)
}
