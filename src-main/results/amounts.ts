// A figure as one value, and the one way in which it is rounded for tiles, sentences, replays and comparisons.
import {
  counted,
  formatNumber,
  hoursInWords,
  percent,
  roughly,
  roughRange,
  toTwoDigits,
} from './sentences/phrases'

/** A figure that follows from a rate or a price that nobody gave is assumed, however it was worked out. */
export type Basis = 'observed' | 'modelled' | 'assumed'

export interface Amount {
  /** Unrounded. */
  value: number
  /** A measure, such as "MW" or "hours", or what is counted, in the plural. Empty for a bare number. */
  unit: string
  basis: Basis
  /** The low and the high end, if it is known only so far. */
  range?: [number, number]
  /** It is a mean of samples or an estimate, and so is good for three digits at most. */
  isRough?: boolean
}

const MILLION = 1e6
/** Nobody is cut off in part. */
const WHOLE_UNITS = ['customers', 'people']
const SINGULAR: Record<string, string> = { people: 'person' }

/** The value as it is shown. Tables give four digits or a whole number, and so does this for what is exact. */
export function rounded({ value, unit, isRough }: Omit<Amount, 'basis'>): number {
  const size = Math.abs(value)
  if (unit === 'minutes') return size >= 100 ? Math.round(value) : toTwoDigits(value)
  const whole = WHOLE_UNITS.includes(unit) ? Math.round(value) : value
  if (isRough || size >= MILLION) return Number(whole.toPrecision(3))
  return size >= 1000 ? Math.round(whole) : Number(whole.toPrecision(4))
}

/** The value alone: "782.7", "12,200", "2.16 million". */
export function valueInWords(amount: Omit<Amount, 'basis'>): string {
  const shown = rounded(amount)
  return shown >= MILLION ? roughly(shown) : formatNumber(shown)
}

/** "10 to 40 hours", "18 hours to 3 days", "1.6 to 6.5 days". */
function hoursRangeInWords([low, high]: [number, number]): string {
  if (high < 60) return `${roughRange(low, high)} hours`
  if (low >= 24) return `${roughRange(low / 24, high / 24)} days`
  return `${counted(Math.round(low), 'hour')} to ${Number((high / 24).toFixed(1))} days`
}

/** The range, or else the value, without the unit. */
export const numberInWords = (amount: Omit<Amount, 'basis'>): string =>
  amount.range ? roughRange(...amount.range) : valueInWords(amount)

/** The same with its unit: "1.1 to 3.3 million customers", "782.7 MW", "13.9 days". */
export function inWords(amount: Omit<Amount, 'basis'>): string {
  const { value, unit, range, isRough } = amount
  if (unit === 'hours' && range) return hoursRangeInWords(range)
  if (unit === 'hours') return hoursInWords((isRough && Math.round(value)) || value)
  if (unit === '%') return percent(value / 100)
  const number = numberInWords(amount)
  if (unit === '') return number
  return `${number} ${number === '1' ? (SINGULAR[unit] ?? unit.replace(/s$/, '')) : unit}`
}

/** The value with its unit, whatever its range. */
export const middleInWords = (amount: Omit<Amount, 'basis'>): string =>
  inWords({ ...amount, range: undefined })
