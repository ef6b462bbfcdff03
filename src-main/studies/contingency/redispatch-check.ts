// Whether redispatch would clear the overloads that a contingency analysis finds.
import { forcedShed, type SupplyOutage } from '../../compute/tasks/redispatch'
import { concatenate, splitRange } from '../../engine/arrays'
import type { Outage } from '../../engine/power/outages/outage'
import { redispatched } from '../../engine/supply/solver'
import type { Grid } from '../../grid/grid'
import { nodeSupply, supplyNetwork } from '../../grid/supply/supply-network'
import type { Compute } from '../../task'
import { withSolver } from '../shared/supply/setting'
import type { ContingencyAnalysis } from './analysis'
import { listsOverload } from './consequences'

const OUTAGES_PER_PART = 16
const NEGLIGIBLE_MW = 0.01

export interface RedispatchCheck {
  /** How many outages overload a branch, and how many of those redispatch clears with no load shed. */
  overloading: number
  cleared: number
  mostShedMw: number
  /** The load that each outage sheds after redispatch; NaN for one that overloads nothing. */
  shedMw: Float64Array
}

/** The nodes of these units at which, without them, every source follows the grid. */
function nodesLeftFollowing(grid: Grid, lost: number[] = []): number[] {
  const { sources } = grid
  if (!sources?.follows || lost.length === 0) return []
  const inService = sources.inService.slice()
  for (const unit of lost) inService[unit] = 0
  const { follows } = nodeSupply({ ...grid, sources: { ...sources, inService } })
  return lost.map((unit) => sources.node[unit]).filter((node) => follows?.[node])
}

const lostMwOf = (
  { sources, demand }: Grid,
  outage: Outage,
): Pick<SupplyOutage, 'lostCapacity' | 'lostLoad'> => ({
  lostCapacity: sources
    ? (outage.generators ?? []).map((unit) => [
        sources.node[unit],
        sources.inService[unit] ? Math.max(0, sources.capacityMw[unit]) : 0,
      ])
    : [],
  lostLoad: demand
    ? (outage.loads ?? []).map((load) => [
        demand.node[load],
        demand.inService[load] ? Math.max(0, demand.loadMw[load]) : 0,
      ])
    : [],
})

const supplyOutageOf = (grid: Grid, outage: Outage): SupplyOutage => ({
  ...outage,
  ...lostMwOf(grid, outage),
  leftFollowing: nodesLeftFollowing(grid, outage.generators),
})

/** The least load that must be shed after each outage, to keep every branch within `ratings`. */
async function leastShed(
  compute: Compute,
  grid: Grid,
  outages: Outage[],
  ratings: Float64Array,
): Promise<Float64Array> {
  if (outages.length === 0) return new Float64Array()
  const { electrical } = grid
  const rated = {
    ...grid,
    electrical: electrical && { ...electrical, branches: { ...electrical.branches, rateA: ratings } },
  }
  const ranges = splitRange(outages.length, Math.ceil(outages.length / OUTAGES_PER_PART))
  const parts = ranges.map(({ start, end }) =>
    outages.slice(start, end).map((outage) => supplyOutageOf(grid, outage)),
  )
  const network = await redispatched(supplyNetwork(rated, 'dispatch'))
  const shed = await compute.map(forcedShed, network, parts, { label: 'Trying redispatch' })
  return concatenate(Float64Array, shed)
}

export async function checkRedispatch(
  compute: Compute,
  { grid, all, limitedFlow }: ContingencyAnalysis,
): Promise<RedispatchCheck> {
  const rows = [...all.keys()].filter((row) => listsOverload(all[row]))
  const outages = rows.map((row) => all[row].outage)
  const shed = await withSolver(() => leastShed(compute, grid, outages, limitedFlow.network.branches.rateA))
  const shedMw = new Float64Array(all.length).fill(NaN)
  for (const [at, row] of rows.entries()) shedMw[row] = shed[at] < NEGLIGIBLE_MW ? 0 : shed[at]
  return {
    overloading: rows.length,
    cleared: shed.filter((mw) => mw < NEGLIGIBLE_MW).length,
    mostShedMw: shed.reduce((most, mw) => Math.max(most, mw), 0),
    shedMw,
  }
}
