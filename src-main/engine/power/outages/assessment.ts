import { BUS_TYPE, type Network } from '../network/case'
import {
  deenergisedMw,
  islandCount,
  shortfallMw,
  shortfallOf,
  type BoundaryConditions,
} from '../network/conditions'
import { isRated } from '../network/flows'
import type { State } from './outage-state'

/** A branch over its rating (in %), or a bus outside its voltage limits (in pu). */
export interface Violation {
  kind: 'overload' | 'low voltage' | 'high voltage'
  item: number
  value: number
  limit: number
  /** The severity that it adds to what the base case had. */
  points: number
  isNew: boolean
}

export interface FlowAssessment {
  islands: number
  converged: boolean
  deenergisedMw: number
  shortfallMw: number
  /** All the customers of de-energised buses, and a share of those in an island that is short of capacity. */
  customersOut: number
  pastPmaxMw: number
  unsettled?: State['unsettledDevices']
  /** NaN where nothing is rated or energised, or an island has no solution. */
  maxLoadingPct: number
  minVm: number
  maxVm: number
  mostLoaded: number
  overloads: number
  newOverloads: number
  voltageViolations: number
  newVoltageViolations: number
  severity: number
  /** The worst of the violations that are new or worse than in the base case. */
  violations: Violation[]
}

/** A point of severity is 1% of a rating, 0.001 pu of voltage, or 1 MW. */
const POINTS_PER_PU = 1000
/** Less than this is rounding. */
const LEAST_POINTS = 1e-4
/** A violation of the base case is listed again once it is this much worse. */
const WORSE_POINTS = 1

function customersOut({ loads }: Network, { islands, islandOf }: BoundaryConditions): number {
  const customers = loads?.customers
  if (!customers) return 0
  const shares = islands.map((island) =>
    island.reference < 0 ? 1 : Math.min(1, shortfallOf(island) / island.loadMw) || 0,
  )
  if (!shares.some(Boolean)) return 0
  return customers.reduce(
    (sum, count, load) => sum + loads.inService[load] * (count || 0) * shares[islandOf[loads.node[load]]],
    0,
  )
}

type LostLoad = Pick<FlowAssessment, 'deenergisedMw' | 'shortfallMw' | 'customersOut'>

/** What an outage adds to the load that was without supply before it. */
export function addedToFlow(after: LostLoad, before: LostLoad): LostLoad {
  const added = (key: keyof LostLoad): number =>
    after[key] - before[key] > 1e-6 ? after[key] - before[key] : 0
  return {
    deenergisedMw: added('deenergisedMw'),
    shortfallMw: added('shortfallMw'),
    customersOut: added('customersOut'),
  }
}

/** Lists a violation if it is new or worse, and returns whether it is new. `excess` and `before` are in points. */
function record(
  found: FlowAssessment,
  kind: Violation['kind'],
  item: number,
  value: number,
  limit: number,
  excess: number,
  before: number,
): boolean {
  const isNew = !(before > LEAST_POINTS)
  const points = isNew ? excess : excess - before
  if (!isNew && points < WORSE_POINTS) return false
  found.severity += points
  found.violations.push({ kind, item, value, limit, points, isNew })
  return isNew
}

function checkBranches(
  found: FlowAssessment,
  { mva, conditions: { closed } }: State,
  percentPerMva: Float64Array,
  base?: State,
): void {
  let most = -1
  for (let k = 0; k < mva.length; k++) {
    const loading = mva[k] * percentPerMva[k]
    if (loading > most && closed[k]) {
      most = loading
      found.maxLoadingPct = loading
      found.mostLoaded = k
    }
    if (!(loading > 100 + LEAST_POINTS)) continue
    found.overloads++
    const before = base ? base.mva[k] * percentPerMva[k] - 100 : 0
    const isNew = record(found, 'overload', k, loading, 100, loading - 100, before)
    if (isNew) found.newOverloads++
  }
}

function checkBuses(
  found: FlowAssessment,
  vm: Float64Array,
  { vmin, vmax }: Network['buses'],
  base?: State,
): void {
  let least = Infinity
  let most = 0
  for (let bus = 0; bus < vm.length; bus++) {
    const value = vm[bus]
    if (value === 0) continue
    if (value < least) least = value
    if (value > most) most = value
    const low = value < vmin[bus]
    if (!low && !(value > vmax[bus] && vmax[bus] > 0)) continue
    const limit = low ? vmin[bus] : vmax[bus]
    const scale = low ? -POINTS_PER_PU : POINTS_PER_PU
    const excess = scale * (value - limit)
    if (excess <= LEAST_POINTS) continue
    found.voltageViolations++
    const before = base?.vm ? scale * (base.vm[bus] - limit) : 0
    const isNew = record(found, low ? 'low voltage' : 'high voltage', bus, value, limit, excess, before)
    if (isNew) found.newVoltageViolations++
  }
  if (most > 0) {
    found.minVm = least
    found.maxVm = most
  }
}

/** Judges states against the limits. With a `base` state, what was already wrong there does not count again. */
export function assessor(
  network: Network,
  base?: State,
  mostListed = Infinity,
): (state: State) => FlowAssessment {
  const percentPerMva = network.branches.rateA.map((rating) => (isRated(rating) ? 100 / rating : NaN))
  const baseLostMw = base ? deenergisedMw(base.conditions) + shortfallMw(base.conditions) : 0

  return (state) => {
    const { conditions, unsolved, vm } = state
    const found: FlowAssessment = {
      islands: islandCount(conditions),
      converged: unsolved.length === 0,
      deenergisedMw: deenergisedMw(conditions),
      shortfallMw: shortfallMw(conditions),
      customersOut: customersOut(network, conditions),
      pastPmaxMw: state.pastPmaxMw,
      unsettled: state.unsettledDevices,
      maxLoadingPct: NaN,
      minVm: NaN,
      maxVm: NaN,
      mostLoaded: -1,
      overloads: 0,
      newOverloads: 0,
      voltageViolations: 0,
      newVoltageViolations: 0,
      severity: 0,
      violations: [],
    }
    checkBranches(found, state, percentPerMva, base)
    if (vm) checkBuses(found, vm, network.buses, base)
    else if (conditions.role.some((role) => role !== BUS_TYPE.isolated)) {
      found.minVm = 1
      found.maxVm = 1
    }
    found.severity += Math.max(0, found.deenergisedMw + found.shortfallMw - baseLostMw)
    for (const island of unsolved) found.severity += Math.max(1, conditions.islands[island].loadMw)
    found.violations = found.violations.sort((a, b) => b.points - a.points).slice(0, mostListed)
    return found.converged ? found : { ...found, maxLoadingPct: NaN, minVm: NaN, maxVm: NaN, mostLoaded: -1 }
  }
}
