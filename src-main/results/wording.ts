/** `percent` shows a share (0.25) as 25%; a number is how many decimals to show. */
export type NumberFormat = 'percent' | number

const formats = new Map<string, Intl.NumberFormat>()

function written(value: number, options: Intl.NumberFormatOptions): string {
  const key = JSON.stringify(options)
  const format = formats.get(key) ?? new Intl.NumberFormat('en-GB', { signDisplay: 'negative', ...options })
  formats.set(key, format)
  return format.format(value)
}

/** For people: whole numbers in full, others to four significant digits. */
export function formatNumber(value: number, format?: NumberFormat): string {
  if (Number.isNaN(value)) return ''
  if (format === 'percent') return percent(value)
  if (format !== undefined)
    return written(value, { minimumFractionDigits: format, maximumFractionDigits: format })
  const size = Math.abs(value)
  if (size !== 0 && Number.isFinite(size) && (size >= 1e15 || size < 1e-4)) return value.toExponential(2)
  if (size >= 1000 || Number.isInteger(value))
    return Math.round(value)
      .toString()
      .replace(/\B(?=(\d{3})+$)/g, ',')
  return String(Number(value.toPrecision(4)))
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
