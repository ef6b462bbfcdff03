import { InputError } from '../../errors'
import { idAt } from '../../grid/columns/id-index'
import type { Grid } from '../../grid/grid'
import { findNodes } from '../../grid/lookup'
import type { Message } from '../../messages'
import { listed } from '../../results/sentences/phrases'
import type { Compute } from '../../task'
import { openInputs, readContent } from '../import/open-inputs'
import type { ReadContext } from '../import/read-context'
import type { ReadOptions } from '../import/read-options'
import { findColumn } from '../table/column-names'
import type { NumberColumn } from '../table/columns'
import type { Sheet } from '../table/sheet'

export interface TableSettings {
  options?: ReadOptions
  compute?: Compute
  warn?(message: Message): void
}

/** The context for reading a side table, whose findings go to `warn`. */
export const contextFor = (
  { options = {}, compute, warn }: TableSettings,
  expected: string[],
): ReadContext => ({ options, compute, expected, report: ({ message }) => warn?.(message) })

/** Every table of a file, in any format. */
export async function sheetsIn(path: string, context: ReadContext): Promise<Sheet[]> {
  const sheets: Sheet[] = []
  for await (const file of openInputs([path])) {
    const content = await readContent(file, context)
    if ('sheets' in content) sheets.push(...content.sheets)
  }
  return sheets
}

/**
 * Opens a table that is not part of a grid, however it was saved. `expected` names the columns that it may have, which
 * tell its header from its title rows and choose among a workbook's sheets.
 */
export async function openTable(
  path: string,
  expected: string[],
  settings: TableSettings = {},
): Promise<Sheet> {
  const all = await sheetsIn(path, contextFor(settings, expected))
  const sheets = all.filter(({ header }) => header.length > 0)
  if (sheets.length === 0)
    throw new InputError(
      'The file is empty, or holds no table.',
      `Give a table with columns such as ${listed(expected.slice(0, 3))}.`,
      { file: path },
    )
  const matches = ({ header }: Sheet): number =>
    expected.filter((name) => findColumn(header, [name]) >= 0).length
  return sheets.reduce((best, sheet) => (matches(sheet) > matches(best) ? sheet : best))
}

/** The position of the first of these columns that the table has. */
export function requireColumn({ name, header }: Sheet, names: string[]): number {
  const column = findColumn(header, names)
  if (column >= 0) return column
  throw new InputError(
    `There is no “${names[0]}” column among ${listed(header, 12)}.`,
    'Add it, or correct the header.',
    { file: name, field: names[0], code: 'missing-column' },
  )
}

/** The column's values, once every cell is known to hold a finite number. `row` comes from `Sheet.read`. */
export function requireNumbers(
  sheet: Sheet,
  title: string,
  { values, firstUnreadable }: NumberColumn,
  row: Int32Array,
): Float64Array {
  let index = 0
  while (index < values.length && Number.isFinite(values[index])) index++
  if (index === values.length) return values
  throw new InputError(
    firstUnreadable?.index === index
      ? `“${firstUnreadable.text}” under ${title} is not a number.`
      : `There is no number under ${title}.`,
    'Correct the cell, or remove the row.',
    { file: sheet.name, row: row[index] || undefined, field: title },
  )
}

const NODE_NAMES = ['node', 'node_id', 'bus', 'bus_id', 'id']

/** The nodes that a table lists in its `node` column, a row at a time. */
export async function readNodeRows(path: string, grid: Grid, settings?: TableSettings): Promise<Int32Array> {
  const sheet = await openTable(path, NODE_NAMES, settings)
  const column = sheet.headless && sheet.header.length === 1 ? 0 : requireColumn(sheet, NODE_NAMES)
  const { row, columns } = await sheet.read({ id: { column, kind: 'id' } })
  const nodes = findNodes(grid, columns.id)
  const unknown = nodes.findIndex((node, index) => node < 0 && idAt(columns.id, index) !== '')
  if (unknown >= 0)
    throw new InputError(
      `“${idAt(columns.id, unknown)}” is no node of this grid.`,
      'Use ids from the node table.',
      { file: sheet.name, row: row[unknown] || undefined, code: 'unknown-id' },
    )
  return nodes.filter((node) => node >= 0)
}

/** The same, each once. */
export const readNodeList = async (path: string, grid: Grid, settings?: TableSettings): Promise<Int32Array> =>
  Int32Array.from(new Set(await readNodeRows(path, grid, settings)))
