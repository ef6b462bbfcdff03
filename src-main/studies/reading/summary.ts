import { STAGES } from '../../engine/insulator/classifier'
import type { Answer } from '../../results/result'
import type { ExplainedReading } from './analysis'

export const readingSummary = ({
  choices,
  names,
  features,
  verdict,
  fittedFrequency,
}: ExplainedReading): Answer['summary'] => ({
  id: choices.id,
  features: Object.fromEntries(names.map((name, at) => [name, features[at]])),
  stage: STAGES[verdict?.stage ?? -1] ?? null,
  voteShare: verdict && verdict.votes / choices.k,
  far: verdict?.isFar,
  frequency: fittedFrequency,
})
