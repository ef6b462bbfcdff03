// One sample of the damage, to replay and to hand to other studies.
import { sampleKey } from '../../engine/hazard/risk/failure-groups'
import { Failures } from '../../engine/hazard/risk/failures'
import { eventsByLoss, type Risk } from '../../engine/hazard/risk/risk'
import type { Jobs } from '../../engine/repair/jobs'
import { sortedOrder } from '../../engine/sort'
import type { RiskModel } from '../shared/risk/risk-model'

export interface TypicalSample {
  event: number
  jobs: Jobs
}

/** The sample with the median loss, of the event that adds most to the whole. */
export function typicalSample({ set, exposures, sampling }: RiskModel, risk: Risk): TypicalSample {
  const [event] = eventsByLoss(set, risk)
  const byLoss = sortedOrder(risk.events[event].values.unserved)
  const median = byLoss[Math.floor(byLoss.length / 2)]
  const failures = new Failures(exposures[event][0], sampling.groups)
  return { event, jobs: failures.takeSample(sampleKey(sampling.seed, event, median)).jobs(sampling) }
}
