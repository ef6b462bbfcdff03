import { isObject, numberIn, type JsonObject } from '../text/json'
import type { FeatureGeometry } from './feature-sheets'

/** How many lists deep each geometry keeps its positions. */
const DEPTHS = new Map<unknown, number>(
  Object.entries({ Point: 0, MultiPoint: 1, LineString: 1, MultiLineString: 2, Polygon: 2, MultiPolygon: 3 }),
)

export const isGeometry = ({ type }: JsonObject): boolean => DEPTHS.has(type) || type === 'GeometryCollection'

/** x, y, x, y…, or undefined unless each position is two numbers. */
function flatPositions(positions: unknown): number[] | undefined {
  if (!Array.isArray(positions)) return undefined
  const flat: number[] = []
  for (const position of positions) {
    if (!Array.isArray(position)) return undefined
    const x = numberIn(position[0])
    const y = numberIn(position[1])
    if (!Number.isFinite(x + y)) return undefined
    flat.push(x, y)
  }
  return flat
}

/** The lists of positions in coordinates that nest this deep. */
function positionLists(coordinates: unknown[], depth: number): unknown[] {
  if (depth === 0) return [[coordinates]]
  return depth === 1 ? [coordinates] : coordinates.flat(depth - 2)
}

/** A collection counts as all its lines, or as its first member if it has no line. */
function geometryOfCollection(geometries: unknown[]): FeatureGeometry | 'unreadable' | undefined {
  const members = geometries.flatMap((member) => geometryOfJson(member) ?? [])
  const readable = members.filter((member) => member !== 'unreadable')
  if (readable.length < members.length) return 'unreadable'
  const lines = readable.filter(({ kind }) => kind === 'lines')
  return lines.length ? { kind: 'lines', parts: lines.flatMap(({ parts }) => parts) } : readable[0]
}

/** Reads a GeoJSON geometry. Undefined for one that is null or empty. */
export function geometryOfJson(geometry: unknown): FeatureGeometry | 'unreadable' | undefined {
  if (!isObject(geometry)) return undefined
  const { type, coordinates, geometries } = geometry
  if (Array.isArray(geometries)) return geometryOfCollection(geometries)
  const depth = DEPTHS.get(type)
  if (depth === undefined) return 'unreadable'
  if (coordinates === null || (Array.isArray(coordinates) && coordinates.length === 0)) return undefined
  if (!Array.isArray(coordinates)) return 'unreadable'
  const parts = positionLists(coordinates, depth).map(flatPositions)
  if (!parts.every((part) => part !== undefined)) return 'unreadable'
  return { kind: String(type).endsWith('LineString') ? 'lines' : 'points', parts }
}
