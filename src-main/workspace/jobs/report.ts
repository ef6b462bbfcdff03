import { writeAtomically } from '../../formats/write-file'
import type { Grid } from '../../grid/grid'
import { htmlReport, type Section } from '../../report/html-report'
import type { JobContext } from '../jobs'

export default async function report(
  { path, sections }: { path: string; sections: Section[] },
  context: JobContext,
): Promise<void> {
  context.onProgress?.({ label: 'Writing the report' })
  await writeAtomically(path, await htmlReport(context.grid as Grid, sections))
}
