// Areas on the map, from a few regions to tens of thousands of cells.
import { onceFor } from '../../engine/once'
import type { AreaPaint, Shape } from '../layer'
import { colourOf, SURFACES } from '../palette'
import { boxOfPath, isInsidePath, xNear, type Geometry } from './geometry'
import { addHatching } from './hatching'
import { addPath, type Drawing, type LabelPlacer, type Mark } from './marks'
import { boxOf, yOfLat, type Box, type Viewport } from './mercator'
import { swatchesOf, swatchIndices } from './swatches'

/** Areas come ranked, and only the leading ones are named, as many as leave the map readable. */
const PIXELS_PER_NAME = 22_000
const FEWEST_NAMED = 5
/** In pixels. A smaller area is drawn as a dot of this size, which on a ramp grows up to the second. */
const [SMALLEST_DOT, LARGEST_DOT] = [2.5, 7]

export type Place = Pick<Shape, 'lon' | 'lat'>

/** A shape in the unit square. */
interface Outline {
  paths: number[][]
  box: Box
}

function outlineOf({ rings, lon }: Shape, meridian: number): Outline {
  const centre = lon - 360 * Math.round((lon - meridian) / 360)
  const paths = rings.map((ring) => ring.flatMap(([east, north]) => [xNear(east, centre), yOfLat(north)]))
  return { paths, box: boxOfPath(paths.flat()) }
}

const outlinesOn = onceFor(({ meridian }: Geometry) =>
  onceFor((shapes: Shape[]) => shapes.map((shape) => outlineOf(shape, meridian))),
)

/** The box round each of the shapes. */
export const areaBoxes = (geometry: Geometry, { shapes }: AreaPaint): Box[] =>
  outlinesOn(geometry)(shapes).map(({ box }) => box)

const inPixels = (path: number[], { left, top, scale }: Viewport): number[] =>
  path.map((value, i) => (value - (i % 2 ? top : left)) * scale)

const middleOf = ([left, top, right, bottom]: number[]): number[] => [(left + right) / 2, (top + bottom) / 2]

const spanOf = ([left, top, right, bottom]: number[]): number => Math.max(right - left, bottom - top)

/** For each swatch, the size below which its areas are dots. Areas under the grid are its ground, and never are. */
function dotSizes(areas: AreaPaint): number[] {
  const { length } = swatchIndices(areas).counts
  const growth = areas.scale.kind === 'sequential' ? LARGEST_DOT - SMALLEST_DOT : 0
  return Array.from({ length }, (_, swatch) =>
    areas.under ? 0 : SMALLEST_DOT + growth * ((swatch + 1) / length) ** 3,
  )
}

function opacityOf({ under, observed }: AreaPaint, { x }: Geometry): number {
  if (under) return under === 'regions' ? 0.55 : 0.45
  // With no grid to show through, the colours can be those of the legend.
  return observed && x.length === 0 ? 0.9 : 0.6
}

