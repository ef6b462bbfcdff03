import type { Grid } from '../../grid/grid'
import { withFlags, type Message } from '../../messages'
import { counted } from '../../results/sentences/phrases'
import { rowCount, type Table } from '../../results/tables/table'
import { cellText, rankedRows } from '../../results/tables/table-view'
import type { Progress } from '../../task'

const ROWS_SHOWN = 10
const COLUMNS_SHOWN = 8
const CELL_WIDTH = 36
const CLEAR_LINE = '\r\x1b[K'

/** Names come from files, and must not be able to steer the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, ' ')

let progressShown = false
let lastProgress = Date.now()

export function clearProgress(): void {
  if (progressShown) process.stderr.write(CLEAR_LINE)
  progressShown = false
}

/** Warnings and errors go to standard error. */
export function say(message: string): void {
  clearProgress()
  process.stderr.write(`${printable(message)}\n`)
}

export const warn = (message: Message): void => say(`Warning: ${withFlags(message)}`)

/** One line that rewrites itself in a terminal; in a log, a line every few seconds. */
export function showProgress({ label, fraction }: Progress): void {
  if (Date.now() - lastProgress < (process.stderr.isTTY ? 200 : 5000)) return
  lastProgress = Date.now()
  const text = fraction === undefined ? `${label}…` : `${label}: ${Math.floor(100 * fraction)}%`
  if (!process.stderr.isTTY) return say(text)
  process.stderr.write(CLEAR_LINE + printable(text))
  progressShown = true
}

/** The leading rows, aligned. */
export function tableText(table: Table, grid: Grid | undefined): string {
  const rows = [...rankedRows(table).subarray(0, ROWS_SHOWN)]
  const columns = table.columns.slice(0, COLUMNS_SHOWN).map((column) => {
    const cells = [column.title, ...rows.map((row) => cellText(column, row, grid))].map((cell) =>
      (cell.length > CELL_WIDTH ? `${cell.slice(0, CELL_WIDTH - 1)}…` : cell).replaceAll('\n', ' '),
    )
    const width = Math.max(...cells.map((cell) => cell.length))
    return cells.map((cell) => (column.kind === 'number' ? cell.padStart(width) : cell.padEnd(width)))
  })
  const lines = columns[0].map((_, line) => `  ${columns.map((cells) => cells[line]).join('  ')}`.trimEnd())
  const more = rowCount(table) - rows.length
  if (more > 0) lines.push(`  … and ${counted(more, 'more row')} (--out FILE.csv --table ${table.id})`)
  return [table.title, ...lines].join('\n')
}
