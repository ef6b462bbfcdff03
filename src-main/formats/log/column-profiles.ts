// What a column seems to hold, from its header and its first cells.
import { meansMissing, parseNumber } from '../table/numbers'
import type { Sheet } from '../table/sheet'
import { midnightOf } from '../times/settle-times'
import { HAS_DATE, readTime } from '../times/time-reader'
import { wording, WORDS } from './headers'

export interface ColumnProfile {
  column: number
  /** The header's `wording`. */
  text: string
  /** Those that are not empty. */
  cells: string[]
  isNumeric: boolean
  /** `moments` have a date and a time of day. */
  times?: 'moments' | 'dates' | 'times of day'
}

const isNumber = (cell: string): boolean => !Number.isNaN(parseNumber(cell, 'point'))

/** Words such as "still out" may stand in any number of a column's cells, so only those with digits are judged. */
function timesIn(cells: string[], text: string, isNumeric: boolean): ColumnProfile['times'] {
  // A whole number is more often an id, so it is a time only if the header says so.
  const isNamed = WORDS.time.test(text) || WORDS.outage.test(text)
  if (isNumeric && !isNamed && !cells.some((cell) => /^\d{5}[.,]\d{3,}$/.test(cell))) return undefined
  if (isNumeric && WORDS.identifier.test(text)) return undefined
  const withDigits = cells.filter((cell) => /\p{N}/u.test(cell))
  const times = withDigits.map(readTime).filter(({ form }) => form !== 0)
  if (times.length === 0 || times.length < withDigits.length / 2) return undefined
  const dated = times.filter(({ form }) => form & HAS_DATE)
  if (dated.length < times.length / 2) return isNumeric && !WORDS.time.test(text) ? undefined : 'times of day'
  return dated.some(({ clock }) => clock !== midnightOf(clock)) ? 'moments' : 'dates'
}

export function profilesOf({ header, sample, headless }: Sheet): ColumnProfile[] {
  return header.map((title, column) => {
    const text = headless ? '' : wording(title)
    const cells = sample.map(({ cells }) => cells[column] ?? '').filter((cell) => !meansMissing(cell))
    const isNumeric = cells.filter(isNumber).length > cells.length / 2
    return { column, text, cells, isNumeric, times: timesIn(cells, text, isNumeric) }
  })
}
