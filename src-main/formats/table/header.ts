import type { ReadContext } from '../import/read-context'
import { KNOWN_NAMES, plainName, spellingsOf } from './column-names'
import { parseNumber } from './numbers'
import type { SampleRow } from './sheet'

const MOST_TITLE_ROWS = 50

export interface Heading {
  header: string[]
  headless: boolean
  /** The position, among the rows given, of the first row of data. */
  firstData: number
  /** How many of its names are known, and the share of rows that are as wide as it. */
  known: number
  regular: number
}

export const isComment = (cells: string[]): boolean => /^(#|%|\/\/)/.test(cells[0])
const filled = (cells: string[]): string[] => cells.filter((cell) => cell !== '')
const isNumber = (cell: string): boolean => !Number.isNaN(parseNumber(cell, 'point'))

const UNIT =
  /^([([].*[)\]]|[-%°]|[kmg]?(v|w|a|va|var|m|hz)|p\.?u\.?|deg(rees?)?|°[NE]|(ohms?|Ω|[nµu]f|[µu]s)(\/k?m)?|s|units?|text)$/i

/** A row of units under the header, such as `,kV,deg,deg`. */
const isUnitRow = (cells: string[] = [], below: string[] = []): boolean =>
  filled(cells).every((cell) => UNIT.test(cell) && !isNumber(cell)) &&
  (filled(cells).every((cell) => cell === '-') ||
    cells.some((cell, column) => cell.length > 1 && isNumber(below[column] ?? ''))) &&
  filled(cells).length > 0

function commonest(values: number[]): number {
  const counts = new Map<number, number>()
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1)
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0
}

/** Finds the header under any title rows, or that there is none. In a `bare` list, only known names make a header. */
export function findHeading(
  sample: SampleRow[],
  { expected = [], options }: ReadContext,
  bare = false,
): Heading {
  const rows = sample.map(({ cells }) => cells)
  const asked = new Set(
    [...expected, ...(options.columns ?? []).map((role) => role.replace(/^[^=]*=/, ''))].map(plainName),
  )
  const knownIn = (cells: string[]): string[] => [
    ...new Set(
      filled(cells.slice(0, 200))
        .filter((cell) => !isNumber(cell))
        .flatMap((cell) => spellingsOf(cell).find((name) => KNOWN_NAMES.has(name) || asked.has(name)) ?? []),
    ),
  ]
  const body = rows.filter((cells) => !isComment(cells))
  const width = commonest(body.map((cells) => cells.length))
  const usuallyFilled = commonest(body.map((cells) => filled(cells).length))
  const top = rows.slice(0, MOST_TITLE_ROWS + rows.length - body.length)

  const isNamed = (cells: string[], at: number): boolean => {
    const names = knownIn(cells)
    if (names.length === 0) return false
    // Single letters are as likely to be ids as names.
    if (names.every((name) => name.length === 1) && at > 0 && rows[at - 1].length === cells.length)
      return false
    if (bare && names.length < cells.length / 2) return false
    return names.length >= 2
      ? cells.length >= Math.min(width, usuallyFilled)
      : usuallyFilled === 1 && width <= cells.length && filled(cells).length === 1
  }
  let at = top.findIndex((cells, index) => !isComment(cells) && isNamed(cells, index))
  if (at < 0 && !bare) at = top.findIndex((cells, index) => isComment(cells) && isNamed(cells, index))
  let headless = false
  if (at < 0) {
    const isFull = (cells: string[]): boolean =>
      !isComment(cells) &&
      (bare ? cells.length === width : filled(cells).length > usuallyFilled / 2 && cells.length >= width)
    const isEdge = (cells: string[]): boolean => cells.length > 1 && isNumber(cells[0]) && isNumber(cells[1])
    at = Math.max(
      0,
      top.findIndex((cells) => isFull(cells) || isEdge(cells)),
    )
    const first = rows[at] ?? []
    const below = new Set(rows.slice(at + 1).flatMap((cells) => cells.slice(0, 2)))
    const recurs = filled(first.slice(0, 2)).some((cell) => below.has(cell))
    const wordsOverNumbers = !first.some(isNumber) && below.size > 0 && [...below].every(isNumber)
    const named = wordsOverNumbers || knownIn(first).some((name) => name.length > 1 && !recurs)
    headless = !named && (bare || first.some(isNumber) || recurs)
  }
  const units = !headless && isUnitRow(rows[at + 1], rows[at + 2]) ? rows[at + 1] : undefined
  const firstData = headless ? at : at + (units ? 2 : 1)
  const unitOf = (column: number): string => {
    const unit = /^\W?(V|[kMG]W)\W?$/.exec(units?.[column] ?? '')
    return unit ? ` (${unit[1]})` : ''
  }
  const data = headless ? body : rows.slice(firstData).filter((cells) => !isComment(cells))
  const names = headless
    ? Array<string>(
        Math.max(0, ...rows.slice(at).map((cells) => (isComment(cells) ? 0 : cells.length))),
      ).fill('')
    : (rows[at] ?? [])
  const expectedWidth = headless ? width : names.length
  return {
    header: names.map((name, column) => (name.trim() || `Column ${column + 1}`) + unitOf(column)),
    headless,
    firstData,
    known: headless ? 0 : knownIn(names).length,
    regular: data.length ? data.filter((cells) => cells.length === expectedWidth).length / data.length : 1,
  }
}
