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

  add(properties: [string, string][], drawing: FeatureGeometry | undefined, line: number): void {
    // Without geometry, a feature is a line if it names two ends, or stands among lines.
    const amongLines = this.tables.points.rows.count === 0 && this.tables.lines.rows.count > 0
    const kind =
      drawing?.kind ?? (amongLines || findEndColumns(properties.map(([name]) => name)) ? 'lines' : 'points')
    const { rows, shapes } = this.tables[kind]
    rows.addRow(line)
    for (const [name, value] of properties) rows.set(name, value)
    shapes.addRow(drawing?.parts ?? [])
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
