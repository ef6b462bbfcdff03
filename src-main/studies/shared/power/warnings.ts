// What the solver assumed or could not do, which the user must hear of.
import { groupBy } from '../../../engine/group-by'
import { MISMATCH_TOLERANCE } from '../../../engine/power/ac/newton'
import { BUS_TYPE, type Compensator, type Control } from '../../../engine/power/network/case'
import { isRunning, shortfallOf, VOLTAGE_EXPONENT } from '../../../engine/power/network/conditions'
import type { ModelOptions, PowerFlow } from '../../../engine/power/power-flow'
import { textAt } from '../../../grid/columns/text-column'
import type { Grid } from '../../../grid/grid'
import { option, phrase, type Message } from '../../../messages'
import { counted, formatNumber, listed } from '../../../results/sentences/phrases'
import { nodeWithName } from '../../../results/tables/table'
import { megawatts } from './model'

const MOST_NAMED = 5
/** In MW and MVAr: less than this past a limit is not worth a word. */
export const PAST_LIMIT = 0.01

export const COMPENSATOR_NAMES: Record<Compensator['kind'], string> = {
  svc: 'SVC',
  statcom: 'STATCOM',
  converter: 'converter',
}
export const CONTROL_NAMES: Record<Control['moves'], string> = {
  tap: 'tap changer',
  shift: 'phase shifter',
  shunt: 'stepped shunt',
}

export const controlName = ({ moves, id }: Control): string => `${CONTROL_NAMES[moves]} ${id}`

export const plantName = (grid: Grid, bus: number): string =>
  `the voltage regulator at bus ${nodeWithName(grid, bus)}`

const unitName = (grid: Grid, { network }: PowerFlow, unit: number): string =>
  `generator ${unit + 1} at bus ${nodeWithName(grid, network.generators.bus[unit])}`

const compensatorName = (grid: Grid, { kind, id, bus }: Compensator): string =>
  `${COMPENSATOR_NAMES[kind]} ${id} at bus ${nodeWithName(grid, bus)}`

/** Each device that ends in a state that it would not stay in, with the reason. */
export function unsettledDevices(
  grid: Grid,
  { network: { controls = [] }, unsettled, stuck }: PowerFlow,
): string[] {
  const reasons = {
    hunting: 'hunts between its set point and its limit',
    'out of reach': 'cannot reach its set point',
  }
  return [
    ...unsettled.map(({ bus, reason }) => `${plantName(grid, bus)} ${reasons[reason]}`),
    ...stuck
      .filter(({ reason }) => reason === 'hunting')
      .map(({ control }) => `${controlName(controls[control])} hunts`),
  ]
}

function islandWarnings(grid: Grid, { conditions: { islands } }: PowerFlow): (Message | false)[] {
  const adopted = islands
    .filter(({ adopted }) => adopted)
    .map(({ reference }) => nodeWithName(grid, reference))
  const short = islands
    .filter((island) => shortfallOf(island) > 1e-6)
    .map(
      (island) =>
        `${megawatts(shortfallOf(island))} in the island of bus ${nodeWithName(grid, island.reference)}`,
    )
  return [
    adopted.length > 0 &&
      `An island with no reference bus in service takes the bus of greatest Pmax as its reference: ${listed(adopted, MOST_NAMED)}.`,
    short.length > 0 &&
      `Load exceeds the generators’ Pmax, and the reference bus covers the shortfall: ${listed(short, MOST_NAMED)}.`,
  ]
}

function slackWarning(grid: Grid, { network, conditions, pg }: PowerFlow, shared = false): Message | false {
  const { bus: busOf, pmin, pmax } = network.generators
  const atReferences = [...pg.keys()].filter(
    (unit) => conditions.role[busOf[unit]] === BUS_TYPE.reference && isRunning(network, unit),
  )
  const beyond = [...groupBy(atReferences, (unit) => busOf[unit])].flatMap(([bus, units]) => {
    const [mw, least, most] = [pg, pmin, pmax].map((column) =>
      units.reduce((sum, unit) => sum + column[unit], 0),
    )
    const gives = `bus ${nodeWithName(grid, bus)} gives ${megawatts(mw)}`
    if (shortfallOf(conditions.islands[conditions.islandOf[bus]]) > 1e-6) return []
    if (mw > most + PAST_LIMIT) return [`${gives}, above its Pmax of ${megawatts(most)}`]
    return mw < Math.min(0, least) - PAST_LIMIT ? [`${gives}, below its Pmin of ${megawatts(least)}`] : []
  })
  const remedy = shared
    ? 'The other units are at their limits.'
    : phrase`Share the imbalance with ${option('distributedSlack')}.`
  return (
    beyond.length > 0 && phrase`To balance its island, reference ${listed(beyond, MOST_NAMED)}. ${remedy}`
  )
}

