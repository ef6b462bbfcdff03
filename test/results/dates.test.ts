import fc from 'fast-check'
import { parseHTML } from 'linkedom'
import { expect, test } from 'vitest'
import { calendarLayout, cornerOfDay, dayAtPoint } from '../../src-main/results/charts/calendar-layout'
import { dayFacts } from '../../src-main/results/charts/calendar-plot'
import type { Chart } from '../../src-main/results/charts/chart'
import { chartLegend, chartSvg } from '../../src-main/results/charts/chart-plot'
import { dateText, dateTicks } from '../../src-main/results/charts/date-axis'
import { compareResults } from '../../src-main/results/compare/compare'
import { RAMPS } from '../../src-main/results/palette'
import type { Result } from '../../src-main/results/result'
import { SEEDED } from '../support/graphs'

const day = (iso: string) => Date.parse(`${iso}Z`) / 86_400_000
const span = (first: string, last: string) => ({ first: day(`${first}T00:00`), last: day(`${last}T00:00`) })
const svgOf = (chart: Chart) =>
  chartSvg(chart, { width: 480, height: 160, theme: 'light', document: parseHTML('<html></html>').document })

test.each([
  ['2023-03-03T19:20', '2023-03-04T07:00', ['3 Mar 21:00', '4 Mar', '03:00', '06:00']],
  ['2023-12-30T00:00', '2024-01-02T12:00', ['30 Dec 2023', '31 Dec', '1 Jan', '2 Jan']],
  ['2023-01-15T00:00', '2023-12-31T00:00', ['Apr 2023', 'Jul 2023', 'Oct 2023']],
  ['1965-06-01T00:00', '1984-01-01T00:00', ['1970', '1975', '1980']],
])('an axis from %s to %s has round ticks', (low, high, labels) => {
  expect([...dateTicks(day(low), day(high), 5).values()]).toEqual(labels)
})

test('any span of dates has a few ticks, all inside it', () => {
  const lengths = fc.double({ min: -2, max: 4.5, noNaN: true }).map((power) => 10 ** power)
  fc.assert(
    fc.property(fc.double({ min: -20_000, max: 30_000, noNaN: true }), lengths, (low, length) => {
      const ticks = [...dateTicks(low, low + length, 6).keys()]
      expect(ticks.length).toBeGreaterThan(0)
      expect(ticks.length).toBeLessThanOrEqual(7)
      expect(ticks.filter((tick) => tick < low - 1e-9 || tick > low + length + 1e-9)).toEqual([])
    }),
    SEEDED,
  )
})

test('a date has its time of day only if it has one', () => {
  expect(dateText(day('2024-02-29T00:00'))).toBe('29 February 2024')
  expect(dateText(day('1969-12-31T23:59'))).toBe('31 December 1969, 23:59')
})

test.each([
  ['2024-01-01', '2024-01-31', 'week', 5],
  ['2024-01-01', '2024-12-31', 'month', 12],
  ['2019-12-01', '2025-12-31', 'year', 7],
  ['2005-01-01', '2024-12-31', 'year', 20],
])('a low calendar from %s to %s has a row for each %s', (first, last, kind, rows) => {
  expect(calendarLayout(span(first, last), 460, 140)).toMatchObject({
    kind: { name: kind },
    rows: { length: rows },
  })
})

test('each day lies inside the picture, where pointing finds it, and a week starts on Monday', () => {
  const lengths = fc.oneof(fc.nat(60), fc.nat(8000))
  fc.assert(
    fc.property(fc.integer({ min: -4000, max: 25_000 }), lengths, fc.nat(), (first, length, some) => {
      const layout = calendarLayout({ first, last: first + length }, 460, 140)
      const chosen = first + (some % (length + 1))
      const [left, top] = cornerOfDay(layout, chosen)
      const [x, y] = [left + layout.dayWidth / 2, top + layout.rowHeight / 2]
      expect([x < 460, y < 140, dayAtPoint(layout, x, y)]).toEqual([true, true, chosen])
      if (layout.kind.name === 'week') expect(new Date(layout.rows[0].first * 86_400_000).getUTCDay()).toBe(1)
    }),
    SEEDED,
  )
})

const { first: MAY } = span('2023-05-01', '2023-05-01')
const calendar: Chart = {
  id: 'days',
  title: 'Each day',
  calendar: true,
  x: { label: 'Day', dates: true },
  y: { label: 'SAIDI (min)' },
  series: [
    { name: 'SAIDI', mark: 'dots', x: [MAY, MAY + 1, MAY + 9], y: [0.1, 1, 100], observed: true },
    { name: 'Major event day', mark: 'dots', x: [MAY + 9], y: [100] },
    { name: 'Gap in the log', mark: 'dots', x: [MAY + 4, MAY + 5], y: [NaN, NaN] },
  ],
}

test('a calendar tells a gap from a calm day, and shades on a log scale', () => {
  expect([2, 4, 9].map((later) => dayFacts(calendar, MAY + later))).toEqual([
    ['3 May 2023', 'SAIDI (min): 0'],
    ['5 May 2023', 'Gap in the log'],
    ['10 May 2023', 'SAIDI (min): 100', 'Major event day'],
  ])
  const svg = svgOf(calendar)
  const boxes = [...svg.matchAll(/<path fill="(#\w+)" d="([^"]+)"/g)].map(([, fill, d]) => [
    fill,
    d.split('M').length - 1,
  ])
  // Eight of the ten days are known. Of nine steps over three decades, 1 starts the fourth.
  const [lowest, , third, fourth] = RAMPS.observed.light
  expect(boxes).toEqual([
    [expect.any(String), 8],
    [lowest, 1],
    [expect.toBeOneOf([third, fourth]), 1],
    [RAMPS.observed.light[8], 1],
  ])
  for (const text of ['Observed', 'SAIDI (min), log scale', 'Major event day', 'Gap in the log'])
    expect(svg).toContain(`>${text}<`)
})

test('an observed series says so beside a simulated one, and dates label its axis', () => {
  const points = { mark: 'line', x: [MAY, MAY + 400], y: [1, 2] } as const
  const series = [
    { ...points, name: 'Record', observed: true },
    { ...points, name: 'Model' },
  ]
  const chart = { ...calendar, calendar: false, series }
  expect(chartLegend(chart, 'dark').entries).toMatchObject([
    { label: 'Record (observed)', symbol: 'diamond' },
    { label: 'Model', symbol: 'line' },
  ])
  expect(svgOf(chart)).toContain('>Jan 2024<')
})

test('a comparison says which of its sides was observed, and overlays no calendars', () => {
  const result = (saidi: number, observed?: boolean): Result => ({
    headline: '',
    observed,
    summary: { saidi },
    tables: [],
    charts: [calendar],
    layers: [],
  })
  const record = { name: 'Record', result: result(90, true) }
  expect(compareResults([record, { name: 'Model', result: result(80) }])).toMatchObject({
    headline: 'Saidi: 80 in “Model”, against 90 in “Record (observed)”.',
    observed: undefined,
  })
  expect(compareResults([record, { name: 'Calm', result: result(30, true) }])).toMatchObject({
    observed: true,
    charts: [],
  })
})
