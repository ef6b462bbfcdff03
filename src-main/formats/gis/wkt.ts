import { InputError } from '../../errors'
import { textAt, textCount, type TextColumn } from '../../grid/text-column'
import { option, phrase } from '../../messages'
import { ShapeBuilder, type Shapes } from './shapes'

const OPENING = /^(?:SRID=(\d+);)?\s*(?:MULTI)?(?:POINT|LINESTRING|POLYGON)\s*(?:ZM|Z|M)?\s*(?=\(|EMPTY)/i

/** A column of well-known text as shapes, with the coordinate system that its SRID names. */
export function parseWkt(
  column: TextColumn,
  kind: Shapes['kind'],
  file: string,
  lines: Int32Array,
): { shapes: Shapes; crs?: string } {
  const shapes = new ShapeBuilder(kind)
  let crs: string | undefined
  for (let row = 0; row < textCount(column); row++) {
    const text = textAt(column, row).trim()
    const refuse = (): InputError =>
      new InputError(
        `The geometry “${text.slice(0, 50)}” is not well-known text, or is cut short.`,
        phrase`Correct it, or leave the column out with ${option('columns', 'geometry=none')}.`,
        { file, row: lines[row] || undefined },
      )
    const opening = OPENING.exec(text)
    if (text && !(opening && /(\)|EMPTY)$/i.test(text))) throw refuse()
    if (Number(opening?.[1]) > 0) crs ??= `EPSG:${opening?.[1]}`
    for (const [, part] of text.matchAll(/\(([^()]+)\)/g)) {
      for (const point of part.split(',')) {
        const [x, y] = point.trim().split(/\s+/).map(Number)
        if (!Number.isFinite(x + y)) throw refuse()
        shapes.addPoint(x, y)
      }
      shapes.endPart()
    }
    shapes.endRow()
  }
  return { shapes: shapes.finish(), crs }
}
