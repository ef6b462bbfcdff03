import { InputError } from '../../errors'
import { textAt, textCount, type TextColumn } from '../../grid/columns/text-column'
import type { Grid } from '../../grid/grid'
import { nodeId, nodeLabel } from '../../grid/lookup'
import type { Json } from '../json'
import type { NumberFormat } from '../sentences/phrases'

export interface Table {
  /** The name by which `--table` chooses it. */
  id: string
  title: string
  columns: Column[]
  /** The order in which people see the rows. Files keep the stored order. */
  rank?: { by: string; descending?: boolean }
  /** The key of the column that decides the order, for rows that are stored in it and so need no `rank`. */
  deciding?: string
  /** The window opens with it, since the headline speaks of it. */
  leads?: boolean
  /** Too long or too raw for a person: left out of the terminal summary and the pages of a report. */
  raw?: boolean
  /** 1 for each row that a public report leaves out, since it could single out a customer. */
  withheld?: Uint8Array
  /** The keys of the columns that give each row's place, which choosing the row shows on the map. */
  place?: { lon: string; lat: string }
  /**
   * Choosing a row runs this study and shows its map and charts beside the table. `opens` is the id of a table of that
   * study, which then comes to the front.
   */
  drill?: {
    study: string
    parameters?: Record<string, Json>
    fromRow: Record<string, string>
    opens?: string
  }
  /** The rows are already in this CSV file, because they were too many to hold; `columns` has the first of them. */
  streamedTo?: string
}

export type Column = {
  /** The header in files: `vm_pu`. */
  key: string
  /** The header for people, with its unit: "Voltage (pu)". */
  title: string
} & (
  | { kind: 'number'; values: ArrayLike<number>; format?: NumberFormat }
  /** Node positions (−1 for none), written as ids. Choosing the row selects the node. */
  | { kind: 'node'; values: Int32Array }
  /** Line positions (−1 for none), written counting from 1. Choosing the row selects the line. */
  | { kind: 'line'; values: Int32Array }
  | { kind: 'category'; values: ArrayLike<number>; labels: string[] }
  | { kind: 'boolean'; values: Uint8Array }
  /** `sensitive` text names assets or their places, and is left out of a public report. */
  | { kind: 'text'; values: string[] | TextColumn; sensitive?: boolean }
)

export type Cell = string | number | boolean | null

export function rowCount({ columns: [column] }: Table): number {
  return 'offsets' in column.values ? textCount(column.values) : column.values.length
}

/** The value as a file holds it. NaN and missing values are null. */
export function cellAt(column: Column, row: number, grid: Grid | undefined): Cell {
  if (column.kind === 'text')
    return Array.isArray(column.values) ? column.values[row] : textAt(column.values, row)
  const value = column.values[row]
  switch (column.kind) {
    case 'number':
      return Number.isNaN(value) ? null : value
    case 'node':
      return value < 0 || !grid ? null : nodeId(grid, value)
    case 'line':
      return value < 0 ? null : value + 1
    case 'category':
      return column.labels[value] ?? null
    case 'boolean':
      return value !== 0
  }
}

/** A node as people see it: "Hannover/West (1)". */
export function nodeWithName(grid: Grid, node: number): string {
  const [id, label] = [nodeId(grid, node), nodeLabel(grid, node)]
  return id === label ? id : `${label} (${id})`
}

/** The table with the wanted id, or the first table if no id is given. */
export function tableNamed(tables: Table[], wanted?: string): Table {
  const table = wanted ? tables.find(({ id }) => id === wanted) : tables.at(0)
  if (table) return table
  throw new InputError(
    `There is no table “${wanted}”.`,
    `Choose from ${tables.map(({ id }) => id).join(', ')}.`,
  )
}

export const numberColumn = (
  key: string,
  title: string,
  values: ArrayLike<number>,
  format?: NumberFormat,
): Column => ({
  key,
  title,
  kind: 'number',
  values,
  format,
})
