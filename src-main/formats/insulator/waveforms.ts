import { gather, total } from '../../engine/arrays'
import type { Waveform } from '../../engine/insulator/harmonics'
import { sortedOrder } from '../../engine/sort'
import { InputError, type Location } from '../../errors'
import { idAt, IdInterner, NO_ID } from '../../grid/columns/id-index'
import { textAt, type TextColumn } from '../../grid/columns/text-column'
import { option, phrase } from '../../messages'
import { counted } from '../../results/sentences/phrases'
import { openTable, requireNumbers, type TableSettings } from '../side-tables/read-table'
import { findColumn, plainName } from '../table/column-names'
import type { NumberColumn } from '../table/columns'
import { parseNumber } from '../table/numbers'
import type { Sheet } from '../table/sheet'
import { ID_NAMES, SITE_NAMES } from './training'

/** Each column name, with the factor that turns its unit into seconds or milliamperes. */
const TIMES = { time_s: 1, time_ms: 1e-3, time_us: 1e-6, t_s: 1, t_ms: 1e-3, time: 1, t: 1 }
const CURRENTS = { current_ma: 1, current_a: 1e3, current_ua: 1e-3, i_ma: 1, i_a: 1e3, current: 1 }

export interface Recording extends Waveform {
  id: string
  where: Location
  /** The recording's cells under the table's `siteColumns`. */
  site: string[]
}

export interface Recordings {
  waves: Recording[]
  siteColumns: string[]
  synthetic: boolean
}

interface WaveColumn {
  column: number
  factor: number
}

function findWaveColumn({ header }: Sheet, units: Record<string, number>): WaveColumn | undefined {
  // A micro sign is spelt u, so that it cannot be taken for no prefix.
  const titles = header.map((title) => title.replace(/[µμ]/g, 'u'))
  const column = findColumn(titles, Object.keys(units))
  if (column < 0) return undefined
  const exact = Object.keys(units).find((name) => plainName(name) === plainName(titles[column]))
  return { column, factor: exact ? units[exact] : 1 }
}

async function readNumbers(
  sheet: Sheet,
  positions: number[],
): Promise<{ row: Int32Array; columns: NumberColumn[] }> {
  const { row, columns } = await sheet.read(
    Object.fromEntries(positions.map((column) => [column, { column, kind: 'number' as const }])),
  )
  for (const column of positions) {
    const { values, firstUnreadable } = columns[column]
    const infinite = values.findIndex((value) => Math.abs(value) === Infinity)
    const bad = firstUnreadable ?? (infinite < 0 ? undefined : { index: infinite, text: 'Infinity' })
    if (bad)
      throw new InputError(
        `“${bad.text}” under ${sheet.header[column]} is not a number.`,
        'Correct the cell, or empty it.',
        { file: sheet.name, row: row[bad.index] || undefined },
      )
  }
  return { row, columns: positions.map((column) => columns[column]) }
}

async function siteReader(sheet: Sheet, sites: number[]): Promise<(index: number) => string[]> {
  if (sites.length === 0) return () => []
  const { columns } = await sheet.read(
    Object.fromEntries(sites.map((column) => [column, { column, kind: 'text' as const }])),
  )
  return (index) => sites.map((column) => textAt(columns[column] as TextColumn, index))
}

/** A row for each sample. A waveform's rows need not be together. */
async function longTable(
  sheet: Sheet,
  idColumn: number,
  time: WaveColumn,
  current: WaveColumn,
  sites: number[],
): Promise<Recording[]> {
  const { row, columns } = await readNumbers(sheet, [time.column, current.column])
  const times = requireNumbers(sheet, sheet.header[time.column], columns[0], row)
  const ids = new IdInterner()
  const named =
    idColumn < 0 ? undefined : (await sheet.read({ id: { column: idColumn, kind: 'id' } })).columns.id
  const nameless = named?.keys.indexOf(NO_ID) ?? -1
  if (nameless >= 0)
    throw new InputError('The sample has no id.', 'Name its waveform.', {
      file: sheet.name,
      row: row[nameless],
    })
  if (named) ids.internInPlace(named)
  const rowsOfWave: number[][] = []
  for (let index = 0; index < row.length; index++) {
    const wave = named?.keys[index] ?? 0
    rowsOfWave[wave] ??= []
    rowsOfWave[wave].push(index)
  }
  const siteOf = await siteReader(sheet, sites)
  return rowsOfWave.map((rows, wave) => ({
    id: named ? textAt(ids.ids, wave) : '1',
    where: { file: sheet.name, row: row[rows[0]] || undefined },
    site: siteOf(rows[0]),
    time: Float64Array.from(rows, (index) => times[index] * time.factor),
    current: Float64Array.from(rows, (index) => columns[1].values[index] * current.factor),
  }))
}

