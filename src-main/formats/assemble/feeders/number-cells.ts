// A table's failure rates, times, ratings and lengths, in the units of `FEEDER_COLUMNS`.
import { toShared } from '../../../engine/arrays'
import { textAt, type TextColumn } from '../../../grid/columns/text-column'
import { FEEDER_COLUMNS } from '../../../grid/feeders/device-columns'
import type { Attribute } from '../../../grid/grid'
import { option, phrase } from '../../../messages'
import { warning } from '../../import/findings'
import { plainName } from '../../table/column-names'
import { convertColumn } from '../../table/columns'
import { isInDoubt, meansMissing, parseNumber, type DecimalMark } from '../../table/numbers'
import { errorCellFault, type Fault } from '../rows/row-filter'
import type { FeederTable } from './feeder-table'
import { FEEDER_NAMES } from './names'

interface Quantity {
  /** The units that a header may name, each with how many of it make one of ours. The first that matches counts. */
  units: [pattern: RegExp, perUnit: number][]
  /** The units that a cell may name, as in `30 min`, in the same way. */
  cellUnits?: Record<string, number>
  /** How a column is read whose header names none of them. */
  assumed?: string
  most: number
  remedy: string
}

const TIME: Quantity = {
  units: [
    [/min(ute)?s?$/, 60],
    [/(days?|timed|mttrd)$/, 1 / 24],
    [/(sec(ond)?s?|times)$/, 3600],
    [/(h|hrs?|hours?)$/, 1],
  ],
  cellUnits: { h: 1, hr: 1, hrs: 1, hour: 1, hours: 1, min: 60, s: 3600, d: 1 / 24, days: 1 / 24 },
  assumed: 'hours',
  most: Number.MAX_VALUE,
  remedy: 'Write a time of 0 or more, or leave the cell empty.',
}

const QUANTITIES = {
  lengthKm: {
    units: [
      [/km$/, 1],
      [/m$/, 1000],
      [/mi(les)?$/, 1 / 1.609344],
      [/ft$/, 1 / 0.0003048],
    ],
    cellUnits: { km: 1, m: 1000 },
    most: Number.MAX_VALUE,
    remedy: 'Write a length of 0 or more, or leave the cell empty.',
  },
  failuresPerYear: {
    units: [
      [/100km/, 100],
      [/km|year|yr|1a$|^failuresp$/, 1],
    ],
    assumed: 'failures a year of the whole asset',
    most: Number.MAX_VALUE,
    remedy: 'Write a rate of 0 or more, or leave the cell empty.',
  },
  repairHours: TIME,
  switchHours: TIME,
  success: {
    units: [],
    most: 1,
    remedy: 'Write a chance from 0 to 1, such as 0.9, or leave the cell empty.',
  },
  ratingMw: {
    units: [[/k(w|va)$/, 1000]],
    cellUnits: { mw: 1, mva: 1, kw: 1000, kva: 1000 },
    most: Infinity,
    remedy: 'Write a rating of 0 or more, or leave the cell empty.',
  },
} satisfies Record<string, Quantity>

export type FeederQuantity = keyof typeof QUANTITIES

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

const unitInHeader = (title: string, { units }: Quantity): number | undefined =>
  units.find(([pattern]) => pattern.test(plainName(title)))?.[1]

/** The numbers in a column of text, in its header's unit. A cell's own unit comes first. */
function numbersIn(cells: TextColumn, title: string, mark: DecimalMark, quantity: Quantity): Float64Array {
  const { values } = convertColumn(cells, 'number', mark)
  const ownUnits = new Map(Object.entries(quantity.cellUnits ?? {}))
  const headerUnit = unitInHeader(title, quantity) ?? 1
  for (let index = 0; index < values.length; index++) {
    if (!Number.isNaN(values[index])) continue
    const [, number = '', unit = ''] =
      /^(.{0,40}\d)\s*([a-z]+)$/.exec(textAt(cells, index).toLowerCase()) ?? []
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
  const bad: number[] = []
  for (let index = 0; index < values.length; index++) {
    const value = values[index]
    if (value < 0 || value > most || (isText && Number.isNaN(value) && !meansMissing(textOf(index))))
      bad.push(index)
  }
  const faultAt = (index: number): Fault => faultOf(textOf(index), values[index], name, mark, remedy)
  return feeder.accepts(name, bad, faultAt) ? values : undefined
}

/** A rate for each km, times the line's length. */
function ratesOfWholeLines(
  feeder: FeederTable,
  title: string,
  perKm: Float64Array,
): Float64Array | undefined {
  const km = feeder.find([FEEDER_COLUMNS.lengthKm])?.values
  if (km && !('offsets' in km)) return toShared(perKm.map((rate, line) => rate * km[line]))
  const text = `The column “${title}” is a rate for each km, and is not used, since the table has no lengths. Add a length_km column.`
  feeder.context.report(warning('unused-column', { file: feeder.fields.file }, text))
  return undefined
}

/** Adds the quantity under its usual name. A column of another name stays beside it, unless scenarios can change it. */
export function readNumberCells(feeder: FeederTable, key: FeederQuantity): void {
  const quantity: Quantity = QUANTITIES[key]
  const column = feeder.find(FEEDER_NAMES[key])
  let values = column && checkedNumbers(feeder, column, quantity)
  if (!column || !values) return
  const title = plainName(column.name)
  const perUnit = unitInHeader(column.name, quantity)
  if (perUnit === undefined && quantity.assumed) {
    const text = `The column “${column.name}” names no unit, and is read as ${quantity.assumed}. Call it ${FEEDER_COLUMNS[key]} to be sure.`
    feeder.context.report(warning('assumed-unit', { file: feeder.fields.file }, text))
  }
  if (perUnit && perUnit !== 1) values = toShared(values.map((value) => value / perUnit))
  if (key === 'failuresPerYear' && title.includes('km'))
    values = ratesOfWholeLines(feeder, column.name, values)
  const isReplaced = title === plainName(FEEDER_COLUMNS[key]) || key === 'switchHours' || key === 'success'
  if (values) feeder.put(FEEDER_COLUMNS[key], values, isReplaced ? column : undefined)
}
