import type { FrameRow } from '../table/frame-rows'
import { isObject } from '../text/json'
import { pythonData } from './net'

/** The points of a bus or a line, as x, y, x, y… They come from version 3's GeoJSON, or from a row of version 2's geodata. */
export function coordinatesOf(row: FrameRow): number[] {
  const cell = row.cell('geo') ?? (row.cell('x') === undefined ? row.cell('coords') : undefined)
  // Python prints a list of tuples with round brackets, and a workbook quotes its GeoJSON once more.
  const json =
    typeof cell === 'string' ? cell.replaceAll('(', '[').replaceAll(')', ']').replaceAll("'", '"') : cell
  const shape = pythonData(json, row.frame.file)
  const points: unknown = isObject(shape) ? shape.coordinates : shape
  if (Array.isArray(points)) {
    const pairs = Array.isArray(points[0]) ? points.filter(Array.isArray) : [points]
    const values = pairs.flatMap((pair: unknown[]) => [pair[0], pair[1]])
    return values.every(Number.isFinite) ? (values as number[]) : []
  }
  if (row.cell('x') !== undefined) return [row.number('x'), row.number('y', NaN)]
  // A workbook of version 2 has two columns for each point of a route.
  const route: number[] = []
  for (let at = 0; row.cell(`x${at}`) !== undefined; at++)
    route.push(row.number(`x${at}`), row.number(`y${at}`))
  return route
}
