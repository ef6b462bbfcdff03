// Small side tables, a row at a time, for readers that check each row.
import { InputError, type Location } from '../../errors'
import { textAt, type TextColumn } from '../../grid/columns/text-column'
import { formatNumber } from '../../results/sentences/phrases'
import { findColumn } from './column-names'
import type { ColumnRequest, NumberColumn } from './columns'
import type { Sheet } from './sheet'

const MOST_ROWS = 2_000_000

type Names<Key extends string> = Record<Key, readonly string[]>

/** An empty cell, like a missing column, is undefined. `index` is the row's position in the table. */
export type TableRow<Text extends string, Numeric extends string> = Partial<Record<Text, string>> &
  Partial<Record<Numeric, number>> & { where: Location; index: number }

interface RowSettings {
  /** Keeps the rows in which all these columns are empty. */
  keepEmpty?: boolean
  /** May refuse the table for its number of rows, before any row is looked at. */
  checkCount?(count: number): void
}

/** The rows of a table as objects. `texts` and `numbers` give each key's possible headers. A number must be finite. */
export async function tableRows<Text extends string, Numeric extends string>(
  sheet: Sheet,
  texts: Names<Text>,
  numbers: Names<Numeric>,
  { keepEmpty = false, checkCount }: RowSettings = {},
): Promise<TableRow<Text, Numeric>[]> {
  const requests = (names: Names<string>, kind: 'text' | 'number'): [string, ColumnRequest][] =>
    Object.entries(names)
      .map(([key, spellings]): [string, ColumnRequest] => [
        key,
        { column: findColumn(sheet.header, spellings), kind },
      ])
      .filter(([, { column }]) => column >= 0)
  const wanted = [...requests(texts, 'text'), ...requests(numbers, 'number')]
  const { count, row, columns } = await sheet.read(Object.fromEntries(wanted))
  const file = sheet.name
  checkCount?.(count)
  if (count > MOST_ROWS)
    throw new InputError(
      `There are more than ${formatNumber(MOST_ROWS)} rows, which is the limit.`,
      'Split the table.',
      { file, code: 'past-limit' },
    )
  const rows: TableRow<Text, Numeric>[] = []
  for (let index = 0; index < count; index++) {
    const where = { file, row: row[index] || undefined }
    const cells: Record<string, string | number> = {}
    for (const [key, { column, kind }] of wanted) {
      if (kind === 'text') {
        const text = textAt(columns[key] as TextColumn, index).trim()
        if (text) cells[key] = text.normalize()
        continue
      }
      const { values, firstUnreadable } = columns[key] as NumberColumn
      const unreadable = firstUnreadable?.index === index ? firstUnreadable.text : undefined
      if (unreadable !== undefined || Math.abs(values[index]) === Infinity)
        throw new InputError(
          `“${unreadable ?? values[index]}” under ${sheet.header[column]} is not a number.`,
          'Correct the cell, or empty it.',
          { ...where, field: sheet.header[column] },
        )
      if (!Number.isNaN(values[index])) cells[key] = values[index]
    }
    if (keepEmpty || Object.keys(cells).length > 0)
      rows.push({ ...cells, where, index } as TableRow<Text, Numeric>)
  }
  return rows
}
