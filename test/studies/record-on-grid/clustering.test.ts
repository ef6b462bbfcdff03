import { expect, test } from 'vitest'
import { Random } from '../../../src-main/engine/random'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { scratch } from '../../support/cli'
import { answerOf, refusalOf } from '../../support/tables'
import { run } from '../power/run'
import { gridOf, logOf, times } from './inputs'

/** Twenty rows of twenty nodes, 0.1° apart, joined from west to east. The lines of the five northern rows wind, and are ten times as long. */
const nodes = Array.from({ length: 400 }, (_, id) => [
  id,
  2 + 0.1 * (id % 20),
  45 + 0.1 * Math.floor(id / 20),
])
const lines = nodes
  .filter(([id]) => id % 20 < 19)
  .map(([id]) => [`L${id}`, id, id + 1, id < 300 ? 8 : 80] as const)
const byLength = lines.flatMap(([id, , , km]) => times(km / 8, id))
const folder = scratch({
  'grid/nodes.csv': `id,lon,lat\n${nodes.join('\n')}\n`,
  'grid/lines.csv': `id,from,to,length_km\n${lines.join('\n')}\n`,
  'even.csv': logOf('line', byLength),
  'bad.csv': logOf('line', [...byLength, ...times(40, 'L105')]),
  'renamed.csv': logOf('line', [...byLength, ...times(40, 'L105')]).replace('start,minutes,line', 'a,b,c'),
  'repeats.csv': `node\n${[...times(200, 105), 7, 250, 399].join('\n')}\n`,
})
const grid = await readGrid([`${folder}/grid`])

test('failures in proportion to the length of line make no hotspot, and one bad line does', async () => {
  expect((await run('hotspots', grid, { failed: `${folder}/even.csv` })).summary.hotspots).toEqual([])
  const { summary, observed, headline, layers, tables } = await run('hotspots', grid, {
    failed: `${folder}/bad.csv`,
  })
  expect(summary).toMatchObject({
    failed: byLength.length + 40,
    exposure: 'km of line',
    hotspots: [{ lon: expect.closeTo(2.55, 1), lat: expect.closeTo(45.5, 1) }],
  })
  expect([observed, layers[0].nodes?.observed]).toEqual([true, true])
  expect(tables[0].withheld).toEqual(Uint8Array.of(1))
  expect(headline).toMatch(/km of line had \d+ interruptions, where chance/)
})

test('a log gives the same among the inputs, or with its columns named, and is no grid by itself', () => {
  const { hotspots } = answerOf('hotspots', `${folder}/grid`, `${folder}/bad.csv`, '--recorded')
  const named = ['--failed', `${folder}/renamed.csv`, '--columns', 'start=a,minutes=b,line=c']
  expect(hotspots).toHaveLength(1)
  expect(answerOf('hotspots', `${folder}/grid`, ...named).hotspots).toEqual(hotspots)
  expect(refusalOf('hotspots', `${folder}/bad.csv`, '--recorded')).toMatch(/“outages”/)
  expect(refusalOf('spatial', `${folder}/grid`, '--recorded')).toMatch(/no outage log/)
})

test('a node that is listed 200 times counts 200 times, unless each is to count once', async () => {
  const failed = `${folder}/repeats.csv`
  const { summary, observed } = await run('hotspots', grid, { failed })
  expect(summary).toMatchObject({
    failed: 203,
    failedNodes: 4,
    hotspots: [{ failed: 200 }],
  })
  expect(observed).toBeUndefined()
  expect((await run('hotspots', grid, { failed, countOnce: true })).summary).toMatchObject({
    failed: 4,
    hotspots: [],
  })
  // Over all pairs, the correlation of any counts is −1 / (n − 1).
  const { column } = await run('spatial', grid, { failed, bins: '0,1000' })
  expect(column('bins', 'correlation')).toEqual([expect.closeTo(-1 / 399, 6)])
})

test('without lines, a place goes to the nearest node, and failures are set against customers', async () => {
  const served = nodes.map((node) => [...node, node[0] === 105 ? 5000 : 10])
  const towns = await gridOf({
    'nodes.csv': `id,lon,lat,customers\n${served.join('\n')}\n`,
    'log.csv': logOf('lon,lat', [...times(50, '2.501,45.5'), ...times(20, '3.501,46.5')]),
  })
  expect((await run('hotspots', towns, { recorded: true })).summary).toMatchObject({
    exposure: 'customers',
    hotspots: [{ failed: 20, lon: expect.closeTo(3.5, 6) }],
  })
})

/** Two years of calm outages all over a square degree, and on eight days a storm of 150 round the place that `centreOf` gives. */
function stormyLog(centreOf: (storm: number) => number[]) {
  const random = new Random(4)
  const row = (day: number, [lon, lat]: number[]) =>
    [new Date(Date.UTC(2021, 0, 1 + day, 9)).toISOString(), 30 + random.below(200), 20, lon, lat].join()
  const calm = Array.from({ length: 2920 }, (_, at) => row(at >> 2, [4 + random.next(), 45 + random.next()]))
  const storms = Array.from({ length: 1200 }, (_, at) =>
    row(
      40 + 90 * (at % 8),
      centreOf(at % 8).map((degrees) => degrees + 0.04 * random.normal()),
    ),
  )
  return gridOf({ 'log.csv': `start,minutes,customers,lon,lat\n${[...calm, ...storms].join('\n')}\n` })
}

test('storms that always hit one place cluster there, and the later ones bear it out', async () => {
  const log = await stormyLog(() => [4.83, 45.76])
  const { summary, notes, layers, tables } = await run('outages', log, { clustering: true, cellKm: 3.7 })
  expect(summary.clustering).toMatchObject({
    stormDays: 8,
    storms: { clusteredUpToKm: expect.any(Number) },
    stormAreas: [{ lon: expect.closeTo(4.83, 1), lat: expect.closeTo(45.76, 1) }],
  })
  expect(notes?.join()).toMatch(/the later storms bear the areas out/)
  expect([layers[0].id, tables[0].id]).toEqual(['storm-areas', 'years'])
  expect((await run('outages', log)).summary.clustering).toBeUndefined()
})

test('storms that each pass elsewhere are said to tell little', async () => {
  const log = await stormyLog((storm) => [4.15 + 0.23 * (storm % 4), storm < 4 ? 45.2 : 45.8])
  const { notes } = await run('outages', log, { clustering: true, cellKm: 3.7 })
  expect(notes?.join()).toMatch(/mostly show where storms happened to pass/)
})

test('clustering needs places, and says when there is no storm', async () => {
  await expect(run('outages', [`${folder}/even.csv`], { clustering: true })).rejects.toThrow(/no places/)
  const { notes } = await run(
    'outages',
    await gridOf({ 'log.csv': logOf('lon,lat', ['4,45', '4,45', '5,45']) }),
    { clustering: true },
  )
  expect(notes?.[0]).toMatch(/There is no exceptional day/)
})
