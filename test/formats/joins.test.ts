import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { writeGrid } from '../../src-main/formats/export/write-grid'
import { readGrid, type ReadOptions } from '../../src-main/formats/import/read-grid'
import { PlaceIndex } from '../../src-main/formats/join/place-index'
import type { Grid } from '../../src-main/grid/grid'
import { withFlags } from '../../src-main/messages'
import { scratch } from '../support/cli'
import { collection, drawn, feature } from '../support/geojson'
import { finding, plain, read, texts } from './support'

const readDrawn = (features: object[], options?: ReadOptions) =>
  read({ 'a.geojson': collection(features) }, options)
/** From x, y, x, y… */
const line = (flat: number[], properties = {}) =>
  drawn(
    flat.flatMap((x, at) => (at % 2 ? [] : [[x, flat[at + 1]]])),
    properties,
  )
const square = (x: number, y: number, half: number) =>
  [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
    [-1, -1],
  ].map(([east, north]) => [x + east * half, y + north * half])
const links = (grid: Grid) => plain(grid).ends.map((ends) => ends.join('-'))
const warnings = ({ findings }: Grid) =>
  findings.filter(({ severity }) => severity === 'warning').map(({ check }) => check)

describe('T-junctions', () => {
  const trunk = line([10, 50, 10.4, 50], { kv: 110, length_km: 28 })

  test('an end on the middle of a line cuts it, and the parts share its length', async () => {
    const grid = await readDrawn([trunk, line([10.1, 50.000005, 10.1, 51], { length_km: 111 })])
    expect(links(grid)).toEqual(['1-3', '3-2', '3-4'])
    expect([...grid.lines.routes!.lon]).toEqual(
      [10, 10.1, 10.1, 10.4, 10.1, 10.1].map((x) => expect.closeTo(x, 9)),
    )
    expect([...(grid.lines.attributes[0].values as Float64Array)]).toEqual(
      [7, 21, 111].map((km) => expect.closeTo(km, 3)),
    )
    expect(warnings(grid)).toEqual([])
  })

  test.each([
    ['lines that only cross', line([10.1, 49, 10.1, 51]), {}],
    ['another voltage', line([10.1, 50, 10.1, 51], { kv: 20 }), {}],
    ['an end that falls short', line([10.1, 49.9999, 10.1, 49]), {}],
    ['any end, if only ends may meet', line([10.1, 50, 10.1, 51]), { endsOnly: true }],
  ])('%s cuts nothing', async (_, other, options) => {
    expect(links(await readDrawn([trunk, other], options))).toEqual(['1-2', '3-4'])
  })

  test('an end on the great circle counts too, as a projected layer draws it', async () => {
    const crest =
      (Math.atan(Math.tan((50 * Math.PI) / 180) / Math.cos((0.2 * Math.PI) / 180)) * 180) / Math.PI
    expect((await readDrawn([trunk, line([10.2, crest, 10.2, 51])])).health?.pieces).toBe(1)
  })

  test('taps from both sides make one junction', async () => {
    const taps = [line([10.1, 50.00008, 10.1, 51]), line([10.1, 49.99992, 10.1, 49])]
    expect(links(await readDrawn([trunk, ...taps], { snap: 10 }))).toEqual(['1-3', '3-2', '3-4', '3-5'])
  })

  test('a line across the 180th meridian is tapped, and is cut there when exported', async () => {
    const grid = await readDrawn([line([179, 0, -179, 0]), line([-179.5, 0, -179.5, 1])])
    expect(links(grid)).toEqual(['1-3', '3-2', '3-4'])
    const [path] = await writeGrid(`${scratch()}/a.geojson`, grid)
    expect(JSON.parse(readFileSync(path, 'utf8')).features[4].geometry).toEqual({
      type: 'MultiLineString',
      coordinates: [
        [
          [179, 0],
          [180, 0],
        ],
        [
          [-180, 0],
          [-179.5, 0],
        ],
      ],
    })
    expect(links(await readGrid([path]))).toEqual(links(grid))
  })
})

describe('substations', () => {
  test('an end inside an outline belongs to it, but not one in its hole or in a whole region', async () => {
    const features = [
      feature('Polygon', [square(10, 50, 0.004), square(10.002, 50, 0.001)], { name: 'Yard' }),
      feature('Polygon', [square(11, 50, 0.5)], { name: 'Shire' }),
      line([9.997, 50.003, 11.2, 50.1]),
      line([10.002, 50, 9, 49]),
    ]
    expect(links(await readDrawn(features))).toEqual(['Yard-J1', 'J2-J3'])
    expect(links(await readDrawn(features, { endsOnly: true }))).toEqual(['J1-J2', 'J3-J4'])
  })

  test('those that share a name, or have none, stay apart', async () => {
    const points = ['Mill', 'Mill', null, null].map((name, at) => feature('Point', [10 + at, 50], { name }))
    const grid = await readDrawn([
      ...points,
      line([10, 50, 11, 50]),
      line([11, 50, 12, 50]),
      line([12, 50, 13, 50]),
    ])
    expect(links(grid)).toEqual(['Mill-Mill (2)', 'Mill (2)-P3', 'P3-P4'])
    expect(texts(grid.nodes.name)).toEqual(['Mill', 'Mill', '', ''])
    expect(warnings(grid)).toEqual([])
  })

  test('a name in two files is one node only near one place', async () => {
    const { ids } = plain(
      await read({
        'a.csv': 'name,lon,lat\nMill,10,50\nWeir,11,50\n',
        'b.csv': 'name,lon,lat\nMill,10.001,50\nWeir,14,50\n',
      }),
    )
    expect(ids).toEqual(['Mill', 'Weir', 'Weir (2)'])
  })
})

