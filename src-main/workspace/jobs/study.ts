import type { Grid } from '../../grid/grid'
import type { Message } from '../../messages'
import type { Result } from '../../results/result'
import { loadStudy } from '../../studies/catalogue'
import type { Values } from '../../studies/parameters'
import { completeResult, runStudy } from '../../studies/run-study'
import type { JobContext } from '../jobs'

interface StudyJob {
  study: string
  values: Values
  seed: number
  previous?: Result
}

export interface StudyOutput {
  result: Result
  warnings: Message[]
  /** The grid that the result's tables refer to, where that is not the open one. */
  ownGrid?: Grid
}

export default async function study(
  { study, values, ...settings }: StudyJob,
  context: JobContext,
): Promise<StudyOutput> {
  const warnings: Message[] = []
  const onWarning = (message: Message): void => void warnings.push(message)
  const outcome = await runStudy(await loadStudy(study), values, { ...context, ...settings, onWarning })
  const result = await completeResult(outcome)
  return { result, warnings, ownGrid: outcome.grid === context.grid ? undefined : outcome.grid }
}
