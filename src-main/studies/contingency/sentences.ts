import type { ModelOptions } from '../../engine/power/power-flow'
import { option, phrase, type Message } from '../../messages'
import type { Answer } from '../../results/result'
import { counted, formatNumber, listed, percent } from '../../results/sentences/phrases'
import { outageIdentity, outageInWords } from '../shared/outages/sentences'
import type { OutageDescription } from '../shared/outages/tables'
import type { Limits } from '../shared/power/limits'
import { megawatts, withCustomers } from '../shared/power/sentences/amounts'
import { divergenceSentence, reactiveLimitNotes } from '../shared/power/sentences/divergence'
import { followerNotes } from '../shared/supply/followers'
import { contingencyAdvice } from './advice'
import type { ContingencyAnalysis, ContingencyStart } from './analysis'
import { addedLossMw, type Contingency, type OutageCounts } from './consequences'
import type { RedispatchCheck } from './redispatch-check'
import type { SlackCheck } from './slack-check'

interface Harm {
  /** The branch or bus that suffers most. There is none where load is lost, or where there is no solution. */
  place?: string
  /** What the outage does, with the place named or not. */
  named: string
  anonymous: string
}

function harmOf({ grid, base }: ContingencyAnalysis, row: Contingency): Harm {
  const withoutPlace = (text: string): Harm => ({ named: text, anonymous: text })
  if (!row.converged) return withoutPlace('leaves the power flow with no solution')
  const [violation] = row.violations
  const mw = addedLossMw(row, base)
  if (!violation || mw > violation.points)
    return withoutPlace(
      `leaves ${withCustomers(megawatts(mw), row.customersOut - base.customersOut)} without supply`,
    )
  const { kind, item, value } = violation
  if (kind === 'overload') {
    const place = outageInWords(grid, { name: '', outage: { branches: [item] } })
    const loading = `to ${formatNumber(value, value < 101 ? 1 : 0)}% of its rating`
    return { place, named: `loads ${place} ${loading}`, anonymous: `loads a branch ${loading}` }
  }
  const place = outageInWords(grid, { name: '', outage: { buses: [item] } })
  const level = `to ${percent(value)} of normal`
  return { place, named: `takes the voltage of ${place} ${level}`, anonymous: `takes a voltage ${level}` }
}

export function describeContingency(analysis: ContingencyAnalysis, row: Contingency): OutageDescription {
  const { anonymous, place } = harmOf(analysis, row)
  return { loss: outageInWords(analysis.grid, row), harm: anonymous, where: place }
}

function headlines(analysis: ContingencyAnalysis): Pick<Answer, 'headline' | 'anonymous'> {
  const { grid, ranked, counts } = analysis
  const outages = counted(counts.outages, 'outage')
  if (counts.insecure === 0) {
    const headline = `None of ${outages} breaks a limit or cuts off load.`
    return { headline, anonymous: headline }
  }
  const [worst] = ranked
  const { named, anonymous } = harmOf(analysis, worst)
  const opening = counts.outages > 1 ? `The worst of ${outages}` : 'The outage'
  return {
    headline: `${opening}, the loss of ${outageInWords(grid, worst)}, ${named}.`,
    anonymous: `${opening} ${anonymous}.`,
  }
}

export const insecureSentence = ({ insecure, outages }: OutageCounts): string =>
  `${formatNumber(insecure)} of ${counted(outages, 'outage')} ${insecure === 1 ? 'breaks' : 'break'} a limit.`

