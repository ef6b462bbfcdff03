import { concatenate, indices, splitRange, type Range } from '../../engine/arrays'
import { onceFor } from '../../engine/once'
import { DcSolver } from '../../engine/power/dc/dc'
import { conditionsOf } from '../../engine/power/network/conditions'
import { isRated } from '../../engine/power/network/flows'
import { assessor, type FlowAssessment } from '../../engine/power/outages/assessment'
import type { Outage } from '../../engine/power/outages/outage'
import { outageSolver } from '../../engine/power/outages/outage-solvers'
import type { BaseCase } from '../../engine/power/outages/outage-state'
import {
  factorColumn,
  screenPairs,
  worstPairs,
  type Pair,
  type Screen,
} from '../../engine/power/outages/pair-screen'
import { defineTask, type Compute } from '../../task'

export const LISTED_PER_OUTAGE = 20
/** Outages × buses: some tens of milliseconds of work. */
const WORK_PER_PART = 2e5
/** Work that is split at all is split this finely, so that the threads finish together. */
const FEWEST_PARTS = 48

const solverOf = onceFor((base: BaseCase) => {
  const solver = outageSolver(base)
  const intact = solver.solve({})
  const kept = { ...intact, vm: intact.vm?.slice(), mva: intact.mva.slice() }
  return { solver, assess: assessor(base.network, kept, LISTED_PER_OUTAGE) }
})

export const outages = defineTask('contingency.outages', (base: BaseCase, part: Outage[]) => {
  const { solver, assess } = solverOf(base)
  return part.map((outage) => assess(solver.solve(outage)))
})

export async function assessOutages(
  compute: Compute,
  base: BaseCase,
  all: Outage[],
): Promise<FlowAssessment[]> {
  const work = (all.length * base.vm.length) / (base.options.dc ? 4 : 1)
  const wanted = work < 2 * WORK_PER_PART ? 1 : Math.max(FEWEST_PARTS, work / WORK_PER_PART)
  const parts = splitRange(all.length, wanted).map(({ start, end }) => all.slice(start, end))
  return (await compute.map(outages, base, parts, { label: 'Solving outages' })).flat()
}

const dcModelOf = onceFor(({ network, admittances }: BaseCase) => ({
  solver: new DcSolver(network, admittances),
  conditions: conditionsOf(network),
  work: new Float64Array(network.from.length),
}))

export const factors = defineTask('contingency.factors', (base: BaseCase, { start, end }: Range) => {
  const { solver, conditions, work } = dcModelOf(base)
  return Array.from(indices(end).subarray(start), (branch) => factorColumn(solver, conditions, branch, work))
})

export const pairs = defineTask('contingency.pairs', (screen: Screen, part: Range & { count: number }) =>
  screenPairs(screen, part, part.count),
)

/** The pairs of branches most worth solving, by outage distribution factors on the base flows `mw`. */
export async function screenedPairs(
  compute: Compute,
  base: BaseCase,
  mw: Float64Array,
  count: number,
): Promise<Pair[]> {
  const ranges = splitRange(mw.length, mw.length / 64)
  const columns = (await compute.map(factors, base, ranges, { label: 'Finding distribution factors' })).flat()
  const offsets = new Int32Array(mw.length + 1)
  for (let k = 0; k < columns.length; k++) offsets[k + 1] = offsets[k] + columns[k].branches.length
  const branchLists = columns.map((column) => column.branches)
  const factorLists = columns.map((column) => column.factors)
  const screen = {
    offsets,
    branches: concatenate(Int32Array, branchLists),
    factors: concatenate(Float64Array, factorLists),
    mw,
    perMw: base.network.branches.rateA.map((rating) => (isRated(rating) ? 1 / rating : 0)),
  }
  let worst: Pair[] = []
  const parts = ranges.map((range) => ({ ...range, count }))
  for await (const found of compute.stream(pairs, screen, parts, { label: 'Screening pairs' }))
    worst = worstPairs(worst.concat(found), count)
  return worst
}
