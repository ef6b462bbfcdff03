import { expect, test } from 'vitest'
import { Random } from '../../../src-main/engine/random'
import { gridscope, scratch } from '../../support/cli'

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
    stderr: expect.stringContaining('No located node failed'),
  })
  expect(run('spatial', 'unknown.csv').stderr).toMatch(/unknown\.csv, row 3: “nowhere”/)
  expect(run('spatial', 'even.csv', '--bins', '10,5').stderr).toContain('rising order')
})
