import type { Change } from '../../grid/changes/changes'
import type { RunOutput } from '../../project/project'
import type { Result } from '../../results/result'
import { loadStudy } from '../../studies/catalogue'
import type { Values } from '../../studies/parameters'
import { runInFull } from '../../studies/run-study'
import type { JobContext } from '../job-context'

interface StudyJob {
  study: string
  values: Values
  seed: number
  previous?: Result
  changesMade?: Change[]
}

export default async function study(
  { study, values, ...settings }: StudyJob,
  context: JobContext,
): Promise<RunOutput> {
  return runInFull(await loadStudy(study), values, { ...context, ...settings })
}
