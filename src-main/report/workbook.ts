import writeXlsxFile from 'write-excel-file/node'
import { cellAt, rowCount } from '../results/table'
import { rankedRows } from '../results/table-view'
import { formatNumber } from '../results/wording'
import type { Block, Report } from './model'

/** Keeps the workbook small enough to send; `--out` on a study writes its whole table. */
const MOST_ROWS = 20_000
const LONGEST_NAME = 28

const sentencesOf = (block: Block): string[] => {
  if (block.kind === 'list') return block.items
  return block.kind === 'paragraph' || block.kind === 'subheading' ? block.text.split('\n') : []
}

/** The findings on the first sheet, then a sheet for each table. Text is stored as text, never as a formula. */
export async function reportWorkbook({
  title,
  byline,
  summary,
  chapters,
  tables,
}: Report): Promise<Uint8Array> {
  const names = new Set<string>()
  const sheets = tables.map(({ name, table, grid }) => {
    let sheet = name.slice(0, LONGEST_NAME)
    for (let copy = 2; names.has(sheet); copy++) sheet = `${name.slice(0, LONGEST_NAME)} ${copy}`
    names.add(sheet)
    const rows = Array.from(rankedRows(table).subarray(0, MOST_ROWS), (row) =>
      table.columns.map((column) => {
        const cell = cellAt(column, row, grid)
        return typeof cell === 'number' && !Number.isFinite(cell) ? String(cell) : cell
      }),
    )
    const header = table.columns.map(({ title }) => ({ value: title, fontWeight: 'bold' as const }))
    const columns = table.columns.map(({ title }) => ({ width: Math.max(12, title.length + 2) }))
    const cut =
      rowCount(table) > MOST_ROWS
        ? `, the first ${formatNumber(MOST_ROWS)} of ${formatNumber(rowCount(table))} rows`
        : ''
    return {
      sheet,
      data: [header, ...rows],
      columns,
      stickyRowsCount: 1,
      about: `Sheet “${sheet}”: ${table.title}${cut}`,
    }
  })
  const findings = [
    title,
    byline,
    ...summary.flatMap(sentencesOf),
    '',
    ...sheets.map(({ about }) => about),
    '',
    ...(chapters.at(-1)?.blocks.flatMap(sentencesOf) ?? []),
  ]
  const first = {
    sheet: 'Findings',
    data: findings.map((value) => [{ value, wrap: true }]),
    columns: [{ width: 130 }],
  }
  return writeXlsxFile([first, ...sheets]).toBuffer()
}
