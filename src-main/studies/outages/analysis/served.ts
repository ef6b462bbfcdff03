// The customers that the indices are means over.
import { total } from '../../../engine/arrays'
import { yearsIn } from '../../../engine/record/calendar'
import { coverageOf } from '../../../engine/record/coverage'
import { InputError } from '../../../errors'
import { parseCount } from '../../../formats/table/numbers'
import type { Grid, OutageLog } from '../../../grid/grid'
import { option, phrase } from '../../../messages'
import { counted, listed, percent } from '../../../results/sentences/phrases'
import type { StudyContext } from '../../study'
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

/** A grid that holds less of the log than this is only a part of the utility, and its customers would swell the indices. */
const LEAST_SHARE_ON_GRID = 0.8

async function servedByGrid(grid: Grid, log: OutageLog, warn: StudyContext['warn']): Promise<number> {
  const { demand } = grid
  const customers = total(demand?.customers?.filter((_, load) => demand.inService[load]))
  if (customers === 0) return 0
  const share = (await import('../../shared/record/matching/matches')).shareOnGrid(grid, log)
  if (!(share < LEAST_SHARE_ON_GRID)) return customers
  warn(
    phrase`Only ${percent(share)} of the log lies on this grid, so its customers are not taken as those served. Give them with ${option('customers')}.`,
  )
  return 0
}

/** The user's number, else the grid's customers, else those of the regions. */
export async function servedOf(
  context: StudyContext,
  given: string | undefined,
  log: OutageLog,
  regions?: LogRegions,
): Promise<Served | undefined> {
  if (given !== undefined) return servedAsGiven(given, log)
  const ofGrid = await servedByGrid(await context.grid(), log, context.warn)
  if (ofGrid > 0) return { inYear: () => ofGrid, source: 'grid' }
  const ofRegions = regions?.listedCustomers ?? 0
  return ofRegions > 0 ? { inYear: () => ofRegions, source: 'regions' } : undefined
}
