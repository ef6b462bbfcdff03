import { extent, sharedArray } from '../../engine/arrays'
import { schematicLayout, type SchematicLayout } from '../../engine/graph/layout'
import type { LogColumns } from '../../engine/record/log'
import type { Places } from '../../engine/spatial/sphere'
import { isLogAlone, type Grid } from '../../grid/grid'
import { componentsOf, graphOf, locatedNodes } from '../../grid/topology'
import { equipmentOf, type Equipment } from './feeders/equipment'
import { boxWithoutStrays, placesOfLog } from './log-places'
import { xOfLon, yOfLat, type Box } from './mercator'
import { ownDrawing } from './own-drawing'

export interface Points {
  x: Float64Array
  y: Float64Array
}

/** All that drawing a grid needs, in the unit square of Web Mercator. Nodes without a place are NaN. */
export interface Geometry extends Points {
  from: Int32Array
  to: Int32Array
  inService: Uint8Array
  routes?: Points & { offsets: Int32Array }
  /** Only a grid with devices has it. */
  equipment?: Equipment
  box: Box
  /** The positions are no places. */
  schematic: boolean
  /** The schematic is the file's own drawing, and not a computed layout. */
  isOwnDrawing?: boolean
  /** Longitudes are taken within 180° of this one, so that a grid across the 180th meridian stays whole. */
  meridian: number
  credit?: string
}

/** Lines between points. Without `inService`, all are in service. */
export type LineDrawing = Pick<Geometry, 'x' | 'y' | 'from' | 'to' | 'routes'> & { inService?: Uint8Array }

/** The x of a longitude, in the copy of the world that lies nearest to the meridian. */
export const xNear = (lon: number, meridian: number): number =>
  xOfLon(lon - 360 * Math.round((lon - meridian) / 360))

export function projectedPoints({ lon, lat }: Places, meridian: number): Points {
  const [x, y] = [sharedArray(Float64Array, lon.length), sharedArray(Float64Array, lon.length)]
  for (let i = 0; i < lon.length; i++) {
    x[i] = xNear(lon[i], meridian)
    y[i] = yOfLat(lat[i])
  }
  return { x, y }
}

/** The meridian to centre the map on: 0, or 180 if the grid is narrower as seen from there. */
function meridianOf(lon: Float64Array): number {
  const [west, east] = extent(lon)
  if (east - west <= 180) return east > 180 ? 180 : 0
  const [least, greatest] = extent(lon.map((value) => (value + 360) % 360))
  return greatest - least < east - west ? 180 : 0
}

/** A layout, scaled into a small square at the equator. */
function schematicPoints({ x, y }: SchematicLayout): Points {
  const [left, right] = extent(x)
  const [top, bottom] = extent(y)
  const unit = 0.01 / (Math.max(right - left, bottom - top) || 1)
  return { x: x.map((value) => 0.5 + unit * (value - left)), y: y.map((value) => 0.5 + unit * (value - top)) }
}

function frameOfLog(log: LogColumns): Pick<Geometry, 'box' | 'meridian'> {
  const places = placesOfLog(log)
  const meridian = meridianOf(places.lon)
  const { x, y } = projectedPoints(places, meridian)
  return { box: boxWithoutStrays(x, y), meridian }
}

/** A grid is drawn at its places if at least half its nodes have one, and otherwise as a schematic. */
export function geometryOf(grid: Grid): Geometry {
  const { from, to, inService, routes } = grid.lines
  const schematic = 2 * locatedNodes(grid).length < grid.nodes.count
  const meridian = schematic ? 0 : meridianOf(grid.nodes.lon)
  const drawing = schematic ? ownDrawing(grid) : undefined
  const { x, y } = schematic
    ? schematicPoints(drawing ?? schematicLayout(graphOf(grid), componentsOf(grid)))
    : projectedPoints(grid.nodes, meridian)
  const [left, right] = extent(x)
  const [top, bottom] = extent(y)
  const drawn =
    routes && !schematic ? { ...projectedPoints(routes, meridian), offsets: routes.offsets } : undefined
  return {
    x,
    y,
    from,
    to,
    inService,
    routes: drawn,
    equipment: equipmentOf(grid),
    box: [left, top, right, bottom],
    schematic,
    isOwnDrawing: drawing !== undefined,
    meridian,
    credit: grid.credit,
    ...(grid.log && isLogAlone(grid) && frameOfLog(grid.log)),
  }
}

/** The points of a line, as x, y, x, y…: its route if it has one, else its two ends. */
export function pathOfLine({ x, y, from, to, routes }: LineDrawing, line: number): number[] {
  if (!routes || routes.offsets[line] === routes.offsets[line + 1])
    return [x[from[line]], y[from[line]], x[to[line]], y[to[line]]]
  const path: number[] = []
  for (let point = routes.offsets[line]; point < routes.offsets[line + 1]; point++)
    path.push(routes.x[point], routes.y[point])
  return path
}

/** 1 if the line's route is drawn from its `from` end, else −1. */
export function runsForwards(network: LineDrawing, line: number): number {
  const [startX, startY] = pathOfLine(network, line)
  const away = (node: number): number => Math.hypot(network.x[node] - startX, network.y[node] - startY)
  return away(network.from[line]) <= away(network.to[line]) ? 1 : -1
}

/** About 200 m, in the unit square. */
const SITE_SIZE = 6e-6

export const isAtOneSite = ({ x, y, from, to }: LineDrawing, line: number): boolean =>
  Math.abs(x[from[line]] - x[to[line]]) + Math.abs(y[from[line]] - y[to[line]]) < SITE_SIZE

export function boxOfPath(path: ArrayLike<number>): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity]
  for (let i = 0; i < path.length; i++) {
    if (path[i] < box[i % 2]) box[i % 2] = path[i]
    if (path[i] > box[2 + (i % 2)]) box[2 + (i % 2)] = path[i]
  }
  return box
}

/** Whether a point lies inside a polygon given as x, y, x, y… */
export function isInsidePath(polygon: number[], x: number, y: number): boolean {
  let inside = false
  for (let i = 0, j = polygon.length - 2; i < polygon.length; j = i, i += 2) {
    const along = (y - polygon[i + 1]) / (polygon[j + 1] - polygon[i + 1])
    const crosses = polygon[i + 1] > y !== polygon[j + 1] > y
    if (crosses && x < polygon[i] + along * (polygon[j] - polygon[i])) inside = !inside
  }
  return inside
}
