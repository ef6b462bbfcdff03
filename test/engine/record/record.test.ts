import fc from 'fast-check'
import { cellToBoundary, getPentagons, latLngToCell, cellToLatLng } from 'h3-js'
import { expect, test } from 'vitest'
import { indices } from '../../../src-main/engine/arrays'
import { backtestOf, rankGroups } from '../../../src-main/engine/record/backtest'
import { daysOfMonth, daysOfYear, monthOfDay, yearOfDay } from '../../../src-main/engine/record/calendar'
import { cellsOfPlaces } from '../../../src-main/engine/record/cells'
import { coverageOf, daysCovered } from '../../../src-main/engine/record/coverage'
import {
  customersOutByStep,
  findEvents,
  inOrderOfStart,
  outageCurve,
  peakOf,
} from '../../../src-main/engine/record/events'
import type { LogColumns } from '../../../src-main/engine/record/log'
import { findMajorDays } from '../../../src-main/engine/record/major-days'
import { repeatedRows } from '../../../src-main/engine/record/repeats'
import { tallyBy } from '../../../src-main/engine/record/tally'

const SEEDED = { seed: 1366, numRuns: 200 }
const MINUTE = 60_000
const day = (text: string) => Date.parse(text) / 86_400_000

type Row = [startMinute: number, minutes: number, customers: number]

const logOf = (rows: Row[]): LogColumns => ({
  count: rows.length,
  start: Float64Array.from(rows, ([start]) => start * MINUTE),
  end: Float64Array.from(rows, ([start, minutes]) => (start + minutes) * MINUTE),
  customers: Float64Array.from(rows, ([, , customers]) => customers),
})

const someRows = fc.array(fc.tuple(fc.nat(2000), fc.integer({ min: 1, max: 500 }), fc.nat(50)), {
  minLength: 1,
  maxLength: 40,
})
const ordered = (log: LogColumns) => inOrderOfStart(log, indices(log.count))

test('a day lies in its own month and year, before 1970 too', () => {
  fc.assert(
    fc.property(fc.integer({ min: -40_000, max: 40_000 }), (any) => {
      for (const { first, last } of [daysOfMonth(monthOfDay(any)), daysOfYear(yearOfDay(any))])
        expect(first <= any && any <= last).toBe(true)
    }),
    SEEDED,
  )
  expect(daysOfMonth(monthOfDay(day('2024-02-10')))).toEqual({
    first: day('2024-02-01'),
    last: day('2024-02-29'),
  })
})

test('every place gets the cell that H3 gives it, at corners, pentagons, poles and the 180th meridian too', () => {
  const pentagons = getPentagons(3).map((cell) => cellToLatLng(cell))
  const anywhere = fc.tuple(
    fc.double({ min: -90, max: 90, noNaN: true }),
    fc.double({ min: -180, max: 180, noNaN: true }),
  )
  const centre = fc.oneof(anywhere, fc.constantFrom(...pentagons, [90, 0], [10, 180]))
  fc.assert(
    fc.property(centre, fc.integer({ min: 0, max: 15 }), ([north, east], resolution) => {
      const reach = 20 / 2.65 ** resolution
      const points = Array.from({ length: 400 }, (_, i) => [
        Math.min(90, Math.max(-90, north + reach * Math.sin(i * i))),
        east + reach * Math.cos(7 * i),
      ])
      points.push(...cellToBoundary(latLngToCell(north, east, resolution)))
      const places = {
        lat: Float64Array.from(points, ([lat]) => lat),
        lon: Float64Array.from(points, ([, lon]) => lon),
      }
      const { codes, ids } = cellsOfPlaces(places, resolution)
      expect(Array.from(codes, (code) => ids[code])).toEqual(
        points.map(([lat, lon]) => latLngToCell(lat, lon, resolution)),
      )
    }),
    SEEDED,
  )
  expect([...cellsOfPlaces({ lon: Float64Array.of(NaN), lat: Float64Array.of(NaN) }, 7).codes]).toEqual([-1])
})

test('events are the connected groups of outages that overlap within their first three hours', () => {
  fc.assert(
    fc.property(someRows, fc.boolean(), (rows, byRegion) => {
      const regionOf = (row: number) => (byRegion ? (rows[row][2] % 3) - 1 : -1)
      const end = (row: number) => rows[row][0] + Math.min(180, rows[row][1])
      let group = rows.map((_, row) => row)
      for (const a of rows.keys())
        for (const b of rows.keys())
          if (regionOf(a) === regionOf(b) && rows[a][0] <= end(b) && rows[b][0] <= end(a))
            group = group.map((each) => (each === group[a] ? group[b] : each))
      const log = logOf(rows)
      const regions = byRegion ? { codes: indices(rows.length).map(regionOf), count: 2 } : undefined
      const { codes, count } = findEvents(log, ordered(log), regions)
      expect(count).toBe(new Set(group).size)
      expect(new Set(group.map((each, row) => `${each}/${codes[row]}`)).size).toBe(count)
    }),
    SEEDED,
  )
})

