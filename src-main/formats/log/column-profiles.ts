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

const areNumbers = (cells: string[]): boolean =>
  cells.filter((cell) => !Number.isNaN(parseNumber(cell, 'point'))).length > cells.length / 2

const SERIAL = /^\d{5}[.,]\d{3,}$/
const LONG_NUMBER = /^\d{9,}/

/** A number is more often an id than a time, so its header or its form must speak for it. */
function mayBeTimes(numbers: string[], text: string, isLikeLog: boolean): boolean {
  if (WORDS.identifier.test(text)) return false
  if (WORDS.time.test(text) || WORDS.outage.test(text)) return true
  return numbers.some((cell) => SERIAL.test(cell) || (isLikeLog && LONG_NUMBER.test(cell)))
}

/** Publishers hide small counts behind a bound, such as <5. */
export const isMaskedCount = (cell: string): boolean => /^(<=?|≤|(less|fewer) than|under) ?\d+$/i.test(cell)

/** Words such as "still out" may stand in any number of a column's cells, so only those with digits are judged. */
function timesIn(cells: string[], text: string, isLikeLog: boolean): ColumnProfile['times'] {
  const withDigits = cells.filter((cell) => /\p{N}/u.test(cell))
  const isNumeric = areNumbers(withDigits)
  if (isNumeric && !mayBeTimes(withDigits, text, isLikeLog)) return undefined
  const times = withDigits.map(readTime).filter(({ form }) => form !== 0)
  if (times.length === 0 || times.length < withDigits.length / 2) return undefined
  const dated = times.filter(({ form }) => form & HAS_DATE)
  if (dated.length < times.length / 2) return isNumeric && !WORDS.time.test(text) ? undefined : 'times of day'
  return dated.some(({ clock }) => clock !== midnightOf(clock)) ? 'moments' : 'dates'
}

export function profilesOf({ header, sample, headless }: Sheet): ColumnProfile[] {
  const texts = header.map((title) => (headless ? '' : wording(title)))
  const isLikeLog = [WORDS.cause, WORDS.duration, WORDS.durationUnit, WORDS.affected].some((words) =>
    texts.some((text) => words.test(text)),
  )
  return texts.map((text, column) => {
    const cells = sample.map(({ cells }) => cells[column] ?? '').filter((cell) => !meansMissing(cell))
    return { column, text, cells, isNumeric: areNumbers(cells), times: timesIn(cells, text, isLikeLog) }
  })
}
