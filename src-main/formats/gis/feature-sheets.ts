import { findEndColumns } from '../table/column-names'
import { SheetBuilder } from '../table/memory-sheet'
import type { Sheet } from '../table/sheet'
import { ShapeBuilder, type Shapes } from './shapes'

/** A feature's geometry: each part is x, y, x, y… An area counts as a point, at its centre. */
export interface FeatureGeometry {
  kind: Shapes['kind']
  parts: ArrayLike<number>[]
}

/** Sorts the features of a GIS file into a table of points and one of lines. */
export class FeatureSheets {
  private readonly tables

  constructor(private readonly file: string) {
    const table = (kind: Shapes['kind']): { rows: SheetBuilder; shapes: ShapeBuilder } => ({
      rows: new SheetBuilder(`${file}[${kind}]`),
      shapes: new ShapeBuilder(kind),
    })
    this.tables = { points: table('points'), lines: table('lines') }
  }

  /** Without geometry, a feature is a line if it names two ends, or stands among lines. */
  private kindWithoutGeometry(properties: [string, string][]): Shapes['kind'] {
    const { points, lines } = this.tables
    if (points.rows.count === 0 && lines.rows.count > 0) return 'lines'
    return findEndColumns(properties.map(([name]) => name)) ? 'lines' : 'points'
  }

  add(properties: [string, string][], geometry: FeatureGeometry | undefined, line: number): void {
    const { rows, shapes } = this.tables[geometry?.kind ?? this.kindWithoutGeometry(properties)]
    rows.addRow(line)
    for (const [name, value] of properties) rows.set(name, value)
    shapes.addRow(geometry?.parts ?? [])
  }

  /** `renumber` changes the numbers that the rows were added with. */
  finish(
    more: Pick<Sheet, 'crs' | 'synthetic' | 'countsFeatures'> = {},
    renumber?: (row: number) => number,
  ): { sheets: Sheet[] } {
    const filled = Object.values(this.tables).filter(({ rows }) => rows.count > 0)
    const name = filled.length === 1 && { name: this.file }
    return {
      sheets: filled.map(({ rows, shapes }) =>
        rows.finish({ ...more, ...name, shapes: shapes.finish() }, renumber),
      ),
    }
  }
}
