import type { Grid, OutageLog } from '../../grid/grid'
import { isLogOf } from '../../studies/shared/record/matching/matches'
import type { JobContext } from '../job-context'

/** Whether the log is one of the open grid. */
export default function logFit(log: OutageLog, { grid }: JobContext): boolean {
  return isLogOf(grid as Grid, log)
}
