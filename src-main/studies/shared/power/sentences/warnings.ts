// What the solver assumed or could not do, which the user must hear of.
import { total } from '../../../../engine/arrays'
import { groupBy } from '../../../../engine/group-by'
import { MISMATCH_TOLERANCE } from '../../../../engine/power/ac/newton'
import { BUS_TYPE } from '../../../../engine/power/network/case'
import {
  isForming,
  isGenerating,
  shortfallOf,
  VOLTAGE_EXPONENT,
} from '../../../../engine/power/network/conditions'
import type { ModelOptions, PowerFlow } from '../../../../engine/power/power-flow'
import { textAt } from '../../../../grid/columns/text-column'
import type { Grid } from '../../../../grid/grid'
import { option, phrase, type Message } from '../../../../messages'
import { counted, formatNumber, listed, percent } from '../../../../results/sentences/phrases'
import { nodeWithName } from '../../../../results/tables/table'
import { megawatts } from './amounts'
import { compensatorName, unitName, unsettledDevices } from './devices'

const MOST_NAMED = 5
const MOST_UNITS_NAMED = 3
/** A shared slack is said to move a unit far if that is by this share of its size. */
const FAR_SHARE = 0.05
/** A unit that passes a limit by fewer MW or MVAr than this is not reported. */
export const LIMIT_TOLERANCE = 0.01

function islandWarnings(grid: Grid, { conditions: { islands } }: PowerFlow): Message[] {
  const adopted = islands
    .filter(({ adopted }) => adopted)
    .map(({ reference }) => nodeWithName(grid, reference))
  const short = islands
    .filter((island) => shortfallOf(island) > 1e-6)
    .map(
      (island) =>
        `${megawatts(shortfallOf(island))} in the island of bus ${nodeWithName(grid, island.reference)}`,
    )
  const warnings: Message[] = []
  if (adopted.length > 0)
    warnings.push(
      `An island with no reference bus in service takes the bus of greatest Pmax as its reference: ${listed(adopted, MOST_NAMED)}.`,
    )
  if (short.length > 0)
    warnings.push(
      `Load exceeds the generators’ Pmax, and the reference bus covers the shortfall: ${listed(short, MOST_NAMED)}.`,
    )
  return warnings
}

/** Names the reference buses that are beyond their Pmin or Pmax. An island's shortfall has a warning of its own. */
function referenceBusWarnings(
  grid: Grid,
  { network, conditions, pg }: PowerFlow,
  isSlackShared = false,
): Message[] {
  const { bus: busOf, pmin, pmax } = network.generators
  const atReferences = [...pg.keys()].filter(
    (unit) => conditions.role[busOf[unit]] === BUS_TYPE.reference && isForming(network, unit),
  )
  const beyond = [...groupBy(atReferences, (unit) => busOf[unit])].flatMap(([bus, units]) => {
    if (shortfallOf(conditions.islands[conditions.islandOf[bus]]) > 1e-6) return []
    const [mw, least, most] = [pg, pmin, pmax].map((column) => total(units.map((unit) => column[unit])))
    const gives = `bus ${nodeWithName(grid, bus)} gives ${megawatts(mw)}`
    if (mw > most + LIMIT_TOLERANCE) return [`${gives}, above its Pmax of ${megawatts(most)}`]
    if (mw < Math.min(0, least) - LIMIT_TOLERANCE) return [`${gives}, below its Pmin of ${megawatts(least)}`]
    return []
  })
  if (beyond.length === 0) return []
  const remedy = isSlackShared
    ? 'The other units are at their limits.'
    : phrase`Share the imbalance with ${option('distributedSlack')}.`
  return [phrase`To balance its island, reference ${listed(beyond, MOST_NAMED)}. ${remedy}`]
}

/** Names the units that sharing the slack takes far from their set output. A reference bus has no such output. */
function sharedSlackWarnings(grid: Grid, flow: PowerFlow): Message[] {
  const { network, conditions, pg } = flow
  const { bus, pg: stored, pmax } = network.generators
  const movedMw = (unit: number): number => Math.abs(pg[unit] - stored[unit])
  const sizeOf = (unit: number): number => (Number.isFinite(pmax[unit]) ? pmax[unit] : Math.abs(stored[unit]))
  const far = [...pg.keys()]
    .filter((unit) => isForming(network, unit) && conditions.role[bus[unit]] !== BUS_TYPE.reference)
    .filter(
      (unit) => movedMw(unit) > Math.max(MISMATCH_TOLERANCE * network.baseMva, FAR_SHARE * sizeOf(unit)),
    )
    .sort((a, b) => movedMw(b) - movedMw(a))
  if (far.length === 0) return []
  const named = far
    .slice(0, MOST_UNITS_NAMED)
    .map(
      (unit) =>
        `${unitName(grid, flow, unit)} (from ${formatNumber(stored[unit])} to ${megawatts(pg[unit])})`,
    )
  return [
    phrase`Sharing the slack moves ${counted(far.length, 'unit')} by over ${percent(FAR_SHARE)} of capacity, ${megawatts(total(far.map(movedMw)))} in all: ${listed(named, MOST_UNITS_NAMED, far.length)}. To keep the case’s own dispatch, run without ${option('distributedSlack')}.`,
  ]
}

