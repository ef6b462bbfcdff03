import { readFileSync } from 'node:fs'
import { latLngToCell } from 'h3-js'
import Papa from 'papaparse'
import { expect, test } from 'vitest'
import { jsonSchemas } from '../../../src-main/studies/json-schemas'
import { looksPlanned, looksUnknown } from '../../../src-main/studies/shared/record/causes'
import { gridscope, scratch } from '../../support/cli'
import { csvOfOutages, STORM_DAY, townOutages, type Outage } from './town-log'

const schema = (await jsonSchemas()).get('outages')
const OUTAGES = townOutages()
const square = (name: string, customers: number, west: number) => ({
  type: 'Feature',
  properties: { name, customers },
  geometry: {
    type: 'Polygon',
    coordinates: [
      [
        [west, 50],
        [west + 1, 50],
        [west + 1, 52],
        [west, 52],
        [west, 50],
      ],
    ],
  },
})
const folder = scratch({
  'log.csv': csvOfOutages(OUTAGES),
  'regions.geojson': JSON.stringify({
    type: 'FeatureCollection',
    features: [square('West', 4000, 9), square('East', 1000, 10), square('Spared', 500, 11)],
  }),
})
const [LOG, REGIONS] = [`${folder}/log.csv`, `${folder}/regions.geojson`]

function run(log: string, ...flags: string[]) {
  const out = `${scratch()}/table.csv`
  const { status, stderr, json } = gridscope('outages', log, '--json', '--out', out, ...flags)
  expect(status, stderr).toBe(0)
  expect(schema?.parse(json())).toEqual(json())
  const { data } = Papa.parse(readFileSync(out, 'utf8'), {
    header: true,
    skipEmptyLines: true,
    dynamicTyping: (key) => key !== 'cell',
  })
  return { summary: json(), table: data }
}

function refusal(...flags: string[]) {
  const { status, stderr } = gridscope('outages', LOG, ...flags)
  expect(status).toBe(2)
  return stderr
}

const logOf = (outages: Outage[]) => `${scratch({ 'log.csv': csvOfOutages(outages) })}/log.csv`
const sum = (rows: Outage[], of: (row: Outage) => number) => rows.reduce((all, row) => all + of(row), 0)
const minutesIn = (rows: Outage[]) => sum(rows, ({ minutes, customers }) => minutes * customers)
const SUSTAINED = OUTAGES.filter(({ minutes }) => minutes > 5)
const during = (prefix: string) => SUSTAINED.filter(({ start }) => start.startsWith(prefix))

test('each year has its indices, with and without the storm', () => {
  const { summary, table } = run(LOG, '--customers', '2021=5,000, 2022=6,000')
  expect(summary).toMatchObject({
    interruptions: SUSTAINED.length,
    momentary: OUTAGES.length - SUSTAINED.length,
  })
  expect(table).toMatchObject([
    {
      year: 2021,
      saidi_min: expect.closeTo(minutesIn(during('2021')) / 5000),
      major_event_days: 0,
      partial: false,
    },
    {
      year: 2022,
      saifi: expect.closeTo(sum(during('2022'), ({ customers }) => customers) / 6000),
      saidi_normal_min: expect.closeTo((minutesIn(during('2022')) - minutesIn(during(STORM_DAY))) / 6000),
      major_event_days: 1,
    },
  ])
  expect(run(LOG, '--customers', '5000,6000').table).toEqual(table)
  expect(run(LOG, '--customers', '5,000').table[1].saidi_min).toBeCloseTo(minutesIn(during('2022')) / 5000)
})

test('the headline is of the last whole year, but a financial year stays whole', () => {
  const headline = (...flags: string[]) => gridscope('outages', LOG, '--customers', '5000', ...flags).stdout
  const year = SUSTAINED.filter(({ start }) => start >= '2021-04' && start < '2022-04')
  expect(headline('--to', '2022-03-31')).toMatch(/^In 2021, /)
  expect(headline('--from', '2021-04-01', '--to', '2022-03-31')).toContain(
    `From 1 April 2021 to 31 March 2022, the average customer was without power for ${Math.round(minutesIn(year) / 5000).toLocaleString('en')} minutes`,
  )
})

