import type { ReadContext } from '../import/read-context'
import { isLogHeader } from '../log/headers'
import { isWrittenDate } from '../times/time-reader'
import { KNOWN_NAMES, plainName, spellingsOf } from './column-names'
import { parseNumber } from './numbers'
import type { SampleRow } from './sheet'

const MOST_TITLE_ROWS = 50

export interface Heading {
  header: string[]
  headless: boolean
  /** The position, among the rows given, of the first row of data. */
  firstData: number
  /** How many of the header's names are ones that we look for. */
  knownNames: number
  /** The share of the rows of data that are as wide as the table. */
  regularShare: number
}

export const isComment = (cells: string[]): boolean => /^(#|%|\/\/)/.test(cells[0])
const filledCells = (cells: string[]): string[] => cells.filter((cell) => cell !== '')
export const holdsDate = (cells: string[]): boolean => cells.slice(0, 200).some(isWrittenDate)
const isNumber = (cell: string): boolean => !Number.isNaN(parseNumber(cell, 'point'))

const UNIT =
  /^([([].*[)\]]|[-%°]|[kmg]?(v|w|a|va|var|m|hz)|p\.?u\.?|deg(rees?)?|°[NE]|(ohms?|Ω|[nµu]f|[µu]s)(\/k?m)?|s|units?|text)$/i

/** A row of units under the header, such as `,kV,deg,deg`. */
function isUnitRow(cells: string[] = [], below: string[] = []): boolean {
  const units = filledCells(cells)
  if (units.length === 0 || !units.every((cell) => UNIT.test(cell) && !isNumber(cell))) return false
  const standsOverNumber = cells.some((cell, column) => cell.length > 1 && isNumber(below[column] ?? ''))
  return standsOverNumber || units.every((cell) => cell === '-')
}

/** What the unit under a column's name adds to that name. Only volts and units of power change how a column is read. */
function unitSuffix(cell = ''): string {
  const unit = /^\W?(V|[kMG]W)\W?$/.exec(cell)
  return unit ? ` (${unit[1]})` : ''
}

function commonest(values: number[]): number {
  const counts = new Map<number, number>()
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1)
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0
}

/** A table's first rows, and what they have in common. */
interface Opening {
  rows: string[][]
  /** The rows that are no comments. */
  body: string[][]
  /** The rows among which the header may be. */
  top: string[][]
  /** How many cells most rows have, and how many of them most rows fill. */
  usualWidth: number
  usuallyFilled: number
  /** The file is a bare list, such as one of edges, in which only known names make a header. */
  isBare: boolean
  /** The names that the caller or the user looks for, beside `KNOWN_NAMES`. */
  asked: Set<string>
  /** Its rows have dates, so it may be an outage log, whose headers are known by their words. */
  hasDates: boolean
}

function openingOf(sample: SampleRow[], { expected = [], options }: ReadContext, isBare: boolean): Opening {
  const rows = sample.map(({ cells }) => cells)
  const body = rows.filter((cells) => !isComment(cells))
  const givenTitles = (options.columns ?? []).map((role) => role.replace(/^[^=]*=/, ''))
  return {
    rows,
    body,
    top: rows.slice(0, MOST_TITLE_ROWS + rows.length - body.length),
    usualWidth: commonest(body.map((cells) => cells.length)),
    usuallyFilled: commonest(body.map((cells) => filledCells(cells).length)),
    isBare,
    hasDates: body.slice(-3).some(holdsDate),
    asked: new Set([...expected, ...givenTitles].map(plainName)),
  }
}

/** The distinct column names that we know among a row's cells. */
function knownNamesIn(cells: string[], { asked, hasDates }: Opening): string[] {
  const isKnown = (name: string): boolean => KNOWN_NAMES.has(name) || asked.has(name)
  const words = filledCells(cells.slice(0, 200)).filter((cell) => !isNumber(cell))
  const nameIn = (cell: string): string | undefined =>
    spellingsOf(cell).find(isKnown) ?? (hasDates && isLogHeader(cell) ? cell : undefined)
  return [...new Set(words.flatMap((cell) => nameIn(cell) ?? []))]
}