function totalsNote({ counts, base }: ContingencyAnalysis): string {
  const harms = [
    [counts.overloading, 'overloads', 'overload', ' a branch'],
    [counts.breakingVoltage, 'takes', 'take', ' a voltage out of its limits'],
    [counts.losingLoad, 'leaves', 'leave', ' load without supply'],
    [counts.diverged, 'has', 'have', ' no solution'],
    [counts.unsettled, 'leaves', 'leave', ' a control that does not settle'],
    [counts.splitting, 'splits', 'split', ' off a part of the grid, which need not break a limit'],
  ] as const
  const kinds = harms
    .filter(([count]) => count > 0)
    .map(([count, one, many, what]) => counted(count, one, many) + what)
  const totals = [
    counts.insecure > 0 && insecureSentence(counts),
    kinds.length > 0 && `Of all the outages, ${listed(kinds, kinds.length)}.`,
    base.violations.length > 0 &&
      `The base case already has ${counted(base.overloads, 'overload')} and ${counted(base.voltageViolations, 'voltage violation')}, which count only where an outage makes them worse.`,
    base.mostLoaded < 0 && 'No branch has a rating, so none can overload.',
  ]
  return totals.filter(Boolean).join(' ')
}

function assumptionsNote({ dc, qLimits, distributedSlack, rating }: ModelOptions & Limits): string {
  const parts = [
    distributedSlack
      ? 'All generators share what is lost'
      : 'One generator, the slack, makes up all that is lost',
    dc ? 'voltages are not modelled' : `reactive limits are ${qLimits ? 'respected' : 'ignored'}`,
    `branches are held to their ${rating === 'a' ? 'normal' : `emergency (${rating.toUpperCase()})`} ratings`,
  ]
  return `${listed(parts)}. No operator acts.`
}

function redispatchNote({ overloading, cleared, mostShedMw }: RedispatchCheck): string {
  const others =
    cleared < overloading ? `; the others need up to ${formatNumber(mostShedMw)} MW of load to be shed` : ''
  return `Redispatch would clear ${formatNumber(cleared)} of the ${counted(overloading, 'outage')} with a new or worse overload${others}. That is by the DC model, with no reactive power, minimum outputs or ramp rates, and so is optimistic.`
}

export function contingencySentences(
  analysis: ContingencyAnalysis,
  redispatch?: RedispatchCheck,
): Omit<Answer, 'summary'> {
  const { grid, ranked, counts, options, pairs } = analysis
  const notes = [totalsNote(analysis), assumptionsNote(options)]
  if (counts.insecure > 0) notes.push(outageIdentity(grid, 'The worst', ranked[0]))
  if (pairs !== undefined) notes.push(`Screening chose ${counted(pairs, 'pair')} of branches to solve.`)
  if (redispatch?.overloading) notes.push(redispatchNote(redispatch))
  if (counts.losingLoad > 0) notes.push(...followerNotes(grid))
  return { ...headlines(analysis), notes: notes.filter(Boolean), recommended: contingencyAdvice(analysis) }
}

export const unsolvedBaseSentences = ({ grid, flow, model }: ContingencyStart): Omit<Answer, 'summary'> => ({
  headline: divergenceSentence(grid, flow, 'The base case'),
  anonymous: 'The base case does not converge.',
  notes: reactiveLimitNotes(flow, model),
})

export function slackWarnings({
  isShared,
  pastPmax,
  mostPastPmaxMw,
  examined,
  cleared,
}: SlackCheck): Message[] {
  const remedy = phrase` Share lost generation with ${option('distributedSlack')}.`
  const warnings: Message[] = []
  if (pastPmax > 0) {
    // Where the next warning follows, it gives the remedy.
    const remedyOnce = cleared > 0 ? '' : remedy
    const ending = isShared ? ' Its island has no reserve left.' : remedyOnce
    warnings.push(
      phrase`After ${counted(pastPmax, 'outage')} a reference bus passes its Pmax, by up to ${megawatts(mostPastPmaxMw)}.${ending}`,
    )
  }
  if (cleared > 0) {
    const which =
      examined === 1
        ? 'the one outage that overloads'
        : `${formatNumber(cleared)} of the ${examined} worst outages that overload`
    warnings.push(
      phrase`The slack causes the overloads after ${which} a branch: they vanish when all generators make up the loss.${remedy}`,
    )
  }
  return warnings
}