test('months, days, causes, feeders and cells each add up to the whole', () => {
  for (const name of ['months', 'days', 'causes', 'feeders', 'cells', 'events']) {
    const { table } = run(LOG, '--table', name)
    expect(
      sum(table, (row) => row.customer_minutes),
      name,
    ).toBe(minutesIn(SUSTAINED))
  }
})

test('a filter shows a part, and leaves the major event days as they were', () => {
  expect(run(LOG, '--weather', 'storms').summary.interruptions).toBe(during(STORM_DAY).length)
  const { summary } = run(
    LOG,
    '--from',
    '2022-02-01',
    '--to',
    '2022-02-28',
    '--weather',
    'calm',
    '--causes',
    'wind, heavy,TREE',
  )
  const expected = during('2022-02').filter(
    ({ start, cause }) => !start.startsWith(STORM_DAY) && /Wind|Tree/.test(cause),
  )
  expect(summary.customerMinutes).toBe(minutesIn(expected))
  expect(summary.years).toMatchObject([{ year: 2022, partial: true, daysCovered: 28, majorEventDays: 1 }])
})

test('causes that do not count are told apart from rows that are left out', () => {
  const { summary } = run(LOG, '--without-causes', 'Planned work')
  expect(summary.withoutCauses).toBe(OUTAGES.filter(({ cause }) => cause === 'Planned work').length)
  expect(summary.leftOut.total).toBe(0)
})

test('the map is tested on a year that it never saw', () => {
  const cellOf = ({ lon, lat }: Outage) => latLngToCell(lat, lon, 7)
  const customersIn = (cell: string) =>
    sum(
      during('2021').filter((row) => cellOf(row) === cell),
      ({ customers }) => customers,
    )
  const ranked = [...new Set(during('2021').map(cellOf))]
    .sort()
    .map((cell) => ({ cell, customers: customersIn(cell) }))
  ranked.sort((a, b) => b.customers - a.customers)
  const chosen = ranked.slice(0, Math.floor(ranked.length / 10)).map(({ cell }) => cell)
  const share =
    minutesIn(during('2022').filter((row) => chosen.includes(cellOf(row)))) / minutesIn(during('2022'))
  const { summary } = run(LOG)
  expect(summary.backtest).toMatchObject({ share: expect.closeTo(share, 9), chosen: chosen.length })
  expect(summary.hotspots[0]).toMatchObject({ cell: latLngToCell(51, 9.9, 7), feeder: 'Mill Spur1' })
  const oneYear = run(LOG, '--to', '2021-12-31').summary
  expect(oneYear.backtest).toBeNull()
  expect(oneYear.backtestByHalves.share).toBeGreaterThan(2 * oneYear.backtestByHalves.chance)
})

test('a map that foretells nothing says so', () => {
  const moved = OUTAGES.map((row) =>
    row.start < '2022' ? row : { ...row, lon: 20 - row.lon, lat: row.lat + 0.07 },
  )
  expect(gridscope('outages', logOf(moved)).stdout).toContain('past outages say little here')
})

test('regions get their own indices, and the storm a table of their peaks', () => {
  const east = (rows: Outage[]) => rows.filter(({ lon }) => lon >= 10)
  const { summary, table } = run(LOG, '--regions', REGIONS, '--table', 'regions')
  expect(summary.years[0].saidiMinutes).toBeCloseTo(minutesIn(during('2021')) / 5500)
  expect(table.find(({ region }) => region === 'East').saidi_min).toBeCloseTo(
    minutesIn(east(SUSTAINED)) / 1000 / (730 / 365.25),
  )
  const storm = run(
    LOG,
    '--regions',
    REGIONS,
    '--event',
    '1',
    '--storm',
    'Ylenia 2022',
    '--table',
    'observed',
  )
  const struck = SUSTAINED.filter(({ minutes }) => minutes >= 1000)
  expect(storm.summary.event.peakOut).toBeGreaterThanOrEqual(sum(struck, ({ customers }) => customers))
  expect(Object.keys(storm.table[0])).toEqual([
    'storm',
    'region',
    'lon',
    'lat',
    'customers',
    'customers_out',
    'customer_hours',
  ])
  expect(storm.table[1].customers_out).toBeGreaterThanOrEqual(sum(east(struck), ({ customers }) => customers))
  expect(storm.table[2]).toMatchObject({
    storm: 'Ylenia 2022',
    region: 'Spared',
    customers: 500,
    customers_out: 0,
  })
  expect(run(LOG, '--regions', REGIONS, '--events-by-region').summary.events).toBeGreaterThan(summary.events)
})

