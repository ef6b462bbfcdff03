import type { FlowAssessment } from '../../engine/power/outages/irregularities'
import type { ModelOptions } from '../../engine/power/power-flow'
import type { Grid } from '../../grid/grid'
import type { KeyFigure } from '../../results/findings'
import type { Answer } from '../../results/result'
import { counted, formatNumber, listed, percent } from '../../results/sentences/phrases'
import type { Table } from '../../results/tables/table'
import { outageIdentity, outageInWords, worstInWords } from '../shared/outages/sentences'
import type { Limits } from '../shared/power/limits'
import { megawatts, withCustomers } from '../shared/power/model'
import { losesLoad, lostMw, type Contingency } from './figures'

type Tally = Record<
  | 'outages'
  | 'insecure'
  | 'diverged'
  | 'splitting'
  | 'losingLoad'
  | 'overloading'
  | 'breakingVoltage'
  | 'unsettled',
  number
>

export function countOutages(all: Contingency[], base: FlowAssessment): Tally {
  const count = (holds: (row: Contingency) => boolean): number => all.filter(holds).length
  return {
    outages: all.length,
    insecure: count(({ severity }) => severity > 1e-6),
    diverged: count(({ converged }) => !converged),
    splitting: count(({ islands }) => islands > base.islands),
    losingLoad: count((row) => losesLoad(row, base)),
    overloading: count(({ newOverloads }) => newOverloads > 0),
    breakingVoltage: count(({ newVoltageViolations }) => newVoltageViolations > 0),
    unsettled: count(({ unsettled }) => unsettled !== undefined),
  }
}

/** What an outage does. `place` names the branch or bus that suffers most, and is absent where load is what is lost. */
function harmOf(
  grid: Grid,
  row: Contingency,
  base: FlowAssessment,
): { words(place?: string): string; place?: string } {
  if (!row.converged) return { words: () => 'leaves the power flow with no solution' }
  const [violation] = row.violations
  const mw = lostMw(row, base)
  if (!violation || mw > violation.points) {
    const load = withCustomers(megawatts(mw), row.customersOut - base.customersOut)
    return { words: () => `leaves ${load} without supply` }
  }
  const { kind, item, value } = violation
  if (kind === 'overload')
    return {
      place: outageInWords(grid, { name: '', outage: { branches: [item] } }),
      words: (place = 'a branch') =>
        `loads ${place} to ${formatNumber(value, value < 101 ? 1 : 0)}% of its rating`,
    }
  return {
    place: outageInWords(grid, { name: '', outage: { buses: [item] } }),
    words: (place) =>
      `takes ${place ? `the voltage of ${place}` : 'a voltage'} to ${percent(value)} of normal`,
  }
}

export const worstTable = (grid: Grid, insecure: Contingency[], base: FlowAssessment): Table =>
  worstInWords(insecure, (row) => {
    const { words, place } = harmOf(grid, row, base)
    return [outageInWords(grid, row), words(), place]
  })

function assumptions({ dc, qLimits, distributedSlack, rating }: ModelOptions & Limits): string {
  const parts = [
    distributedSlack
      ? 'All generators share what is lost'
      : 'One generator, the slack, makes up all that is lost',
    dc ? 'voltages are not modelled' : `reactive limits are ${qLimits ? 'respected' : 'ignored'}`,
    `branches are held to their ${rating === 'a' ? 'normal' : `emergency (${rating.toUpperCase()})`} ratings`,
  ]
  return `${listed(parts)}. No operator acts.`
}

/** `ranked` has the worst first. */
export function contingencySentences(
  grid: Grid,
  ranked: Contingency[],
  base: FlowAssessment,
  counts: Tally,
  options: ModelOptions & Limits,
): Required<Pick<Answer, 'headline' | 'anonymous' | 'notes' | 'advice'>> {
  const [worst] = ranked
  const kinds = (
    [
      [counts.overloading, 'overloads', 'overload', ' a branch'],
      [counts.breakingVoltage, 'takes', 'take', ' a voltage out of its limits'],
      [counts.losingLoad, 'leaves', 'leave', ' load without supply'],
      [counts.diverged, 'has', 'have', ' no solution'],
      [counts.unsettled, 'leaves', 'leave', ' a control that does not settle'],
      [counts.splitting, 'splits', 'split', ' off a part of the grid, which need not break a limit'],
    ] as const
  ).flatMap(([count, one, many, what]) => (count > 0 ? [counted(count, one, many) + what] : []))
  const totals = [
    kinds.length > 0 && `Of these outages, ${listed(kinds, kinds.length)}.`,
    base.violations.length > 0 &&
      `The base case already has ${counted(base.overloads, 'overload')} and ${counted(base.voltageViolations, 'voltage violation')}, which count only where an outage makes them worse.`,
    base.mostLoaded < 0 && 'No branch has a rating, so none can overload.',
  ]
  const identity = counts.insecure > 0 ? outageIdentity(grid, 'The worst', worst) : ''
  const harm = (row: Contingency, isNamed = true): string => {
    const { words, place } = harmOf(grid, row, base)
    return words(isNamed ? place : undefined)
  }
  const finding = (theWorst: string, isNamed: boolean): string =>
    counts.insecure === 0
      ? `No new irregularity follows from ${counted(counts.outages, 'outage')}.`
      : `${formatNumber(counts.insecure)} of ${counted(counts.outages, 'outage')} ${counts.insecure === 1 ? 'breaks' : 'break'} a limit; ${theWorst} ${harm(worst, isNamed)}.`
  const advice = ranked
    .slice(0, Math.min(3, counts.insecure))
    .map((row) => `Plan for the loss of ${outageInWords(grid, row)}, which ${harm(row)}.`)
  return {
    headline: finding(`the worst, the loss of ${outageInWords(grid, worst)},`, true),
    anonymous: finding('the worst', false),
    notes: [totals.filter(Boolean).join(' '), assumptions(options), identity].filter(Boolean),
    advice: [...new Set(advice)],
  }
}

/** The greatest of each harm over all outages. */
export function greatestHarms(
  grid: Grid,
  all: Contingency[],
  base: FlowAssessment,
): { loadingPct: number | null; lostMw: number; customersOut?: number } {
  const most = (valueOf: (row: Contingency) => number): number =>
    all.reduce((top, row) => (valueOf(row) > top ? valueOf(row) : top), 0)
  return {
    loadingPct: most(({ maxLoadingPct }) => maxLoadingPct) || null,
    lostMw: most((row) => lostMw(row, base)),
    customersOut: grid.demand?.customers && most(({ customersOut }) => customersOut - base.customersOut),
  }
}

export const keyFigures = (
  counts: Tally,
  { loadingPct, lostMw, customersOut }: ReturnType<typeof greatestHarms>,
): KeyFigure[] => [
  ...(customersOut === undefined
    ? []
    : [{ label: 'Most customers cut off', value: Math.round(customersOut) }]),
  { label: 'Most load lost (MW)', value: lostMw },
  { label: 'Outages that break a limit', value: counts.insecure },
  { label: 'Greatest loading (%)', value: loadingPct },
  { label: 'Outages with no solution', value: counts.diverged },
]
