import { sharedStart, withRoom } from '../../grid/columns/text-builder'

/** One shape a row: row i has parts `rows[i]..rows[i + 1]`, and part p has points `parts[p]..parts[p + 1]`. */
export interface Shapes {
  kind: 'points' | 'lines'
  rows: Int32Array
  parts: Int32Array
  x: Float64Array
  y: Float64Array
}

export class ShapeBuilder {
  private rows = new Int32Array(16)
  private parts = new Int32Array(16)
  private x = new Float64Array(16)
  private y = new Float64Array(16)
  private rowCount = 0
  private partCount = 0
  private pointCount = 0

  constructor(readonly kind: Shapes['kind']) {}

  addPoint(x: number, y: number): void {
    this.x = withRoom(this.x, this.pointCount + 1)
    this.y = withRoom(this.y, this.pointCount + 1)
    this.x[this.pointCount] = x
    this.y[this.pointCount++] = y
  }

  /** Ends the current part, unless it has no points. */
  endPart(): void {
    if (this.pointCount === this.parts[this.partCount]) return
    this.parts = withRoom(this.parts, this.partCount + 2)
    this.parts[++this.partCount] = this.pointCount
  }

  /** A row from parts that are each x, y, x, y… */
  addRow(parts: ArrayLike<number>[]): void {
    for (const part of parts) {
      for (let at = 0; at < part.length; at += 2) this.addPoint(part[at], part[at + 1])
      this.endPart()
    }
    this.endRow()
  }

  endRow(): void {
    this.endPart()
    this.rows = withRoom(this.rows, this.rowCount + 2)
    this.rows[++this.rowCount] = this.partCount
  }

  finish(): Shapes {
    return {
      kind: this.kind,
      rows: sharedStart(this.rows, this.rowCount + 1),
      parts: sharedStart(this.parts, this.partCount + 1),
      x: sharedStart(this.x, this.pointCount),
      y: sharedStart(this.y, this.pointCount),
    }
  }
}

/** The shapes of these rows. */
export function pickShapes({ kind, rows, parts, x, y }: Shapes, picked: Int32Array): Shapes {
  const shapes = new ShapeBuilder(kind)
  for (const row of picked) {
    for (let part = rows[row]; part < rows[row + 1]; part++) {
      for (let point = parts[part]; point < parts[part + 1]; point++) shapes.addPoint(x[point], y[point])
      shapes.endPart()
    }
    shapes.endRow()
  }
  return shapes.finish()
}

/** A line a row between two points; a row that lacks a coordinate has no shape. */
export function straightLines(
  x1: Float64Array,
  y1: Float64Array,
  x2: Float64Array,
  y2: Float64Array,
): Shapes {
  const shapes = new ShapeBuilder('lines')
  for (let row = 0; row < x1.length; row++) {
    if (Number.isFinite(x1[row] + y1[row] + x2[row] + y2[row])) {
      shapes.addPoint(x1[row], y1[row])
      shapes.addPoint(x2[row], y2[row])
    }
    shapes.endRow()
  }
  return shapes.finish()
}

/** One place a row: its point, or the centre of its first outline; NaN where it has no shape. */
export function centresOf({ rows, parts, x, y }: Shapes): [Float64Array, Float64Array] {
  const centres = (values: Float64Array): Float64Array =>
    Float64Array.from(rows.subarray(1), (next, row) => {
      if (rows[row] === next) return NaN
      const start = parts[rows[row]]
      let end = parts[rows[row] + 1]
      const repeatsFirstPoint = end - start > 1 && x[start] === x[end - 1] && y[start] === y[end - 1]
      if (repeatsFirstPoint) end--
      // An outline in degrees may lie across the 180th meridian; `toPlaces` brings its centre back within ±180°.
      const isAtMeridian = values === x && Math.abs(x[start]) > 179 && Math.abs(x[start]) <= 180
      let sum = 0
      for (let point = start; point < end; point++)
        sum += values[point] + (isAtMeridian && x[point] * x[start] < 0 ? 360 * Math.sign(x[start]) : 0)
      return sum / (end - start)
    })
  return [centres(x), centres(y)]
}