interface ReactiveExcess {
  name(): string
  mvar: number
  limit: number
  excess: number
}

/** The generators and compensators that are beyond their reactive limits, the furthest first. */
function reactiveExcesses(grid: Grid, flow: PowerFlow): ReactiveExcess[] {
  const { network, conditions, qg, compensatorMvar, vm } = flow
  const { generators, compensators = [] } = network
  const beyond: ReactiveExcess[] = []
  function check(name: () => string, mvar: number, least: number, most: number): void {
    const limit = Math.min(most, Math.max(least, mvar))
    const excess = Math.abs(mvar - limit)
    if (excess > LIMIT_TOLERANCE) beyond.push({ name, mvar, limit, excess })
  }
  qg.forEach((mvar, unit) => {
    if (isGenerating(network, conditions, unit))
      check(() => unitName(grid, flow, unit), mvar, generators.qmin[unit], generators.qmax[unit])
  })
  for (const at of conditions.compensators.holding) {
    const { kind, bus, qmin, qmax } = compensators[at]
    const growth = vm[bus] ** VOLTAGE_EXPONENT[kind]
    check(() => compensatorName(grid, compensators[at]), compensatorMvar[at], qmin * growth, qmax * growth)
  }
  return beyond.sort((a, b) => b.excess - a.excess)
}

function reactiveWarnings(grid: Grid, flow: PowerFlow, areLimitsEnforced = false): Message[] {
  const beyond = reactiveExcesses(grid, flow)
  if (beyond.length === 0) return []
  const worst = beyond
    .slice(0, MOST_UNITS_NAMED)
    .map(({ name, mvar, limit }) => `${name()} (${formatNumber(mvar)} MVAr, limit ${formatNumber(limit)})`)
  const remedy = areLimitsEnforced
    ? 'A reference bus is never limited.'
    : phrase`Enforce the limits with ${option('qLimits')}.`
  return [
    phrase`${counted(beyond.length, 'unit is beyond its', 'units are beyond their')} reactive limits: ${listed(worst, MOST_UNITS_NAMED, beyond.length)}. ${remedy}`,
  ]
}

function dcLineWarnings({ dcLineIds }: Grid, { network: { dcLines }, conditions }: PowerFlow): Message[] {
  const { sentMw } = conditions.transfers
  const curtailed = [...dcLines.pf.keys()].filter(
    (line) => dcLines.inService[line] && Math.abs(sentMw[line] - dcLines.pf[line]) > LIMIT_TOLERANCE,
  )
  if (curtailed.length === 0) return []
  const names = curtailed.map((line) => {
    const id = dcLineIds ? textAt(dcLineIds, line) : line + 1
    return `${id} (${formatNumber(sentMw[line])} of ${megawatts(dcLines.pf[line])})`
  })
  return [
    `A DC line carries no more than its sending island can spare, and nothing with a dead end: ${listed(names, MOST_NAMED)}.`,
  ]
}

function compensatorWarnings(
  grid: Grid,
  { network: { compensators = [] }, conditions }: PowerFlow,
): Message[] {
  const names = conditions.compensators.overruled.map((at) => compensatorName(grid, compensators[at]))
  if (names.length === 0) return []
  return [
    `A compensator keeps its stored output where another device holds its bus to another set point: ${listed(names, MOST_NAMED)}.`,
  ]
}

function controlWarnings(grid: Grid, flow: PowerFlow): Message[] {
  const unsettled = unsettledDevices(grid, flow)
  return unsettled.length > 0 ? [`Not every control settles: ${listed(unsettled, MOST_NAMED)}.`] : []
}

function roundingWarnings({ attempts }: PowerFlow): Message[] {
  const mismatch = attempts
    .filter(({ converged }) => converged)
    .map(({ mismatches }) => mismatches[mismatches.length - 1])
    .findLast((final) => final >= MISMATCH_TOLERANCE)
  if (mismatch === undefined) return []
  return [`Rounding stopped the mismatch at ${formatNumber(mismatch)} pu, which is accepted.`]
}

export function flowWarnings(grid: Grid, flow: PowerFlow, options: ModelOptions): Message[] {
  const isSolved = flow.unsolved.length === 0
  return [
    ...islandWarnings(grid, flow),
    ...dcLineWarnings(grid, flow),
    ...(options.dc ? [] : compensatorWarnings(grid, flow)),
    ...controlWarnings(grid, flow),
    ...(isSolved ? referenceBusWarnings(grid, flow, options.distributedSlack) : []),
    ...(isSolved && options.distributedSlack ? sharedSlackWarnings(grid, flow) : []),
    ...(isSolved && !options.dc ? reactiveWarnings(grid, flow, options.qLimits) : []),
    ...roundingWarnings(flow),
  ]
}
