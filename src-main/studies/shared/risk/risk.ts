// Expected loss, from samples or exactly, for each event and over a set of them.
import { sample, type SamplePart } from '../../../compute/tasks/hazard'
import { splitRange, total } from '../../../engine/arrays'
import { dense, type Exposure } from '../../../engine/hazard/exposure/exposure'
import { radialRisk } from '../../../engine/hazard/risk/radial'
import { MEASURES, type LossQuantity } from '../../../engine/hazard/risk/sampler'
import { onceFor } from '../../../engine/once'
import { lossAt } from '../../../engine/supply/network'
import { supplySolver } from '../../../engine/supply/solver'
import type { RiskModel } from './risk-model'

export type Measures = Record<LossQuantity, number>

export interface EventRisk {
  /** One value a sample. Empty where the loss is exact and no samples were asked for. */
  values: Record<LossQuantity, Float64Array>
  mean: Measures
  /** NaN for a single sample of an uncertain event. */
  error: Measures
  failedNodes: number
  failedLines: number
  isExact: boolean
}

/** One event's figures, or for a set their sums by rate, less what the intact grid lacks. */
export interface Risk extends Omit<EventRisk, 'values'> {
  events: EventRisk[]
  /** By node: the expected share that is not served, feeders included, and the expected hours without power. */
  share: Float64Array
  hoursOut?: Float64Array
  /** By draw: what sparing it alone would save. */
  gains: Float64Array
}

export interface RiskRequest {
  /** Which of the model's sets of curves. */
  curves?: number
  runs: number
  /** The first sample, so that two requests can use different ones. */
  firstSample?: number
  crews?: number
  /** Sites and corridors that never fail. */
  spared?: number[]
  /** As for `SampleRequest`. The means are then of use only where they are exact. */
  onlyWith?: number[]
  byNode?: boolean
  /** How many of the samples also work out the gains. */
  gainRuns?: number
  /** Take samples even where the mean is exact, for their spread. */
  spread?: boolean
}

const MOST_PARTS = 16
const DISPATCHES_A_PART = 10
/** Samples times nodes and lines: less than this is not worth a part, and ten times as much not worth a cluster. */
const WORK_A_PART = 1e6

export const eachMeasure = <T>(valueOf: (measure: LossQuantity) => T): Record<LossQuantity, T> =>
  Object.fromEntries(MEASURES.map((measure) => [measure, valueOf(measure)])) as Record<LossQuantity, T>

export function standardError(values: Float64Array): number {
  const mean = total(values) / values.length
  return Math.sqrt(total(values.map((value) => (value - mean) ** 2)) / (values.length - 1) / values.length)
}

const isCertain = ({ nodes, lines, severe }: Exposure): boolean =>
  [nodes, lines, severe].every(({ chance }) => chance.every((p) => p === 1))

function withoutSpared(
  { sampling: { draws } }: RiskModel,
  exposure: Exposure,
  spared: number[] = [],
): Exposure {
  if (spared.length === 0) return exposure
  const isSpared = new Set(spared)
  const left = (kind: 'nodes' | 'lines', drawOf: Int32Array): Exposure['nodes'] => {
    const { items, chance } = exposure[kind]
    return { items, chance: chance.map((p, at) => (isSpared.has(drawOf[items[at]]) ? 0 : p)) }
  }
  return { ...exposure, nodes: left('nodes', draws.ofNode), lines: left('lines', draws.ofLine) }
}

/** One request for one event, while its samples come in. */
interface Tally {
  request: RiskRequest
  risk: Risk
  event: number
  runs: number
  values: EventRisk['values']
  /** How many of its parts are still to come. */
  waiting: number
  share?: Float64Array
  gains: Map<number, number>
}

function partsOf(
  { sampling: { network }, curves, radial }: RiskModel,
  { request, event, runs }: Tally,
): SamplePart[] {
  const { firstSample = 0, crews, spared, onlyWith, byNode, gainRuns = 0 } = request
  const work = runs * (network.load.length + network.from.length) * (crews ? 20 : 1)
  const count = network.flows
    ? (runs * (crews ? 5 : 1)) / DISPATCHES_A_PART
    : Math.min(MOST_PARTS, work / WORK_A_PART)
  return splitRange(runs, count).map(({ start, end }) => ({
    exposure: event * curves.length + (request.curves ?? 0),
    event,
    start: firstSample + start,
    end: firstSample + end,
    crews,
    spared,
    onlyWith,
    // On a radial grid each node's loss is exact, and only its hours need samples.
    byNode: byNode && (!radial || !!crews),
    gainsUntil: firstSample + gainRuns,
  }))
}

