// The words that the sentences about a log share.
import { hasCustomerMinutes, type LogColumns } from '../../../engine/record/log'
import { locationOf, type OutageLog } from '../../../grid/grid'
import { listed } from '../../../results/sentences/phrases'
import type { LogChoices } from '../../shared/record/parameters'
import type { RecordedHotspot } from '../analysis/hotspots'

export const quoted = (name: string): string => `“${name}”`

/** What shares are shares of. */
export const lossNoun = (log: LogColumns): string => (hasCustomerMinutes(log) ? 'minutes lost' : 'outages')

/** Without customers the days are found by their number of outages, and so are not those of IEEE 1366. */
export const majorDayNoun = (log: LogColumns): string =>
  hasCustomerMinutes(log) ? 'major event day' : 'exceptional day'

/** "row 12", or "row 12 of 2023.csv" in a log of several files. */
export function rowInWords(log: OutageLog, row: number): string {
  const where = locationOf(log, row)
  const file = log.origin.files.length > 1 ? ` of ${where.file?.replace(/^.*[/\\]/, '')}` : ''
  return `row ${where.row ?? row + 1}${file}`
}

/** Further from a town than this, a feeder's name says more than a bearing does. */
const NEAR_TOWN_KM = 5

/** "in Danville", "4 km north of Danville (Mill F2)" or "on Mill F2". */
export function hotspotName({ place, town, townKm, feeder }: RecordedHotspot): string {
  if (feeder && townKm > NEAR_TOWN_KM) return `on ${feeder}`
  const where = place === town ? `in ${town}` : place
  return feeder ? `${where} (${feeder})` : where
}

/** What follows a headline whose figures are not those of all the outages; else nothing. */
export function scopeSentence(log: LogColumns, { weather, causes, withoutCauses }: LogChoices): string {
  const days = { all: '', storms: `on ${majorDayNoun(log)}s`, calm: `outside ${majorDayNoun(log)}s` }[weather]
  const named = (word: string, names?: string[]): string =>
    names ? `${word} ${listed(names.map(quoted), 2)}` : ''
  const parts = [days, named('from', causes), causes ? '' : named('other than', withoutCauses)].filter(
    Boolean,
  )
  return parts.length > 0 ? ` That counts only outages ${parts.join(', ')}.` : ''
}

export const together = (...sentences: (string | undefined)[]): string => sentences.filter(Boolean).join(' ')
