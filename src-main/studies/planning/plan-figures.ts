import { LOSS_LEVELS } from '../../engine/attack/loss-curve'
import type { Measure, Verdict } from '../../engine/planning/measure'
import type { Grid } from '../../grid/grid'
import type { Chart } from '../../results/chart'
import type { Layer } from '../../results/layer'
import type { Column, Table } from '../../results/table'
import { percent } from '../../results/wording'
import { curveSeries, lossChart, replayLayer } from '../attack/attack-figures'
import type { JudgedPlan } from './search'
import type { SimplePlan } from './simple-plans'

export interface CostedPlan extends JudgedPlan {
  /** For each measure; NaN for a node, or without places. */
  km: number[]
  /** For each measure, if costs were given. */
  costs?: number[]
}

export const linesOf = (plan: Measure[]): [number, number][] => plan.filter((measure) => measure.length === 2)

export const nodesOf = (plan: Measure[]): number[] =>
  plan.flatMap((measure) => (measure.length === 1 ? measure : []))

export const gainOf = ({ verdicts }: JudgedPlan, measure: number): number =>
  verdicts[measure + 1].score - verdicts[measure].score

const levelColumns = (verdicts: Verdict[]): Column[] =>
  LOSS_LEVELS.map((level, i) => ({
    key: `removed_for_${100 * level}`,
    title: `For ${percent(level)} loss`,
    kind: 'number',
    values: verdicts.map(({ removedFor }) => removedFor[i] ?? NaN),
  }))

/** `attack` takes this table as one more line table, and as `--harden`. */
export function planTable(costed: CostedPlan, hasLines: boolean, hasNodes: boolean): Table {
  const { plan, verdicts, km, costs } = costed
  const end = (key: string, title: string, size: number, at: number): Column => ({
    key,
    title,
    kind: 'node',
    values: Int32Array.from(plan, (measure) => (measure.length === size ? measure[at] : -1)),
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
    costs && { key: 'price', title: 'Cost', kind: 'number', values: costs },
    { key: 'gain', title: 'Gain', kind: 'number', values: plan.map((_, i) => gainOf(costed, i)) },
    ...levelColumns(verdicts.slice(1)),
  ]
  return { id: 'plan', title: 'Measures, in order', columns: columns.filter((column) => !!column) }
}

export function outcomeTable({ verdicts }: JudgedPlan, simple: SimplePlan[]): Table {
  const rows = [
    { name: 'As it is', verdict: verdicts[0] },
    ...simple,
    { name: 'With this plan', verdict: verdicts[verdicts.length - 1] },
  ]
  return {
    id: 'outcome',
    title: 'Before and after',
    columns: [
      { key: 'plan', title: 'Grid', kind: 'text', values: rows.map(({ name }) => name) },
      ...levelColumns(rows.map(({ verdict }) => verdict)),
      { key: 'sum', title: 'Sum', kind: 'number', values: rows.map(({ verdict }) => verdict.score) },
    ],
  }
}

export function planCharts({ plan, verdicts, costs }: CostedPlan): Chart[] {
  const [before, after] = [verdicts[0], verdicts[plan.length]]
  let spent = 0
  const x = [0, ...plan.map((_, i) => (spent += costs?.[i] ?? 1))]
  return [
    lossChart('loss', 'Loss before and after', [
      { ...curveSeries('As it is', before.loss, Infinity, before.removals), colour: 'red' },
      { ...curveSeries('With this plan', after.loss, Infinity, after.removals), colour: 'green' },
    ]),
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
          x,
          y: verdicts.map(({ score }) => score - before.score),
        },
      ],
    },
  ]
}

export function planLayers({ nodes }: Grid, { plan, verdicts }: JudgedPlan): Layer[] {
  const [lines, hardened] = [linesOf(plan), nodesOf(plan)]
  const values = new Float32Array(nodes.count).fill(NaN)
  for (const node of verdicts[0].removals) values[node] = 0
  for (const node of hardened) values[node] = 1
  const attacked = { label: 'Attacked today', colour: 'red', weight: 1.55 } as const
  const links: Layer['links'] = lines.length
    ? {
        title: 'Plan',
        from: Int32Array.from(lines, ([from]) => from),
        to: Int32Array.from(lines, ([, to]) => to),
        values: new Uint8Array(lines.length),
        scale: { kind: 'classes', classes: [{ label: 'New line', colour: 'green', weight: 2.4 }] },
      }
    : undefined
  const classes = hardened.length
    ? [attacked, { label: 'To harden', colour: 'green', weight: 2.4 } as const]
    : [attacked]
  const replay = replayLayer({ ...verdicts[plan.length], scenario: 'cascading' }, nodes.count)
  return [
    {
      id: 'plan',
      title: 'The plan',
      links,
      nodes: { title: 'Nodes', values, scale: { kind: 'classes', classes } },
    },
    { ...replay, title: 'Attack on the reinforced grid', links },
  ]
}
