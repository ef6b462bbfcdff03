import { indices } from '../../engine/arrays'
import { gatherTexts } from '../../grid/columns/text-builder'
import { withCaseRatings } from '../../grid/feeders/case-ratings'
import { deviceAttributes, isFeederColumn } from '../../grid/feeders/device-columns'
import type { Attribute, Grid } from '../../grid/grid'
import type { Column, Table } from '../../results/tables/table'

/** A study's tables, to be written with the grid that they refer to. */
export interface StudyTables {
  study: string
  tables: Table[]
}

const MOST_GROUPS = 12

function columnsOf(
  values: Record<string, Attribute['values'] | undefined>,
  attributes: Attribute[] = [],
): Column[] {
  const named = [...Object.entries(values), ...attributes.map(({ name, values }) => [name, values] as const)]
  return named.flatMap(([key, values]): Column[] => {
    if (!values) return []
    if ('offsets' in values) return [{ key, title: key, kind: 'text', values }]
    return [{ key, title: key, kind: 'number', values }]
  })
}

/** The values of a column of text, categories or numbers at these rows; −1 gives an empty cell. */
function pickColumn(column: Column, rows: Int32Array, key: string): Column {
  const at = (values: ArrayLike<number>, none: number): Float64Array =>
    Float64Array.from(rows, (row) => (row < 0 ? none : values[row]))
  const named = { key, title: column.title }
  switch (column.kind) {
    case 'text': {
      const { values } = column
      return {
        ...named,
        kind: 'text',
        values: Array.isArray(values)
          ? Array.from(rows, (row) => values[row] ?? '')
          : gatherTexts(values, rows),
      }
    }
    case 'category':
      return { ...column, key, values: at(column.values, -1) }
    default:
      return { ...named, kind: 'number', values: at(column.values, NaN) }
  }
}

/** The column that says which node or line a row is about. A table with a column of lines is not about its nodes. */
function itemColumnOf({ columns }: Table, kind: 'node' | 'line'): Column | undefined {
  if (kind === 'node' && columns.some((column) => column.kind === 'line')) return undefined
  const candidates = columns.filter((column) => column.kind === kind)
  return candidates.length === 1 ? candidates[0] : undefined
}

type Category = Column & { kind: 'category' }

/** For each value of the category, the row of each of `count` items, or −1. Undefined if an item has two rows. */
function rowsByGroup(items: Int32Array, count: number, group?: Category): Int32Array[] | undefined {
  const rowsOf = (group?.labels ?? ['']).map(() => new Int32Array(count).fill(-1))
  for (let row = 0; row < items.length; row++) {
    const rows = rowsOf[group?.values[row] ?? 0]
    if (items[row] < 0 || !rows) continue
    if (rows[items[row]] >= 0) return undefined
    rows[items[row]] = row
  }
  return rowsOf
}

/**
 * A result's table as columns of the node or line table, if it has at most one row for each node or line. If it starts
 * with a category, such as the strategy of an attack, each of the category's values gets columns of its own.
 */
function resultColumns(table: Table, kind: 'node' | 'line', count: number, prefix: string): Column[] {
  const itemColumn = itemColumnOf(table, kind)
  if (!itemColumn) return []
  const items = itemColumn.values as Int32Array
  const [first] = table.columns
  const group = first.kind === 'category' && first.labels.length <= MOST_GROUPS ? first : undefined
  const rowsOf = rowsByGroup(items, count, group) ?? []
  const others = table.columns.filter(
    (column) => column !== itemColumn && column !== group && column.kind !== 'node',
  )
  if (others.length === 0) {
    // A bare list becomes a column that marks its members.
    const values = new Uint8Array(items.length).fill(1)
    others.push({ key: table.id, title: table.title, kind: 'boolean', values })
  }
  return rowsOf.flatMap((rows, index) => {
    if (rows.every((row) => row < 0)) return []
    const keyOf = ({ key }: Column): string => [prefix, group?.labels[index], key].filter(Boolean).join('_')
    return others.map((column) => pickColumn(column, rows, keyOf(column)))
  })
}

function withDistinctKeys(columns: Column[]): Column[] {
  const taken = new Set<string>()
  return columns.map((column) => {
    let { key } = column
    for (let number = 2; taken.has(key.toLowerCase()); number++) key = `${column.key}_${number}`
    taken.add(key.toLowerCase())
    return { ...column, key }
  })
}

/** A file's `DEVICE_TO` keeps its title and takes the values of our `device_to`, since a GIS cannot hold both. */
function underOwnTitles(attributes: Attribute[]): Attribute[] {
  const merged = [...attributes]
  for (const ours of attributes.filter(isFeederColumn)) {
    const at = merged.findIndex(({ name }) => name !== ours.name && name.toLowerCase() === ours.name)
    if (at < 0) continue
    merged[at] = { name: merged[at].name, values: ours.values }
    merged.splice(merged.indexOf(ours), 1)
  }
  return merged
}

/** The lines' attributes, and what a study of feeders needs beside them. An attribute gives way to a column of devices. */
function lineAttributes(grid: Grid): Attribute[] {
  const { attributes } = grid.devices ? withCaseRatings(grid) : grid.lines
  const devices = deviceAttributes(grid)
  const displaced = attributes.filter(({ name }) => devices.some((column) => column.name === name))
  const others = attributes.filter((attribute) => !displaced.includes(attribute))
  return [...underOwnTitles([...others, ...devices]), ...displaced]
}

/** The grid as a node table and a line table, with a column for each result that belongs to a node or a line. */
export function gridTables(grid: Grid, results: StudyTables[]): [nodes: Table, lines: Table] {
  const { nodes, lines } = grid
  const allResultColumns = (kind: 'node' | 'line', count: number): Column[] =>
    results.flatMap(({ study, tables }) =>
      tables.flatMap((table) => resultColumns(table, kind, count, study)),
    )
  const nodeColumn = (key: string, values: Int32Array): Column => ({ key, title: key, kind: 'node', values })
  const nodeColumns = [
    nodeColumn('id', indices(nodes.count)),
    ...columnsOf(
      { name: nodes.name, lon: nodes.lon, lat: nodes.lat, region: nodes.region, voltage_kv: nodes.voltageKv },
      underOwnTitles(nodes.attributes),
    ),
    ...allResultColumns('node', nodes.count),
  ]
  const lineColumns: Column[] = [
    nodeColumn('from', lines.from),
    nodeColumn('to', lines.to),
    { key: 'in_service', title: 'in_service', kind: 'boolean', values: lines.inService },
    ...columnsOf(
      { line_id: lines.id, name: lines.name, weight: lines.weight, voltage_kv: lines.voltageKv },
      lineAttributes(grid),
    ),
    ...allResultColumns('line', lines.count),
  ]
  return [
    { id: 'nodes', title: 'Nodes', columns: withDistinctKeys(nodeColumns) },
    { id: 'lines', title: 'Lines', columns: withDistinctKeys(lineColumns) },
  ]
}
