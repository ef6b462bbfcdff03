import { headerWords } from '../table/column-names'
import { parseNumber, type DecimalMark } from '../table/numbers'

const UNITS: [names: RegExp, minutes: number][] = [
  [/^(m|mn|mins?|minut[eoi][sn]?|cm[il])$/, 1],
  [/^(h|hrs?|hours?|horas?|heures?|std|stunden?|ore|chi)$/, 60],
  [/^(s|secs?|seconds?|seg|segundos?|secondes?|sek|sekunden?)$/, 1 / 60],
  [/^(d|days?|dias?|jours?|tage?)$/, 1440],
]

const minutesIn = (unit: string): number | undefined => UNITS.find(([names]) => names.test(unit))?.[1]

/** The minutes in the unit that a header such as `Duration (h)` names, if it names one. */
export const minutesOfUnitIn = (title: string): number | undefined =>
  headerWords(title)
    .map(minutesIn)
    .findLast((minutes) => minutes !== undefined)

const CLOCK = /^(?:(\d+)(?:\.|:(?=.*:.*:)| days?,? | ))?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/
const AMOUNT = /(\d+(?:[.,]\d+)?) ?([a-z]+)\.?[, ]*/g

/** The minutes in a cell that has its own units: `1:30`, `2 days 01:30:00`, `1 h 30 min`, `1h30` or `PT90M`. Else NaN. */
export function parseDuration(cell: string, mark: DecimalMark): number {
  if (cell.length > 60) return NaN
  const text = cell.replace(/\s+/g, ' ').trim().toLowerCase()
  if (text.startsWith('-')) return -parseDuration(text.slice(1), mark)
  const clock = CLOCK.exec(text)
  if (clock) {
    const [days, hours, minutes, seconds] = clock.slice(1).map((part = '0') => Number(part))
    return 1440 * days + 60 * hours + minutes + seconds / 60
  }
  const amounts = text.replace(/^p(\d+d)?t?/, '$1').replace(/h ?\d\d$/, '$&m')
  if (amounts === '' || amounts.replace(AMOUNT, '') !== '') return NaN
  return [...amounts.matchAll(AMOUNT)].reduce(
    (sum, [, amount, unit]) => sum + parseNumber(amount, mark) * (minutesIn(unit) ?? NaN),
    0,
  )
}