test('`hazard --observed` reads an event’s table', () => {
  const files = scratch({
    'grid/nodes.csv': 'id,lon,lat,customers,load_mw,is_source\na,9.5,51,4000,4,1\nb,10.5,51,1000,1,0\n',
    'grid/lines.csv': 'from,to\na,b\n',
    'track.csv':
      'storm,time,lon,lat,wind_kt\nYlenia,17 Feb 2022 00:00,9,51,90\nYlenia,17 Feb 2022 12:00,11,51,90\n',
  })
  const event = ['--regions', REGIONS, '--event', '1', '--storm', 'Ylenia 2022', '--table', 'observed']
  gridscope('outages', LOG, ...event, '--out', `${files}/observed.csv`)
  const storm = ['--event', `${files}/track.csv`, '--regions', REGIONS, '--runs', '8', '--table', 'observed']
  const { status, stderr } = gridscope(
    'hazard',
    `${files}/grid`,
    ...storm,
    '--observed',
    `${files}/observed.csv`,
    '--out',
    `${files}/both.csv`,
  )
  expect(status, stderr).toBe(0)
  const [west] = run(LOG, ...event).table
  expect(readFileSync(`${files}/both.csv`, 'utf8')).toContain(`West,${west.customers_out},`)
})

test('a grid’s customers are those served only if the log lies on it', () => {
  const grid = (lon: number) =>
    scratch({
      'nodes.csv': `id,lon,lat,customers\na,${lon},51,400\nb,${lon + 0.01},51,600\n`,
      'lines.csv': 'from,to\na,b\n',
    })
  const near = logOf(OUTAGES.filter(({ lon, lat }) => lon === 9.9 && lat === 51))
  expect(gridscope('outages', near, grid(9.9)).stdout).toContain('over the 1,000 customers of the grid')
  const { stderr, json } = gridscope('outages', LOG, grid(9.9), '--json')
  expect(stderr).toMatch(/Only 2\d(\.\d)?% of the log lies on this grid/)
  expect(json().years[0].saidiMinutes).toBeNull()
})

test('a table of regions may call them areas', () => {
  const folder = scratch({
    'log.csv': 'start,minutes,customers,Area\n2022-01-01 10:00,60,10,Hill\n',
    'areas.csv': 'Area,Customers\nhill,200\nVale,100\n',
  })
  const { summary, table } = run(
    `${folder}/log.csv`,
    '--regions',
    `${folder}/areas.csv`,
    '--table',
    'regions',
  )
  expect(table).toMatchObject([{ region: 'hill', saidi_min: 3 }])
  expect(summary.years[0].saidiMinutes).toBe(2)
})

test('a cell and a feeder list their interruptions, with the rows of the file', () => {
  const cell = latLngToCell(51, 9.9, 7)
  const lines = (isListed: (row: Outage) => boolean) =>
    OUTAGES.flatMap((row, at) => (row.minutes > 5 && isListed(row) ? at + 2 : []))
  const listed = (...flags: string[]) =>
    run(LOG, ...flags)
      .table.map(({ row }) => row)
      .sort((a, b) => a - b)
  expect(listed('--cell', cell)).toEqual(lines(({ lon, lat }) => latLngToCell(lat, lon, 7) === cell))
  expect(listed('--feeder', 'Spur2', '--substation', 'Quarry')).toEqual(
    lines(({ substation, feeder }) => substation === 'Quarry' && feeder === 'Spur2'),
  )
})

