import { total } from '../../../engine/arrays'
import { commonDays, dayCount, onDays, type Days } from '../../../engine/record/calendar'
import { STRAYS } from '../../../engine/record/coverage'
import { totalTally } from '../../../engine/record/tally'
import { daysInWords } from '../../../results/sentences/dates'
import { counted, formatNumber, percent } from '../../../results/sentences/phrases'
import type { RecordAnalysis } from '../analysis/analysis'
import { lossIn } from '../analysis/groups'
import { lossNoun } from '../sentences/names'
import { seriousIf, type Check } from './check'

/** The days shown, less a few interruptions that lie beyond a gap at either end, and the gaps within them. */
function gapsAndStrays({ coverage, period, daily, all }: RecordAnalysis): { inner: Days[]; core: Days } {
  const core = { ...period }
  const isFew = (days: Days): boolean =>
    total(onDays(daily.all.interruptions, coverage.span, days)) <= STRAYS * all.interruptions
  for (const gap of coverage.gaps) {
    if (gap.first > period.first && isFew({ first: period.first, last: gap.last })) core.first = gap.last + 1
    if (gap.last < period.last && isFew({ first: gap.first, last: period.last }))
      core.last = Math.min(core.last, gap.first - 1)
  }
  return { core, inner: coverage.gaps.map((gap) => commonDays(gap, core)).filter(dayCount) }
}

export const gaps: Check = (analysis) => {
  const { inner } = gapsAndStrays(analysis)
  if (inner.length === 0) return undefined
  const count = total(inner.map(dayCount))
  const longest = inner.reduce((a, b) => (dayCount(b) > dayCount(a) ? b : a))
  const which = inner.length > 1 ? `, in ${inner.length} stretches; the longest is` : ','
  return {
    check: 'gaps',
    count,
    sentence: `The log has no row for ${counted(count, 'day')}${which} ${daysInWords(longest)}. A gap looks like calm, so the figures may be too low.`,
    caveat: `It has no row for ${counted(count, 'day')}, so they may be too low.`,
  }
}

export const strayDates: Check = (analysis) => {
  const { log, coverage, daily, all } = analysis
  const { core } = gapsAndStrays(analysis)
  const within = totalTally(daily.all, (column) => onDays(column, coverage.span, core))
  const count = all.interruptions - within.interruptions
  if (count === 0) return undefined
  const share = Math.max(0, 1 - lossIn(log, within) / lossIn(log, all))
  return {
    check: 'stray-dates',
    count,
    sentence: `Nearly all outages began ${daysInWords(core)}, but ${formatNumber(count)} began well outside that, with ${percent(share)} of the ${lossNoun(log)}. Such rows may be old outages that were still open, or slips in a date.`,
    caveat: seriousIf(share, (part) => `A few rows with stray dates hold ${part} of the ${lossNoun(log)}.`),
  }
}
