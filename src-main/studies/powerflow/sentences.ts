import type { Start } from '../../engine/power/ac/starts'
import { BUS_TYPE } from '../../engine/power/network/case'
import { lossesMw } from '../../engine/power/network/flows'
import { addedToFlow } from '../../engine/power/outages/assessment'
import type { PowerFlow } from '../../engine/power/power-flow'
import type { Grid } from '../../grid/grid'
import { lineLabel } from '../../grid/lookup'
import type { Message } from '../../messages'
import type { Answer } from '../../results/result'
import { counted, formatNumber, listed } from '../../results/sentences/phrases'
import { nodeWithName } from '../../results/tables/table'
import { outagePhrase } from '../shared/outages/sentences'
import { megawatts, withCustomers } from '../shared/power/sentences/amounts'
import { unsettledDevices } from '../shared/power/sentences/devices'
import { divergenceSentence, reactiveLimitNotes } from '../shared/power/sentences/divergence'
import { flowWarnings } from '../shared/power/sentences/warnings'
import { trippedFollowerNotes } from '../shared/supply/followers'
import type { FlowAnalysis } from './analysis'
import { LEAST_CHANGE_MW, type FlowChanges } from './flow-changes'

export const START_NAMES: Record<Start, string> = {
  stored: 'Newton from stored voltages',
  decoupled: 'Newton from a DC and fast-decoupled start',
  limited: 'Newton with limited steps',
  continuation: 'Newton by continuation from a light load',
  ratios: 'Newton from the transformers’ ratios',
}

export function powerflowWarnings({ grid, model, network, flow }: FlowAnalysis): Message[] {
  const warnings = flowWarnings(grid, flow, model)
  if (!model.controls) return warnings
  if (model.dc) return ['Taps and shunts do not move in the DC flow.', ...warnings]
  if (network.controls) return warnings
  return ['This case gives no tap or stepped shunt a band to hold, so none moves.', ...warnings]
}

/** What is wrong with the solved grid, as a clause. After an outage, only the load that it adds counts as lost. */
function stateInWords({ assessment, intactAssessment }: FlowAnalysis): string {
  const { overloads, voltageViolations, minVm, unsettled } = assessment
  const { deenergisedMw, shortfallMw, customersOut } = intactAssessment
    ? addedToFlow(assessment, intactAssessment)
    : assessment
  const hunting = unsettled ? unsettled.plants.length + unsettled.controls.length : 0
  if (Number.isNaN(minVm))
    return 'no generator that forms a grid is in service, so the whole grid is de-energised'
  const wrong = [
    overloads > 0 && `${counted(overloads, 'branch is', 'branches are')} overloaded`,
    voltageViolations > 0 && `${counted(voltageViolations, 'bus is', 'buses are')} outside voltage limits`,
    deenergisedMw > 0 &&
      `${withCustomers(`${megawatts(deenergisedMw)} of load`, shortfallMw > 0 ? 0 : customersOut)} is de-energised`,
    shortfallMw > 0 && `generation is ${megawatts(shortfallMw)} short`,
    hunting > 0 && `${counted(hunting, 'control does', 'controls do')} not settle`,
  ].filter((part) => part !== false)
  return wrong.length > 0 ? listed(wrong) : 'no branch or bus is outside its limits'
}

function changesNote(grid: Grid, { branches, riseMw, voltage }: FlowChanges, hasOutage: boolean): string {
  const parts = []
  const [first] = branches
  if (riseMw[first] > LEAST_CHANGE_MW)
    parts.push(`flow rises most on ${lineLabel(grid, first)}, by ${megawatts(riseMw[first])}`)
  else if (branches.length > 0) parts.push('no branch carries more')
  if (voltage) {
    const { bus, risePu } = voltage
    parts.push(
      `voltage ${risePu > 0 ? 'rises' : 'falls'} most at ${nodeWithName(grid, bus)}, by ${formatNumber(Math.abs(risePu), 4)} pu`,
    )
  }
  return `${hasOutage ? 'Against the base case' : 'Since the last run'}, ${parts.join(', and ')}.`
}

