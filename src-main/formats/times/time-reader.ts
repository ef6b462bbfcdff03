// Reads a date or a time from a cell's bytes. Text is looked at only once for each shape of cell.
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../engine/record/log'
import { IdInterner } from '../../grid/columns/id-index'
import { inAsciiDigits } from '../table/numbers'
import { spellingOf, type Digits, type Spelling } from './spelling'

/** What a cell holds, as bits. One that is empty or no time has none of them. */
export const [HAS_DATE, HAS_CLOCK, HAS_OFFSET, UNCLEAR_ZONE] = [1, 2, 4, 8]
/** The orders in which a date such as 03/04/2022 can be read. With both, its value is that of month first. */
export const [DAY_FIRST, MONTH_FIRST] = [16, 32]
export const EITHER_ORDER = DAY_FIRST | MONTH_FIRST
/** The clock shows 24:00, so the value lies on the day after the one that is written. */
export const END_OF_DAY = 64
export const SHORT_YEAR = 128

const [BLANK, DASH, ZERO, COLON, LETTER_T, LETTER_Z] = [32, 45, 48, 58, 84, 90]
const LONGEST_CELL = 96
const MOST_SHAPES = 100_000
/** The day from which spreadsheets count. A time of day alone is often dated to it, or to one of the next two. */
const SERIAL_ZERO = -25_569
const [LEAST_SERIAL, MOST_SERIAL] = [20_000, 80_000]
/** From 1995 to 2030. Later ones look like a date with its hour, as 2024070806 does. */
const [LEAST_UNIX, MOST_UNIX] = [8e8, 1.9e9]
const [EARLIEST, LATEST] = [Date.UTC(1800, 0), Date.UTC(2201, 0)]
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365]

/** Days since 1970, or NaN if there is no such date. */
export function dayNumber(year: number, month: number, day: number): number {
  if (month < 1 || month > 12 || year < 1 || year > 9999) return NaN
  const leapDay = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0
  const length = DAYS_BEFORE_MONTH[month] - DAYS_BEFORE_MONTH[month - 1] + (month === 2 ? leapDay : 0)
  if (day < 1 || day > length) return NaN
  const before = year - 1
  const leapDaysSince1970 = (before >> 2) - ((before / 100) | 0) + ((before / 400) | 0) - 477
  const dayOfYear = DAYS_BEFORE_MONTH[month - 1] + (month > 2 ? leapDay : 0) + day - 1
  return 365 * (year - 1970) + leapDaysSince1970 + dayOfYear
}

/** The number from 00 to 99, or one that is too great for any part of a time. */
function twoDigitsAt(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO
  const ones = bytes[at + 1] - ZERO
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? 10 * tens + ones : 10_000
}

/** Databases write years such as 0001, 1753 and 9999 for no date. A synthetic storm may have any year, but no outage does. */
export const isLikelyTime = (time: number): boolean => time >= EARLIEST && time < LATEST

const encoder = new TextEncoder()
const isGiven = ({ start, end }: Digits): boolean => end > start

export class TimeReader {
  /** What the clock showed in the last cell, in milliseconds since 1970, or since midnight if it has no date. */
  clock = NaN
  /** The minutes by which that clock was ahead of UTC, if the cell says so. */
  offset = 0
  private readonly shape = new Uint8Array(LONGEST_CELL)
  private shapeLength = 0
  private readonly shapes = new IdInterner()
  private readonly spellings: (Spelling | undefined)[] = []
  private spelling: Spelling | undefined
  private bytes: Uint8Array = this.shape
  private start = 0

  /** Sets `clock` and `offset`, and returns the bits for what the cell holds. */
  read(bytes: Uint8Array, start: number, end: number): number {
    if (start === end || end - start > LONGEST_CELL) return 0
    const isoForm = this.readPlainIso(bytes, start, end)
    if (isoForm !== 0) return isoForm
    const spelling = this.spellingAt(bytes, start, end)
    if (!spelling) return this.readOtherDigits(bytes.subarray(start, end))
    this.bytes = bytes
    this.start = start
    this.offset = 0
    if (isGiven(spelling.serial)) return this.readSerial(spelling)
    if (isGiven(spelling.unixSeconds)) return this.readUnixTime(spelling)
    return this.readWritten(spelling)
  }

  /** Most large logs write 2024-07-08T06:00, perhaps with seconds and a Z. That is read in a third of the time; 0 for all else. */
  private readPlainIso(bytes: Uint8Array, at: number, end: number): number {
    const isUtc = bytes[end - 1] === LETTER_Z
    const length = end - at - Number(isUtc)
    const hasSeconds = length === 19 && bytes[at + 16] === COLON
    if (length !== 16 && !hasSeconds) return 0
    if (bytes[at + 4] !== DASH || bytes[at + 7] !== DASH || bytes[at + 13] !== COLON) return 0
    if (bytes[at + 10] !== LETTER_T && bytes[at + 10] !== BLANK) return 0
    const year = 100 * twoDigitsAt(bytes, at) + twoDigitsAt(bytes, at + 2)
    const days = dayNumber(year, twoDigitsAt(bytes, at + 5), twoDigitsAt(bytes, at + 8))
    const hour = twoDigitsAt(bytes, at + 11)
    const minute = twoDigitsAt(bytes, at + 14)
    const second = hasSeconds ? twoDigitsAt(bytes, at + 17) : 0
    if (!(days > 0) || hour >= 24 || minute >= 60 || second >= 60) return 0
    this.clock = days * DAY_MS + hour * HOUR_MS + minute * MINUTE_MS + 1000 * second
    this.offset = 0
    return HAS_DATE | HAS_CLOCK | (isUtc ? HAS_OFFSET : 0)
  }