/** Adds an event whose samples are all in to its request's risk. */
function settle(
  model: RiskModel,
  tally: Tally,
  intact: { share: Float64Array; unserved: number; customersOut: number },
): void {
  const { request, risk, event, runs, values } = tally
  const { radial, set, sampling } = model
  const { network, draws } = sampling
  const given = model.exposures[event][request.curves ?? 0]
  const exposure = withoutSpared(model, given, request.spared)
  const { rate } = set.events[event]
  const certain = isCertain(given)
  const mean = eachMeasure((measure) => total(values[measure]) / runs || 0)
  const error = eachMeasure((measure) => (certain || runs === 0 ? 0 : standardError(values[measure])))

  const feeders = radial || request.byNode ? dense(exposure.feeders, network.load.length) : undefined
  const weights =
    feeders && request.gainRuns ? network.load.map((load, node) => load * (1 - feeders[node])) : undefined
  const exact = radial && radialRisk(network, radial, draws, exposure, weights)
  const cutOff = exact?.share ?? tally.share?.map((sum) => sum / runs)
  const share = feeders && cutOff?.map((lost, node) => lost + (1 - lost) * feeders[node])
  if (exact && share) {
    const all = lossAt(network, share)
    const inNetwork = lossAt(network, exact.share)
    const feeder = {
      feederUnserved: all.unserved - inNetwork.unserved,
      feederCustomers: all.customersOut - inNetwork.customersOut,
    }
    Object.assign(mean, all, feeder)
    Object.assign(error, { unserved: 0, customersOut: 0, feederUnserved: 0, feederCustomers: 0 })
  }
  if (set.isSet)
    for (const measure of ['unserved', 'customersOut'] as const) {
      mean[measure] = Math.max(0, mean[measure] - intact[measure])
      values[measure] = values[measure].map((value) => Math.max(0, value - intact[measure]))
    }

  const failedNodes = total(exposure.nodes.chance)
  const failedLines = total(exposure.lines.chance)
  risk.events[event] = { values, mean, error, failedNodes, failedLines, isExact: certain || !!exact }
  risk.failedNodes += rate * failedNodes
  risk.failedLines += rate * failedLines
  risk.isExact &&= certain || !!exact
  for (const measure of MEASURES) {
    risk.mean[measure] += rate * mean[measure]
    risk.error[measure] = Math.hypot(risk.error[measure], rate * error[measure])
  }
  for (let node = 0; share && node < risk.share.length; node++)
    risk.share[node] += rate * Math.max(0, share[node] - (set.isSet ? intact.share[node] : 0))
  const gainRuns = Math.min(runs, request.gainRuns ?? 0)
  for (const [draw, gain] of tally.gains)
    if (!Number.isFinite(exact?.gains?.[draw])) risk.gains[draw] += (rate * gain) / gainRuns
  exact?.gains?.forEach((gain, draw) => (risk.gains[draw] += Number.isFinite(gain) ? rate * gain : 0))
  tally.share = undefined
}

/** Runs several requests as one job. Parts follow from the requests alone and are added up in order. */
export async function assessRisk(
  model: RiskModel,
  requests: RiskRequest[],
  label = 'Sampling the damage',
): Promise<Risk[]> {
  const { sampling, exposures, set, radial, compute } = model
  const nodeCount = sampling.network.load.length
  const risks = requests.map(({ byNode, crews, gainRuns }): Risk => ({
    events: [],
    mean: eachMeasure(() => 0),
    error: eachMeasure(() => 0),
    failedNodes: 0,
    failedLines: 0,
    isExact: true,
    share: new Float64Array(byNode ? nodeCount : 0),
    hoursOut: byNode && crews ? new Float64Array(nodeCount) : undefined,
    gains: new Float64Array(gainRuns ? nodeCount + sampling.draws.ofLine.length : 0),
  }))
  const tallies = exposures.flatMap((ofEvent, event) =>
    requests.map((request, at): Tally => {
      const needsSamples = !radial || request.spread || request.crews || request.gainRuns
      const runs = needsSamples ? (isCertain(ofEvent[request.curves ?? 0]) ? 1 : request.runs) : 0
      return {
        request,
        risk: risks[at],
        event,
        runs,
        values: eachMeasure(() => new Float64Array(runs)),
        waiting: 0,
        gains: new Map(),
      }
    }),
  )
  const intact = set.isSet
    ? (await supplySolver(sampling.network))()
    : { share: new Float64Array(), unserved: 0, customersOut: 0 }
  const unharmed = { ...intact, share: intact.share.slice() }
  const work = tallies.flatMap((tally) => {
    const parts = partsOf(model, tally)
    tally.waiting = parts.length
    if (parts.length === 0) settle(model, tally, unharmed)
    return parts.map((part) => ({ tally, part }))
  })
  const brief =
    !sampling.network.flows && total(tallies.map(({ runs }) => runs)) * nodeCount < 10 * WORK_A_PART
  let done = 0
  for await (const samples of compute.stream(
    sample,
    sharedOf(model),
    work.map(({ part }) => part),
    { label, brief },
  )) {
    const { tally, part } = work[done++]
    const { risk, runs, request, event } = tally
    for (const measure of MEASURES)
      tally.values[measure].set(samples.values[measure], part.start - (request.firstSample ?? 0))
    const { share, hoursOut, gains } = samples
    if (share && tally.share) for (let node = 0; node < nodeCount; node++) tally.share[node] += share[node]
    else tally.share = share?.slice()
    if (hoursOut && risk.hoursOut)
      for (let node = 0; node < nodeCount; node++)
        risk.hoursOut[node] += (set.events[event].rate * hoursOut[node]) / runs
    gains?.items.forEach((draw, at) => tally.gains.set(draw, (tally.gains.get(draw) ?? 0) + gains.chance[at]))
    if (--tally.waiting === 0) settle(model, tally, unharmed)
  }
  return risks
}

/** The same object for every job of a model, so that workers keep what they derived from it. */
const sharedOf = onceFor(({ sampling, exposures }: RiskModel) => ({
  ...sampling,
  exposures: exposures.flat(),
}))

/** The value below which this share of the samples lies. */
export function percentile(values: Float64Array, share: number): number {
  const sorted = values.toSorted()
  const at = share * (sorted.length - 1)
  return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)])
}
