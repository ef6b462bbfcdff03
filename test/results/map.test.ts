import { expect, test } from 'vitest'
import { Random } from '../../src-main/engine/random'
import { loadBasemap, loadTowns } from '../../src-main/formats/gis/atlas'
import { readGrid } from '../../src-main/formats/import/read-grid'
import { nearestTown } from '../../src-main/grid/atlas'
import type { Layer } from '../../src-main/results/layer'
import { layerLegends } from '../../src-main/results/legend'
import { geometryOf } from '../../src-main/results/map/geometry'
import { gridLayer } from '../../src-main/results/map/grid-layer'
import { pointMarks } from '../../src-main/results/map/grid-marks'
import { mapSvg } from '../../src-main/results/map/map-svg'
import { halfWidthOf, LABEL_SIZE } from '../../src-main/results/map/marks'
import { viewportAround, xOfLon, yOfLat } from '../../src-main/results/map/mercator'
import { layerAtStep } from '../../src-main/results/map/replay'
import { sceneOf } from '../../src-main/results/map/scene'
import { elementAt, nodesInside } from '../../src-main/results/map/spatial-index'
import { scratch } from '../support/cli'

const fiji = await readGrid([
  scratch({
    'nodes.csv':
      'id,lon,lat,kv\na,178.4,-18.1,132\nb,179.4,-16.4,132\nc,-179.9,-16.8,33\nd,-178.8,-18.2,33\n',
    'lines.csv': 'from,to,geometry\na,b,"LINESTRING(178.4 -18.1,178.4 -16.4,179.4 -16.4)"\nb,c,\nc,d,\n',
  }),
])
const geometry = geometryOf(fiji)

test('a grid across the 180th meridian stays in one piece, with its towns, scale and voltages', () => {
  expect(360 * (geometry.box[2] - geometry.box[0])).toBeCloseTo(2.8)
  const view = viewportAround(geometry.box, 600, 400)
  const svg = mapSvg(geometry, gridLayer(fiji), {
    view,
    theme: 'light',
    grain: 1,
    atlas: { ...loadBasemap(), towns: loadTowns() },
  })
  for (const text of ['Labasa', '50 km', '132 kV', '33 kV']) expect(svg).toContain(`>${text}<`)
  expect(nearestTown(loadTowns(), 178.44, -18.14).name).toBe('Suva')
})

test('a click finds a node, or a line along its real route', () => {
  const at = (lon: number, lat: number) => elementAt(geometry, xOfLon(lon), yOfLat(lat), 0.05 / 360)
  expect(at(180.11, -16.8)).toEqual({ kind: 'node', index: 2 })
  expect(at(178.41, -17)).toEqual({ kind: 'line', index: 0 })
  expect(at(178.9, -17.25)).toBeUndefined()
  expect(
    nodesInside(
      geometry,
      [
        [179, -16],
        [182, -16],
        [179, -18],
      ].flatMap(([lon, lat]) => [xOfLon(lon), yOfLat(lat)]),
    ),
  ).toEqual([1, 2])
})

test('a replay shows what has failed so far, and the largest island', () => {
  const replay = { stepName: 'Removal', lastStep: 2, initialStep: 0, nodeStep: Int32Array.of(-1, 1, -1, 2) }
  const shown = layerAtStep(geometry, { id: '', title: '', replay } satisfies Layer, 1)
  const [lines, nodes] = layerLegends(shown, 'light').map(({ entries }) => entries.map(({ label }) => label))
  expect(Array.from(shown.lines!.values, (value) => lines[value])).toEqual(['Lost', 'Lost', 'Largest island'])
  expect(Array.from(shown.nodes!.values, (value) => nodes[value])).toEqual([
    undefined,
    'This removal',
    undefined,
    undefined,
  ])
})

test('a replay of supply shows damage, then darkness behind it, then the repair', () => {
  // The middle line fails in hour 1 and is back in hour 3. Nodes 2 and 3 lie behind it.
  const recovery = {
    nodeBack: Int32Array.of(-1, -1, -1, -1),
    lineBack: Int32Array.of(-1, 3, -1),
    darkFrom: Int32Array.of(-1, -1, 1, 1),
    darkUntil: Int32Array.of(-1, -1, 3, 3),
  }
  const replay = {
    stepName: 'Hour',
    lastStep: 3,
    initialStep: 0,
    lineStep: Int32Array.of(-1, 1, -1),
    recovery,
  }
  const statesAt = (step: number) => {
    const shown = layerAtStep(geometry, { id: '', title: '', replay }, step)
    const [{ entries }] = layerLegends(shown, 'light')
    return [shown.nodes!, shown.lines!].map(({ values }) =>
      Array.from(values, (value) => entries[value].label).join(', '),
    )
  }
  expect(statesAt(0)).toEqual(['Supplied, Supplied, Supplied, Supplied', 'Supplied, Supplied, Supplied'])
  expect(statesAt(2)).toEqual([
    'Supplied, Supplied, Short of power, Short of power',
    'Supplied, Damaged, Short of power',
  ])
  expect(statesAt(3)).toEqual([
    'Supplied, Supplied, Back in service, Back in service',
    'Supplied, Back in service, Supplied',
  ])
})

test('a crowd is drawn as one dot a pixel, and never hides a rare class', () => {
  const x = Float64Array.from({ length: 100_000 }, (_, i) => (i % 1000) / 1000)
  const values = new Float32Array(x.length).fill(NaN).fill(0, -1)
  const paint = {
    title: '',
    values,
    scale: { kind: 'classes' as const, classes: [{ label: '', colour: 'red' as const }] },
  }
  const view = { left: 0, top: 0, scale: 10, width: 10, height: 10 }
  expect(
    pointMarks({ x, y: x }, paint, { view, theme: 'light', grain: 1 }).map(({ points }) => points.length / 2),
  ).toEqual([9, 1])
})

test('in a crowd of findings and named areas, no label covers another', () => {
  const random = new Random(1)
  const near = () => ({ lon: 178.9 + random.next() / 2, lat: -17.5 + random.next() / 2 })
  const nodes = Array.from({ length: 70 }, near)
  const crowd = {
    ...geometry,
    x: Float64Array.from(nodes, ({ lon }) => xOfLon(lon)),
    y: Float64Array.from(nodes, ({ lat }) => yOfLat(lat)),
  }
  const shapes = Array.from({ length: 10 }, near).map(({ lon, lat }, at) => ({
    name: `${at}. Recklinghausen`,
    lon,
    lat,
    rings: [
      [
        [lon, lat],
        [lon + 0.02, lat],
        [lon, lat + 0.02],
      ],
    ] as [number, number][][],
  }))
  const paint = (count: number) => ({
    title: '',
    values: Array(count).fill(0),
    scale: { kind: 'classes' as const, classes: [{ label: '', colour: 'red' as const, weight: 2 }] },
  })
  const view = viewportAround(geometry.box, 600, 400)
  const layer = { id: '', title: '', nodes: paint(nodes.length), areas: { ...paint(shapes.length), shapes } }
  const { labels } = sceneOf(crowd, layer, {
    view,
    theme: 'light',
    grain: 1,
    atlas: { ...loadBasemap(), towns: loadTowns() },
  })
  expect(labels.filter(({ text }) => text.startsWith('×')).length).toBeGreaterThan(1)
  const covered = labels.filter((label, at) =>
    labels
      .slice(0, at)
      .some(
        (other) =>
          Math.abs(other.x - label.x) < halfWidthOf(other) + halfWidthOf(label) &&
          Math.abs(other.y - label.y) < LABEL_SIZE,
      ),
  )
  expect(covered).toEqual([])
})