const startNames = (attempts: PowerFlow['attempts']): string =>
  listed([...new Set(attempts.map(({ start }) => START_NAMES[start]))])

/** Undefined for the DC flow, which does not iterate. */
function iterationsSentence({ attempts }: PowerFlow): string | undefined {
  const solved = attempts.find(({ converged }) => converged)
  if (!solved) return undefined
  const took = `${START_NAMES[solved.start]} took ${counted(solved.mismatches.length - 1, 'iteration')}`
  const failed = startNames(attempts.filter(({ converged }) => !converged))
  return failed ? `${took}, after ${failed} failed.` : `${took}.`
}

function solutionNote({ grid, flow, assessment, model: { dc } }: FlowAnalysis): string {
  const { minVm, maxVm, mostLoaded, maxLoadingPct, islands } = assessment
  const limited = flow.limitedBuses.length
  const unsettled = unsettledDevices(grid, flow)
  const outside = flow.stuck.filter(({ reason }) => reason !== 'hunting').length
  const sentences = [
    unsettled.length > 0 && `In the state shown, ${listed(unsettled, 3)}.`,
    mostLoaded < 0
      ? 'No branch has a rating.'
      : `The most loaded branch is ${lineLabel(grid, mostLoaded)}, at ${formatNumber(maxLoadingPct, 1)}%.`,
    !dc && minVm > 0 && `Voltages run from ${formatNumber(minVm, 3)} to ${formatNumber(maxVm, 3)} pu.`,
    islands > 1 && `There are ${formatNumber(islands)} islands.`,
    limited > 0 && `${counted(limited, 'bus has', 'buses have')} reached a reactive limit.`,
    outside > 0 &&
      `${counted(outside, 'tap or stepped shunt cannot reach its', 'taps or stepped shunts cannot reach their')} band.`,
    iterationsSentence(flow),
  ]
  return sentences.filter(Boolean).join(' ')
}

function lostLoadNotes({ grid, flow: { network, conditions }, intactAssessment }: FlowAnalysis): string[] {
  const { islands, islandOf } = conditions
  const isDead = (bus: number): boolean =>
    network.buses.type[bus] !== BUS_TYPE.isolated && islands[islandOf[bus]].reference < 0
  const notes = trippedFollowerNotes(grid, isDead)
  const beforeMw = intactAssessment ? intactAssessment.deenergisedMw + intactAssessment.shortfallMw : 0
  if (beforeMw > 0) notes.push(`Another ${megawatts(beforeMw)} of load had no supply before the outage.`)
  return notes
}

function headlineOpening({ grid, flow, hasOutage, outage, model }: FlowAnalysis): string {
  if (hasOutage) return `Without ${outagePhrase(grid, outage)},`
  return model.dc ? 'In the DC flow,' : `The grid solves with ${megawatts(lossesMw(flow.flows))} of losses;`
}

export function powerflowSentences(analysis: FlowAnalysis): Omit<Answer, 'summary'> {
  const { grid, hasOutage, changes } = analysis
  const state = stateInWords(analysis)
  return {
    headline: `${headlineOpening(analysis)} ${state}.`,
    anonymous: hasOutage ? `After the outage, ${state}.` : undefined,
    notes: [
      ...(changes ? [changesNote(grid, changes, hasOutage)] : []),
      solutionNote(analysis),
      ...lostLoadNotes(analysis),
    ],
  }
}

export function unsolvedFlowSentences({
  grid,
  flow,
  hasOutage,
  outage,
  model,
}: FlowAnalysis): Omit<Answer, 'summary'> {
  const subject = hasOutage ? `Without ${outagePhrase(grid, outage)}, the power flow` : 'The power flow'
  const tried = startNames(flow.attempts)
  return {
    headline: divergenceSentence(grid, flow, subject),
    anonymous: 'The power flow does not converge.',
    notes: [
      tried
        ? `Tried: ${tried}. The load is probably more than the grid can carry; check the data near those buses.`
        : 'The reactances near those buses cancel out.',
      ...reactiveLimitNotes(flow, model),
    ],
  }
}
