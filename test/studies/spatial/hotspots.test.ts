import { expect, test } from 'vitest'
import { Random } from '../../../src-main/engine/random'
import { gridscope, scratch } from '../../support/cli'
import { latticeEdges } from '../../support/graphs'

/** Nodes over France, with half of them crowded into Paris. */
const random = new Random(1)
const places = Array.from({ length: 4000 }, (_, i) =>
  i % 2
    ? [2.35 + 0.05 * random.normal(), 48.85 + 0.05 * random.normal()]
    : [-1 + 8 * random.next(), 43.5 + 6 * random.next()],
)
const failing = (fails: (place: number[]) => boolean) =>
  `node\n${places.flatMap((place, i) => (fails(place) ? [i] : [])).join('\n')}\n`
const folder = scratch({
  'grid/nodes.csv': `id,lon,lat\n${places.map((place, i) => [i, ...place]).join('\n')}\n`,
  'grid/lines.csv': 'from,to\n0,1\n',
  'even.csv': failing(() => random.next() < 0.1),
  'storm.csv': failing(([lon, lat]) => Math.hypot(lon - 4.83, lat - 45.76) < 0.4 || random.next() < 0.01),
  'none.csv': 'node\n',
  'unknown.csv': 'node\n1\nnowhere\n',
})
const run = (study: string, failed: string, ...flags: string[]) =>
  gridscope(study, `${folder}/grid`, '--failed', `${folder}/${failed}`, '--json', ...flags)

test('a dense city is no hotspot', () => {
  expect(run('hotspots', 'even.csv').json().hotspots).toEqual([])
})

test('where nothing is significant, the thickest places are still named, and marked so', () => {
  const [thickest] = run('hotspots', 'even.csv').json().concentrations
  expect(thickest).toMatchObject({ name: 'Paris', significant: false })
  expect(gridscope('hotspots', `${folder}/grid`, '--failed', `${folder}/even.csv`).stdout).toMatch(
    /^The listed nodes are thickest near Paris, .* no area is a significant hotspot/,
  )
})

test('near-best attacks on two meshes all cross the one corridor between them', () => {
  const lattice = (first: number, west: number) =>
    Array.from({ length: 64 }, (_, i) => [first + i, west + 0.2 * (i % 8), 45 + 0.2 * (i >> 3)])
  // Two routes join them, both at Lyon, and any node of each will do.
  const neck = Array.from({ length: 8 }, (_, i) => [128 + i, 4.8 + 0.01 * i, 45.76])
  const routes = [
    [20, 128, 129, 130, 131, 84],
    [44, 132, 133, 134, 135, 108],
  ].flatMap((route) => route.slice(1).map((node, i) => [route[i], node]))
  const nodes = [...lattice(0, 1), ...lattice(64, 7), ...neck]
  for (const end of [20, 44, 84, 108]) nodes[end] = [end, 4.83, 45.7 + end / 1000]
  const necked = scratch({
    'nodes.csv': `id,lon,lat\n${nodes.join('\n')}\n`,
    'lines.csv': `from,to\n${[...latticeEdges(8), ...latticeEdges(8, 1, 64), ...routes].join('\n')}\n`,
  })
  const flags = ['--strategy', 'optimised', '--level', '0.5']
  const { corridors, sets, failed } = gridscope('hotspots', necked, ...flags, '--json').json()
  expect([failed, sets > 1, corridors[0].name]).toEqual([2, true, 'Lyon'])
  expect(corridors[0].share).toBeGreaterThan(0.5)
  expect(gridscope('hotspots', necked, ...flags).stdout).not.toMatch(/failed|observed/i)
})

test('a storm over Lyon is one hotspot, there', () => {
  const { hotspots } = run('hotspots', 'storm.csv', '--cell-km', '25').json()
  expect(hotspots).toHaveLength(1)
  expect(Math.hypot(hotspots[0].lon - 4.83, hotspots[0].lat - 45.76)).toBeLessThan(0.2)
  expect(hotspots[0].failed).toBeGreaterThan(5 * hotspots[0].expected)
  expect(hotspots[0].name).toMatch(/^\p{Lu}/u)
})

test('failures without a pattern have no power law', () => {
  expect(run('spatial', 'even.csv', '--bins', '0,100,200').json()).toMatchObject({ gamma: null, exact: true })
})

test('no failures, an unknown node and falling bins are each explained', () => {
  expect(run('hotspots', 'none.csv').json().hotspots).toEqual([])
  expect(run('spatial', 'none.csv')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('No located node is listed'),
  })
  expect(run('spatial', 'unknown.csv').stderr).toMatch(/unknown\.csv, row 3: “nowhere”/)
  expect(run('spatial', 'even.csv', '--bins', '10,5').stderr).toContain('rising order')
})
