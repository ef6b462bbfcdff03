/**
 * What `1,234` and `1.234` mean in a column; every other number speaks for itself. `point` and `comma` are proven by
 * the column or set by the user. With `likely-point` the first is in doubt, and with `likely-comma` the second.
 */
export type DecimalMark = 'point' | 'comma' | 'likely-point' | 'likely-comma'

export const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, power) => Number(`1e${power}`))

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i
/** A number such as 1,234 or 1.234, whose mark may be a decimal mark or part thousands. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/
const WITH_POINT = /^[+-]?[1-9]\d{0,2}((,\d{3})+|(,\d{2})+,\d{3}|([\s'’]\d{3})+)(\.\d*)?$/
const WITH_COMMA = /^[+-]?([1-9]\d{0,2}((\.\d{3})+|([\s'’]\d{3})+)(,\d*)?|\d*,\d+(e[+-]?\d+)?)$/i
const MISSING = /^(|nan|#?n\/?a|null|none|nil|[-–—?]|\\n)$/i

/** Words that stand for an empty cell in a column of numbers. */
export const meansMissing = (text: string): boolean => MISSING.test(text.trim())

/** What a workbook's reader puts for a formula that was saved without its value. */
export const UNSAVED_FORMULA = '#FORMULA!'

/** What a spreadsheet shows where a formula has failed. */
export const isErrorCell = (text: string): boolean =>
  /^#(N\/[AD]|NV|(REF|VALUE|DIV\/0|NUM|NULL|SPILL|CALC|WERT|BEZUG|VALEUR|FORMULA)!|(NAME|NOM)\?)$/.test(text)

export const isInDoubt = (text: string, mark: DecimalMark): boolean =>
  AMBIGUOUS.test(text) && mark === (text.includes(',') ? 'likely-point' : 'likely-comma')

/** Turns Arabic, Persian and full-width digits into ASCII, and full-width marks too. */
export const inAsciiDigits = (text: string): string =>
  text
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))

/** Also turns Arabic marks into ASCII, and −5, (5) and 5- into -5. */
const inAscii = (text: string): string =>
  inAsciiDigits(text)
    .replace(/^\(([\d.,]+)\)$|^([\d.,]+)-$/, '-$1$2')
    .replace(/^[−–]/, '-')
    .replaceAll('٬', ' ')
    .replace('٫', '.')

/** A number as people write it; NaN if it is none, or is in doubt. */
export function parseNumber(cell: string, mark: DecimalMark): number {
  if (cell.length > 400) return NaN
  const text = PLAIN.test(cell) ? cell : inAscii(cell.trim())
  if (AMBIGUOUS.test(text)) {
    if (isInDoubt(text, mark)) return NaN
    const isDecimal = text.includes(',') === mark.endsWith('comma')
    return Number(text.replace(/[.,]/, isDecimal ? '.' : ''))
  }
  if (PLAIN.test(text)) return Number(text)
  if (WITH_POINT.test(text)) return Number(text.replace(/[,\s'’]/g, ''))
  if (WITH_COMMA.test(text)) return Number(text.replace(/[.\s'’]/g, '').replace(',', '.'))
  if (!/^[+-]?inf(inity)?$/i.test(text)) return NaN
  return text[0] === '-' ? -Infinity : Infinity
}

/** Plain decimals of up to 15 digits, for which one division rounds exactly; NaN for anything else. */
export function quickNumber(bytes: Uint8Array, start: number, end: number, markByte: number): number {
  const negative = bytes[start] === 45
  let value = 0
  let digits = 0
  let point = -1
  for (let at = negative ? start + 1 : start; at < end; at++) {
    const digit = bytes[at] - 48
    if (digit >= 0 && digit <= 9) {
      value = 10 * value + digit
      digits++
    } else if (bytes[at] === markByte && point < 0) point = digits
    else return NaN
  }
  if (digits === 0 || digits > 15) return NaN
  if (point >= 0) value /= POWERS_OF_TEN[digits - point]
  return negative ? -value : value
}

const ANGLE =
  /^([NSEW])?\s*([-−]?)(\d+(?:[.,]\d+)?)\s*(?:[°º:d]\s*(?:(\d+(?:[.,]\d+)?)\s*['′’:m]?\s*(?:(\d+(?:[.,]\d+)?)\s*(?:["″”]|'')?)?)?)?\s*([NSEW])?$/i

/** `33.9°`, `33.9 N` or `33°54′00″N` in degrees; NaN for anything else. */
export function parseAngle(text: string): number {
  const match = text.length < 40 && ANGLE.exec(text)
  if (!match) return NaN
  const [degrees, minutes, seconds] = match.slice(3, 6).map((part = '0') => Number(part.replace(',', '.')))
  if (minutes >= 60 || seconds >= 60) return NaN
  const [, leadingSide, minus] = match
  const isNegative = minus !== '' || /[SW]/i.test(leadingSide ?? match[6] ?? '')
  return (isNegative ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600)
}

const VOLTAGE_UNIT = /\s*k?v\s*$/i

/**
 * The highest level of `380 kV`, `11 kV/400 V` or `220000;110000`. If the text names a unit, the value is in kV, and a level
 * without a unit takes the last one that is named.
 */
export function parseVoltage(text: string, mark: DecimalMark): number {
  const levels = text.split(/[;/]/, 20)
  const lastWithUnit = levels.findLast((level) => VOLTAGE_UNIT.test(level)) ?? ''
  const values = levels.map((level) => {
    const value = parseNumber(level.replace(VOLTAGE_UNIT, ''), mark)
    const isInVolts = /[^k]v\s*$/i.test(VOLTAGE_UNIT.test(level) ? level : lastWithUnit)
    return isInVolts ? value / 1000 : value
  })
  return Math.max(...values)
}

/** Which decimal marks these cells prove, by numbers that can be read in only one way. */
function provenMarks(cells: string[]): { point: boolean; comma: boolean } {
  const telling = cells.filter((cell) => cell.length < 40 && /[.,]/.test(cell) && !AMBIGUOUS.test(cell))
  const hasPoint = (cell: string): boolean => PLAIN.test(cell) || WITH_POINT.test(cell)
  return {
    point: telling.some(hasPoint),
    comma: telling.some((cell) => !hasPoint(cell) && WITH_COMMA.test(cell)),
  }
}

/** Each column's mark, from its first rows, else from the other columns, else from what is `usual` for such a file. */
export function decimalMarks(rows: string[][], width: number, usual: DecimalMark): DecimalMark[] {
  const columns = Array.from({ length: width }, (_, column) =>
    provenMarks(rows.map((row) => row[column] ?? '')),
  )
  let fallback = usual
  if (columns.some(({ point }) => point)) fallback = 'likely-point'
  else if (columns.some(({ comma }) => comma)) fallback = 'likely-comma'
  return columns.map(({ point, comma }) => {
    if (point === comma) return fallback
    return point ? 'point' : 'comma'
  })
}

const IN_THOUSANDS = /^[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*$/

/** A count of whole things, in which 41.000 and 41,000 are both thousands. */
export const parseCount = (text: string, mark: DecimalMark = 'point'): number =>
  IN_THOUSANDS.test(text) ? Number(text.replace(/\D/g, '')) : parseNumber(text, mark)
