import { total } from '../../../engine/arrays'
import { commonDays, dayCount, onDays } from '../../../engine/record/calendar'
import { totalTally } from '../../../engine/record/tally'
import { daysInWords } from '../../../results/sentences/dates'
import { counted, formatNumber, percent } from '../../../results/sentences/phrases'
import { shareOutside } from '../analysis/groups'
import { lossNoun } from '../sentences/names'
import { seriousIf, type Check } from './check'

export const gaps: Check = ({ coverage, core }) => {
  const inner = coverage.gaps.map((gap) => commonDays(gap, core)).filter(dayCount)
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

export const strayDates: Check = ({ log, coverage, daily, all, core }) => {
  const within = totalTally(daily.all, (column) => onDays(column, coverage.span, core))
  const count = all.interruptions - within.interruptions
  if (count === 0) return undefined
  const share = shareOutside(log, within, all)
  return {
    check: 'stray-dates',
    count,
    sentence: `Nearly all outages began ${daysInWords(core)}, but ${formatNumber(count)} began well outside that, with ${percent(share)} of the ${lossNoun(log)}. Such rows may be old outages that were still open, or slips in a date.`,
    caveat: seriousIf(share, (part) => `A few rows with stray dates hold ${part} of the ${lossNoun(log)}.`),
  }
}
