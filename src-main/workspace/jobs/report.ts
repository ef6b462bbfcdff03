import { composeReport } from '../../report/compose'
import type { Section, Subject } from '../../report/model'
import type { ReportOptions } from '../../report/options'
import {
  comparedStudies,
  studySubject,
  type SectionRequest,
  type SubjectSource,
} from '../../report/run-sections'
import { checksums } from '../../report/sources'
import { writeReport } from '../../report/write-report'
import type { JobContext } from '../jobs'

interface ReportJob {
  path: string
  options: ReportOptions
  seed: number
  inputs: string[]
  sections: (Section & SectionRequest)[]
  second?: SubjectSource
}

export default function report(
  { path, options, seed, inputs, sections, second }: ReportJob,
  context: JobContext,
): Promise<void> {
  return writeReport(path, async () => {
    const subjects: Subject[] = [{ grid: context.grid, sections, sources: await checksums(inputs) }]
    if (second)
      subjects.push(
        await studySubject(second, (grid) => comparedStudies(grid, sections), { ...context, seed }),
      )
    context.onProgress?.({ label: 'Writing the report' })
    return composeReport(subjects, options, seed)
  })
}
