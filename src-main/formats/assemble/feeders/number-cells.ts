// A table's failure rates, times, ratings and lengths, in the units of `FEEDER_COLUMNS`.
import { toShared } from '../../../engine/arrays'
import { textAt, type TextColumn } from '../../../grid/columns/text-column'
import { FEEDER_COLUMNS } from '../../../grid/feeders/device-columns'
import type { Attribute } from '../../../grid/grid'
import { option, phrase } from '../../../messages'
import { warning } from '../../import/findings'
import { findColumn } from '../../table/column-names'
import { convertColumn } from '../../table/columns'
import { isInDoubt, meansMissing, parseNumber, type DecimalMark } from '../../table/numbers'
import { errorCellFault, type Fault } from '../rows/row-filter'
import type { FeederTable } from './feeder-table'
import { FEEDER_NAMES } from './names'
import {
  assumedUnitWarning,
  kmOfRate,
  FEEDER_QUANTITIES,
  unitInHeader,
  type FeederQuantity,
  type Quantity,
} from './quantities'

function faultOf(text: string, value: number, title: string, mark: DecimalMark, remedy: string): Fault {
  const cell = `“${text.slice(0, 60)}” under ${title}`
  if (isInDoubt(text, mark))
    return {
      cause: `${cell} could be read in two ways.`,
      remedy: phrase`Name the decimal mark with ${option('decimal', 'point')} or ${option('decimal', 'comma')}.`,
    }
  if (!Number.isFinite(value))
    return errorCellFault(text, title) ?? { cause: `${cell} is not a number.`, remedy }
  return { cause: `${cell} is ${value < 0 ? 'negative' : 'above 1'}.`, remedy }
}

/** The numbers in a column of text, in its header's unit. A cell's own unit comes first. */
function numbersIn(cells: TextColumn, title: string, mark: DecimalMark, quantity: Quantity): Float64Array {
  const { values } = convertColumn(cells, 'number', mark)
  const ownUnits = new Map(Object.entries(quantity.cellUnits ?? {}))
  const headerUnit = unitInHeader(title, quantity) ?? 1
  for (let index = 0; index < values.length; index++) {
    if (!Number.isNaN(values[index])) continue
    const [, number = '', unit = ''] =
      /^(.{0,40}\d)\s*([a-z%]+)$/.exec(textAt(cells, index).toLowerCase()) ?? []
    const perUnit = ownUnits.get(unit)
    if (perUnit) values[index] = (parseNumber(number, mark) * headerUnit) / perUnit
  }
  return values
}

/** The column's numbers, unless it has bad cells and the grid is not one to be refused for them. */
function checkedNumbers(
  feeder: FeederTable,
  { name, values: cells }: Attribute,
  quantity: Quantity,
): Float64Array | undefined {
  const { most, remedy } = quantity
  const { header, marks } = feeder.table.sheet
  const mark = marks[header.indexOf(name)]
  const isText = 'offsets' in cells
  const values = isText ? numbersIn(cells, name, mark, quantity) : cells
  const textOf = (index: number): string => (isText ? textAt(cells, index) : String(cells[index]))
  const headerUnit = unitInHeader(name, quantity) ?? 1
  const bad: number[] = []
  for (let index = 0; index < values.length; index++) {
    const value = values[index]
    const isUnreadable = isText && Number.isNaN(value) && !meansMissing(textOf(index))
    if (isUnreadable || value < 0 || value / headerUnit > most) bad.push(index)
  }
  const faultAt = (index: number): Fault => faultOf(textOf(index), values[index], name, mark, remedy)
  return feeder.accepts(name, bad, faultAt) ? values : undefined
}

/** A rate for each `rateKm` of a line, times the line's length. */
function ratesOfWholeLines(
  feeder: FeederTable,
  title: string,
  rates: Float64Array,
  rateKm: number,
): Float64Array | undefined {
  const km = feeder.find([FEEDER_COLUMNS.lengthKm])?.values
  if (km && !('offsets' in km)) return toShared(rates.map((rate, line) => (rate * km[line]) / rateKm))
  const text = `The column “${title}” is a rate by length, and is not used, since the table has no lengths. Add a length_km column.`
  feeder.context.report(warning('unused-column', { file: feeder.fields.file }, text))
  return undefined
}

/** The column's numbers in our own unit, if it can be used. */
function convertedNumbers(
  feeder: FeederTable,
  column: Attribute,
  key: FeederQuantity,
): Float64Array | undefined {
  const given = checkedNumbers(feeder, column, FEEDER_QUANTITIES[key])
  if (!given) return undefined
  const assumption = assumedUnitWarning(column.name, key)
  if (assumption) feeder.context.report(warning('assumed-unit', { file: feeder.fields.file }, assumption))
  const perUnit = unitInHeader(column.name, FEEDER_QUANTITIES[key]) ?? 1
  const values = perUnit === 1 ? given : toShared(given.map((value) => value / perUnit))
  const rateKm = key === 'failuresPerYear' && kmOfRate(column.name)
  return rateKm ? ratesOfWholeLines(feeder, column.name, values, rateKm) : values
}

/** A table may give whole rates for some rows, such as its transformers, and in another column rates by length. */
function withRatesByLength(feeder: FeederTable, used: Attribute, rates: Float64Array): Float64Array {
  const isRateByLength = ({ name }: Attribute): boolean =>
    kmOfRate(name) !== undefined && findColumn([name], FEEDER_NAMES.failuresPerYear) === 0
  const column = feeder.attributes.find((other) => other !== used && isRateByLength(other))
  const byLength = column && rates.includes(NaN) && convertedNumbers(feeder, column, 'failuresPerYear')
  return byLength ? toShared(rates.map((rate, line) => (Number.isNaN(rate) ? byLength[line] : rate))) : rates
}

/** Adds the quantity under its usual name. */
export function readNumberCells(feeder: FeederTable, key: FeederQuantity): void {
  const column = feeder.find(FEEDER_NAMES[key])
  let values = column && convertedNumbers(feeder, column, key)
  if (!column || !values) return
  if (key === 'failuresPerYear') values = withRatesByLength(feeder, column, values)
  feeder.put(FEEDER_COLUMNS[key], values, column)
}
