import type { Grid } from '../../../grid/grid'
import { lacksElectrical } from '../../../grid/supply/electrical-model'
import { formatNumber, listed } from '../../../results/sentences/phrases'
import type { Table } from '../../../results/tables/table'
import contingency from '../../contingency/contingency.study'
import { parseParameters, type Values } from '../../parameters'
import powerflow from '../../powerflow/powerflow.study'
import type { Outcome, Study, StudyContext } from '../../study'

/** With more lines than this, solving every outage twice takes minutes. */
const MOST_LINES_FOR_OUTAGES = 6000

/** The more of each, the worse. `margin` is the rise that is only rounding. */
const FIGURES = {
  overloads: { title: 'Overloaded branches', margin: 0 },
  voltageViolations: { title: 'Voltages outside their limits', margin: 0 },
  insecure: { title: 'Single outages that break a limit', margin: 0 },
  diverged: { title: 'Single outages with no solution', margin: 0 },
  worstSeverity: { title: 'Severity of the worst outage', margin: 1 },
}

type Figure = keyof typeof FIGURES

/** As the power flow and the contingency analysis give them. */
export type ElectricalState = { converged: boolean } & Partial<Record<Figure, number>>

export type ElectricalCheck = { before: ElectricalState; after: ElectricalState; worse: boolean }

async function summaryOf(study: Study, grid: Grid, context: StudyContext): Promise<Outcome['summary']> {
  const values = parseParameters(study.parameters, (study.suggested?.(grid) ?? {}) as Values)
  const quiet = { ...context, grid: async () => grid, previous: undefined, warn: () => {} }
  return (await study.run(quiet, values)).summary
}

async function stateOf(grid: Grid, withOutages: boolean, context: StudyContext): Promise<ElectricalState> {
  const { converged, overloads, voltageViolations } = await summaryOf(powerflow, grid, context)
  if (!converged) return { converged: false }
  const { insecure, diverged, worstSeverity } = withOutages
    ? await summaryOf(contingency, grid, context)
    : ({} as Outcome['summary'])
  return { converged, overloads, voltageViolations, insecure, diverged, worstSeverity } as ElectricalState
}

const figuresIn = (before: ElectricalState, after: ElectricalState): Figure[] =>
  (Object.keys(FIGURES) as Figure[]).filter((key) => before[key] !== undefined && after[key] !== undefined)

const risen = (before: ElectricalState, after: ElectricalState): Figure[] =>
  figuresIn(before, after).filter((key) => Number(after[key]) > Number(before[key]) + FIGURES[key].margin)

/** Undefined unless the plan adds lines to an electrical case. */
export async function checkElectrically(
  grid: Grid,
  reinforced: Grid,
  context: StudyContext,
): Promise<ElectricalCheck | undefined> {
  if (lacksElectrical(grid) || reinforced.lines.count === grid.lines.count) return undefined
  const withOutages = grid.lines.count <= MOST_LINES_FOR_OUTAGES
  const before = await stateOf(grid, withOutages, context)
  const after = await stateOf(reinforced, withOutages, context)
  return { before, after, worse: (before.converged && !after.converged) || risen(before, after).length > 0 }
}

export function electricalNote({ before, after, worse }: ElectricalCheck): string {
  if (!before.converged)
    return 'The power flow has no solution today, so the plan could not be checked against it.'
  if (!after.converged) return 'With the plan, the power flow has no solution.'
  const change = (key: Figure): string =>
    `${FIGURES[key].title.toLowerCase()} from ${formatNumber(Number(before[key]), 0)} to ${formatNumber(Number(after[key]), 0)}`
  if (worse)
    return `With standard conductors, the new lines raise ${listed(risen(before, after).map(change))}.`
  return before.insecure === undefined
    ? 'With standard conductors, the new lines leave the power flow no worse. The grid is too large to solve every outage here.'
    : `With standard conductors, the new lines leave the power flow and N-1 no worse, and take ${change('insecure')}.`
}

export function electricalTable({ before, after }: ElectricalCheck): Table {
  const keys = figuresIn(before, after)
  const values = (state: ElectricalState): number[] => keys.map((key) => Number(state[key]))
  return {
    id: 'electrical',
    title: 'Power flow and N-1',
    columns: [
      { key: 'figure', title: 'Figure', kind: 'text', values: keys.map((key) => FIGURES[key].title) },
      { key: 'before', title: 'As it is', kind: 'number', values: values(before) },
      { key: 'after', title: 'With this plan', kind: 'number', values: values(after) },
    ],
  }
}
