import { onceFor } from '../../engine/once'
import type { Grid } from '../../grid/grid'
import type { MapElement } from '../../results/map/spatial-index'
import { cellAt, type Cell, type Table } from '../../results/tables/table'
import { rankedRows } from '../../results/tables/table-view'
import { shownCell } from '../../studies/shared/node-names'
import type { ShownRow } from '../protocol'

const lastOrder = onceFor<Table, { key?: string; rows: Int32Array }>(() => ({ rows: new Int32Array(0) }))

/** The table's rows in the order of `rank`. The last order is kept, since scrolling asks for it again and again. */
function rowOrder(table: Table, rank: Table['rank']): Int32Array {
  const order = lastOrder(table)
  const key = JSON.stringify(rank ?? null)
  if (order.key !== key) Object.assign(order, { key, rows: rankedRows(table, rank) })
  return order.rows
}

/** Where the first row that names the node or line stands in the order of `rank`; −1 if none does. */
export function positionOf(table: Table, rank: Table['rank'], { kind, index }: MapElement): number {
  const columns = table.columns.flatMap((column) => (column.kind === kind ? [column.values] : []))
  return columns.length
    ? rowOrder(table, rank).findIndex((row) => columns.some((values) => values[row] === index))
    : -1
}

/** Where a stored row stands in the order of `rank`. */
export const positionOfRow = (table: Table, rank: Table['rank'], row: number): number =>
  rowOrder(table, rank).indexOf(row)

export function cellByKey(table: Table, key: string, row: number, grid: Grid | undefined): Cell {
  const column = table.columns.find((column) => column.key === key)
  return column ? cellAt(column, row, grid) : null
}

/** Rows `start..start + count` of the table in the order of `rank`, as people see them. */
export function shownRows(
  table: Table,
  grid: Grid | undefined,
  rank: Table['rank'],
  start: number,
  count: number,
): ShownRow[] {
  return Array.from(rowOrder(table, rank).subarray(start, start + count), (row) => {
    const named = (kind: 'node' | 'line'): number[] =>
      table.columns.flatMap((column) =>
        column.kind === kind && column.values[row] >= 0 ? [column.values[row]] : [],
      )
    const [lon, lat] = [table.place?.lon, table.place?.lat].map(
      (name) => name && cellByKey(table, name, row, grid),
    )
    return {
      row,
      cells: table.columns.map((column) => shownCell(column, row, grid)),
      nodes: named('node'),
      lines: named('line'),
      place: typeof lon === 'number' && typeof lat === 'number' ? { lon, lat } : undefined,
    }
  })
}
