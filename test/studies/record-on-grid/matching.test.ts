import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Random } from '../../../src-main/engine/random'
import { nearestAssets } from '../../../src-main/studies/shared/record/matching/by-place'
import { SEEDED } from '../../support/graphs'
import { run } from '../power/run'
import { gridOf, logOf, times } from './inputs'

const NODES = 'id,name,lon,lat,capacity_mw\na,Alpha,0,50,9\nb,Beta,0.1,50,\nc,Gamma,0.2,50,\n'

async function faultsBy(lines: string, log: string, values = {}) {
  const { column, warnings, summary } = await run(
    'outages',
    await gridOf({ 'nodes.csv': NODES, 'lines.csv': lines, 'log.csv': log }),
    values,
  )
  return { faults: column('rates', 'recorded'), warnings: warnings.join('\n'), summary }
}

test('a line is found by its id, else by its name, and a number is a row only where lines have no ids', async () => {
  const log = logOf('line', ['2', '2', 'North', '1', 'L7'])
  const withIds = await faultsBy('id,name,from,to\n2,South,a,b\nL7,North,b,c\n', log)
  expect(withIds.faults).toEqual([2, 2])
  expect(withIds.warnings).toMatch(/1 of 5 interruptions cannot be matched .* row 5 of .*log.csv \(“1”\)/)
  expect(withIds.summary.rates).toMatchObject({ matched: 4, unmatched: 1 })
  expect((await faultsBy('name,from,to\nSouth,a,b\nNorth,b,c\n', log)).faults).toEqual([1, 3])
})

test('a row at a node counts for the line that feeds it', async () => {
  expect((await faultsBy('from,to\nc,b\na,b\n', logOf('node', ['b', 'Beta', 'c']))).faults).toEqual([1, 2])
})

test('a place goes to the line whose route is nearest, within the distance, and a name that two lines share is no match', async () => {
  const lines = 'name,from,to,geometry\nHigh,a,b,"LINESTRING(0 50,0.15 50.1,0.1 50)"\nHigh,b,c,\n'
  // The second lies 890 m south of the straight line.
  const log = logOf('line,lon,lat', ['High,0.15,50.1', ',0.15,49.992', ',0.19,50.001'])
  const usual = await faultsBy(lines, log)
  expect(usual.faults).toEqual([1, 1])
  expect(usual.warnings).toMatch(/row 3 of .*within 500 m of a line; --match-metres/)
  expect(usual.warnings).toMatch(/For 1 interruption the place was used, .*“High”/)
  expect((await faultsBy(lines, log, { matchMetres: 900 })).faults).toEqual([1, 2])
})

test('two circuits on one route share the faults there', async () => {
  const { faults } = await faultsBy('from,to\na,b\nb,a\nb,c\n', logOf('lon,lat', times(100, '0.05,50')))
  expect(Math.min(...(faults.slice(0, 2) as number[]))).toBeGreaterThan(35)
  expect(faults[2]).toBe(0)
})

test('a log that fits nowhere still has its own result, with a warning and no rates', async () => {
  const grid = await gridOf({
    'nodes.csv': NODES,
    'lines.csv': 'id,from,to\nx,a,b\n',
    'log.csv': logOf('line', ['y', 'z']),
  })
  const { summary, warnings } = await run('outages', grid)
  expect([summary.interruptions, summary.rates]).toEqual([2, undefined])
  expect(warnings.join()).toMatch(/2 of 2 interruptions cannot be matched/)
  await expect(run('hotspots', grid, { recorded: true })).rejects.toThrow(
    /No interruption of the log can be matched/,
  )
})

test('the nearest line is the one that a look at every line finds', async () => {
  const property = fc.asyncProperty(fc.nat(), async (seed) => {
    const random = new Random(seed)
    // At the equator a degree is 111,195 m either way.
    const spot = () => [1 + 0.05 * random.next(), 0.05 * random.next()]
    const ends = Array.from({ length: 24 }, spot)
    const grid = await gridOf({
      'nodes.csv': `id,lon,lat\n${ends.map((end, node) => [node, ...end]).join('\n')}\n`,
      'lines.csv': `from,to\n${Array.from({ length: 12 }, (_, line) => [2 * line, 2 * line + 1]).join('\n')}\n`,
    })
    const places = Array.from({ length: 200 }, spot)
    const [lon, lat] = [0, 1].map((axis) => Float64Array.from(places, (place) => place[axis]))
    const found = nearestAssets(grid, { lon, lat }, 400).line
    places.forEach(([x, y], place) => {
      const metres = Array.from({ length: 12 }, (_, line) => {
        const [[ax, ay], [bx, by]] = ends.slice(2 * line)
        const reach = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / Math.hypot(bx - ax, by - ay) ** 2
        const share = Math.max(0, Math.min(1, reach))
        return 111_195 * Math.hypot(ax + share * (bx - ax) - x, ay + share * (by - ay) - y)
      })
      const least = Math.min(...metres)
      if (found[place] < 0) expect(least).toBeGreaterThan(399.9)
      else expect(metres[found[place]]).toBeLessThan(Math.min(least, 400) + 0.1)
    })
  })
  await fc.assert(property, { ...SEEDED, numRuns: 10 })
})
