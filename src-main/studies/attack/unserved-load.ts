import { concatenate } from '../../engine/arrays'
import { LOSS_LEVELS, removedFor } from '../../engine/attack/loss-curve'
import { unservedCurve } from '../../engine/power/unserved'
import type { Grid } from '../../grid/grid'
import { graphOf } from '../../grid/topology'
import type { Chart, Series } from '../../results/chart'
import { counted, percent } from '../../results/wording'
import { numbers } from '../power/flow-tables'
import { megawatts } from '../power/model'
import type { Outcome } from '../study'
import { curveSeries, lastDrawnStep } from './attack-figures'
import { SCENARIOS, type Attack } from './scenarios'

export const unservedChart = (series: Series[]): Chart => ({
  id: 'unserved',
  title: 'Load not served',
  caption:
    'The load of lost buses, and what each island’s generators cannot cover. Line ratings are not checked.',
  x: { label: 'Nodes removed' },
  y: { label: 'Load not served (MW)' },
  series,
})

/** On an electrical case, adds the MW not served to an attack's outcome. Of several random runs, it follows the first. */
export function withUnservedLoad(outcome: Outcome, grid: Grid, attacks: Attack[], worst: Attack): Outcome {
  const { electrical } = grid
  if (!electrical) return outcome
  const curves = attacks.map(({ removals }) => unservedCurve(graphOf(grid), electrical, removals))
  const step = removedFor(worst.band?.firstLoss ?? worst.loss, LOSS_LEVELS[0]) ?? worst.removals.length
  const unservedMw = curves[attacks.indexOf(worst)][step]
  const loadMw = electrical.buses.pd.reduce((sum, mw) => sum + Math.max(0, mw), 0)
  const note = `After ${counted(step, 'removal')}, at least ${megawatts(unservedMw)} is not served, which is ${percent(unservedMw / (loadMw || 1))} of the load.`
  return {
    ...outcome,
    notes: [...(outcome.notes ?? []), note],
    summary: { ...outcome.summary, loadMw, unservedMw },
    async tables() {
      const [removals, ...others] = await outcome.tables()
      const values = attacks.map(({ loss }, i) =>
        Float64Array.from(loss.subarray(1), (_, k) => curves[i][k + 1] ?? NaN),
      )
      const column = numbers('unserved_mw', 'Not served (MW)', concatenate(Float64Array, values), 1)
      return [{ ...removals, columns: [...removals.columns, column] }, ...others]
    },
    async figures() {
      const figures = await outcome.figures()
      const last = lastDrawnStep(attacks.map(({ loss }) => loss))
      const series = attacks.map(({ scenario, removals, band }, i) => ({
        ...curveSeries(SCENARIOS[scenario].title + (band ? ', first run' : ''), curves[i], last, removals),
        colour: SCENARIOS[scenario].colour,
      }))
      return { ...figures, charts: [...figures.charts, unservedChart(series)] }
    },
  }
}