/** Whether the row at this position has enough known names to be the header. */
function hasHeaderNames(opening: Opening, at: number): boolean {
  const { rows, usualWidth, usuallyFilled, isBare } = opening
  const cells = rows[at]
  const names = knownNamesIn(cells, opening)
  // A row with a date is data or a title, unless it opens with known names, as a table with a column for each day does.
  const opensWithNames = cells
    .slice(0, 2)
    .every((cell) => spellingsOf(cell).some((name) => KNOWN_NAMES.has(name)))
  const isData = opening.hasDates && holdsDate(cells) && !opensWithNames
  if (names.length === 0 || isData) return false
  // Single letters are as likely to be ids as names.
  if (names.every((name) => name.length === 1) && at > 0 && rows[at - 1].length === cells.length) return false
  if (isBare && names.length < cells.length / 2) return false
  if (names.length >= 2) return cells.length >= Math.min(usualWidth, usuallyFilled)
  // One name is enough only in a table of one column.
  return usuallyFilled === 1 && usualWidth <= cells.length && filledCells(cells).length === 1
}

/** The position of the header that known names give away, or −1. Failing any other row, it may be a comment. */
function findNamedHeader(opening: Opening): number {
  const { top, isBare } = opening
  const at = top.findIndex((cells, index) => !isComment(cells) && hasHeaderNames(opening, index))
  if (at >= 0 || isBare) return at
  return top.findIndex((cells, index) => isComment(cells) && hasHeaderNames(opening, index))
}

/** The position of the first row that is no title: one as full as the others, or one that starts with two numbers. */
function findTableStart({ top, usualWidth, usuallyFilled, isBare }: Opening): number {
  const isFull = (cells: string[]): boolean => {
    if (isComment(cells)) return false
    if (isBare) return cells.length === usualWidth
    return filledCells(cells).length > usuallyFilled / 2 && cells.length >= usualWidth
  }
  const isEdge = (cells: string[]): boolean => cells.length > 1 && isNumber(cells[0]) && isNumber(cells[1])
  const at = top.findIndex((cells) => isFull(cells) || isEdge(cells))
  return Math.max(0, at)
}

/** Whether a table's first row is data. It is if it holds numbers, or ids that recur below, and no sign of a header. */
function startsWithData(opening: Opening, at: number): boolean {
  const { rows, isBare } = opening
  const first = rows[at] ?? []
  if (opening.hasDates && holdsDate(first)) return true
  const idsBelow = new Set(rows.slice(at + 1).flatMap((cells) => cells.slice(0, 2)))
  const recurs = filledCells(first.slice(0, 2)).some((cell) => idsBelow.has(cell))
  const isWordsOverNumbers = !first.some(isNumber) && idsBelow.size > 0 && [...idsBelow].every(isNumber)
  const hasKnownName = !recurs && knownNamesIn(first, opening).some((name) => name.length > 1)
  if (isWordsOverNumbers || hasKnownName) return false
  return isBare || first.some(isNumber) || recurs
}

const shareOfWidth = (rows: string[][], width: number): number =>
  rows.length ? rows.filter((cells) => cells.length === width).length / rows.length : 1

const madeUpName = (column: number): string => `Column ${column + 1}`

/** The heading of a table whose data starts at this position, without a header. */
function madeUpHeading({ rows, body, usualWidth }: Opening, firstData: number): Heading {
  const widths = rows.slice(firstData).map((cells) => (isComment(cells) ? 0 : cells.length))
  return {
    header: Array.from({ length: Math.max(0, ...widths) }, (_, column) => madeUpName(column)),
    headless: true,
    firstData,
    knownNames: 0,
    regularShare: shareOfWidth(body, usualWidth),
  }
}

/** The heading of a table whose header is at this position, perhaps over a row of units. */
function headingAt(opening: Opening, at: number): Heading {
  const { rows } = opening
  const names = rows[at] ?? []
  const units = isUnitRow(rows[at + 1], rows[at + 2]) ? rows[at + 1] : undefined
  const firstData = at + (units ? 2 : 1)
  const data = rows.slice(firstData).filter((cells) => !isComment(cells))
  return {
    header: names.map((name, column) => (name.trim() || madeUpName(column)) + unitSuffix(units?.[column])),
    headless: false,
    firstData,
    knownNames: knownNamesIn(names, opening).length,
    regularShare: shareOfWidth(data, names.length),
  }
}

/** Finds the header under any title rows, or that there is none. In a bare list, only known names make a header. */
export function findHeading(sample: SampleRow[], context: ReadContext, isBare = false): Heading {
  const opening = openingOf(sample, context, isBare)
  const named = findNamedHeader(opening)
  if (named >= 0) return headingAt(opening, named)
  const start = findTableStart(opening)
  return startsWithData(opening, start) ? madeUpHeading(opening, start) : headingAt(opening, start)
}