describe('end columns beside geometry', () => {
  const first = line([1, 1, 2, 1], { from: 'a', to: 'b' })

  test('the routes place the nodes, whichever way they are drawn', async () => {
    const grid = await readDrawn([
      line([2, 1, 1, 1], { from: 'a', to: 'b' }),
      line([2, 1, 3, 1], { from: 'b', to: 'c' }),
    ])
    expect(plain(grid).lon).toEqual([1, 2, 3])
    expect(grid.findings).toEqual([])
  })

  test('geometry gives the ends that are not named', async () => {
    const grid = await readDrawn([first, line([2, 1, 3, 1], { to: 'c' }), line([1.5, 1, 1.5, 2])])
    expect(links(grid)).toEqual(['a-J1', 'J1-b', 'b-c', 'J1-J2'])
  })

  test('a disagreement is named, and the user chooses', async () => {
    const features = [first, line([2, 1, 3, 1], { from: 'b yard', to: 'c' })]
    const byNames = await readDrawn(features)
    expect(finding(byNames, 'names-and-geometry')?.message).toMatch(
      /“b” with “b yard”.*2 pieces; the geometry gives 1/,
    )
    const byGeometry = await readDrawn(features, byNames.health?.mend?.options)
    expect(plain(byGeometry)).toMatchObject({ ids: ['a', 'b', 'c'], lon: [1, 2, 3] })
    expect(links(byGeometry)).toEqual(['a-b', 'b-c'])
    expect(warnings(await readDrawn(features, { joinBy: 'names' }))).toEqual(['health'])
  })

  test('so is a line that is drawn to another node than it names', async () => {
    const points = ['a', 'b', 'c'].map((id, at) => feature('Point', [1 + at, 1], { id }))
    const features = [...points, first, line([2, 1, 3, 1], { from: 'b', to: 'a' })]
    expect(finding(await readDrawn(features), 'names-and-geometry')?.lines).toEqual([1])
    expect(links(await readDrawn(features, { joinBy: 'geometry' }))).toEqual(['a-b', 'b-c'])
  })

  test('two pairs of coordinates are a line', async () => {
    const grid = await read({ 'a.csv': 'Start Lat,Start Lon,End Lat,End Lon\n50,10,50,11\n50,11,51,11\n' })
    expect(links(grid)).toEqual(['1-2', '2-3'])
    expect(plain(grid).lat).toEqual([50, 50, 51])
  })
})

describe('the health check', () => {
  // Each line stops 33 m short of the next.
  const chain = [0, 1, 2].map((step) => line([10, 50.0003 + step / 10, 10, 50.1 + step / 10]))

  test('it names the snap distance that mends gaps, even where each line is drawn twice', async () => {
    const grid = await readDrawn([...chain, ...chain])
    const { sentence, bySnap, gaps, mend } = grid.health!
    expect(withFlags(sentence)).toBe(
      'The grid is in 3 pieces; the largest holds 33.3% of the nodes; at --snap 50 it is in one piece.',
    )
    expect(bySnap?.slice(4, 6)).toEqual([
      { metres: 20, pieces: 3 },
      { metres: 50, pieces: 1 },
    ])
    expect(gaps?.map(({ metres }) => metres.toFixed(1))).toEqual(['33.4', '33.4'])
    expect(finding(grid, 'drawn-twice')?.lines).toEqual([3, 4, 5])
    expect(finding(grid, 'dangling-ends')?.nodes).toHaveLength(6)
    expect(warnings(await readDrawn([...chain, ...chain], mend?.options))).toEqual([])
  })

  test('a forest is healthy only with a source in each tree', async () => {
    const forest = (second: string) => ({
      'nodes.csv': `id,is_source\na,yes\nb,\nc,${second}\nd,\n`,
      'lines.csv': 'from,to\na,b\nc,d\n',
    })
    const fed = await read(forest('yes'))
    expect(fed.health?.sentence).toBe('The grid is in 2 pieces, each with a source.')
    expect(fed.findings).toEqual([])
    expect(warnings(await read(forest('no')))).toEqual(['health'])
  })
})

