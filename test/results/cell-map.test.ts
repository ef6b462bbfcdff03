import fc from 'fast-check'
import { cellToLatLng, gridDisk, latLngToCell } from 'h3-js'
import { expect, test } from 'vitest'
import { loadBasemap, loadTowns } from '../../src-main/formats/gis/atlas'
import { readGrid } from '../../src-main/formats/import/read-grid'
import type { AreaPaint, Layer } from '../../src-main/results/layer'
import { layerLegends } from '../../src-main/results/legend'
import { areaAt } from '../../src-main/results/map/area-marks'
import { boxOfLayer } from '../../src-main/results/map/framing'
import { geometryOf } from '../../src-main/results/map/geometry'
import {
  isEmptyBox,
  lonOfX,
  viewportAround,
  xOfLon,
  yOfLat,
  type Box,
} from '../../src-main/results/map/mercator'
import { layerAtStep, replayPaints } from '../../src-main/results/map/replay'
import { sceneOf } from '../../src-main/results/map/scene'
import { RAMPS } from '../../src-main/results/palette'
import { cellShapes } from '../../src-main/studies/shared/cell-shapes'
import { scratch } from '../support/cli'
import { SEEDED } from '../support/graphs'
import { MIDDLE_CELL, townLog } from '../support/town-log'

const geometryOfLog = async (csv: string) => geometryOf(await readGrid([scratch({ 'log.csv': csv })]))
const geometry = await geometryOfLog(townLog().csv)

/** 331 cells, which get milder from the middle outwards. */
const cells = gridDisk(MIDDLE_CELL, 10)
const areas: AreaPaint = {
  title: 'Customers',
  observed: true,
  shapes: cellShapes(cells),
  values: cells.map((_, rank) => 1000 / (rank + 1)),
  scale: { kind: 'sequential', min: 10, max: 1000, log: true },
}
const layer: Layer = { id: 'cells', title: 'Cells', areas }
const [lat, lon] = cellToLatLng(MIDDLE_CELL)

function cellMarks(degrees: number) {
  const [x, y, half] = [xOfLon(lon), yOfLat(lat), degrees / 720]
  const view = viewportAround([x - half, y - half, x + half, y + half], 400, 400)
  const atlas = { ...loadBasemap(), towns: loadTowns() }
  const { marks } = sceneOf(geometry, layer, { view, theme: 'light', grain: 1, atlas })
  return { view, marks: marks.filter(({ colour }) => RAMPS.observed.light.includes(colour)) }
}

test('from afar every cell is a dot, and the worst is the largest and on top', () => {
  const { view, marks } = cellMarks(20)
  expect(new Set(marks.map(({ kind }) => kind))).toEqual(new Set(['dots']))
  expect(marks.flatMap(({ points }) => points)).toHaveLength(2 * cells.length)
  const worst = marks.at(-1)!
  expect(worst).toMatchObject({
    colour: RAMPS.observed.light[8],
    points: [expect.closeTo(200, 1), expect.closeTo(200, 1)],
  })
  expect(worst.size).toBeGreaterThan(2 * marks[0].size)
  // Three pixels from its middle lie several other cells, under its dot.
  expect(areaAt(geometry, areas, xOfLon(lon) + 3 / view.scale, yOfLat(lat), view.scale)).toBe(0)
})

test('from near by only the cells in view are drawn', () => {
  const { marks } = cellMarks(0.005)
  const drawn = marks.flatMap(({ points }) => points).filter(Number.isNaN).length / 2
  expect(marks.every(({ kind }) => kind === 'fill')).toBe(true)
  expect(drawn).toBe(1)
})

test('pointing finds the cell that H3 puts the place in', () => {
  const offset = fc.integer({ min: -300, max: 300 }).map((thousandths) => thousandths / 1000)
  fc.assert(
    fc.property(offset, offset, (east, north) => {
      const found = areaAt(geometry, areas, xOfLon(lon + east), yOfLat(lat + north), 1e7)
      expect(found).toBe(cells.indexOf(latLngToCell(lat + north, lon + east, 7)))
    }),
    SEEDED,
  )
})

test('a replay of areas paints each step’s values, under the areas’ own legend', () => {
  const areaValues = Float32Array.of(1, NaN, 20, 30, NaN, 4)
  const replayed: Layer = {
    ...layer,
    areas: { ...areas, shapes: areas.shapes.slice(0, 2), values: [20, 30] },
    replay: { stepName: 'Hour', lastStep: 2, initialStep: 1, areaValues },
  }
  const last = layerAtStep(geometry, replayed, 2)
  expect([Array.from(last.areas!.values), last.lines]).toEqual([[NaN, 4], undefined])
  expect(layerLegends(replayPaints(replayed), 'dark', geometry)).toMatchObject([
    { title: 'Customers, log scale', observed: true, ramp: { colours: RAMPS.observed.dark } },
  ])
})

const longitudes = ([left, , right]: Box) => [lonOfX(left), lonOfX(right)]

test('stray places shrink neither the map of a log nor that of its cells', async () => {
  const strays = '2023-05-01T10:00,60,5,Wildlife,38,84.5\n2023-05-01T10:00,60,5,Wildlife,47,-122\n'
  const withStrays = await geometryOfLog(townLog().csv + strays)
  const places = townLog().rows.map(({ cell }) => cellToLatLng(cell)[1])
  expect(longitudes(withStrays.box).map((edge) => ((edge + 540) % 360) - 180)).toEqual([
    expect.closeTo(Math.min(...places)),
    expect.closeTo(Math.max(...places)),
  ])
  const shapes = [...areas.shapes, ...cellShapes([latLngToCell(47, -122, 7)])]
  const astray = { ...layer, areas: { ...areas, shapes, values: shapes.map(() => 50) } }
  expect(boxOfLayer(geometry, astray)).toEqual(boxOfLayer(geometry, layer))
})

test('a log across the 180th meridian stays in one piece, and one without places has no frame', async () => {
  const fiji = 'start,minutes,lat,lon\n2023-05-01T10:00,60,-18,178.4\n2023-05-02T10:00,60,-17,-179.5\n'
  expect(longitudes((await geometryOfLog(fiji)).box)).toEqual([expect.closeTo(178.4), expect.closeTo(180.5)])
  expect(isEmptyBox((await geometryOfLog(townLog({ hasPlaces: false }).csv)).box)).toBe(true)
})
