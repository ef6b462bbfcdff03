import { InputError } from '../../errors'
import { sharedStart, TextBuilder, withRoom } from '../../grid/columns/text-builder'
import { textAt } from '../../grid/columns/text-column'
import { LIMITS } from '../limits'
import { convertColumn } from './columns'
import type { DecimalMark } from './numbers'
import { refuseDoubt, requestsIn, type Rows, type Sheet, type Wanted } from './sheet'

const SAMPLE_ROWS = 50

/** Gathers the records of a format that is not delimited text into a sheet. */
export class SheetBuilder {
  count = 0
  private readonly header: string[] = []
  private readonly columns: TextBuilder[] = []
  private readonly byName = new Map<string, number>()
  private row = new Int32Array(64)

  /** The `leading` columns are set by position, and never clash with a column of the same name in the file. */
  constructor(
    readonly name: string,
    leading: string[] = [],
  ) {
    for (const title of leading) this.addColumn(title)
  }

  private addColumn(title: string): number {
    if (this.header.length === LIMITS.columns)
      throw new InputError(
        `There are more than ${LIMITS.columns} columns, which is the limit.`,
        'Remove some.',
        { file: this.name },
      )
    this.header.push(title)
    this.columns.push(new TextBuilder())
    return this.columns.length - 1
  }

  /** The position of the column of this name, which is added if it is new. */
  private columnNamed(name: string): number {
    if (!this.byName.has(name)) this.byName.set(name, this.addColumn(name))
    return this.byName.get(name) as number
  }

  /** Starts the next row. `line` is where it stands in the file, if that is known. */
  addRow(line = 0): void {
    this.row = withRoom(this.row, this.count + 1)
    this.row[this.count++] = line
  }

  /** Fills a cell of the current row. The first value given stays. */
  set(column: string | number, text: string): void {
    const position = typeof column === 'string' ? this.columnNamed(column) : column
    const cells = this.columns[position]
    if (cells.count === this.count) return
    cells.padTo(this.count - 1)
    cells.add(text)
  }

  /** Drops the column that was added by this name, if there is one. Nothing may be set afterwards. */
  drop(name: string): void {
    const column = this.byName.get(name)
    if (column === undefined) return
    this.header.splice(column, 1)
    this.columns.splice(column, 1)
  }

  finish(more: Partial<Sheet> = {}, renumber?: (row: number) => number): Sheet {
    const { name, header, count } = this
    const row = sharedStart(renumber ? this.row.subarray(0, count).map(renumber) : this.row, count)
    for (const cells of this.columns) cells.padTo(count)
    const columns = this.columns.map((cells) => cells.finish())
    const marks = header.map((_, column): DecimalMark => more.marks?.[column] ?? 'likely-point')
    return {
      name,
      header,
      sample: Array.from(row.subarray(0, SAMPLE_ROWS), (line, index) => ({
        row: line,
        cells: columns.map((cells) => textAt(cells, index)),
      })),
      async read<Requests extends Wanted>(wanted: Requests) {
        const read = Object.fromEntries(
          requestsIn(wanted).map(([key, { column, kind }]) => [
            key,
            convertColumn(columns[column], kind, marks[column]),
          ]),
        )
        refuseDoubt(read, name, (index) => row[index])
        return { count, row, columns: read } as Rows<Requests>
      },
      ...more,
      marks,
    }
  }
}
