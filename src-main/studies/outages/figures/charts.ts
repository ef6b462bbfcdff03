import { commonDays, dayCount } from '../../../engine/record/calendar'
import { hasCustomerMinutes } from '../../../engine/record/log'
import type { Chart, Series } from '../../../results/charts/chart'
import { daysInWords } from '../../../results/sentences/dates'
import { capitalised } from '../../../results/sentences/phrases'
import type { RecordAnalysis } from '../analysis/analysis'
import { lossIn, type Breakdown } from '../analysis/groups'
import type { RecordedIndices } from '../analysis/periods'
import { failedAssetsOf } from '../sentences/findings'
import { lossNoun, majorDayNoun } from '../sentences/names'
import { daysOf, monthsOf } from '../tables/by-time'

const MOST_BARS = 6
/** A year or month that the log covers less than this would look calm. */
const LEAST_DAYS_IN = { year: 60, month: 20 }
const LONGEST_LABEL = 34
const CURVE_POINTS = 200

/** What the charts of time show: SAIDI if it can be had, else customer-hours, else outages. */
function measureOf({ log, served }: RecordAnalysis): {
  label: string
  of(sums: Pick<RecordedIndices, 'saidiMinutes' | 'customerMinutes' | 'interruptions'>): number
} {
  if (served) return { label: 'SAIDI (min)', of: ({ saidiMinutes }) => saidiMinutes }
  if (hasCustomerMinutes(log))
    return { label: 'Customer-hours', of: ({ customerMinutes }) => customerMinutes / 60 }
  return { label: 'Outages', of: ({ interruptions }) => interruptions }
}

/** The whole, and beside it the part that began on ordinary days, if that is less. */
function bothWeathers(mark: Series['mark'], x: number[], all: number[], normal: number[]): Series[] {
  const whole: Series = { name: 'All days', mark, x, y: all, colour: 'teal', observed: true }
  if (all.every((value, at) => value === normal[at])) return [whole]
  return [
    { ...whole, colour: 'orange' },
    { ...whole, name: 'Ordinary days', y: normal },
  ]
}

export function calendarChart(analysis: RecordAnalysis): Chart {
  const { log, daily, coverage, core, isMajor } = analysis
  const measure = measureOf(analysis)
  const { positions, saidi } = daysOf(analysis, core)
  const days = Array.from(positions, (at) => coverage.span.first + at)
  const values = Array.from(positions, (at, day) =>
    measure.of({
      interruptions: daily.all.interruptions[at],
      customerMinutes: daily.all.customerMinutes[at],
      saidiMinutes: saidi[day],
    }),
  )
  const isMarked = (_: number, day: number): boolean => isMajor[positions[day]] === 1
  const missing = coverage.gaps
    .map((gap) => commonDays(gap, core))
    .flatMap((gap) => Array.from({ length: dayCount(gap) }, (_, later) => gap.first + later))
  const series: Series[] = [
    { name: measure.label, mark: 'dots', x: days, y: values, observed: true },
    {
      name: capitalised(majorDayNoun(log)),
      mark: 'dots',
      x: days.filter(isMarked),
      y: values.filter(isMarked),
      observed: true,
    },
  ]
  if (missing.length > 0)
    series.push({ name: 'Gap in the log', mark: 'dots', x: missing, y: missing.map(() => NaN) })
  return {
    id: 'calendar',
    title: 'Each day',
    caption: 'An outage belongs to the day on which it began.',
    calendar: true,
    wide: true,
    x: { label: 'Day', dates: true, domain: [core.first, core.last] },
    y: { label: measure.label, log: true },
    series,
  }
}

export function yearsChart(analysis: RecordAnalysis): Chart | undefined {
  const { years } = analysis
  if (years.filter(({ daysCovered }) => daysCovered >= LEAST_DAYS_IN.year).length < 2) return undefined
  const measure = measureOf(analysis)
  return {
    id: 'years',
    title: 'Each year',
    caption: years.some(({ isPartial }) => isPartial)
      ? 'The log covers only a part of a year that has a star.'
      : undefined,
    x: { label: 'Year', categories: years.map(({ year, isPartial }) => `${year}${isPartial ? '*' : ''}`) },
    y: { label: measure.label },
    series: bothWeathers(
      'bars',
      years.map((_, at) => at),
      years.map(({ all }) => measure.of(all)),
      years.map(({ normal }) => measure.of(normal)),
    ),
  }
}

