import { reinforced } from '../../engine/planning/measure'
import { unservedCurve } from '../../engine/power/unserved'
import type { Grid } from '../../grid/grid'
import { graphOf } from '../../grid/topology'
import type { Chart } from '../../results/chart'
import { counted } from '../../results/wording'
import { curveSeries } from '../attack/attack-figures'
import { unservedChart } from '../attack/unserved-load'
import { megawatts } from '../power/model'
import type { JudgedPlan } from './search'

/** On an electrical case, the MW not served before and after, at the removals that cut 60% of connections today. */
export function unservedLoad(
  grid: Grid,
  { plan, verdicts }: JudgedPlan,
): { before: number; after: number; note: string; chart: Chart } | undefined {
  const { electrical } = grid
  if (!electrical) return undefined
  const curves = [[], plan].map((taken) =>
    unservedCurve(reinforced(graphOf(grid), taken).graph, electrical, verdicts[taken.length].removals),
  )
  const step = verdicts[0].removedFor[0] ?? 0
  const [before, after] = curves.map((curve) => curve[Math.min(step, curve.length - 1)])
  return {
    before,
    after,
    note: `After ${counted(step, 'removal')}, at least ${megawatts(before)} is not served today, and ${megawatts(after)} with the plan.`,
    chart: unservedChart([
      { ...curveSeries('As it is', curves[0], Infinity), colour: 'red' },
      { ...curveSeries('With this plan', curves[1], Infinity), colour: 'green' },
    ]),
  }
}
