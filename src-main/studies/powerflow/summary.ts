import { total } from '../../engine/arrays'
import { lossesMw } from '../../engine/power/network/flows'
import { addedToFlow } from '../../engine/power/outages/assessment'
import type { Findings } from '../../results/findings'
import { keyFigure } from '../../results/key-figures'
import type { Answer } from '../../results/result'
import { unsettledDevices } from '../shared/power/sentences/devices'
import type { FlowAnalysis } from './analysis'

export function powerflowSummary({
  grid,
  flow,
  assessment,
  intactAssessment,
  model,
}: FlowAnalysis): Answer['summary'] {
  const { converged, islands, deenergisedMw, shortfallMw, overloads, voltageViolations } = assessment
  // The failed attempts count only if the flow failed.
  const attempts = flow.attempts.filter((attempt) => attempt.converged === converged)
  const ifKnown = (value: number): number | null => (converged && !Number.isNaN(value) ? value : null)
  const added = intactAssessment && addedToFlow(assessment, intactAssessment)
  return {
    converged,
    model: model.dc ? 'dc' : 'ac',
    iterations: attempts.reduce((most, { mismatches }) => Math.max(most, mismatches.length - 1), 0),
    start: flow.attempts.find((attempt) => attempt.converged)?.start ?? null,
    lossesMw: ifKnown(lossesMw(flow.flows)),
    generationMw: ifKnown(total(flow.pg)),
    deenergisedMw,
    shortfallMw,
    islands,
    overloads,
    voltageViolations,
    maxLoadingPct: ifKnown(assessment.maxLoadingPct),
    minVmPu: ifKnown(assessment.minVm),
    maxVmPu: ifKnown(assessment.maxVm),
    limitedBuses: flow.limitedBuses.length,
    unsettled: unsettledDevices(grid, flow),
    customersOut: grid.demand?.customers && assessment.customersOut,
    added: added && { ...added, customersOut: grid.demand?.customers && added.customersOut },
  }
}

/** Harm comes first, since an outage that cuts off load also lowers the losses. */
export const powerflowFindings = ({ flow, assessment }: FlowAnalysis): Findings => ({
  figures: [
    keyFigure('Load cut off (MW)', assessment.deenergisedMw, 'MW'),
    keyFigure('Generation short (MW)', assessment.shortfallMw, 'MW'),
    keyFigure('Overloaded branches', assessment.overloads),
    keyFigure('Voltages outside their limits', assessment.voltageViolations),
    keyFigure('Electrical losses (MW)', lossesMw(flow.flows), 'MW'),
    keyFigure('Greatest loading (%)', assessment.mostLoaded < 0 ? null : assessment.maxLoadingPct, '%'),
  ],
})
