import type { Assessment } from '../../engine/power/irregularities'
import type { ModelOptions } from '../../engine/power/power-flow'
import type { Grid } from '../../grid/grid'
import type { KeyFigure } from '../../results/findings'
import type { Answer } from '../../results/result'
import { counted, formatNumber, listed, percent } from '../../results/wording'
import { losesLoad, lostMw, type Contingency } from './contingency-figures'
import type { Limits } from './limits'
import { megawatts, withCustomers } from './model'
import { outageIdentity, outageInWords } from './outage-words'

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

export function tally(all: Contingency[], base: Assessment): Tally {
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

function harm(row: Contingency, base: Assessment): string {
  if (!row.converged) return 'leaves the power flow with no solution'
  const [violation] = row.violations
  const mw = lostMw(row, base)
  if (!violation || mw > violation.points)
    return `leaves ${withCustomers(megawatts(mw), row.customersOut - base.customersOut)} without supply`
  return violation.kind === 'overload'
    ? `loads a branch to ${formatNumber(violation.value, violation.value < 101 ? 1 : 0)}%`
    : `takes a voltage to ${percent(violation.value)} of normal`
}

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
  base: Assessment,
  counts: Tally,
  options: ModelOptions & Limits,
): Required<Pick<Answer, 'headline' | 'anonymous' | 'notes' | 'advice'>> {
  const [worst] = ranked
  const kinds = Object.entries({
    'a new overload': counts.overloading,
    'a new voltage violation': counts.breakingVoltage,
    'lost load or a shortfall': counts.losingLoad,
    'a split': counts.splitting,
    'no solution': counts.diverged,
    'a control that does not settle': counts.unsettled,
  }).flatMap(([words, count]) => (count > 0 ? [`${formatNumber(count)} with ${words}`] : []))
  const totals = [
    kinds.length > 0 && `In all there are ${listed(kinds)}.`,
    base.violations.length > 0 &&
      `The base case already has ${counted(base.overloads, 'overload')} and ${counted(base.voltageViolations, 'voltage violation')}, which count only where an outage makes them worse.`,
    base.mostLoaded < 0 && 'No branch has a rating, so none can overload.',
    counts.insecure > 0 && outageIdentity(grid, 'The worst', worst),
  ]
  const finding = (theWorst: string): string =>
    counts.insecure === 0
      ? `No new irregularity follows from ${counted(counts.outages, 'outage')}.`
      : `${formatNumber(counts.insecure)} of ${counted(counts.outages, 'outage')} ${counts.insecure === 1 ? 'breaks' : 'break'} a limit; ${theWorst} ${harm(worst, base)}.`
  const advice = ranked
    .slice(0, Math.min(3, counts.insecure))
    .map((row) => `Plan for the loss of ${outageInWords(grid, row)}, which ${harm(row, base)}.`)
  return {
    headline: finding(`the worst, the loss of ${outageInWords(grid, worst)},`),
    anonymous: finding('the worst'),
    notes: [totals.filter(Boolean).join(' '), assumptions(options)].filter(Boolean),
    advice: [...new Set(advice)],
  }
}

/** The greatest of each harm over all outages. */
export function greatestHarms(
  grid: Grid,
  all: Contingency[],
  base: Assessment,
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
