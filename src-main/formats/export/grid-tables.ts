import { indices } from '../../engine/arrays'
import { gatherTexts } from '../../grid/columns/text-builder'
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
  return [
    ...Object.entries(values),
    ...attributes.map(({ name, values }) => [name, values] as const),
  ].flatMap(([key, values]): Column[] => {
    if (!values) return []
    return [
      'offsets' in values
        ? { key, title: key, kind: 'text', values }
        : { key, title: key, kind: 'number', values },
    ]
  })
}

/** The column's values at these rows; −1 gives an empty cell. */
function picked(column: Column, rows: Int32Array, key: string): Column {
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
    case 'node':
    case 'line':
      return { ...named, kind: column.kind, values: new Int32Array(at(column.values, -1)) }
    default:
      return { ...named, kind: 'number', values: at(column.values, NaN) }
  }
}

/**
 * The columns of a table that has at most one row for each node or line. If it starts with a category, such as
 * the scenario of an attack, each of its values gets columns of its own.
 */
function joinedColumns(table: Table, kind: 'node' | 'line', count: number, prefix: string): Column[] {
  const keys = table.columns.filter((column) => column.kind === kind)
  const [key] = keys
  if (
    keys.length !== 1 ||
    key.kind !== kind ||
    (kind === 'node' && table.columns.some((column) => column.kind === 'line'))
  )
    return []
  const items = key.values as Int32Array
  const [first] = table.columns
  const group = first.kind === 'category' && first.labels.length <= MOST_GROUPS ? first : undefined
  const rowsOf = (group?.labels ?? ['']).map(() => new Int32Array(count).fill(-1))
  for (let row = 0; row < items.length; row++) {
    const rows = rowsOf[group?.values[row] ?? 0]
    if (items[row] < 0 || !rows) continue
    if (rows[items[row]] >= 0) return []
    rows[items[row]] = row
  }
  const others = table.columns.filter(
    (column) => column !== key && column !== group && column.kind !== 'node',
  )
  if (others.length === 0)
    others.push({
      key: table.id,
      title: table.title,
      kind: 'boolean',
      values: new Uint8Array(items.length).fill(1),
    })
  return rowsOf.flatMap((rows, index) =>
    rows.some((row) => row >= 0)
      ? others.map((column) =>
          picked(column, rows, [prefix, group?.labels[index], column.key].filter(Boolean).join('_')),
        )
      : [],
  )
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

/** The grid as a node table and a line table, with a column for each result that belongs to a node or a line. */
export function gridTables({ nodes, lines }: Grid, results: StudyTables[]): [nodes: Table, lines: Table] {
  const found = (kind: 'node' | 'line', count: number): Column[] =>
    results.flatMap(({ study, tables }) =>
      tables.flatMap((table) => joinedColumns(table, kind, count, study)),
    )
  const nodeColumn = (key: string, values: Int32Array): Column => ({ key, title: key, kind: 'node', values })
  const nodeColumns = [
    nodeColumn('id', indices(nodes.count)),
    ...columnsOf(
      { name: nodes.name, lon: nodes.lon, lat: nodes.lat, region: nodes.region, voltage_kv: nodes.voltageKv },
      nodes.attributes,
    ),
    ...found('node', nodes.count),
  ]
  const lineColumns: Column[] = [
    nodeColumn('from', lines.from),
    nodeColumn('to', lines.to),
    { key: 'in_service', title: 'in_service', kind: 'boolean', values: lines.inService },
    ...columnsOf(
      { line_id: lines.id, name: lines.name, weight: lines.weight, voltage_kv: lines.voltageKv },
      lines.attributes,
    ),
    ...found('line', lines.count),
  ]
  return [
    { id: 'nodes', title: 'Nodes', columns: withDistinctKeys(nodeColumns) },
    { id: 'lines', title: 'Lines', columns: withDistinctKeys(lineColumns) },
  ]
}
