/** `percent` shows a share (0.25) as 25%; a number is how many decimals to show. */
export type NumberFormat = 'percent' | number

/** Intl would do this, but setting it up takes a fifth of a short command's time. */
function withDecimals(value: number, decimals: number): string {
  const [whole, fraction] = Math.abs(value).toFixed(decimals).split('.')
  const digits = whole.replace(/\B(?=(\d{3})+$)/g, ',') + (fraction ? `.${fraction}` : '')
  return value < 0 && /[^0.]/.test(digits) ? `-${digits}` : digits
}

/** For people: whole numbers in full, others to four significant digits. */
export function formatNumber(value: number, format?: NumberFormat): string {
  if (Number.isNaN(value)) return ''
  if (format === 'percent') return percent(value)
  if (format !== undefined) return withDecimals(value, format)
  const size = Math.abs(value)
  if (size !== 0 && Number.isFinite(size) && (size >= 1e15 || size < 1e-4)) return value.toExponential(2)
  if (size >= 1000 || Number.isInteger(value)) return withDecimals(value, 0)
  return String(Number(value.toPrecision(4)))
}

/** To three significant digits, for figures that are no more exact than that. */
export function roughly(value: number): string {
  if (value >= 1e9) return `${Number((value / 1e9).toPrecision(3))} billion`
  if (value >= 1e6) return `${Number((value / 1e6).toPrecision(3))} million`
  return formatNumber(Number(value.toPrecision(3)))
}

export const toTwoDigits = (value: number): number => Number(value.toPrecision(2))

/** To two significant digits: "1.3 to 3.7 million", "920,000 to 6.8 million". */
export function roughRange(low: number, high: number): string {
  const [from, to] = [low, high].map((value) => roughly(toTwoDigits(value)))
  const [number, scale] = from.split(' ')
  return `${scale && to.endsWith(scale) ? number : from} to ${to}`
}

/** A share as a percentage: "60%", "4.3%", "0.012%". */
export function percent(share: number): string {
  const value = 100 * share
  return `${Math.abs(value) >= 1 ? Number(value.toFixed(1)) : Number(value.toPrecision(2))}%`
}

/** "1 line", "8,807 lines". */
export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${formatNumber(count)} ${count === 1 ? noun : plural}`

/** "a, b and c"; with `most`, "a, b and 12 more". */
export function listed(items: readonly string[], most = Infinity, total = items.length): string {
  const shown = items.slice(0, most)
  if (total > shown.length) shown.push(`${formatNumber(total - shown.length)} more`)
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`
}

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1)

/** "3.5 hours", "4.2 days", "25 days". */
export function hoursInWords(hours: number): string {
  if (hours >= 480) return `${formatNumber(hours / 24, 0)} days`
  if (hours >= 96) return `${formatNumber(hours / 24, 1)} days`
  return counted(Number(hours.toPrecision(3)), 'hour')
}

/** The form in which a search matches text. */
export const withoutCaseOrAccents = (text: string): string =>
  text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().replaceAll('\n', ' ')
