// The customers that the indices are means over.
import { total } from '../../../engine/arrays'
import { yearsIn } from '../../../engine/record/calendar'
import { coverageOf } from '../../../engine/record/coverage'
import { InputError } from '../../../errors'
import { parseCount } from '../../../formats/table/numbers'
import type { Grid, OutageLog } from '../../../grid/grid'
import { counted, listed } from '../../../results/sentences/phrases'
import type { LogRegions } from './regions'

export interface Served {
  inYear(year: number): number
  source: 'option' | 'grid' | 'regions'
}

const REMEDY = 'Give one number, or one for each year, as 2023=41000,2024=41800.'
const YEAR_AND_COUNT = /(\d{4})\s*[=:]\s*(.+?)\s*(?:[,;]\s*(?=\d{4}\s*[=:])|$)/g

const refusal = (cause: string): InputError => new InputError(cause, REMEDY, { inOption: 'customers' })

function countOf(text: string): number {
  const count = parseCount(text)
  if (count >= 1 && Number.isInteger(count)) return count
  throw refusal(`“${text}” is no number of customers.`)
}

function countsByYear(text: string, years: number[]): Map<number, number> {
  if (/[=:]/.test(text)) {
    if (text.replace(YEAR_AND_COUNT, '') !== '') throw refusal(`“${text}” cannot be read.`)
    return new Map(
      Array.from(text.matchAll(YEAR_AND_COUNT), ([, year, count]) => [Number(year), countOf(count)]),
    )
  }
  const counts =
    Number.isInteger(parseCount(text)) && !/,\d{4}/.test(text) ? [text] : text.split(/\s*[,;]\s*/)
  if (counts.length !== 1 && counts.length !== years.length)
    throw refusal(`There are ${counts.length} numbers, but the log has ${counted(years.length, 'year')}.`)
  return new Map(years.map((year, at) => [year, countOf(counts[at] ?? counts[0])]))
}

function servedAsGiven(text: string, log: OutageLog): Served {
  const years = yearsIn(coverageOf(log).span)
  const counts = countsByYear(text.trim(), years)
  const missing = years.filter((year) => !counts.has(year))
  if (missing.length > 0) throw refusal(`The log also has ${listed(missing.map(String), 8)}.`)
  return { inYear: (year) => counts.get(year) as number, source: 'option' }
}

/** The user's number, else the grid's customers, else those of the regions. */
export function servedOf(
  given: string | undefined,
  { demand }: Grid,
  log: OutageLog,
  regions?: LogRegions,
): Served | undefined {
  if (given !== undefined) return servedAsGiven(given, log)
  const ofGrid = total(demand?.customers?.filter((_, load) => demand.inService[load]))
  if (ofGrid > 0) return { inYear: () => ofGrid, source: 'grid' }
  const ofRegions = total(regions?.customers?.filter((count) => count > 0))
  return ofRegions > 0 ? { inYear: () => ofRegions, source: 'regions' } : undefined
}
