import { cellToLatLng } from 'h3-js'
import { gather } from '../../../engine/arrays'
import { daysInWords } from '../../../results/sentences/dates'
import { capitalised } from '../../../results/sentences/phrases'
import { numberColumn, type Table } from '../../../results/tables/table'
import type { RecordAnalysis } from '../analysis/analysis'
import { isTooSmallToShow } from '../analysis/privacy'
import { isLongEnough, testOnYear, type SelfTest } from '../analysis/self-test'
import { failedAssetsOf } from '../sentences/findings'
import { drillBy, filledColumns, rankedTallyColumns, shareColumn, withheldRows, wordsColumn } from './columns'

/** Each test passes over the whole log. */
const MOST_YEARS_TESTED = 10
const PLACE = { lon: 'lon', lat: 'lat' }

export function hotspotsTable({ log, cells, hotspots, choices, mask }: RecordAnalysis): Table | undefined {
  if (!cells) return undefined
  const worst = Int32Array.from(hotspots, ({ cell }) => cell)
  const [outages, ...sums] = rankedTallyColumns(log, cells.tallies, worst)
  return {
    id: 'hotspots',
    title: 'Hotspots',
    deciding: 'customers',
    place: PLACE,
    drill: drillBy(choices, { cell: 'cell' }),
    withheld: withheldRows(worst, (cell) => isTooSmallToShow(cells.tallies, cell, mask)),
    columns: filledColumns([
      numberColumn(
        'rank',
        'Rank',
        worst.map((_, rank) => rank + 1),
      ),
      wordsColumn(
        'name',
        'Place',
        hotspots.map(({ place }) => place),
      ),
      wordsColumn(
        'feeder',
        'Leading feeder',
        hotspots.map(({ feeder = '' }) => feeder),
        true,
      ),
      wordsColumn(
        'cause',
        'Leading known cause',
        hotspots.map(({ cause = '' }) => cause),
      ),
      ...(log.customers ? sums.splice(0, 1) : []),
      outages,
      shareColumn(log, gather(cells.share, worst)),
      ...sums,
      numberColumn(
        'caidi_min',
        'CAIDI (min)',
        log.customers
          ? Float64Array.from(
              worst,
              (cell) => cells.tallies.customerMinutes[cell] / cells.tallies.customers[cell],
            )
          : [],
        0,
      ),
      wordsColumn(
        'cell',
        'H3 cell',
        hotspots.map(({ cell }) => cells.groups.names[cell]),
      ),
      numberColumn(
        'lon',
        'Longitude',
        hotspots.map(({ lon }) => lon),
        4,
      ),
      numberColumn(
        'lat',
        'Latitude',
        hotspots.map(({ lat }) => lat),
        4,
      ),
    ]),
  }
}

export function cellsTable({ log, cells, choices, mask }: RecordAnalysis): Table | undefined {
  if (!cells) return undefined
  const { groups, tallies, ranking, share } = cells
  const ids = Array.from(ranking, (cell) => groups.names[cell])
  const centres = ids.map((id) => cellToLatLng(id))
  return {
    id: 'cells',
    title: 'Cells',
    place: PLACE,
    drill: drillBy(choices, { cell: 'cell' }),
    withheld: withheldRows(ranking, (cell) => isTooSmallToShow(tallies, cell, mask)),
    columns: [
      wordsColumn('cell', 'H3 cell', ids),
      ...rankedTallyColumns(log, tallies, ranking),
      shareColumn(log, gather(share, ranking)),
      numberColumn(
        'lon',
        'Longitude',
        centres.map(([, lon]) => lon),
        4,
      ),
      numberColumn(
        'lat',
        'Latitude',
        centres.map(([lat]) => lat),
        4,
      ),
    ],
  }
}

/** The test of each late year on those before it, which shows whether the last year's was luck. */
export function testsTable(analysis: RecordAnalysis): Table | undefined {
  const { cells, cellTests, assetTests, years } = analysis
  const assets = failedAssetsOf(analysis)
  const rankings = [
    { noun: 'cell', groups: cells?.groups, tests: cellTests },
    { noun: assets?.noun, groups: assets?.breakdown.groups, tests: assetTests },
  ]
  const rows = rankings.flatMap(({ noun, groups, tests }) => {
    if (!groups) return []
    const earlier = years.slice(1, -1).slice(1 - MOST_YEARS_TESTED)
    const ofYears = [...earlier.map(({ year }) => testOnYear(analysis, groups, year)), tests.lastYear]
    const all = new Set([...ofYears.filter((test) => isLongEnough(analysis, test)), tests.told])
    return [...all].flatMap((test) => (test ? { ...test, things: `${capitalised(noun ?? '')}s` } : []))
  })
  if (rows.length === 0) return undefined
  const valuesOf = (key: keyof SelfTest & ('share' | 'chance' | 'hindsight' | 'chosen')): number[] =>
    rows.map((test) => test[key])
  return {
    id: 'tests',
    title: 'Tests of the ranking',
    columns: [
      wordsColumn(
        'ranked',
        'Ranking of',
        rows.map(({ things }) => things),
      ),
      wordsColumn(
        'tested_on',
        'Tested',
        rows.map(({ later }) => daysInWords(later)),
      ),
      numberColumn('chosen', 'The worst tenth', valuesOf('chosen')),
      numberColumn('share', 'Their share', valuesOf('share'), 'percent'),
      numberColumn('chance', 'By chance', valuesOf('chance'), 'percent'),
      numberColumn('hindsight', 'With hindsight', valuesOf('hindsight'), 'percent'),
    ],
  }
}