function reactiveWarning(grid: Grid, flow: PowerFlow, limited = false): Message | false {
  const { network, conditions, qg, compensatorMvar, vm } = flow
  const { generators, compensators = [] } = network
  const beyond: { excess: number; name: () => string; mvar: number; limit: number }[] = []
  function check(name: () => string, mvar: number, least: number, most: number): void {
    const limit = Math.min(most, Math.max(least, mvar))
    if (Math.abs(mvar - limit) > PAST_LIMIT)
      beyond.push({ excess: Math.abs(mvar - limit), name, mvar, limit })
  }
  qg.forEach((mvar, unit) => {
    if (isRunning(network, unit))
      check(() => unitName(grid, flow, unit), mvar, generators.qmin[unit], generators.qmax[unit])
  })
  for (const at of conditions.compensators.holding) {
    const { kind, bus, qmin, qmax } = compensators[at]
    const growth = vm[bus] ** VOLTAGE_EXPONENT[kind]
    check(() => compensatorName(grid, compensators[at]), compensatorMvar[at], qmin * growth, qmax * growth)
  }
  const worst = beyond
    .sort((a, b) => b.excess - a.excess)
    .slice(0, 3)
    .map(({ name, mvar, limit }) => `${name()} (${formatNumber(mvar)} MVAr, limit ${formatNumber(limit)})`)
  const remedy = limited
    ? 'A reference bus is never limited.'
    : phrase`Enforce the limits with ${option('qLimits')}.`
  return (
    beyond.length > 0 &&
    phrase`${counted(beyond.length, 'unit is beyond its', 'units are beyond their')} reactive limits: ${listed(worst, 3, beyond.length)}. ${remedy}`
  )
}

function equipmentWarnings(grid: Grid, flow: PowerFlow, dc = false): (Message | false)[] {
  const { dcLines, compensators = [] } = flow.network
  const {
    transfers,
    compensators: { overruled },
  } = flow.conditions
  const cut = [...dcLines.pf.keys()]
    .filter(
      (line) => dcLines.inService[line] && Math.abs(transfers.sentMw[line] - dcLines.pf[line]) > PAST_LIMIT,
    )
    .map(
      (line) =>
        `${grid.dcLineIds ? textAt(grid.dcLineIds, line) : line + 1} (${formatNumber(transfers.sentMw[line])} of ${megawatts(dcLines.pf[line])})`,
    )
  const yielding = dc ? [] : overruled.map((at) => compensatorName(grid, compensators[at]))
  const unsettled = unsettledDevices(grid, flow)
  return [
    cut.length > 0 &&
      `A DC line carries no more than its sending island can spare, and nothing with a dead end: ${listed(cut, MOST_NAMED)}.`,
    yielding.length > 0 &&
      `A compensator keeps its stored output where another device holds its bus to another set point: ${listed(yielding, MOST_NAMED)}.`,
    unsettled.length > 0 && `Not every control settles: ${listed(unsettled, MOST_NAMED)}.`,
  ]
}

export function flowWarnings(grid: Grid, flow: PowerFlow, options: ModelOptions): Message[] {
  const solved = flow.unsolved.length === 0
  const last = flow.attempts.findLast(
    ({ converged, mismatches }) => converged && mismatches[mismatches.length - 1] >= MISMATCH_TOLERANCE,
  )
  return [
    ...islandWarnings(grid, flow),
    ...equipmentWarnings(grid, flow, options.dc),
    solved && slackWarning(grid, flow, options.distributedSlack),
    solved && !options.dc && reactiveWarning(grid, flow, options.qLimits),
    !!last &&
      `Rounding stopped the mismatch at ${formatNumber(last.mismatches.at(-1) ?? 0)} pu, which is accepted.`,
  ].filter((warning) => warning !== false)
}
