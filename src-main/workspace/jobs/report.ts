import type { Grid } from '../../grid/grid'
import { composeReport } from '../../report/compose'
import {
  comparedStudies,
  studySubject,
  withScenarioGrids,
  type SubjectSource,
} from '../../report/inputs/run-sections'
import { checksums } from '../../report/inputs/sources'
import type { Section, Subject } from '../../report/model'
import type { ReportOptions } from '../../report/options'
import { writeReport } from '../../report/write-report'
import type { SectionRequest } from '../../studies/study'
import type { JobContext } from '../job-context'

export interface ReportJob {
  path: string
  options: ReportOptions
  seed: number
  inputs: string[]
  /** The files that the runs read beside the grid. */
  sideFiles: string[]
  /** The grid as it was read, without any scenario's changes. */
  grid?: Grid
  sections: (Section & SectionRequest)[]
  second?: SubjectSource
}

export default function report(
  { path, options, seed, inputs, sideFiles, grid, sections, second }: ReportJob,
  context: JobContext,
): Promise<void> {
  return writeReport(path, async () => {
    const subjects: Subject[] = [
      {
        grid,
        paths: inputs,
        sections: withScenarioGrids(grid, sections),
        sources: await checksums(inputs),
        sideSources: await checksums(sideFiles),
      },
    ]
    if (second) {
      const choose = (grid: Grid): Promise<SectionRequest[]> => comparedStudies(grid, sections)
      subjects.push(await studySubject(second, choose, { ...context, seed }))
    }
    context.onProgress?.({ label: 'Writing the report' })
    return composeReport(subjects, options, seed)
  })
}
