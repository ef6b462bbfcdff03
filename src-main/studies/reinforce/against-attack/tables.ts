import { LOSS_LEVELS } from '../../../engine/attack/loss-curve'
import { linesOf, nodesOf } from '../../../engine/planning/attack/plan'
import { changeTable } from '../../../formats/side-tables/change-table'
import { numberColumn, type Column, type Table } from '../../../results/tables/table'
import { levelColumns } from '../../shared/attack/tables'
import type { AttackPlanAnalysis } from './analysis'
import {
  ELECTRICAL_FIGURES,
  figuresKnownInBoth,
  type ElectricalCheck,
  type ElectricalState,
} from './electrical-check'
import { WITH_PLAN } from './figures'
import { beforeAndAfter, gainsOf, type JudgedPlan } from './judged-plan'
import type { Resistance } from './resistance'
import type { SimplePlan } from './simple-plans'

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
    costs && numberColumn('price', 'Cost', costs),
  ]
  return columns.filter((column) => !!column)
}

/** What the user's own lines were given, so that the plan's file describes the lines that were judged. */
function lineDataColumns({ changes }: JudgedPlan): Column[] {
  const { columns } = changeTable(changes)
  return columns.filter(({ key, kind }) => kind === 'number' && key !== 'length_km')
}

/**
 * The first table is the plan as a file, which any study takes as changes and recognises by its `gain` column. The second
 * is for people, and shows the optimised attack alone.
 */
function planTables(judged: JudgedPlan, hasLines: boolean, hasNodes: boolean): Table[] {
  const steps = stepColumns(judged, hasLines, hasNodes)
  const after = judged.states.slice(1)
  const optimised = [
    numberColumn('optimised_gain', 'Gain', gainsOf(judged, 'optimised')),
    ...optimisedColumns(judged.states[0].target.levels, after),
  ]
  const cascading = [
    numberColumn('gain', 'Gain, cascading', gainsOf(judged, 'cascading')),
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

function outcomeTables(judged: JudgedPlan, simple: SimplePlan[]): Table[] {
  const [before, after] = beforeAndAfter(judged)
  const rows = [{ name: 'As it is', ...before }, ...simple, { name: WITH_PLAN, ...after }]
  const names: Column = { key: 'plan', title: 'Grid', kind: 'text', values: rows.map(({ name }) => name) }
  const sums = (attack: 'optimised' | 'cascading'): number[] => rows.map((row) => row[attack]?.sum ?? NaN)
  const optimised = [
    ...optimisedColumns(before.target.levels, rows),
    numberColumn('optimised_sum', 'Sum', sums('optimised')),
  ]
  const cascading = [...cascadingColumns(rows), numberColumn('sum', 'Sum, cascading', sums('cascading'))]
  return [
    { id: 'resistance', title: 'Before and after', columns: [names, ...optimised] },
    ...(before.cascading
      ? [{ id: 'outcome', title: 'Cascading attack', raw: true, columns: [names, ...cascading] }]
      : []),
  ]
}

function electricalTable({ before, after }: ElectricalCheck): Table {
  const keys = figuresKnownInBoth(before, after)
  const values = (state: ElectricalState): number[] => keys.map((key) => Number(state[key]))
  return {
    id: 'electrical',
    title: 'Power flow and N-1',
    columns: [
      {
        key: 'figure',
        title: 'Figure',
        kind: 'text',
        values: keys.map((key) => ELECTRICAL_FIGURES[key].title),
      },
      { key: 'before', title: 'As it is', kind: 'number', values: values(before) },
      { key: 'after', title: 'With this plan', kind: 'number', values: values(after) },
    ],
  }
}

export function attackPlanTables({ judged, limits, simple }: AttackPlanAnalysis): Table[] {
  const hasNodes = limits.nodes + nodesOf(judged.plan).length > 0
  const hasLines = limits.lines + linesOf(judged.plan).length > 0
  return [
    ...planTables(judged, hasLines || !hasNodes, hasNodes),
    ...outcomeTables(judged, simple),
    ...(judged.electrical ? [electricalTable(judged.electrical)] : []),
  ]
}
