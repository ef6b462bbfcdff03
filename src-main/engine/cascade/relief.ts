import type { DcSolver } from '../power/dc/dc'
import type { Network } from '../power/network/case'
import { isGenerating } from '../power/network/conditions'
import { isRated } from '../power/network/flows'
import { withIslandsBalanced } from './balance'
import { exceeds } from './cascade'

/** An overloaded branch is brought down to this share of its rating, since at 100% any trip at all would take it out. */
export const RELIEVED_LOADING = 0.95
/** A move must take at least this share of its MW off the branch. */
const LEAST_EFFECT = 0.02
const MOST_PASSES = 500

/** The branches above their rating in the balanced DC flow, the worst first. */
export function overloadsOf(network: Network, solver: DcSolver): { branch: number; mw: number }[] {
  const { rateA } = network.branches
  const { conditions } = withIslandsBalanced(network)
  return Array.from(solver.flows(conditions, solver.angles(conditions)), (mw, branch) => ({ branch, mw }))
    .filter(({ branch, mw }) => isRated(rateA[branch]) && exceeds(Math.abs(mw), rateA[branch]))
    .sort((a, b) => Math.abs(b.mw) / rateA[b.branch] - Math.abs(a.mw) / rateA[a.branch])
}

/** A unit's output that can be raised or lowered, or a bus's load that can be shed. */
interface Adjustment {
  /** The MW that the overloaded branch gains for each MW injected here. */
  effect: number
  roomMw: number
  /** Adjusting by 1 MW adds `sign` to `values[item]`. */
  values: Float64Array
  item: number
  sign: 1 | -1
}

/** Lowers and raises by equal MW, the most effective pair first. Returns the MW that are still to come off the branch. */
function exchange(down: Adjustment[], up: Adjustment[], excessMw: number): number {
  const lowering = down.filter(({ roomMw }) => roomMw > 0).sort((a, b) => b.effect - a.effect)
  const raising = up.filter(({ roomMw }) => roomMw > 0).sort((a, b) => a.effect - b.effect)
  for (let i = 0, j = 0; excessMw > 1e-9 && i < lowering.length && j < raising.length;) {
    const effect = lowering[i].effect - raising[j].effect
    if (effect < LEAST_EFFECT) break
    const mw = Math.min(excessMw / effect, lowering[i].roomMw, raising[j].roomMw)
    for (const adjustment of [lowering[i], raising[j]]) {
      adjustment.values[adjustment.item] += adjustment.sign * mw
      adjustment.roomMw -= mw
    }
    excessMw -= mw * effect
    if (lowering[i].roomMw <= 0) i++
    if (raising[j].roomMw <= 0) j++
  }
  return excessMw
}

/**
 * Relieves the worst overload again and again, as an operator would: by the generators that affect it most, and by
 * shedding load where those cannot. It is greedy, so it may move more than it must, or leave an overload.
 */
export function withOverloadsRelieved(given: Network, solver: DcSolver): Network {
  const { network, conditions } = withIslandsBalanced(given)
  const { generators, buses, branches, from } = network
  const { pg, pmin, pmax } = generators
  const unrelievable = new Set<number>()
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const worst = overloadsOf(network, solver).find(({ branch }) => !unrelievable.has(branch))
    if (!worst) break
    const { branch, mw } = worst
    const factors = solver.shiftFactors(conditions, branch)
    const inIsland = (bus: number): boolean => conditions.islandOf[bus] === conditions.islandOf[from[branch]]
    const effectAt = (bus: number): number => Math.sign(mw) * factors[bus]
    const ofUnit = (unit: number, sign: 1 | -1, roomMw: number): Adjustment => ({
      effect: effectAt(generators.bus[unit]),
      roomMw,
      values: pg,
      item: unit,
      sign,
    })
    const ofLoad = (bus: number): Adjustment => ({
      effect: effectAt(bus),
      roomMw: buses.pd[bus],
      values: buses.pd,
      item: bus,
      sign: -1,
    })
    const units = [...pg.keys()].filter(
      (unit) => isGenerating(network, conditions, unit) && inIsland(generators.bus[unit]),
    )
    const down = units.map((unit) => ofUnit(unit, -1, pg[unit] - Math.max(0, pmin[unit])))
    const up = units.map((unit) => ofUnit(unit, 1, pmax[unit] - pg[unit]))
    const marginMw = (1 - RELIEVED_LOADING) * branches.rateA[branch]
    const leftMw = exchange(down, up, Math.abs(mw) - branches.rateA[branch] + marginMw)
    // Load is shed only for an overload, never for the margin alone.
    if (leftMw <= marginMw) continue
    const shed = [...buses.pd.keys()].filter(inIsland).map(ofLoad)
    const leftAfterSheddingMw = exchange(down, shed, leftMw)
    if (leftAfterSheddingMw > marginMw) unrelievable.add(branch)
  }
  return network
}
