import { LOSS_LEVELS } from '../../../engine/attack/loss-curve'
import { linesOf, nodesOf } from '../../../engine/planning/attack/plan'
import { changeTable } from '../../../formats/side-tables/change-table'
import { hasSupply } from '../../../grid/supply/supply-network'
import type { Chart, Series } from '../../../results/charts/chart'
import type { Layer } from '../../../results/layer'
import type { Column, Table } from '../../../results/tables/table'
import { curveSeries, lossChart, replayLayers } from '../../attack/figures'
import { levelColumns } from '../../attack/tables'
import { supplyAlong, unservedChart } from '../../shared/attack/supply-loss'
import { beforeAndAfter, gainsOf, type JudgedPlan } from './judged-plan'
import type { Resistance } from './resistance'
import type { SimplePlan } from './simple-plans'

export const WITH_PLAN = 'With this plan'

const numbers = (key: string, title: string, values: number[]): Column => ({
  key,
  title,
  kind: 'number',
  values,
})

const optimisedColumns = (levels: number[], states: Resistance[]): Column[] =>
  levelColumns(levels, (_, i) => states.map(({ optimised }) => optimised.removedFor[i]), 'optimised')

const cascadingColumns = (states: Resistance[]): Column[] =>
  levelColumns(LOSS_LEVELS, (_, i) => states.map(({ cascading }) => cascading?.removedFor[i] ?? null)).map(
    (column) => ({ ...column, title: `${column.title}, cascading` }),
  )

function stepColumns({ plan, km, costs }: JudgedPlan, hasLines: boolean, hasNodes: boolean): Column[] {
  const end = (key: string, title: string, size: number, at: number): Column => ({
    key,
    title,
    kind: 'node',
    values: Int32Array.from(plan, (step) => (step.length === size ? step[at] : -1)),
  })
  const columns: (Column | false | undefined)[] = [
    hasLines && end('from', 'New line from', 2, 0),
    hasLines && end('to', 'To', 2, 1),
    hasNodes && end('node', 'Node to harden', 1, 0),
    km.some(Number.isFinite) && {
      key: 'length_km',
      title: 'Length (km)',
      kind: 'number',
      format: 1,
      values: km,
    },
    costs && numbers('price', 'Cost', costs),
  ]
  return columns.filter((column) => !!column)
}

/** What the user's own lines were given, so that the plan's file describes the lines that were judged. */
function lineDataColumns({ changes }: JudgedPlan): Column[] {
  const { columns } = changeTable(changes)
  return columns.filter(({ key, kind }) => kind === 'number' && key !== 'length_km')
}

/**
 * The first is the plan as a file: any study takes it as changes, and knows it by its `gain` column. The second is for
 * people, with the optimised attack alone.
 */
export function planTables(judged: JudgedPlan, hasLines: boolean, hasNodes: boolean): Table[] {
  const steps = stepColumns(judged, hasLines, hasNodes)
  const after = judged.states.slice(1)
  const optimised = [
    numbers('optimised_gain', 'Gain', gainsOf(judged, 'optimised')),
    ...optimisedColumns(judged.states[0].target.levels, after),
  ]
  const cascading = [
    numbers('gain', 'Gain, cascading', gainsOf(judged, 'cascading')),
    ...cascadingColumns(after),
  ]
  return [
    {
      id: 'plan',
      title: 'Plan file',
      raw: true,
      columns: [...steps, ...cascading, ...optimised, ...lineDataColumns(judged)],
    },
    { id: 'measures', title: 'Measures, in order', columns: [...steps, ...optimised] },
  ]
}

export function outcomeTables(judged: JudgedPlan, simple: SimplePlan[]): Table[] {
  const [before, after] = beforeAndAfter(judged)
  const rows = [{ name: 'As it is', ...before }, ...simple, { name: WITH_PLAN, ...after }]
  const names: Column = { key: 'plan', title: 'Grid', kind: 'text', values: rows.map(({ name }) => name) }
  const sums = (attack: 'optimised' | 'cascading'): number[] => rows.map((row) => row[attack]?.sum ?? NaN)
  const optimised = [
    ...optimisedColumns(before.target.levels, rows),
    numbers('optimised_sum', 'Sum', sums('optimised')),
  ]
  const cascading = [...cascadingColumns(rows), numbers('sum', 'Sum, cascading', sums('cascading'))]
  return [
    { id: 'resistance', title: 'Before and after', columns: [names, ...optimised] },
    ...(before.cascading
      ? [{ id: 'outcome', title: 'Cascading attack', raw: true, columns: [names, ...cascading] }]
      : []),
  ]
}

export function planCharts(judged: JudgedPlan): Chart[] {
  const { plan, states, costs } = judged
  const [{ target, optimised: today }] = states
  const both = (curve: (state: Resistance) => Float64Array): Series[] =>
    beforeAndAfter(judged).map((state, i) => ({
      ...curveSeries(i ? WITH_PLAN : 'As it is', curve(state), Infinity),
      colour: i ? 'green' : 'red',
    }))
  let spent = 0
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
          x: [0, ...plan.map((_, i) => (spent += costs?.[i] ?? 1))],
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
