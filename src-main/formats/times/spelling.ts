// The ways to write a time. A cell's shape is its text with 0 for each digit, so a column has only a few shapes.
import { isWeekday, monthNamed, zoneNamed } from './names'

/** Where a number stands in a cell, in bytes. One that the cell lacks is empty. */
export interface Digits {
  start: number
  end: number
}

// prettier-ignore
const NUMBERS = [
  'year', 'month', 'day', 'hour', 'minute', 'second', 'fraction', 'offsetHours', 'offsetMinutes', 'serial', 'unixSeconds',
] as const

/** How to read every cell of one shape. */
export interface Spelling extends Record<(typeof NUMBERS)[number], Digits> {
  /** From 1, or 0 where the month is in digits. */
  namedMonth: number
  /** The two numbers before the year are `month` and `day`, but may be meant the other way round. */
  isOrderOpen: boolean
  /** 0 for AM, 12 for PM, and −1 on a clock of 24 hours. */
  halfDay: number
  zone: 'none' | 'offset' | 'unclear'
  /** The minutes ahead of UTC that the zone's name gives. */
  namedOffset: number
  offsetSign: number
}

const YEAR = '(?<year>0000|00)'
const MONTH_NAME = '(?<name>[a-z]{3,})'
const DAY = '(?<day>00?)(?:st|nd|rd|th|er|o)?'
const GAP = '(?:[-/., ]{0,2}|\\.? de | of )'

const DATES = [
  '(?<year>0000)[-/.年] ?(?<month>00?)[-/.月] ?(?<day>00?)[.日]?',
  `(?<open>)(?<month>00?)[-/.] ?(?<day>00?)[-/.] ?${YEAR}\\.?`,
  `${DAY}${GAP}${MONTH_NAME}${GAP}${YEAR}`,
  `${MONTH_NAME}${GAP}${DAY}[-/., ]{1,2}${YEAR}`,
  `(?<year>0000)${GAP}${MONTH_NAME}${GAP}${DAY}`,
]
const PACKED_DATE = '(?<year>0000)(?<month>00)(?<day>00)'

const WEEKDAY = '(?:(?<weekday>[a-z]{2,}(?:-feira)?)\\.?,? )??'
const FRACTION = '(?:[.,:](?<fraction>0+))?'
const CLOCK = `(?<hour>00?)(?:[:.h](?<minute>00)(?:[:.](?<second>00)${FRACTION})?)?`
const PACKED_CLOCK = `(?<hour>00?)(?<minute>00)(?:(?<second>00)${FRACTION})?`
const CLOCK_WORD = '(?: ?(?<half>[ap])\\.? ?m\\.?| ?(?:h|hrs?|uhr))?'
const OFFSET = '(?<sign>[-+−])(?<offsetHours>00?)(?::?(?<offsetMinutes>00))?'
const ZONE = `(?: ?\\(?(?<zone>[a-z]{1,4})\\)?)?(?: ?${OFFSET}(?: ?[([][a-z_/ ]+[)\\]]| [a-z]{3,4})?)?`
const TIMES = [CLOCK, PACKED_CLOCK].map((clock) => clock + CLOCK_WORD + ZONE)
const BEFORE_TIME = '(?:[t_:]|,? (?:(?:-|@|at|a|as|a las|alle ore|um|om) )?)'
/** Without a date, 8 or 8.30 could be any number. */
const LONE_TIME = `(?=00?(?:[:h]| ?[ap]))${TIMES[0]}`

let patterns: RegExp[] | undefined

const allPatterns = (): RegExp[] =>
  [
    ...DATES.flatMap((date) => [
      `${WEEKDAY}${date}(?:${BEFORE_TIME}${TIMES[0]}|z| utc)?`,
      `${WEEKDAY}${date}${BEFORE_TIME}${TIMES[1]}`,
      `${LONE_TIME},? ${WEEKDAY}${date}`,
    ]),
    `${WEEKDAY}${MONTH_NAME} ${DAY} ${TIMES[0]} (?<year>0000)`,
    `${PACKED_DATE}(?:${BEFORE_TIME}${TIMES[0]})?`,
    `${PACKED_DATE}${BEFORE_TIME}?(?=(?:0000|000000)(?!0))${TIMES[1]}`,
    LONE_TIME,
    `(?=0000?(?!0|[.,])|000000$)${TIMES[1]}`,
    '(?<serial>00000|0(?=[.,]))(?:[.,](?<fraction>0+))?',
    '(?<unixSeconds>0{9,10})(?:\\.?(?<fraction>000)|\\.0+)?',
  ].map((source) => new RegExp(`^(?:${source})$`, 'd'))

/** In lower case, without accents or marks of direction, and with one plain space for any run of spaces. */
const plainShape = (shape: string): string =>
  shape
    .replace(/[^\0-\x7f]/gu, (letter) => (/\p{N}/u.test(letter) ? '?' : letter.normalize('NFKD')))
    .replace(/[\p{M}\p{Cf}]/gu, '')
    .replace(/[‐‑–]/g, '-')
    .replace(/\s+/g, ' ')
    .replace(/^'/, '')
    .trim()
    .toLowerCase()

/** `digitBytes` gives the position in the cell of each of its digits. */
function spellingOfMatch(match: RegExpExecArray, digitBytes: number[]): Spelling | undefined {
  const {
    weekday,
    name,
    open,
    half,
    zone: zoneName,
    sign,
  }: Partial<Record<string, string>> = match.groups ?? {}
  const namedMonth = name ? monthNamed(name) : 0
  const zone = zoneName ? zoneNamed(zoneName) : { offset: 0, isCertain: true }
  if (namedMonth === undefined || !zone || (weekday && !isWeekday(weekday))) return undefined
  const numbers = NUMBERS.map((key): [string, Digits] => {
    const [from, to] = match.indices?.groups?.[key] ?? [0, 0]
    const digitsBefore = match.input.slice(0, from).split('0').length - 1
    const start = digitBytes[digitsBefore]
    return [key, { start, end: start + to - from }]
  })
  let zoneKind: Spelling['zone'] = 'none'
  if (sign || match.groups?.unixSeconds) zoneKind = 'offset'
  else if (zoneName) zoneKind = zone.isCertain ? 'offset' : 'unclear'
  return {
    ...(Object.fromEntries(numbers) as Record<(typeof NUMBERS)[number], Digits>),
    namedMonth,
    isOrderOpen: open !== undefined,
    halfDay: half ? 12 * Number(half === 'p') : -1,
    zone: zoneKind,
    namedOffset: sign ? 0 : zone.offset,
    offsetSign: sign === '+' ? 1 : -1,
  }
}

/** How cells of this shape are read, or undefined if they are no times. */
export function spellingOf(shape: Uint8Array): Spelling | undefined {
  const digitBytes = [...shape.keys()].filter((at) => shape[at] === 48)
  if (digitBytes.length === 0) return undefined
  const text = plainShape(Buffer.from(shape).toString())
  patterns ??= allPatterns()
  for (const pattern of patterns) {
    const match = pattern.exec(text)
    const spelling = match && spellingOfMatch(match, digitBytes)
    if (spelling) return spelling
  }
  return undefined
}
