// How often assets fail, and for how long: one line, node or generator a row.
import type { Days } from '../../engine/record/calendar'
import { DAY_MS } from '../../engine/record/log'
import { InputError, type Location } from '../../errors'
import { requireAsset } from '../../grid/changes/assets'
import type { Grid } from '../../grid/grid'
import { FEEDER_NAMES } from '../assemble/feeders/names'
import { assumedUnitWarning, kmOfRate, FEEDER_QUANTITIES, unitInHeader } from '../assemble/feeders/quantities'
import { lengthsOf } from '../electrical/line-lengths'
import { LONGEST_REPAIR_H, REPAIR_HOURS } from '../hazard/damage-table'
import { findColumn } from '../table/column-names'
import type { Sheet } from '../table/sheet'
import { tableRows, type TableRow } from '../table/table-rows'
import { EITHER_ORDER, HAS_DATE, readTime } from '../times/time-reader'
import { openTable, requireColumn, type TableSettings } from './read-table'

const TEXTS = {
  line: ['line', 'branch'],
  node: ['node', 'node_id', 'bus', 'bus_id'],
  lineId: ['line_id'],
  generator: ['generator', 'gen'],
}
const NUMBERS = {
  failuresPerYear: ['failures_per_year', ...FEEDER_NAMES.failuresPerYear, 'lambda'],
  repairHours: [...FEEDER_NAMES.repairHours, ...REPAIR_HOURS],
}

/** The columns in which rates that came from an outage log give its days. */
export const FITTED_DAYS = { first: 'fitted_from', last: 'fitted_to' }

export interface ListedFailure {
  kind: 'line' | 'node' | 'generator'
  /** Its position among the grid's lines, nodes or sources. */
  item: number
  perYear?: number
  repairHours?: number
  where: Location
}

type Row = TableRow<keyof typeof TEXTS, keyof typeof NUMBERS>

function positionOfRow(text: string, count: number, kind: 'line' | 'generator', where: Location): number {
  const row = Number(text)
  if (Number.isInteger(row) && row >= 1 && row <= count) return row - 1
  const byId = kind === 'line' ? ', or put its id under “line_id”' : ''
  throw new InputError(`“${text}” is no ${kind} of this grid.`, `Give its row, from 1 to ${count}${byId}.`, {
    ...where,
    field: kind,
    code: 'unknown-id',
  })
}

function assetIn(
  grid: Grid,
  { node, line, lineId, generator, where }: Row,
): Pick<ListedFailure, 'kind' | 'item'> {
  const named = [node, line ?? lineId, generator].filter((cell) => cell !== undefined)
  if (named.length !== 1)
    throw new InputError(
      named.length ? 'The row names more than one asset.' : 'The row names no asset.',
      'Give each line, node and generator a row of its own.',
      where,
    )
  if (node) return { kind: 'node', item: requireAsset(grid, { kind: 'node', id: node }, where) }
  if (line) return { kind: 'line', item: positionOfRow(line, grid.lines.count, 'line', where) }
  if (lineId) return { kind: 'line', item: requireAsset(grid, { kind: 'line', id: lineId }, where) }
  return { kind: 'generator', item: positionOfRow(named[0], grid.sources?.count ?? 0, 'generator', where) }
}

/** Refuses a rate or a repair time that cannot be. */
export function checkFailure(perYear: number, repairHours: number, where: () => Location): void {
  if (perYear < 0 || perYear === Infinity)
    throw new InputError(
      `Nothing fails ${perYear} times a year.`,
      'Give 0 or more, or leave the cell empty.',
      {
        ...where(),
        field: 'failures_per_year',
      },
    )
  if (repairHours < 0 || repairHours > LONGEST_REPAIR_H)
    throw new InputError(
      `A repair cannot take ${repairHours} hours.`,
      `Give a time from 0 to ${LONGEST_REPAIR_H}.`,
      {
        ...where(),
        field: 'repair_h',
      },
    )
}

const titleOf = ({ header }: Sheet, key: keyof typeof NUMBERS): string =>
  header[findColumn(header, NUMBERS[key])] ?? ''

/** Makes a conversion of a column's cells from its header's unit to ours. */
function unitConverter(
  sheet: Sheet,
  key: keyof typeof NUMBERS,
  { warn }: TableSettings,
): (value?: number) => number | undefined {
  const title = titleOf(sheet, key)
  const assumption = title && assumedUnitWarning(title, key)
  if (assumption) warn?.(`${sheet.name}: ${assumption}`)
  const perUnit = unitInHeader(title, FEEDER_QUANTITIES[key]) ?? 1
  return (value) => value && value / perUnit
}

/** The rows with rates for their whole lines, if the column of this title gives rates by length. */
function withWholeRates(failures: ListedFailure[], grid: Grid, title: string): ListedFailure[] {
  const rateKm = kmOfRate(title)
  if (!rateKm) return failures
  const kmOf = lengthsOf(grid)
  return failures.map((failure) => {
    const { kind, item, perYear, where } = failure
    if (!perYear) return failure
    const km = kind === 'line' ? kmOf(item) : NaN
    if (km >= 0) return { ...failure, perYear: (perYear * km) / rateKm }
    throw new InputError(
      `“${title}” is a rate by length, but this ${kind} has no length.`,
      'Give the rates of whole assets under “failures_per_year”.',
      { ...where, field: title },
    )
  })
}

export async function readFailures(
  path: string,
  grid: Grid,
  settings: TableSettings,
): Promise<ListedFailure[]> {
  const assets = Object.values(TEXTS).flat()
  const figures = Object.values(NUMBERS).flat()
  const sheet = await openTable(path, [...assets, ...figures], settings)
  requireColumn(sheet, assets)
  requireColumn(sheet, figures)
  const rowOf = new Map<string, number | undefined>()
  const inYears = unitConverter(sheet, 'failuresPerYear', settings)
  const inHours = unitConverter(sheet, 'repairHours', settings)
  const failures = (await tableRows(sheet, TEXTS, NUMBERS)).map((row) => {
    const { where } = row
    const perYear = inYears(row.failuresPerYear)
    const repairHours = inHours(row.repairHours)
    const asset = assetIn(grid, row)
    checkFailure(perYear ?? 0, repairHours ?? 0, () => where)
    const key = `${asset.kind} ${asset.item}`
    if (rowOf.has(key))
      throw new InputError(
        `This ${asset.kind} is already listed in row ${rowOf.get(key)}.`,
        'Keep one row, with the whole of its rate.',
        where,
      )
    rowOf.set(key, where.row)
    return { ...asset, perYear, repairHours, where }
  })
  return withWholeRates(failures, grid, titleOf(sheet, 'failuresPerYear'))
}

/** The days that a table's rates were fitted to, if its first row gives them beyond doubt. */
export async function readFittedDays(path: string, settings: TableSettings): Promise<Days | undefined> {
  const titles = [FITTED_DAYS.first, FITTED_DAYS.last]
  // Whatever is amiss with the file was said when its rates were read.
  const { header, sample } = await openTable(path, [...TEXTS.line, ...titles], {
    ...settings,
    warn: undefined,
  })
  const [first, last] = titles.map((title) => {
    const { form, clock } = readTime(sample[0]?.cells[findColumn(header, [title])] ?? '')
    const isClear = (form & HAS_DATE) !== 0 && (form & EITHER_ORDER) !== EITHER_ORDER
    return isClear ? Math.floor(clock / DAY_MS) : NaN
  })
  return first <= last ? { first, last } : undefined
}
