// The numbers that describe a feeder, and the units in which a header may give them.
import { FEEDER_COLUMNS } from '../../../grid/feeders/device-columns'
import { findColumn, plainName } from '../../table/column-names'
import { FEEDER_NAMES } from './names'

export interface Quantity {
  /** The units that a header may name, each with how many of it make one of ours. The first that matches counts. */
  units: [pattern: RegExp, perUnit: number][]
  /** The units that a cell may name, as in `30 min`, in the same way. */
  cellUnits?: Record<string, number>
  /** How a column is read whose header names none of them. */
  assumed?: string
  most: number
  remedy: string
}

const KM_IN = { km: 1, mi: 1.609344, ft: 0.0003048, kft: 0.3048 }

const PERCENT: [RegExp, number] = [/percent/, 100]

/** The length for which a rate is given, as in `1/km/yr`, `per 100 miles` or `f/kft`. */
const RATE_LENGTH = /(1000|100)?(km|(?:mi|k?ft)(?=les?|y|per|a?$))/

const TIME: Quantity = {
  units: [
    [/min(ute)?s?$/, 60],
    [/(days?|timed|mttrd)$/, 1 / 24],
    [/weeks?$/, 1 / 168],
    [/months?$/, 1 / 730],
    [/(years?|yrs?)$/, 1 / 8760],
    [/(sec(ond)?s?|times)$/, 3600],
    [/(h|hrs?|hours?)$/, 1],
  ],
  cellUnits: { h: 1, hr: 1, hrs: 1, hour: 1, hours: 1, min: 60, s: 3600, d: 1 / 24, days: 1 / 24 },
  assumed: 'hours',
  most: Number.MAX_VALUE,
  remedy: 'Write a time of 0 or more, or leave the cell empty.',
}

export const FEEDER_QUANTITIES = {
  lengthKm: {
    units: [
      [/km$/, 1],
      [/m$/, 1000],
      [/mi(les)?$/, 1 / KM_IN.mi],
      [/ft$/, 1 / KM_IN.ft],
    ],
    cellUnits: { km: 1, m: 1000 },
    most: Number.MAX_VALUE,
    remedy: 'Write a length of 0 or more, or leave the cell empty.',
  },
  failuresPerYear: {
    units: [PERCENT, [RATE_LENGTH, 1], [/year|yr|1a$|^failuresp$/, 1]],
    assumed: 'failures a year of the whole asset',
    most: Number.MAX_VALUE,
    remedy: 'Write a rate of 0 or more, or leave the cell empty.',
  },
  repairHours: TIME,
  switchHours: TIME,
  success: {
    units: [PERCENT],
    cellUnits: { '%': 100 },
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

export type FeederQuantity = keyof typeof FEEDER_QUANTITIES

export function unitInHeader(title: string, { units }: Quantity): number | undefined {
  const name = plainName(title.replace('%', 'percent'))
  return units.find(([pattern]) => pattern.test(name))?.[1]
}

/** For the header of a repair or switching time, how many of its unit make an hour. */
export function unitsPerHourIn(title: string): number | undefined {
  const isTime = findColumn([title], [...FEEDER_NAMES.repairHours, ...FEEDER_NAMES.switchHours]) === 0
  return isTime ? (unitInHeader(title, TIME) ?? 1) : undefined
}

/** For the header of a failure rate by length, that length in km. */
export function kmOfRate(title: string): number | undefined {
  const [, count = '1', unit] = RATE_LENGTH.exec(plainName(title)) ?? []
  return unit ? Number(count) * KM_IN[unit as keyof typeof KM_IN] : undefined
}

/** What to tell the user, if this header leaves the unit to be assumed. */
export function assumedUnitWarning(title: string, key: FeederQuantity): string | undefined {
  const quantity: Quantity = FEEDER_QUANTITIES[key]
  if (!quantity.assumed || unitInHeader(title, quantity) !== undefined) return undefined
  return `The column “${title}” names no known unit, and is read as ${quantity.assumed}. Call it ${FEEDER_COLUMNS[key]} to be sure.`
}
