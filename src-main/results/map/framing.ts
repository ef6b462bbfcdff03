import type { Layer, Paint } from '../layer'
import { boxOfPath, xNear, type Geometry } from './geometry'
import { yOfLat, type Box } from './mercator'
import { swatchIndices } from './swatches'

/** A frame is never smaller than this share of the grid, so that the reader keeps their bearings. */
const LEAST_SHARE = 0.2
const MARGIN = 0.12

/** The box round what a layer shows: the whole grid, unless it paints only a part. */
export function boxOfLayer(geometry: Geometry, { nodes, lines, links, areas, sites, focus }: Layer): Box {
  const { x, y, from, to, meridian, box: whole } = geometry
  const path: number[] = []
  const addNode = (node: number): unknown => path.push(x[node], y[node])
  const addPlace = (lon: number, lat: number): unknown => path.push(xNear(lon, meridian), yOfLat(lat))
  const eachPainted = (paint: Paint | undefined, add: (item: number) => unknown): void =>
    paint && swatchIndices(paint).of.forEach((swatch, item) => swatch >= 0 && add(item))
  if (focus?.length) focus.forEach(addNode)
  else {
    eachPainted(nodes, addNode)
    eachPainted(lines, (line) => [from[line], to[line]].forEach(addNode))
    if (links) eachPainted(links, (link) => [links.from[link], links.to[link]].forEach(addNode))
    if (sites) eachPainted(sites, (site) => addPlace(sites.lon[site], sites.lat[site]))
    if (areas && areas.under !== 'field')
      eachPainted(areas, (shape) => areas.shapes[shape].rings.flat().forEach((point) => addPlace(...point)))
  }
  const box = boxOfPath(path)
  if (!(box[0] <= box[2])) return whole
  const span = (axis: number): number[] => {
    const size = whole[axis + 2] - whole[axis]
    const half = Math.max((0.5 + MARGIN) * (box[axis + 2] - box[axis]), (LEAST_SHARE * size) / 2)
    const middle = (box[axis] + box[axis + 2]) / 2
    return [
      Math.max(middle - half, Math.min(whole[axis], box[axis])),
      Math.min(middle + half, Math.max(whole[axis + 2], box[axis + 2])),
    ]
  }
  const [[left, right], [top, bottom]] = [span(0), span(1)]
  return [left, top, right, bottom]
}