test('the index finds what a look at every place finds', () => {
  const place = fc.tuple(fc.integer({ min: -50, max: 50 }), fc.integer({ min: -50, max: 50 }))
  fc.assert(
    fc.property(
      fc.array(place, { minLength: 2, maxLength: 300, size: 'max' }),
      fc.constantFrom(0, 180),
      (points, meridian) => {
        const wrapped = (lon: number) => (lon > 180 ? lon - 360 : lon)
        const places = {
          lon: Float64Array.from(points, ([x]) => wrapped(meridian + x / 1e4)),
          lat: Float64Array.from(points, ([, y]) => y / 1e4),
        }
        const [[x0, y0], [x1, y1]] = points
        const stepsAway = ([x, y]: number[]) => {
          const share = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2) || 0
          const within = Math.max(0, Math.min(1, share))
          return Math.hypot(x - x0 - within * (x1 - x0), y - y0 - within * (y1 - y0))
        }
        const found: number[] = []
        new PlaceIndex(places).alongRoute(
          places,
          0,
          1,
          97,
          () => true,
          (point) => found.push(point),
        )
        expect(found.sort((a, b) => a - b)).toEqual(
          [...points.keys()].filter((at) => 11.119508 * stepsAway(points[at]) <= 97),
        )
      },
    ),
    { seed: 5, numRuns: 200 },
  )
})

test('a random grid that is drawn with gaps, taps, outlines and duplicates comes back the same', async () => {
  const SIDE = 5
  const SPACING = 0.05
  // At most 2.4 m each way, so that two ends of one node lie within the snap distance of 10 m.
  const miss = fc.integer({ min: -21, max: 21 }).map((steps) => steps * 1e-6)
  const span = fc.record({
    copies: fc.constantFrom(0, 1, 1, 2),
    runsOn: fc.boolean(),
    isReversed: fc.boolean(),
    misses: fc.array(miss, { minLength: 4, maxLength: 4 }),
  })
  const each = <T>(value: fc.Arbitrary<T>, count: number) =>
    fc.array(value, { minLength: count, maxLength: count })
  const drawings = fc.record({
    origin: fc.constantFrom([10, 50], [179.9, -17], [-70, -33]),
    kinds: each(fc.constantFrom('bare', 'bare', 'point', 'outline'), SIDE * SIDE),
    spans: each(span, 2 * SIDE * SIDE),
  })
  await fc.assert(
    fc.asyncProperty(drawings, async ({ origin, kinds, spans }) => {
      const placeOf = (node: number, east = 0, north = 0) => {
        const lon = origin[0] + SPACING * (node % SIDE) + east
        return [lon > 180 ? lon - 360 : lon, origin[1] + SPACING * Math.floor(node / SIDE) + north]
      }
      // Spans 2n and 2n + 1 run east and north from node n.
      const farEnd = (at: number) => (at >> 1) + (at % 2 ? SIDE : 1)
      const exists = (at: number) =>
        spans[at]?.copies > 0 && farEnd(at) < SIDE * SIDE && (at % 2 === 1 || farEnd(at) % SIDE > 0)
      // An eastward line is drawn on through a bare node where another line ends, which then taps it.
      const passes = (node: number) =>
        kinds[node] === 'bare' &&
        exists(2 * node - 2) &&
        exists(2 * node) &&
        spans[2 * node].runsOn &&
        (exists(2 * node + 1) || exists(2 * (node - SIDE) + 1))
      const features: object[] = []
      const expected = new Set<string>()
      for (const [at, { copies, isReversed, misses }] of spans.entries()) {
        if (!exists(at)) continue
        const start = at >> 1
        expected.add(`${start}-${farEnd(at)}`)
        if (at % 2 === 0 && passes(start)) continue
        let finish = farEnd(at)
        while (at % 2 === 0 && passes(finish)) finish++
        const reach = (node: number) => (kinds[node] === 'outline' ? 40 : 1)
        const points = [start, finish].map((node, side) =>
          placeOf(node, reach(node) * misses[2 * side], reach(node) * misses[2 * side + 1]),
        )
        // The trunk itself runs true between its first and last tap.
        if (finish > farEnd(at))
          points.splice(1, 0, placeOf(start, SPACING / 2), placeOf(finish, -SPACING / 2))
        for (let copy = 0; copy < copies; copy++)
          features.push(drawn(isReversed === (copy === 0) ? points.toReversed() : points))
      }
      fc.pre(expected.size > 0)
      const nodes = new Set([...expected].flatMap((link) => link.split('-').map(Number)))
      for (const node of nodes)
        if (kinds[node] === 'point') features.push(feature('Point', placeOf(node), { name: 'Town' }))
        else if (kinds[node] === 'outline')
          features.push(
            feature('Polygon', [square(0, 0, 0.001).map(([east, north]) => placeOf(node, east, north))]),
          )

      const grid = await readDrawn(features, { snap: 10 })
      const nodeAt = (node: number) =>
        Math.round((((grid.nodes.lon[node] - origin[0] + 540) % 360) - 180) / SPACING) +
        SIDE * Math.round((grid.nodes.lat[node] - origin[1]) / SPACING)
      const found = Array.from(grid.lines.from, (from, at) =>
        [nodeAt(from), nodeAt(grid.lines.to[at])].sort((a, b) => a - b).join('-'),
      )
      expect(new Set(found)).toEqual(expected)
      expect(grid.nodes.count).toBe(nodes.size)
    }),
    { seed: 6, numRuns: Number(process.env.PROPERTY_RUNS ?? 80) },
  )
})
