// What a cell's number format says about its value.
import { DAY_MS } from '../../engine/record/log'
import type { DateOrder } from '../import/read-options'

export interface CellStyle {
  format?: (value: number) => string
  isClock?: boolean
  dateOrder?: DateOrder
}

/** Formats 14 to 17 and 22 are the built-in dates. Any other is a date if it has a day or a year outside its literals. */
function isDateFormat(id: number, code: string): boolean {
  const withoutLiterals = code.replace(/"[^"]*"|\[[^[\]]*\]|\\./g, '')
  return (id >= 14 && id <= 17) || id === 22 || /[dy]/i.test(withoutLiterals)
}

/** Formats 18 to 21 and 45 to 47 are the built-in times. */
function isClockFormat(id: number, code: string): boolean {
  if (isDateFormat(id, code)) return false
  return (id >= 18 && id <= 21) || (id >= 45 && id <= 47) || /[hm]\]?:[ms]/i.test(code)
}

/** What a number format does to a value, where that matters: dates, and ids padded as `007`. */
function formatterOf(id: number, code: string, epoch: number): ((value: number) => string) | undefined {
  if (/^00+$/.test(code))
    return (value) =>
      Number.isInteger(value) && value >= 0 ? String(value).padStart(code.length, '0') : String(value)
  if (!isDateFormat(id, code)) return undefined
  return (value) =>
    new Date(Math.round(epoch + value * DAY_MS)).toJSON()?.replace(/(T00:00:00)?\.000Z$|Z$/, '') ??
    String(value)
}

/** The built-in formats give none, since they follow the reader's own settings. */
function dateOrderIn(code: string): DateOrder | undefined {
  const first = /^(?:\[.*?\])?([dm])\1?\W+[dm]{1,2}\W+y/i.exec(code)?.[1].toLowerCase()
  if (!first) return undefined
  return first === 'd' ? 'day-first' : 'month-first'
}

export const styleOf = (id: number, code: string, epoch: number): CellStyle => ({
  format: formatterOf(id, code, epoch),
  isClock: isClockFormat(id, code),
  dateOrder: dateOrderIn(code),
})

/** A cell that is shown as a time and stored in days, as 4:30:00. */
export function clockText(cell: string): string {
  const days = Number(cell)
  // So many days are a date, of which the format shows only the time.
  if (!(Math.abs(days) < 10_000)) return cell
  const seconds = Math.round(Math.abs(days) * 86_400)
  const [minute, second] = [Math.floor(seconds / 60) % 60, seconds % 60].map((part) =>
    String(part).padStart(2, '0'),
  )
  return `${days < 0 ? '-' : ''}${Math.floor(seconds / 3600)}:${minute}:${second}`
}
