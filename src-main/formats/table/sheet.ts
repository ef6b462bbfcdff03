import { InputError } from '../../errors'
import { option, phrase } from '../../messages'
import type { Layout } from '../csv/file-layout'
import type { Shapes } from '../gis/shapes'
import type { BadRow } from '../import/bad-rows'
import type { DateOrder } from '../import/read-options'
import type { ColumnData, ColumnKinds, ColumnRequest, NumberColumn } from './columns'
import type { DecimalMark } from './numbers'

/** A table in any format, whose columns are read on demand. */
export interface Sheet {
  /** As messages name it: `lines.csv`, `grid.xlsx[Lines]`. */
  name: string
  header: string[]
  /** The file has no header row, and `header` is made up. */
  headless?: boolean
  /** The first rows under the header, each with its line in the file. */
  sample: SampleRow[]
  marks: DecimalMark[]
  synthetic?: boolean
  /** The order in which a workbook shows its dates, which settles those that were typed as text. */
  dateOrder?: DateOrder
  /** Set by a format that knows what the table is. Its `id`, or `from` and `to`, are then the first columns. */
  holds?: 'nodes' | 'lines'
  /** Geometry that the format keeps outside the columns, one shape a row, and its coordinate system if stated. */
  shapes?: Shapes
  crs?: string
  /** Set for delimited text, which can also be read a range at a time with `parseRange`. */
  layout?: Layout
  /** Its rows are numbered as features, and not as lines of the file. */
  countsFeatures?: boolean
  /** With `onBadRow`, a row that cannot be split into its cells goes there and is left out. Without, it is an error. */
  read<const Requests extends Wanted>(
    requests: Requests,
    onBadRow?: (bad: BadRow) => void,
  ): Promise<Rows<Requests>>
}

export interface SampleRow {
  row: number
  cells: string[]
}

/** Columns to read, under keys of the caller's choice. One that is undefined comes back undefined. */
export type Wanted = Record<string, ColumnRequest | undefined>

type DataFor<Request> = Request extends ColumnRequest<infer Kind> ? ColumnKinds[Kind] : undefined

export interface Rows<Requests extends Wanted = Wanted> {
  count: number
  /** Each row's line in the file, or 0 where the format has no lines. */
  row: Int32Array
  columns: { [Key in keyof Requests]: DataFor<Requests[Key]> }
}

export const requestsIn = (wanted: Wanted): [string, ColumnRequest][] =>
  Object.entries(wanted).filter((entry): entry is [string, ColumnRequest] => entry[1] !== undefined)

/** Stops at a number that could be read in two ways. `lineOf` gives the line in the file of a row. */
export function refuseDoubt(
  columns: Record<string, ColumnData | undefined>,
  file: string,
  lineOf: (index: number) => number,
): void {
  for (const column of Object.values(columns)) {
    const doubt = (column as NumberColumn | undefined)?.firstInDoubt
    if (doubt)
      throw new InputError(
        `The number “${doubt.text}” could be ${doubt.text.replace(',', '.')} or ${doubt.text.replace(/[.,]/, '')}.`,
        phrase`Name the decimal mark with ${option('decimal', 'point')} or ${option('decimal', 'comma')}.`,
        { file, row: lineOf(doubt.index) || undefined },
      )
  }
}