export function monthsChart(analysis: RecordAnalysis): Chart | undefined {
  const months = monthsOf(analysis).filter(({ daysCovered }) => daysCovered >= LEAST_DAYS_IN.month)
  if (months.length < 3) return undefined
  const measure = measureOf(analysis)
  return {
    id: 'months',
    title: 'Each month',
    x: { label: 'Month', dates: true },
    y: { label: measure.label },
    series: bothWeathers(
      'line',
      months.map(({ days }) => (days.first + days.last) / 2),
      months.map(({ all }) => measure.of(all)),
      months.map(({ normal }) => measure.of(normal)),
    ),
  }
}

/** A long cause is often a path through classes, of which the last says most. */
function shortLabel(name: string): string {
  const last =
    name.length > LONGEST_LABEL
      ? (name.split(/;|>| - /).findLast((part) => part.trim()) ?? name).trim()
      : name
  return last.length > LONGEST_LABEL ? `${last.slice(0, LONGEST_LABEL - 1)}…` : last
}

/** The worst groups, each with its share of the loss. */
export function worstChart(
  { log, all }: RecordAnalysis,
  id: string,
  noun: string,
  breakdown: Breakdown | undefined,
  isSensitive: (group: number) => boolean,
): Chart | undefined {
  const worst = Array.from(breakdown?.ranking.subarray(0, MOST_BARS) ?? [])
  if (!breakdown || worst.length < 2) return undefined
  const { groups, share, normal } = breakdown
  return {
    id,
    title: `The worst ${noun}s`,
    sensitive: worst.some(isSensitive),
    wide: true,
    x: { label: capitalised(noun), categories: worst.map((group) => shortLabel(groups.names[group])) },
    y: { label: capitalised(lossNoun(log)), percent: true },
    series: bothWeathers(
      'bars',
      worst.map((_, at) => at),
      worst.map((group) => share[group]),
      worst.map((group) => lossIn(log, normal)[group] / lossIn(log, all) || 0),
    ),
  }
}

/** The running sum of the shares, at even steps through the first `count`. */
function runningShare(shares: Float64Array, count: number): Pick<Series, 'x' | 'y'> {
  const stride = Math.ceil(count / CURVE_POINTS)
  const [x, y] = [[0], [0]]
  let sum = 0
  for (let taken = 1; taken <= count; taken++) {
    sum += shares[taken - 1]
    if (taken % stride !== 0 && taken !== count) continue
    x.push(taken / count)
    y.push(sum)
  }
  return { x, y }
}

export function testChart(analysis: RecordAnalysis): Chart | undefined {
  const { log, cells, cellTests, assetTests } = analysis
  const test = cells ? cellTests.told : assetTests.told
  if (!test) return undefined
  const things = cells ? 'cells' : `${failedAssetsOf(analysis)?.noun}s`
  const { ranked, chosen, byRank, byHindsight, chance } = test
  return {
    id: 'test',
    title: 'The ranking’s test',
    caption: `The ${things} were ranked by what happened ${daysInWords(test.earlier)}, and tested ${daysInWords(test.later)}. The nearer to hindsight, the better.`,
    x: { label: `Share of the ${things}, worst first`, percent: true },
    y: { label: capitalised(lossNoun(log)), percent: true, domain: [0, 1] },
    series: [
      {
        name: 'As ranked before',
        mark: 'line',
        ...runningShare(byRank, ranked),
        colour: 'teal',
        observed: true,
      },
      { name: 'With hindsight', mark: 'dashed', ...runningShare(byHindsight, ranked), colour: 'purple' },
      { name: 'By chance', mark: 'dashed', x: [0, 1], y: [0, (chance * ranked) / chosen], colour: 'grey' },
    ],
    rules: [{ axis: 'x', value: chosen / ranked, label: 'a tenth' }],
  }
}
