import { expect, test } from 'vitest'
import { gridscope, scratch } from '../../support/cli'
import { finding, read } from '../support'
import { labels, logOf, minutes, readLogText } from './support'

const LINES = 'from,to\nA,B\nB,C\n'
const nodes = (header: string, cells: string) =>
  `id,lon,lat,${header}\n${['A,1', 'B,1.1', 'C,1.2'].map((node) => `${node},50,${cells}`).join('\n')}\n`

test.each([
  ['load_mw,peak_time,full_load_hours', '3,2024-01-15 18:00,4000'],
  ['customers,in_service_since,operating_hours', '3,2004-01-15,4000'],
  ['customers,date,backup_hours', '10,2020-01-15,4'],
  ['created_at,battery_duration', '2020-01-15 10:00,4'],
  ['start_date,end_date,reason', '1980-01-15,2040-01-01,growth'],
  ['2024-01-01,2024-02-01', '2024-01-05,3'],
])('a node table with %s stays one, whatever it is called', async (header, cells) => {
  for (const name of ['nodes.csv', 'export.csv']) {
    const grid = await read({ [name]: nodes(header, cells), 'wires.csv': LINES })
    expect(grid.log).toBeUndefined()
    expect([...grid.nodes.lon]).toEqual([1, 1.1, 1.2])
  }
})

test.each([
  'from,to,outage_start,outage_end\nA,B,2023-03-14,2023-03-20\nB,C,,\n',
  'from,to\n1-2-10,1-2-11\n1-2-11,1-3-12\n',
  'from,to\n10.1.12,10.1.13\n10.1.13,10.2.15\n',
])('%j is a table of lines', async (text) => {
  expect((await read({ 'export.csv': text })).lines.count).toBe(2)
})

test('starts, minutes and customers at nodes are a log, and no loads', async () => {
  const grid = await read({
    'export.csv': 'start,minutes,customers,node\n2024-01-15,30,4,A\n',
    'wires.csv': LINES,
  })
  expect(grid.log?.count).toBe(1)
  expect(grid.demand).toBeUndefined()
})

test('a list of failed nodes keeps its short and open outages, until a log is asked for', () => {
  const folder = scratch({
    'grid/nodes.csv': nodes('kv', '11'),
    'grid/lines.csv': LINES,
    'failed.csv': 'node,failed_at,duration\nB,2024-01-15 10:00,4\nC,2024-01-15 10:00,12\n',
  })
  const failed = (...flags: string[]) =>
    gridscope('spatial', `${folder}/grid`, '--failed', `${folder}/failed.csv`, '--json', ...flags).json()
      .failed
  expect(failed()).toBe(2)
  expect(failed('--weather', 'calm')).toBe(1)
})

const withCustomers = (cells: string[], more = '') =>
  `start;end;customers${more}\n${cells.map((cell) => `13.01.2024 10:00;13.01.2024 11:00;${cell}`).join('\n')}\n`

test.each([
  [
    ['1.200', '12', '2.345'],
    [1200, 12, 2345],
  ],
  [
    ['1,200', '12'],
    [1200, 12],
  ],
  [
    ['12.000', '4.000'],
    [12, 4],
  ],
  [
    ['1.200', '2.5'],
    [1.2, 2.5],
  ],
  [
    ['<5', 'Fewer than 20', '<5', '30'],
    [1, 1, 1, 30],
  ],
])('the customers %j are %j', async (cells, counts) => {
  expect([...(await logOf(withCustomers(cells))).customers!]).toEqual(counts)
})

test('a bound in place of a count is told, and a column of zeros counts nobody', async () => {
  expect(finding(await readLogText(withCustomers(['<5'])), 'log-masked-customers')?.message).toContain('“<5”')
  expect((await logOf(withCustomers(['0', '']))).customers).toBeUndefined()
})

test('customer-minutes take the unit of their header, and are doubted if they are far off', async () => {
  expect([...(await logOf(withCustomers(['5;5'], ';CUSTHRS'))).customerMinutes!]).toEqual([300])
  const doubt = async (cells: string) =>
    finding(await readLogText(withCustomers([cells], ';CMI')), 'log-customer-minutes')
  expect((await doubt('1.200;72.000'))?.message).toContain('--decimal')
  expect(await doubt('1200;9000')).toBeUndefined()
})

test('a duration is in minutes and seconds if its header says so', async () => {
  const under = async (header: string) => minutes(await logOf(`Start,${header}\n2024-01-13 10:00,02:30\n`))
  expect(await under('Duration (mm:ss)')).toEqual([2.5])
  expect(await under('Duration (hh:mm:ss)')).toEqual([150])
})

test('dates whose short year seems to come first are doubted', async () => {
  const grid = await readLogText('start,minutes\n24-01-13 10:00,60\n24-02-20 23:00,60\n24-03-05 10:00,60\n')
  expect(finding(grid, 'log-short-years')).toBeDefined()
})

test('a storm may have any year, though an outage may not', async () => {
  const folder = scratch({
    'grid/nodes.csv': nodes('load_mw,is_source', '1,1'),
    'grid/lines.csv': LINES,
    'track.csv': 'time,lon,lat,wind_kt\n1780-10-10 00:00,1,50,100\n1780-10-10 06:00,1.2,50,100\n',
  })
  const { status, stderr } = gridscope(
    'hazard',
    `${folder}/grid`,
    '--event',
    `${folder}/track.csv`,
    '--runs',
    '4',
  )
  expect(status, stderr).toBe(0)
  const log = await logOf(
    'start,end\n2024-01-13 10:00,9999-12-31 00:00\n1753-01-01 00:00,2024-01-13 10:00\n2024-01-13 10:00,2024-01-13 11:00\n',
  )
  expect(log.leftOut).toMatchObject({ noStart: 1, stillOut: 1 })
})

test('names that differ in case or punctuation are merged only on request, over all files', async () => {
  const log = (...feeders: string[]) =>
    `start,minutes,feeder\n${feeders.map((name) => `2024-01-13 10:00,60,${name}`).join('\n')}`
  const files = { 'a.csv': log('Hill-21', 'Hill 2-1', ''), 'b.csv': log('HILL 21') }
  expect(labels((await read(files)).log!.feeder)).toEqual(['Hill-21', 'Hill 2-1', '', 'HILL 21'])
  expect(labels((await read(files, { mergeIds: true })).log!.feeder)).toEqual([
    'Hill-21',
    'Hill 2-1',
    '',
    'Hill-21',
  ])
})
