import { changesOf } from '../../grid/changes/outages'
import type { Findings } from '../../results/findings'
import { keyFigure, type KeyFigure } from '../../results/key-figures'
import type { Answer } from '../../results/result'
import { outageText } from '../shared/outages/notation'
import { outageInWords } from '../shared/outages/sentences'
import type { ContingencyAnalysis } from './analysis'
import type { GreatestHarms, OutageCounts } from './consequences'
import type { RedispatchCheck } from './redispatch-check'
import { insecureSentence } from './sentences'

export function contingencySummary(
  { grid, options, ranked, pairs, counts, harms }: ContingencyAnalysis,
  redispatch?: RedispatchCheck,
): Answer['summary'] {
  const [worst] = ranked
  const isInsecure = counts.insecure > 0
  const summary = {
    converged: true,
    ...counts,
    pairs: pairs ?? 0,
    worst: isInsecure ? outageText(grid, worst.outage) : null,
    worstName: isInsecure && worst.name ? worst.name : undefined,
    worstSeverity: worst.severity,
    rating: options.rating,
    maxLoadingPct: harms.loadingPct,
    mostLostMw: harms.lostMw,
    mostCustomersOut: harms.customersOut,
  }
  if (!redispatch) return summary
  const { overloading, cleared, mostShedMw } = redispatch
  return { ...summary, redispatch: { overloading, cleared, mostShedMw } }
}

const keyFigures = (
  counts: OutageCounts,
  { loadingPct, lostMw, customersOut }: GreatestHarms,
): KeyFigure[] => [
  ...(customersOut === undefined
    ? []
    : [keyFigure('Most customers cut off', Math.round(customersOut), 'customers')]),
  keyFigure('Most load lost (MW)', lostMw, 'MW'),
  keyFigure('Outages that break a limit', counts.insecure),
  keyFigure('Greatest loading (%)', loadingPct, '%'),
  keyFigure('Outages with no solution', counts.diverged),
]

export function contingencyFindings({ grid, ranked: [worst], counts, harms }: ContingencyAnalysis): Findings {
  const findings = { figures: keyFigures(counts, harms), evidence: { table: 'worst' } }
  if (counts.insecure === 0) return findings
  const name = worst.name || `Loss of ${outageInWords(grid, worst)}`
  return {
    ...findings,
    context: [insecureSentence(counts)],
    failure: { name, changes: changesOf(grid, worst.outage) },
  }
}
