import { expect, test } from 'vitest'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { changedGrid } from '../../../src-main/grid/changes/changed-grid'
import { switchOff } from '../../../src-main/grid/changes/changes'
import { scratch } from '../../support/cli'
import { box, polygons } from '../../support/tables'
import { run } from '../power/run'

const LINES = 'from,to\na,b\nb,c\nc,d\n'
const folder = scratch({
  'placed/nodes.csv': 'id,lon,lat,priority\na,0,0,0\nb,1,0,0\nc,2,0,0\nd,3,0,1\n',
  'placed/lines.csv': LINES,
  'short/nodes.csv': 'id,capacity_mw,load_mw\na,15,0\nb,,10\nc,,10\nd,,0\n',
  'short/lines.csv': LINES,
  'districts.geojson': polygons(
    [{ name: 'West', population: 100, nobody: 0 }, box(-0.5, -1, 1.5, 1)],
    [{ name: 'East', population: 400, nobody: 0 }, box(1.5, -1, 2.5, 1)],
    [{ name: 'East', population: 200, nobody: 0 }, box(2.5, -1, 3.5, 1)],
  ),
  'counts.csv': 'region,customers\nWest,1000\n',
})
const [placed, short] = await Promise.all(['placed', 'short'].map((name) => readGrid([`${folder}/${name}`])))
const without = (grid: typeof placed, id: string) => changedGrid(grid, [switchOff({ kind: 'node', id })])
const regions = `${folder}/districts.geojson`

test('a grid without demand counts the people of its regions, spread equally', async () => {
  const { headline, summary, warnings } = await run('supply', without(placed, 'd'), {
    sources: 'a',
    regions,
    population: 'population',
  })
  expect(headline).toBe('With 1 node out, supply is lost to an estimated 300 people, 42.9% of all.')
  expect(summary).toMatchObject({
    unservedMw: null,
    customers: 700,
    prioritySites: [{ node: 'd', share: 1 }],
  })
  expect(warnings).toEqual([expect.stringContaining('share a name count as one region: East')])
})

test('a column that could count people is suggested', async () => {
  const { warnings } = await run('supply', placed, { sources: 'a', regions })
  expect(warnings).toContainEqual(expect.stringContaining('--population population'))
})

test.each([
  [placed, { population: 'population' }, /Give that file with --regions/],
  [placed, { regions, population: 'nobody' }, /“nobody” counts nobody/],
  [
    placed,
    { regions: `${folder}/counts.csv`, population: 'customers' },
    /no polygons, and the nodes have no region column/,
  ],
  [placed, { model: 'balance' }, /no load in MW/],
  [short, { regions }, /nodes have no places/],
])('bad regions and models are refused (%#)', (grid, values, message) =>
  expect(run('supply', grid, { sources: 'a', ...values })).rejects.toThrow(message),
)

test('a repair says what even the whole grid cannot serve, and which time it assumed', async () => {
  const { headline, notes } = await run('restore', without(short, 'b'))
  expect(headline).toBe('Supply to 15 MW is back after 24 hours, with 360 MWh not served.')
  expect(notes).toContainEqual(expect.stringContaining('still leaves 5 MW unserved'))
  expect(notes).toContain('Every repair is assumed to take 24 hours.')
})

test('damage that cuts nobody off needs no advice, and a grid without demand counts node-hours', async () => {
  expect(await run('restore', without(short, 'd'))).toMatchObject({
    headline: expect.stringMatching(/^The damage cuts nobody off/),
    advice: [],
  })
  const { summary } = await run('restore', without(placed, 'c'), { sources: 'a', repairHours: 5 })
  expect(summary).toMatchObject({ energyNotServedMwh: null, nodeHours: 10 })
})
