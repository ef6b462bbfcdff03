import type { FlowAssessment } from '../../engine/power/outages/irregularities'
import type { ModelOptions, PowerFlow } from '../../engine/power/power-flow'
import { changesOf } from '../../grid/changes/outages'
import type { Grid } from '../../grid/grid'
import { counted } from '../../results/sentences/phrases'
import { outageText } from '../shared/outages/notation'
import { outageInWords } from '../shared/outages/sentences'
import type { Limits } from '../shared/power/limits'
import { loadingPct, violationTable } from '../shared/power/tables'
import type { Outcome } from '../study'
import {
  contingencyCharts,
  contingencyLayers,
  contingencyTable,
  irregularityTable,
  type Contingency,
} from './figures'
import { contingencySentences, greatestHarms, keyFigures, countOutages, worstTable } from './sentences'

interface Analysis {
  /** In the order of the case, and worst first. */
  all: Contingency[]
  ranked: Contingency[]
  base: FlowAssessment
  /** The base solution, with the limits that hold after an outage. */
  afterOutage: PowerFlow
  /** How many double outages the screen chose, if it ran. */
  pairs?: number
}

export function contingencyOutcome(
  grid: Grid,
  { all, ranked, base, afterOutage, pairs }: Analysis,
  options: ModelOptions & Limits,
): Outcome {
  const { rating, vmin, vmax } = options
  const counts = countOutages(all, base)
  const harms = greatestHarms(grid, all, base)
  const sentences = contingencySentences(grid, ranked, base, counts, options)
  if (pairs !== undefined)
    sentences.notes.push(`Screening chose ${counted(pairs, 'pair')} of branches to solve.`)
  const drill = {
    study: 'powerflow',
    parameters: { ...options, vmin: vmin ?? null, vmax: vmax ?? null },
    fromRow: { outage: 'outage' },
  }
  const [worst] = ranked
  const worstText = outageText(grid, worst.outage)
  const isInsecure = counts.insecure > 0
  return {
    ...sentences,
    summary: {
      converged: true,
      ...counts,
      pairs: pairs ?? 0,
      worst: isInsecure ? worstText : null,
      worstName: (isInsecure && worst.name) || undefined,
      worstSeverity: worst.severity,
      rating,
      maxLoadingPct: harms.loadingPct,
      mostLostMw: harms.lostMw,
      mostCustomersOut: harms.customersOut,
    },
    findings: () => ({
      figures: keyFigures(counts, harms),
      evidence: { table: 'worst' },
      failure: isInsecure
        ? {
            name: worst.name || `Loss of ${outageInWords(grid, worst)}`,
            changes: changesOf(grid, worst.outage),
          }
        : undefined,
    }),
    tables: () => [
      contingencyTable(grid, all, drill),
      irregularityTable(grid, ranked, drill),
      ...(base.violations.length > 0
        ? [violationTable(grid, 'Already in the base case', base.violations)]
        : []),
      ...(isInsecure ? [worstTable(grid, ranked.slice(0, counts.insecure), base)] : []),
    ],
    figures: () => ({
      charts: contingencyCharts(ranked),
      layers: contingencyLayers(grid, all, loadingPct(afterOutage)),
      actions: [
        {
          label: 'Cascade from the worst',
          study: 'cascade',
          parameters: { model: 'dc', trip: [worstText], baseOverloads: 'exempt' },
        },
      ],
    }),
  }
}
