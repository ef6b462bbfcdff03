import { linesOf, nodesOf } from '../../../engine/planning/attack/plan'
import { hasSupply } from '../../../grid/supply/supply-network'
import type { Chart, Series } from '../../../results/charts/chart'
import type { Layer } from '../../../results/layer'
import { curveSeries, lossChart, replayLayers, unservedChart } from '../../shared/attack/figures'
import { supplyAlong } from '../../shared/attack/supply-loss'
import { beforeAndAfter, type JudgedPlan } from './judged-plan'
import type { Resistance } from './resistance'

export const WITH_PLAN = 'With this plan'

export function planCharts(judged: JudgedPlan): Chart[] {
  const { plan, states, costs } = judged
  const [{ target, optimised: today }] = states
  const both = (curve: (state: Resistance) => Float64Array): Series[] =>
    beforeAndAfter(judged).map((state, i) => ({
      ...curveSeries(i ? WITH_PLAN : 'As it is', curve(state), Infinity),
      colour: i ? 'green' : 'red',
    }))
  const spent = [0]
  for (const i of plan.keys()) spent.push(spent[i] + (costs?.[i] ?? 1))
  const charts: Chart[] = [
    lossChart(
      target,
      'Loss before and after',
      both(({ optimised }) => optimised.loss),
    ),
    {
      id: 'gain',
      title: costs ? 'Gain against cost' : 'Gain by measure',
      caption: 'Where the curve flattens, further measures buy little.',
      x: { label: costs ? 'Total cost (in the currency given)' : 'Measures taken' },
      y: { label: 'Gain (extra removals)' },
      series: [
        {
          name: 'Gain',
          mark: 'line-dots',
          colour: 'green',
          x: spent,
          y: states.map(({ optimised }) => optimised.sum - today.sum),
        },
      ],
    },
  ]
  if (!hasSupply(target.grid) || target.aim === 'load') return charts
  const unserved = both(
    ({ target, optimised }) =>
      supplyAlong(target.grid, { kind: 'node', positions: optimised.removals }).unserved,
  )
  return [...charts, unservedChart(target.grid, 'Nodes removed', unserved)]
}

export function planLayers(judged: JudgedPlan): Layer[] {
  const [before, after] = beforeAndAfter(judged)
  const lines = linesOf(judged.plan)
  const hardened = nodesOf(judged.plan)
  const values = new Float32Array(before.target.grid.nodes.count).fill(NaN)
  for (const node of before.optimised.removals) values[node] = 0
  for (const node of hardened) values[node] = 1
  const classes = [
    { label: 'Attacked today', colour: 'red', weight: 1.55 },
    { label: 'To harden', colour: 'green', weight: 2.4 },
  ] as const
  const links: Layer['links'] = lines.length
    ? {
        title: 'Plan',
        from: Int32Array.from(lines, ([from]) => from),
        to: Int32Array.from(lines, ([, to]) => to),
        values: new Uint8Array(lines.length),
        scale: { kind: 'classes', classes: [{ label: 'New line', colour: 'green', weight: 2.4 }] },
      }
    : undefined
  return [
    {
      id: 'plan',
      title: 'The plan',
      links,
      nodes: {
        title: 'Nodes',
        values,
        scale: { kind: 'classes', classes: classes.slice(0, hardened.length ? 2 : 1) },
      },
    },
    ...replayLayers(after.target, after.optimised, 'Attack on the plan').map((layer) => ({
      ...layer,
      links,
    })),
  ]
}