  private spellingAt(bytes: Uint8Array, start: number, end: number): Spelling | undefined {
    const { shape, shapes, spellings } = this
    const length = end - start
    let difference = length ^ this.shapeLength
    for (let at = 0; at < length; at++) {
      const byte = bytes[start + at]
      const sign = byte > ZERO && byte <= ZERO + 9 ? ZERO : byte
      difference |= sign ^ shape[at]
      shape[at] = sign
    }
    if (difference === 0) return this.spelling
    this.shapeLength = length
    const position = shapes.internBytes(shape, 0, length)
    // Only free text has so many shapes.
    if (position === spellings.length && position < MOST_SHAPES)
      spellings.push(spellingOf(shape.subarray(0, length)))
    this.spelling = spellings[position]
    return this.spelling
  }

  private readOtherDigits(cell: Uint8Array): number {
    if (cell.every((byte) => byte < 128)) return 0
    const text = Buffer.from(cell).toString()
    const ascii = inAsciiDigits(text)
    const bytes = encoder.encode(ascii)
    return ascii === text ? 0 : this.read(bytes, 0, bytes.length)
  }

  private number({ start, end }: Digits): number {
    let value = 0
    for (let at = this.start + start; at < this.start + end; at++) value = 10 * value + this.bytes[at] - ZERO
    return value
  }

  private fraction({ fraction }: Spelling): number {
    return isGiven(fraction) ? this.number(fraction) / 10 ** (fraction.end - fraction.start) : 0
  }

  /** A serial is rounded to the second, since it is written with only so many decimals. */
  private readSerial(spelling: Spelling): number {
    const days = this.number(spelling.serial)
    this.clock = 1000 * Math.round(86_400 * this.fraction(spelling))
    if (days === 0) return isGiven(spelling.fraction) ? HAS_CLOCK : 0
    this.clock += (days + SERIAL_ZERO) * DAY_MS
    if (days < LEAST_SERIAL || days > MOST_SERIAL) return 0
    return isGiven(spelling.fraction) ? HAS_DATE | HAS_CLOCK : HAS_DATE
  }

  private readUnixTime(spelling: Spelling): number {
    const seconds = this.number(spelling.unixSeconds)
    this.clock = Math.round(1000 * (seconds + this.fraction(spelling)))
    return seconds >= LEAST_UNIX && seconds < MOST_UNIX ? HAS_DATE | HAS_CLOCK | HAS_OFFSET : 0
  }

  /** Milliseconds since midnight, or NaN. */
  private timeOfDay(spelling: Spelling): number {
    let hour = this.number(spelling.hour)
    const minute = this.number(spelling.minute)
    const second = this.number(spelling.second)
    if (spelling.halfDay >= 0 && hour <= 12) hour = (hour % 12) + spelling.halfDay
    else if (spelling.halfDay === 0) return NaN
    const time =
      hour * HOUR_MS + minute * MINUTE_MS + 1000 * second + Math.round(1000 * this.fraction(spelling))
    return minute < 60 && second < 60 && time <= DAY_MS ? time : NaN
  }

  private readWritten(spelling: Spelling): number {
    const time = this.timeOfDay(spelling)
    if (Number.isNaN(time)) return 0
    this.clock = time
    let form = isGiven(spelling.hour) ? HAS_CLOCK : 0
    if (time === DAY_MS) form |= END_OF_DAY
    if (spelling.zone !== 'none') {
      const minutes = this.number(spelling.offsetMinutes)
      const written = 60 * this.number(spelling.offsetHours) + minutes
      if (minutes >= 60 || written > 14 * 60) return 0
      this.offset = spelling.namedOffset + spelling.offsetSign * written
      form |= spelling.zone === 'offset' ? HAS_OFFSET : UNCLEAR_ZONE
    }
    return isGiven(spelling.year) ? this.addDate(spelling, form) : form
  }

  private addDate(spelling: Spelling, clockForm: number): number {
    let form = clockForm | HAS_DATE
    let year = this.number(spelling.year)
    if (spelling.year.end - spelling.year.start === 2) {
      year += year <= 68 ? 2000 : 1900
      form |= SHORT_YEAR
    }
    const month = spelling.namedMonth || this.number(spelling.month)
    const day = this.number(spelling.day)
    let days = dayNumber(year, month, day)
    if (spelling.isOrderOpen && month !== day) {
      const swapped = dayNumber(year, day, month)
      if (!Number.isNaN(swapped)) form |= DAY_FIRST
      if (Number.isNaN(days)) days = swapped
      else form |= MONTH_FIRST
    }
    if (days >= SERIAL_ZERO && days <= SERIAL_ZERO + 2) return this.clock > 0 ? clockForm : 0
    this.clock += days * DAY_MS
    return Number.isNaN(days) ? 0 : form
  }
}

let sharedReader: TimeReader | undefined

/** One cell, for a look at a table's first rows. */
export function readTime(text: string): { form: number; clock: number } {
  sharedReader ??= new TimeReader()
  const bytes = encoder.encode(text)
  const form = sharedReader.read(bytes, 0, bytes.length)
  return form && isLikelyTime(sharedReader.clock)
    ? { form, clock: sharedReader.clock }
    : { form: 0, clock: NaN }
}

/** Whether the cell is a date that could not also be a number. */
export const isWrittenDate = (text: string): boolean =>
  /\d.*[-/.,\s]\d|\d\p{L}{3}\d/u.test(text) &&
  !/^-?\d*[.,]?\d*$/.test(text) &&
  (readTime(text).form & HAS_DATE) > 0