/** Later swatches lie on top, so that the worst cells still show where many share a pixel. */
export function areaMarks(
  geometry: Geometry,
  areas: AreaPaint,
  { view, theme, grain }: Drawing,
  placer: LabelPlacer,
  hidden?: Uint8Array,
): Mark[] {
  const { swatchOf } = swatchIndices(areas)
  const { text, muted } = SURFACES[theme]
  const opacity = opacityOf(areas, geometry)
  const sizes = dotSizes(areas)
  const colours = swatchesOf(areas, theme).map(({ colour }) => colour)
  const fills = colours.map((colour): Mark => ({ kind: 'fill', colour, size: 0, opacity, points: [] }))
  const dots = colours.map((colour, swatch): Mark => ({
    kind: 'dots',
    colour,
    size: sizes[swatch],
    points: [],
  }))
  // Ink would not show against the darkest of the observed colours.
  const edgeColour = areas.observed ? colourOf('orange', theme) : text
  const edges: Mark = areas.under
    ? { kind: 'stroke', colour: muted, size: 0.6, opacity: 0.5, points: [] }
    : { kind: 'stroke', colour: edgeColour, size: areas.observed ? 1.8 : 1.2, points: [] }
  const hatching: Mark = { kind: 'stroke', colour: text, size: 0.8, opacity: 0.55, points: [] }
  const mostNamed = Math.max(FEWEST_NAMED, (view.width * view.height) / PIXELS_PER_NAME)
  const [left, top, right, bottom] = boxOf(view)
  const outlines = outlinesOn(geometry)(areas.shapes)
  // A name that lay on another named area would pass for that one's.
  for (const { box } of areas.under ? [] : outlines.filter((_, shape) => areas.shapes[shape].name)) {
    const [x, y] = middleOf(inPixels(box, view))
    placer.keepClear(x, y)
  }
  outlines.forEach(({ paths, box }, shape) => {
    const swatch = swatchOf[shape]
    const isOutOfView = box[0] > right || box[2] < left || box[1] > bottom || box[3] < top
    if (isOutOfView || hidden?.[shape] || (swatch < 0 && areas.under !== 'regions')) return
    const { name } = areas.shapes[shape]
    const pixels = inPixels(box, view)
    const [x, y] = middleOf(pixels)
    const trace = ({ points }: Mark): void => paths.forEach((path) => addPath(points, path, view, grain / 2))
    if (spanOf(pixels) < sizes[swatch]) dots[swatch].points.push(x, y)
    else if (swatch >= 0) trace(fills[swatch])
    if (name || areas.under === 'regions') trace(edges)
    if (areas.hatched?.shapes[shape])
      addHatching(
        hatching.points,
        paths.map((path) => inPixels(path, view)),
        view,
      )
    if (!name || placer.labels.length >= mostNamed) return
    const label = { text: name, colour: text, bold: true }
    if (areas.under) placer.offerNearby({ ...label, x, y }, 3)
    else placer.offerAround(label, pixels, 3)
  })
  return [...fills.flatMap((fill, swatch) => [fill, dots[swatch]]), hatching, edges]
}

/** A heavy outline round the area whose middle this place is. A small area, or any other place, gets a ring. */
export function chosenPlaceMark(
  geometry: Geometry,
  { lon, lat }: Place,
  drawing: Drawing,
  areas?: AreaPaint,
): Mark {
  const { view, theme, grain } = drawing
  const style = { colour: colourOf('red', theme), onTop: true }
  const shape = areas?.shapes.find((shape) => shape.lon === lon && shape.lat === lat)
  const outline = shape && outlineOf(shape, geometry.meridian)
  if (!outline || spanOf(outline.box) * view.scale < 2 * LARGEST_DOT) {
    const points = inPixels([xNear(lon, geometry.meridian), yOfLat(lat)], view)
    return { ...style, kind: 'rings', size: 20, points }
  }
  const points: number[] = []
  for (const path of outline.paths) addPath(points, path, view, grain / 2)
  return { ...style, kind: 'stroke', size: 4, points }
}

/** The area that is drawn on top at a point, or −1. `scale` is the view's, since small areas are drawn larger. */
export function areaAt(geometry: Geometry, areas: AreaPaint, x: number, y: number, scale: number): number {
  const { swatchOf } = swatchIndices(areas)
  const sizes = dotSizes(areas)
  function covers({ paths, box }: Outline, dotSize: number): boolean {
    if (spanOf(box) * scale < dotSize) {
      const [middleX, middleY] = middleOf(box)
      return Math.hypot(middleX - x, middleY - y) * scale <= dotSize / 2 + 1
    }
    const isInBox = x >= box[0] && x <= box[2] && y >= box[1] && y <= box[3]
    return isInBox && paths.filter((path) => isInsidePath(path, x, y)).length % 2 === 1
  }
  let found = -1
  outlinesOn(geometry)(areas.shapes).forEach((outline, shape) => {
    const swatch = swatchOf[shape]
    if (swatch > (swatchOf[found] ?? -1) && covers(outline, sizes[swatch])) found = shape
  })
  return found
}
