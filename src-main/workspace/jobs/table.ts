import { writeTable } from '../../formats/side-tables/write-table'
import type { Grid } from '../../grid/grid'
import type { Table } from '../../results/tables/table'
import type { JobContext } from '../job-context'

export default function table(
  { path, table, grid }: { path: string; table: Table; grid?: Grid },
  context: JobContext,
): Promise<void> {
  context.onProgress?.({ label: 'Writing the table' })
  return writeTable(path, table, grid)
}