/** A column of times, and a column for each waveform. */
async function waveColumns(sheet: Sheet, time: WaveColumn, others: number[]): Promise<Recording[]> {
  const { row, columns } = await readNumbers(sheet, [time.column, ...others])
  const times = requireNumbers(sheet, sheet.header[time.column], columns[0], row).map(
    (value) => value * time.factor,
  )
  return others.map((column, wave) => ({
    id: sheet.header[column],
    where: { file: sheet.name },
    site: [],
    time: times,
    current: columns[wave + 1].values,
  }))
}

/** A row for each waveform, and a column for each sample. */
async function waveRows(
  sheet: Sheet,
  idColumn: number,
  samples: number[],
  sites: number[],
  rate?: number,
): Promise<Recording[]> {
  const time = Float64Array.from(samples, (column, sample) =>
    rate ? sample / rate : parseNumber(sheet.header[column], 'point'),
  )
  if (idColumn < 0 || samples.length < 10)
    throw new InputError(
      'This is no table of waveforms.',
      'Give it the columns id, time_s and current_ma; or time_s and a column for each waveform; or id and a column for each sample.',
      { file: sheet.name },
    )
  if (!rate && (time.some(Number.isNaN) || time.every(Number.isInteger)))
    throw new InputError(
      'The table does not say when its samples were taken.',
      phrase`Give ${option('sampleRate')}, or head the columns with times in seconds.`,
      { file: sheet.name },
    )
  const { row, columns } = await readNumbers(sheet, samples)
  const { id } = (await sheet.read({ id: { column: idColumn, kind: 'id' } })).columns
  const siteOf = await siteReader(sheet, sites)
  return Array.from(row, (line, wave) => ({
    id: idAt(id, wave),
    where: { file: sheet.name, row: line || undefined },
    site: siteOf(wave),
    time,
    current: Float64Array.from(columns, ({ values }) => values[wave]),
  }))
}

/** The recording in order of time, without its empty samples. */
function inTimeOrder(wave: Recording): Recording {
  const order = sortedOrder(wave.time).filter((sample) => !Number.isNaN(wave.current[sample]))
  const time = gather(wave.time, order)
  const repeated = time.findIndex((value, sample) => value === time[sample - 1])
  if (repeated >= 0)
    throw new InputError(
      `The waveform “${wave.id}” has two samples at ${time[repeated]} s.`,
      'Give each waveform its own id, and its times enough decimals.',
      wave.where,
    )
  return { ...wave, time, current: gather(wave.current, order) }
}

/** Waveforms in a long table or either kind of wide one. `rate` is for a table that has no times. */
export async function readWaveforms(
  path: string,
  rate: number | undefined,
  settings: TableSettings,
): Promise<Recordings> {
  const sheet = await openTable(
    path,
    [...ID_NAMES, ...Object.keys(TIMES), ...Object.keys(CURRENTS)],
    settings,
  )
  const { header } = sheet
  const time = findWaveColumn(sheet, TIMES)
  const current = findWaveColumn(sheet, CURRENTS)
  const id = findColumn(header, ID_NAMES)
  const found = Object.entries(SITE_NAMES)
    .map(([key, names]) => ({ key, column: findColumn(header, names) }))
    .filter(({ column }) => column >= 0)
  const isByColumn = time && !current && id < 0
  const sites = isByColumn ? [] : found.map(({ column }) => column)
  const others = header
    .map((_, column) => column)
    .filter((column) => column !== id && column !== time?.column && !sites.includes(column))
  let read: Recording[]
  if (time && current) read = await longTable(sheet, id, time, current, sites)
  else if (isByColumn) read = await waveColumns(sheet, time, others)
  else read = await waveRows(sheet, id, others, sites, rate)
  if (read.length === 0)
    throw new InputError('There are no waveforms.', 'Export the table again.', { file: path })
  const waves = read.map(inTimeOrder)
  const empty = total(read.map((wave, at) => wave.time.length - waves[at].time.length))
  if (empty > 0) settings.warn?.(`${sheet.name}: ${counted(empty, 'empty sample')} left out.`)
  return {
    waves,
    siteColumns: isByColumn ? [] : found.map(({ key }) => key),
    synthetic: Boolean(sheet.synthetic),
  }
}
