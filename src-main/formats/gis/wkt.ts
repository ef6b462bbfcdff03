// Geometry in a table's cells. betterknown builds an array for each point, and wants to project by an SRID itself; this
// fills the columns, and leaves the projection to the one place that does it.
import { textAt, textCount, type TextColumn } from '../../grid/columns/text-column'
import { option, phrase } from '../../messages'
import type { BadRow } from '../import/bad-rows'
import { geometryOfJson } from './geojson-geometry'
import { ShapeBuilder, type Shapes } from './shapes'

const OPENING = /^(?:SRID=(\d+);)?\s*(?:MULTI)?(?:POINT|LINESTRING|POLYGON)\s*(?:ZM|Z|M)?\s*(?=\(|EMPTY)/i

/** Each part as x, y, x, y…, or undefined if the text is cut short or has a point that is not two numbers. */
function wktParts(text: string): number[][] | undefined {
  if (!/(\)|EMPTY)$/i.test(text)) return undefined
  const parts: number[][] = []
  for (const [, points] of text.matchAll(/\(([^()]+)\)/g)) {
    const part: number[] = []
    for (const point of points.split(',')) {
      const [x, y] = point.trim().split(/\s+/).map(Number)
      if (!Number.isFinite(x + y)) return undefined
      part.push(x, y)
    }
    parts.push(part)
  }
  return parts
}

/** pandapower writes a GeoJSON geometry, in a workbook as a JSON string that holds it. */
function jsonParts(text: string): ArrayLike<number>[] | undefined {
  if (text === '') return []
  try {
    const value: unknown = JSON.parse(text)
    const geometry = geometryOfJson(typeof value === 'string' ? JSON.parse(value) : value)
    return geometry === 'unreadable' ? undefined : (geometry?.parts ?? [])
  } catch {
    return undefined
  }
}

/** A column of well-known text or GeoJSON geometries as shapes, with the coordinate system that an SRID names. */
export function parseWkt(
  column: TextColumn,
  kind: Shapes['kind'],
  refuse: (index: number, fault: Pick<BadRow, 'cause' | 'remedy'>) => void,
): { shapes: Shapes; crs?: string } {
  const shapes = new ShapeBuilder(kind)
  let crs: string | undefined
  for (let row = 0; row < textCount(column); row++) {
    const text = textAt(column, row).trim()
    const opening = OPENING.exec(text)
    if (Number(opening?.[1]) > 0) crs ??= `EPSG:${opening?.[1]}`
    const parts = opening ? wktParts(text) : jsonParts(text)
    shapes.addRow(parts ?? [])
    if (!parts)
      refuse(row, {
        cause: `The geometry “${text.slice(0, 50)}” is not well-known text, or is cut short.`,
        remedy: phrase`Correct it, or leave the column out with ${option('columns', 'geometry=none')}.`,
      })
  }
  return { shapes: shapes.finish(), crs }
}
