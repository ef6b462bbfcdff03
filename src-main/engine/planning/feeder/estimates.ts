// What a device would save at each line end, for all of them in one pass. It is exact on a radial feeder with one switching
// time, sure devices and no ratings. Elsewhere it only picks the places that are worth a trial.
import { feedTreesOf } from '../../feeders/back-feed/limits'
import { clearsFaults, DEVICE, fromEnd, otherEnd, toEnd } from '../../feeders/devices'
import { tiesOf, type FailureRates, type FaultRates, type FeederNetwork } from '../../feeders/network'
import { sectionsOf } from '../../feeders/sections'

/** Weighted hours a year. */
export interface Estimates {
  /** By line end. */
  switch: Float64Array
  recloser: Float64Array
  /** By section: what a tie from there to another feeder would save on this side. */
  tie: Float64Array
}

/** Sums over what lies below a place within its own section. */
interface Below {
  /** Faults a year, and the same times their repair hours. */
  faults: number
  repairs: number
  /** The weight that waits for those repairs, since no tie feeds it. */
  waiting: number
  /** Faults a year down to the next breakers and fuses. */
  zoneFaults: number
}

const FIELDS = ['faults', 'repairs', 'waiting', 'zoneFaults'] as const

type Columns = Record<keyof Below, Float64Array>

const columnsFor = (count: number): Columns =>
  Object.fromEntries(FIELDS.map((field) => [field, new Float64Array(count)])) as Columns

function withFaults(below: Below, rates: FailureRates | undefined, item: number): Below {
  const perYear = rates?.perYear[item] ?? 0
  if (!rates || !(perYear > 0)) return below
  return {
    faults: below.faults + perYear,
    repairs: below.repairs + perYear * rates.repairHours[item],
    waiting: below.waiting,
    zoneFaults: below.zoneFaults + perYear,
  }
}

/** What the section above a device sees of all that is below it. */
const pastDevice = (below: Below, device: number, stranded: number): Below =>
  device === DEVICE.none
    ? below
    : { faults: 0, repairs: 0, waiting: stranded, zoneFaults: clearsFaults(device) ? 0 : below.zoneFaults }

/** The hours by which switching would shorten these faults. */
const hoursSaved = (faults: number, repairs: number, switchHours: number): number =>
  Math.max(0, repairs - faults * switchHours)

export function estimatesOf(network: FeederNetwork, rates: FaultRates, weights: Float64Array): Estimates {
  const { from, to } = network
  const { kind, switchHours } = network.devices
  const { order, lineUp, isRadial } = feedTreesOf(network)
  const { count: sectionCount, ofNode, ofLine } = sectionsOf(network)
  const lowerEnd = (node: number): number =>
    to[lineUp[node]] === node ? toEnd(lineUp[node]) : fromEnd(lineUp[node])
  const parentOf = (node: number): number => from[lineUp[node]] + to[lineUp[node]] - node

  const weightBelow = weights.slice()
  const hasTieBelow = new Uint8Array(weights.length)
  for (const tie of tiesOf(network)) for (const node of [from[tie], to[tie]]) hasTieBelow[node] = 1
  const ofNodes = columnsFor(weights.length)
  ofNodes.waiting.set(weights)
  const ofSections = columnsFor(sectionCount)
  const strandedAt = (node: number): number => (hasTieBelow[node] ? 0 : weightBelow[node])
  function belowNode(node: number): Below {
    const { faults, repairs, waiting, zoneFaults } = ofNodes
    const sums = {
      faults: faults[node],
      repairs: repairs[node],
      waiting: waiting[node],
      zoneFaults: zoneFaults[node],
    }
    return withFaults(sums, rates.nodes, node)
  }
  const belowLine = (node: number, ofNode: Below): Below =>
    withFaults(pastDevice(ofNode, kind[lowerEnd(node)], strandedAt(node)), rates.lines, lineUp[node])
  /** A section's totals are those of its topmost place. */
  function noteTotals(section: number, { faults, repairs, waiting }: Below): void {
    ofSections.faults[section] = Math.max(ofSections.faults[section], faults)
    ofSections.repairs[section] = Math.max(ofSections.repairs[section], repairs)
    ofSections.waiting[section] = Math.max(ofSections.waiting[section], waiting)
  }

  for (let at = order.length - 1; at >= 0; at--) {
    const node = order[at]
    const own = belowNode(node)
    noteTotals(ofNode[node], own)
    if (lineUp[node] < 0) continue
    if (!isRadial[node]) hasTieBelow[node] = 1
    const withLine = belowLine(node, own)
    noteTotals(ofLine[lineUp[node]], withLine)
    const seen = pastDevice(withLine, kind[otherEnd(lowerEnd(node))], strandedAt(node))
    const parent = parentOf(node)
    ofNodes.faults[parent] += seen.faults
    ofNodes.repairs[parent] += seen.repairs
    ofNodes.waiting[parent] += seen.waiting
    ofNodes.zoneFaults[parent] += seen.zoneFaults
    weightBelow[parent] += weightBelow[node]
    hasTieBelow[parent] |= hasTieBelow[node]
  }

  const estimates = {
    switch: new Float64Array(kind.length),
    recloser: new Float64Array(kind.length),
    tie: new Float64Array(sectionCount),
  }
  /** Estimates the end between two sections, or within one, and returns the weight that trips with what lies below it. */
  function estimate(
    end: number,
    node: number,
    sides: [number, number],
    below: Below,
    tripping: number,
  ): number {
    const [upper, lower] = sides
    const hours = switchHours[lineUp[node]]
    const { faults, repairs, waiting } = ofSections
    if (upper === lower) {
      const above = hoursSaved(below.faults, below.repairs, hours) * (waiting[upper] - below.waiting)
      const fedBack =
        hoursSaved(faults[upper] - below.faults, repairs[upper] - below.repairs, hours) * below.waiting
      estimates.switch[end] = above + hasTieBelow[node] * fedBack
    } else
      estimates.tie[lower] =
        estimates.tie[upper] + hoursSaved(faults[upper], repairs[upper], hours) * strandedAt(node)
    estimates.recloser[end] =
      estimates.switch[end] + below.zoneFaults * hours * (tripping - weightBelow[node])
    return clearsFaults(kind[end]) ? weightBelow[node] : tripping
  }
  const tripping = weightBelow.slice()
  for (const node of order) {
    if (lineUp[node] < 0) continue
    const parent = parentOf(node)
    const own = belowNode(node)
    const section = ofLine[lineUp[node]]
    const end = lowerEnd(node)
    const withLine = estimate(
      otherEnd(end),
      node,
      [ofNode[parent], section],
      belowLine(node, own),
      tripping[parent],
    )
    tripping[node] = estimate(end, node, [section, ofNode[node]], own, withLine)
  }
  return estimates
}
