import { xlsxChunks } from '../../formats/xlsx/write-xlsx'
import type { Grid } from '../../grid/grid'
import { nodeLabel } from '../../grid/lookup'
import { formatNumber } from '../../results/sentences/phrases'
import { cellAt, rowCount, type Column, type Table } from '../../results/tables/table'
import { rankedRows } from '../../results/tables/table-view'
import type { Block, Report } from '../model'

/** Keeps the workbook small enough to send; `--out` on a study writes its whole table. */
const MOST_ROWS = 20_000
const LONGEST_NAME = 24

const sentencesOf = (block: Block): string[] => {
  if (block.kind === 'list') return block.items
  if (block.kind === 'tiles') return block.tiles.map(({ label, value }) => `${label}: ${value}`)
  return block.kind === 'paragraph' || block.kind === 'subheading' ? block.text.split('\n') : []
}

/** The leading rows under their titles, with nodes as ids and names, so that the sheet needs no grid. */
function sheetOf(id: string, table: Table, grid: Grid | undefined): Table {
  const rows = [...rankedRows(table).subarray(0, MOST_ROWS)]
  const columns = table.columns.flatMap((column): Column | Column[] => {
    const cells = rows.map((row) => cellAt(column, row, grid))
    const names = { key: column.title, title: column.title }
    if (column.kind === 'number' || column.kind === 'line')
      return { ...names, kind: 'number', values: cells.map((cell) => Number(cell ?? NaN)) }
    const text: Column = { ...names, kind: 'text', values: cells.map((cell) => String(cell ?? '')) }
    if (column.kind !== 'node' || !grid?.nodes.name) return text
    const values = rows.map((row) => (column.values[row] < 0 ? '' : nodeLabel(grid, column.values[row])))
    return [text, { key: 'Name', title: 'Name', kind: 'text', values }]
  })
  const cut =
    rowCount(table) > MOST_ROWS
      ? `, the first ${formatNumber(MOST_ROWS)} of ${formatNumber(rowCount(table))} rows`
      : ''
  return { id, title: table.title + cut, columns }
}

/** The findings on the first sheet, then a sheet for each table. */
export function reportWorkbook({ title, byline, summary, annex, tables }: Report): Uint8Array {
  const sheets = tables.map(({ name, table, grid }, i) =>
    sheetOf(`${i + 1} ${name.slice(0, LONGEST_NAME)}`, table, grid),
  )
  const contents = sheets.map(({ id, title }) => `Sheet “${id}”: ${title}`)
  const appendix = annex.at(-1)
  const values = [
    byline,
    ...summary.flatMap(sentencesOf),
    '',
    ...contents,
    '',
    ...(appendix?.blocks.flatMap(sentencesOf) ?? []),
  ]
  const findings: Table = { id: 'Findings', title, columns: [{ key: title, title, kind: 'text', values }] }
  return Buffer.concat([...xlsxChunks([findings, ...sheets], undefined)])
}