test('the curve, its peak and the replay agree with a count at every minute', () => {
  fc.assert(
    fc.property(someRows, (rows) => {
      const outAt = (minute: number) =>
        rows.reduce(
          (sum, [start, minutes, customers]) =>
            sum + (start <= minute && minute < start + minutes ? customers : 0),
          0,
        )
      const log = logOf(rows)
      const curve = outageCurve(log, ordered(log))
      expect([...curve.out]).toEqual(Array.from(curve.time, (time) => outAt(time / MINUTE)))
      const byMinute = Array.from({ length: 2502 }, (_, minute) => outAt(minute))
      const most = Math.max(...byMinute)
      const after = byMinute.slice(byMinute.indexOf(most))
      const peak = peakOf(curve)
      expect(peak.customers).toBe(most)
      expect(60 * peak.hoursToHalf).toBeCloseTo(after.findIndex((out) => out <= most / 2))
      expect(60 * peak.hoursToNineTenths).toBeCloseTo(after.findIndex((out) => out <= 0.1 * most))
      const all = { codes: new Int32Array(rows.length), count: 1 }
      const steps = customersOutByStep(log, ordered(log), all, {
        firstTime: 7 * MINUTE,
        stepMs: 50 * MINUTE,
        steps: 30,
      })
      expect([...steps]).toEqual(Array.from({ length: 30 }, (_, step) => outAt(7 + 50 * step)))
    }),
    { ...SEEDED, numRuns: 60 },
  )
})

test('a staged restoration keeps its customer-minutes under the curve', () => {
  const log = { ...logOf([[0, 600, 100]]), customerMinutes: Float64Array.of(12_000) }
  expect([...outageCurve(log, indices(1)).time]).toEqual([0, 120 * MINUTE])
})

test('a year’s threshold comes from the five years before, or its own if those have under 200 days', () => {
  const span = { first: day('2010-01-01'), last: day('2017-12-31') }
  const saidi = new Float64Array(span.last - span.first + 1)
  const fill = (year: number, days: number, level: number) => {
    for (let at = 0; at < days; at++)
      saidi[day(`${year}-01-01`) - span.first + at] = level * Math.exp(at % 2 ? 1 : -1)
  }
  fill(2010, 200, 100)
  fill(2015, 18, 1)
  fill(2016, 20, 1)
  saidi[saidi.length - 1] = 5000
  const { thresholds, isMajor } = findMajorDays(saidi, span)
  const ofAlternating = (days: number, level: number) => level * Math.exp(2.5 * Math.sqrt(days / (days - 1)))
  expect(thresholds.get(2010)).toEqual({
    value: expect.closeTo(ofAlternating(200, 100)),
    isFromOwnYear: true,
  })
  expect(thresholds.get(2015)).toEqual({
    value: expect.closeTo(ofAlternating(200, 100)),
    isFromOwnYear: false,
  })
  expect(thresholds.get(2016)).toEqual({ value: expect.closeTo(ofAlternating(20, 1)), isFromOwnYear: true })
  expect(thresholds.get(2017)?.value).toBeNaN()
  expect(isMajor.includes(1)).toBe(false)
})

test('days that are all alike hold no major event day', () => {
  for (const level of [0.1, 3, 1234.567])
    expect(findMajorDays(new Float64Array(50).fill(level), { first: 0, last: 49 }).isMajor.includes(1)).toBe(
      false,
    )
})

const onDaysOf = (days: number[]) => logOf(days.map((each) => [1440 * each + 600, 60, 1]))

test('a week without rows is a gap in a busy log, and none in a quiet one', () => {
  const { first, last } = daysOfYear(2022)
  const year = Array.from({ length: 365 }, (_, at) => first + at).filter(
    (each) => each < first + 100 || each > first + 106,
  )
  const busy = coverageOf(onDaysOf(year))
  expect(busy.gaps).toEqual([{ first: first + 100, last: first + 106 }])
  expect(daysCovered(busy, { first, last })).toBe(358)
  const quiet = coverageOf(onDaysOf(year.filter((each) => each % 4 === 3)))
  expect(quiet.gaps).toEqual([])
  expect(quiet.span).toEqual({ first, last })
})

test('a log that starts in the middle of a month is not taken to cover more', () => {
  const days = Array.from({ length: 47 }, (_, at) => day('2022-03-15') + at)
  expect(coverageOf(onDaysOf(days)).span).toEqual({ first: day('2022-03-15'), last: day('2022-04-30') })
})

test('the repeated rows are all but one of each kind', () => {
  const few = fc.array(fc.tuple(fc.nat(2), fc.nat(1), fc.nat(2)), { maxLength: 30 })
  fc.assert(
    fc.property(few, (rows) => {
      const log = { ...logOf(rows), lon: Float64Array.from(rows, ([, , customers]) => customers || NaN) }
      const expected = [...rows.keys()].filter(
        (row) => rows.findIndex((other) => `${other}` === `${rows[row]}`) < row,
      )
      expect(repeatedRows(log, ordered(log)).sort((a, b) => a - b)).toEqual(expected)
    }),
    SEEDED,
  )
})

test('the backtest takes a tenth, rounded down, and breaks ties by id', () => {
  const ids = Array.from({ length: 26 }, (_, at) => String.fromCharCode(122 - at))
  const log = logOf(ids.slice(0, 25).map((_, at) => [0, 10, at < 3 ? 9 : 1]))
  const tallies = tallyBy(log, indices(25), { codes: indices(25), count: 26 })
  const lostLater = Float64Array.from(ids, (id) => ({ x: 10, y: 5, z: 35, a: 50 })[id] ?? 0)
  expect(backtestOf(rankGroups(tallies, tallies.customers, ids), lostLater)).toMatchObject({
    ranked: 25,
    chosen: 2,
    share: expect.closeTo(0.15),
    chance: expect.closeTo(0.04),
    hindsight: expect.closeTo(0.85),
  })
  expect(backtestOf(indices(9), lostLater)).toBeUndefined()
})
