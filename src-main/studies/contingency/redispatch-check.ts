// Whether redispatch would clear the overloads that a contingency analysis finds.
import * as z from 'zod'
import { forcedShed, type SupplyOutage } from '../../compute/tasks/redispatch'
import { concatenate, splitRange } from '../../engine/arrays'
import type { FlowAssessment } from '../../engine/power/outages/irregularities'
import type { Outage } from '../../engine/power/outages/outage'
import { redispatched } from '../../engine/supply/solver'
import type { Grid } from '../../grid/grid'
import { supplyNetwork } from '../../grid/supply/supply-network'
import { counted, formatNumber } from '../../results/sentences/phrases'
import { numberColumn } from '../../results/tables/table'
import { withSolver } from '../shared/supply/setting'
import type { Outcome, StudyContext } from '../study'

export const redispatchParameter = z.boolean().default(false).meta({
  label: 'Try redispatch',
  help: 'For each outage that overloads a branch, find whether generation can be moved so that no load need be shed.',
})

const OUTAGES_A_PART = 16
const NEGLIGIBLE_MW = 0.01

const forSupply = ({ sources, demand }: Grid, outage: Outage): SupplyOutage => ({
  ...outage,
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

/** Adds the answer to an outcome whose first table has a row for each of `outages`. `rating` is that of each branch. */
export async function withRedispatch(
  context: StudyContext,
  outcome: Outcome,
  outages: (Pick<FlowAssessment, 'violations'> & { outage: Outage })[],
  rating: Float64Array,
): Promise<Outcome> {
  const grid = await context.grid()
  const rows = outages.flatMap(({ violations }, row) =>
    violations.some(({ kind }) => kind === 'overload') ? [row] : [],
  )
  const shed = await withSolver(async () => {
    const { electrical } = grid
    const rated = {
      ...grid,
      electrical: electrical && { ...electrical, branches: { ...electrical.branches, rateA: rating } },
    }
    const parts = splitRange(rows.length, Math.ceil(rows.length / OUTAGES_A_PART)).map(({ start, end }) =>
      rows.slice(start, end).map((row) => forSupply(grid, outages[row].outage)),
    )
    if (parts.length === 0) return new Float64Array()
    const network = await redispatched(supplyNetwork(rated, 'dispatch'))
    return concatenate(
      Float64Array,
      await context.compute.map(forcedShed, network, parts, { label: 'Trying redispatch' }),
    )
  })
  const cleared = shed.filter((mw) => mw < NEGLIGIBLE_MW).length
  const mostShedMw = shed.reduce((most, mw) => Math.max(most, mw), 0)
  const others =
    cleared < rows.length ? `; the others need up to ${formatNumber(mostShedMw)} MW of load to be shed` : ''
  const note = `Redispatch would clear ${formatNumber(cleared)} of the ${counted(rows.length, 'outage')} with a new or worse overload${others}. That is by the DC model, with no reactive power, minimum outputs or ramp rates, and so is optimistic.`
  return {
    ...outcome,
    notes: [...(outcome.notes ?? []), ...(rows.length > 0 ? [note] : [])],
    summary: { ...outcome.summary, redispatch: { overloading: rows.length, cleared, mostShedMw } },
    async tables() {
      const [first, ...others] = await outcome.tables()
      const byRow = new Float64Array(outages.length).fill(NaN)
      rows.forEach((row, at) => (byRow[row] = shed[at] < NEGLIGIBLE_MW ? 0 : shed[at]))
      return [
        {
          ...first,
          columns: [
            ...first.columns,
            numberColumn('redispatch_shed_mw', 'Shed after redispatch (MW)', byRow, 1),
          ],
        },
        ...others,
      ]
    },
  }
}
