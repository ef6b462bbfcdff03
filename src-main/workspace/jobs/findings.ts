import { composeFindings } from '../../report/compose'
import { withScenarioGrids } from '../../report/inputs/run-sections'
import type { ReportJob } from './report'

export default function findings({
  grid,
  inputs,
  sections,
  options,
}: Omit<ReportJob, 'path'>): Promise<string[]> {
  return composeFindings(
    { grid, paths: inputs, sections: withScenarioGrids(grid, sections), sources: [] },
    options.public,
  )
}