test('the health check finds what was planted, and nothing of that in a sound log', () => {
  const checksOf = (log: string) =>
    Object.fromEntries(run(log, '--customers', '5000').summary.checks.map((found) => [found.check, found]))
  expect(Object.keys(checksOf(LOG))).toEqual(['planned'])
  const [first] = SUSTAINED
  const checks = checksOf(
    logOf([
      ...OUTAGES.filter(({ start }) => !start.startsWith('2021-06')).map((row) => ({
        ...row,
        customers: row.customers < 40 ? 4 : row.customers,
      })),
      { ...first, customers: 9000, minutes: 900, cause: 'Under investigation' },
      { ...first, lon: -70, lat: 40 },
      { ...first, lon: -70, lat: 40 },
      { ...first, lon: 0, lat: 0 },
      { ...first, start: '2020-03-01 10:00', cause: 'TREE', feeder: 'SPUR1', customers: 0 },
    ]),
  )
  expect(checks).toMatchObject({
    gaps: { count: 30, message: expect.stringContaining('from 1 June to 30 June 2021') },
    masked: { message: expect.stringContaining('say 4 customers') },
    'deciding-rows': { message: expect.stringContaining('of 2021') },
    'more-than-served': { count: 1 },
    'unknown-causes': { count: 1 },
    repeated: { count: 1 },
    'off-the-map': { count: 2 },
    'no-place': { count: 1 },
    'no-customers': { count: 1 },
    'stray-dates': { count: 1 },
    'feeder-spellings': { message: expect.stringContaining('SPUR') },
    'cause-spellings': { message: expect.stringContaining('“Tree” and “TREE”') },
  })
  const swapped = checksOf(logOf(OUTAGES.map((row) => ({ ...row, lon: -row.lat, lat: 20 + row.lon }))))
  expect(swapped['off-the-map'].message).toContain('may be swapped')
})

test('a staged restoration gives the most that its peak can have been', () => {
  const text =
    'start,minutes,customers,customer_minutes\n2022-01-01 10:00,600,100,6000\n2022-01-01 12:00,60,50,3000\n'
  const { stdout } = gridscope('outages', `${scratch({ 'log.csv': text })}/log.csv`)
  expect(stdout).toContain(
    'with 100 customers out at once (at most 150). Nine tenths were back 1 hour later.',
  )
})

test('a log without customers counts outages and hours, and claims no index', () => {
  const text =
    'start,minutes,line\n2022-01-01 10:00,90,A–B\n2022-01-02 10:00,30,A–B\n2022-01-03 10:00,600,B–C\n'
  const { summary, table } = run(
    `${scratch({ 'log.csv': text })}/log.csv`,
    '--table',
    'assets',
    '--customers',
    '10',
  )
  expect(summary).toMatchObject({
    interruptions: 3,
    hours: 12,
    customerMinutes: null,
    years: [{ saidiMinutes: null }],
  })
  expect(table).toMatchObject([
    { name: 'A–B', interruptions: 2, hours: 2 },
    { name: 'B–C', interruptions: 1, hours: 10 },
  ])
})

test.each([
  [['--customers', '2021=5000'], /--customers: The log also has 2022/],
  [['--customers', '10,20,30'], /3 numbers, but the log has 2 years/],
  [['--customers', 'many'], /“many” is no number of customers/],
  [['--without-causes', 'Squirrel'], /no cause “Squirrel”.*“Tree”/],
  [['--from', '2022-02-30'], /--from\) cannot be/],
  [['--from', '2022-03-01', '--to', '2022-01-01'], /--from lies after --to/],
  [['--from', '2030-01-01'], /the log has the outages from 2021 to 2022/],
  [['--momentary-minutes', '100000'], /No outage lasts longer/],
  [['--event', '100000'], /--event: There are only/],
  [['--cell', 'here'], /no H3 cell/],
  [['--feeder', 'Spur1'], /each have a feeder “Spur1”.*--substation/],
  [['--events-by-region'], /names no regions.*--regions/],
])('%s is refused with its remedy', (flags, message) => {
  expect(refusal(...flags)).toMatch(message)
})

test('planned and unknown causes are known by their words', () => {
  const planned = ['Planned work', 'Scheduled outage', 'PROGRAMADA - MANUTENÇÃO', 'Geplante Arbeiten']
  const unplanned = [
    'Unplanned',
    'Non-planned',
    'NÃO PROGRAMADA - ÁRVORE',
    'Power plant trip',
    'Emergency maintenance',
  ]
  expect([...planned, ...unplanned].filter(looksPlanned)).toEqual(planned)
  const unknown = ['Unknown', 'Under investigation', 'Other', 'Cause not found', '(not given)']
  expect([...unknown, 'Other utility', 'Tree', '雷'].filter(looksUnknown)).toEqual(unknown)
})
