import type { Grid } from '../../../grid/grid'
import { lacksElectrical } from '../../../grid/supply/electrical-model'
import contingency from '../../contingency/contingency.study'
import { parseParameters, type Values } from '../../parameters'
import powerflow from '../../powerflow/powerflow.study'
import type { Outcome, Study, StudyContext } from '../../study'

/** With more lines than this, solving every outage twice takes minutes. */
const MOST_LINES_FOR_OUTAGES = 6000

/** Each figure is worse when it is higher. A rise within its `margin` is only rounding. */
export const ELECTRICAL_FIGURES = {
  overloads: { title: 'Overloaded branches', margin: 0 },
  voltageViolations: { title: 'Voltages outside their limits', margin: 0 },
  insecure: { title: 'Single outages that break a limit', margin: 0 },
  diverged: { title: 'Single outages with no solution', margin: 0 },
  worstSeverity: { title: 'Severity of the worst outage', margin: 1 },
}

export type ElectricalFigure = keyof typeof ELECTRICAL_FIGURES

/** The figures as the power flow and the contingency analysis give them in their JSON. */
export type ElectricalState = { converged: boolean } & Partial<Record<ElectricalFigure, number>>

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

export const figuresKnownInBoth = (before: ElectricalState, after: ElectricalState): ElectricalFigure[] =>
  (Object.keys(ELECTRICAL_FIGURES) as ElectricalFigure[]).filter(
    (key) => before[key] !== undefined && after[key] !== undefined,
  )

export const worsenedFigures = (before: ElectricalState, after: ElectricalState): ElectricalFigure[] =>
  figuresKnownInBoth(before, after).filter(
    (key) => Number(after[key]) > Number(before[key]) + ELECTRICAL_FIGURES[key].margin,
  )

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
  return {
    before,
    after,
    worse: (before.converged && !after.converged) || worsenedFigures(before, after).length > 0,
  }
}
