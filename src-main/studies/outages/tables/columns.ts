// The columns that the tables of a log share.
import { gather } from '../../../engine/arrays'
import { hasCustomerMinutes, type LogColumns } from '../../../engine/record/log'
import type { Tallies, OutageTally } from '../../../engine/record/tally'
import type { Json } from '../../../results/json'
import { numberColumn, type Column, type Table } from '../../../results/tables/table'
import type { OutagesChoices } from '../parameters'

export const wordsColumn = (key: string, title: string, values: string[], sensitive?: boolean): Column => ({
  key,
  title,
  kind: 'text',
  values,
  sensitive,
})

/** Of the three sums, those that the log can give. `valuesOf` gives one of them for each row. */
export function tallyColumns(
  log: LogColumns,
  valuesOf: (key: keyof OutageTally) => ArrayLike<number>,
): Column[] {
  const minutes = valuesOf('customerMinutes')
  return [
    numberColumn('interruptions', 'Outages', valuesOf('interruptions')),
    ...(log.customers ? [numberColumn('customers', 'Customers cut off', valuesOf('customers'), 0)] : []),
    hasCustomerMinutes(log)
      ? numberColumn('customer_minutes', 'Customer-minutes', minutes, 0)
      : numberColumn(
          'hours',
          'Hours out',
          Float64Array.from(minutes, (each) => each / 60),
          0,
        ),
  ]
}

export const rankedTallyColumns = (log: LogColumns, tallies: Tallies, ranking: Int32Array): Column[] =>
  tallyColumns(log, (key) => gather(tallies[key], ranking))

export const shareColumn = (log: LogColumns, shares: ArrayLike<number>): Column =>
  numberColumn('share', hasCustomerMinutes(log) ? 'Share of minutes' : 'Share of outages', shares, 'percent')

/** Leaves out the columns that are empty throughout. */
export const filledColumns = (columns: Column[]): Column[] =>
  columns.filter(({ kind, values }) => {
    if (Array.isArray(values) && kind === 'text') return values.some(Boolean)
    return kind !== 'number' || Array.from(values).some((value) => !Number.isNaN(value))
  })

export const withheldRows = <Item>(items: ArrayLike<Item>, isWithheld: (item: Item) => boolean): Uint8Array =>
  Uint8Array.from(items, (item) => Number(isWithheld(item)))

/** The options as they stand, for a next step. The window hands files on by itself. */
export const sameChoices = (choices: OutagesChoices): Record<string, Json> =>
  Object.fromEntries(
    Object.entries(choices).filter(([key, value]) => value !== undefined && key !== 'regions'),
  )

/** Choosing a row runs the study again, with these parameters taken from these of its columns. */
export const drillBy = (choices: OutagesChoices, fromRow: Record<string, string>): Table['drill'] => ({
  study: 'outages',
  parameters: sameChoices(choices),
  fromRow,
  opens: 'interruptions',
})
