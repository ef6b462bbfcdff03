import { nodeAtEnd } from '../../engine/feeders/devices'
import type { AreaPaint, Layer, Paint } from '../layer'
import { areaBoxes } from './area-marks'
import { boxOfPath, xNear, type Geometry } from './geometry'
import { boxWithoutStrays } from './log-places'
import { isEmptyBox, yOfLat, type Box } from './mercator'
import { swatchIndices } from './swatches'

/** A frame is never smaller than this share of the grid, so that the reader keeps their bearings. */
const LEAST_SHARE = 0.2
const MARGIN = 0.12

/** The box round the painted areas. Observed ones come from the places in a log, of which a few may be far astray. */
export function boxOfAreas(geometry: Geometry, areas: AreaPaint): Box {
  const { swatchOf } = swatchIndices(areas)
  const boxes = areaBoxes(geometry, areas)
    .slice(0, areas.framed)
    .filter((_, shape) => swatchOf[shape] >= 0)
  if (!areas.observed || areas.under) return boxOfPath(boxes.flat())
  const [lefts, tops] = [0, 1].map((edge) => Float64Array.from(boxes, (box) => box[edge]))
  const [left, top, right, bottom] = boxWithoutStrays(lefts, tops)
  return boxOfPath(boxes.filter(([x, y]) => x >= left && x <= right && y >= top && y <= bottom).flat())
}

/** The points that a layer focuses on, or else all that it paints, as x, y, x, y… */
function paintedPoints(
  geometry: Geometry,
  { nodes, lines, links, areas, sites, devices, focus }: Layer,
): number[] {
  const { x, y, from, to, meridian } = geometry
  const points: number[] = []
  const addNode = (node: number): unknown => points.push(x[node], y[node])
  const addPlace = (lon: number, lat: number): unknown => points.push(xNear(lon, meridian), yOfLat(lat))
  function eachPainted(paint: Paint, add: (item: number) => unknown): void {
    const { swatchOf } = swatchIndices(paint)
    for (let item = 0; item < swatchOf.length; item++) if (swatchOf[item] >= 0) add(item)
  }
  if (focus?.length) {
    focus.forEach(addNode)
    return points
  }
  if (nodes) eachPainted(nodes, addNode)
  if (lines) eachPainted(lines, (line) => [from[line], to[line]].forEach(addNode))
  if (links) eachPainted(links, (link) => [links.from[link], links.to[link]].forEach(addNode))
  if (devices) eachPainted(devices, (item) => addNode(nodeAtEnd(geometry, devices.ends[item])))
  if (sites) eachPainted(sites, (site) => addPlace(sites.lon[site], sites.lat[site]))
  const areaBox = areas && areas.under !== 'field' && boxOfAreas(geometry, areas)
  if (areaBox && !isEmptyBox(areaBox)) points.push(...areaBox)
  return points
}

/** The box round what a layer shows: the whole grid, unless it paints only a part. */
export function boxOfLayer(geometry: Geometry, layer: Layer): Box {
  const whole = geometry.box
  const box = boxOfPath(paintedPoints(geometry, layer))
  if (isEmptyBox(box)) return whole
  const leastShare = layer.areas?.framed || layer.focus ? LEAST_SHARE / 4 : LEAST_SHARE
  // The margin stops at the grid's own edge.
  const span = (axis: number): number[] => {
    const size = whole[axis + 2] - whole[axis]
    const half = Math.max((0.5 + MARGIN) * (box[axis + 2] - box[axis]), (leastShare * size) / 2)
    const middle = (box[axis] + box[axis + 2]) / 2
    return [
      Math.max(middle - half, Math.min(whole[axis], box[axis])),
      Math.min(middle + half, Math.max(whole[axis + 2], box[axis + 2])),
    ]
  }
  const [left, right] = span(0)
  const [top, bottom] = span(1)
  return [left, top, right, bottom]
}
