// The columns that the map can filter, colour and size by: the grid's own, and those of a result's tables.
import { extent } from '../../engine/arrays'
import { onceFor } from '../../engine/once'
import { textAt, textCount, type TextColumn } from '../../grid/columns/text-column'
import type { Attribute, Grid } from '../../grid/grid'
import type { MapColumn, MapColumnInfo } from '../../results/map/style'
import type { Result } from '../../results/result'
import { formatNumber } from '../../results/sentences/phrases'
import type { Column, Table } from '../../results/tables/table'

/** Text with more different values than this is a name, and not a category. */
const MOST_CATEGORIES = 300
/** A column of numbers with no more different values than this, such as the voltage, is a choice among them. */
const MOST_LEVELS = 12

type Kind = MapColumnInfo['kind']
type Content = Pick<MapColumn, 'values' | 'categories' | 'range'>

export interface OfferedColumn extends Pick<MapColumnInfo, 'id' | 'kind' | 'title'> {
  numeric: boolean
  /** Reads the column. Undefined if it turns out to hold names. */
  load(): Content | undefined
}

const numberContent = (values: Float64Array): Content => ({ values, range: extent(values) })

/**
 * Text as categories, the commonest first, since only the first few get colours of their own. Undefined if there are
 * too many.
 */
function categoryContent(count: number, textOf: (item: number) => string): Content | undefined {
  const seen = new Map<string, { id: number; count: number }>()
  const ids = new Int16Array(count)
  for (let item = 0; item < count; item++) {
    const text = textOf(item)
    const entry = seen.get(text) ?? { id: seen.size, count: 0 }
    seen.set(text, entry)
    if (seen.size > MOST_CATEGORIES) return undefined
    entry.count++
    ids[item] = entry.id
  }
  const ranked = [...seen].filter(([text]) => text).sort((a, b) => b[1].count - a[1].count)
  const rankOf = new Map(ranked.map(([, { id }], rank) => [id, rank]))
  return {
    values: Float64Array.from(ids, (id) => rankOf.get(id) ?? NaN),
    categories: ranked.map(([text]) => text),
  }
}

const textContent = onceFor((texts: TextColumn) =>
  categoryContent(textCount(texts), (item) => textAt(texts, item)),
)

function voltageLevels(kv: Float64Array): Content {
  const levels = [...new Set(kv)].filter((level) => level > 0).sort((a, b) => b - a)
  if (levels.length > MOST_LEVELS) return numberContent(kv)
  const values = kv.map((level) => (level > 0 ? levels.indexOf(level) : NaN))
  return { values, categories: levels.map((level) => `${formatNumber(level)} kV`) }
}

function lineVoltages({ nodes, lines }: Grid): Float64Array {
  const endKv = (node: number): number => nodes.voltageKv?.[node] ?? NaN
  return Float64Array.from(
    lines.from,
    (from, line) => lines.voltageKv?.[line] || Math.min(endKv(from), endKv(lines.to[line])),
  )
}

function totalsAt(
  count: number,
  { node, inService }: { node: Int32Array; inService: Uint8Array },
  values: Float64Array,
): Content {
  const totals = new Float64Array(count).fill(NaN)
  node.forEach((at, item) => {
    if (inService[item] && Number.isFinite(values[item])) totals[at] = (totals[at] || 0) + values[item]
  })
  return numberContent(totals)
}

function gridColumns(grid: Grid): OfferedColumn[] {
  const { nodes, lines, sources, demand, electrical } = grid
  const columns: OfferedColumn[] = []
  function add(kind: Kind, title: string, load: OfferedColumn['load'], numeric = true): void {
    columns.push({ id: `${kind}/${title}`, kind, title, numeric, load })
  }
  function addStored(kind: Kind, title: string, values?: Attribute['values']): void {
    if (!values) return
    if ('offsets' in values) add(kind, title, () => textContent(values), false)
    else add(kind, title, () => numberContent(values))
  }
  const { voltageKv } = nodes
  if (voltageKv) add('node', 'Voltage', () => voltageLevels(voltageKv), false)
  if (voltageKv || lines.voltageKv) add('line', 'Voltage', () => voltageLevels(lineVoltages(grid)), false)
  addStored('node', 'Region', nodes.region)
  if (sources)
    add('node', 'Generating capacity (MW)', () => totalsAt(nodes.count, sources, sources.capacityMw))
  if (demand) add('node', 'Load (MW)', () => totalsAt(nodes.count, demand, demand.loadMw))
  const customers = demand?.customers
  if (customers) add('node', 'Customers', () => totalsAt(nodes.count, demand, customers))
  addStored('line', 'Weight', lines.weight)
  if (electrical?.branches.rateA.length === lines.count)
    add('line', 'Rating (MVA)', () =>
      numberContent(electrical.branches.rateA.map((mva) => (mva > 0 && mva < Infinity ? mva : NaN))),
    )
  for (const { name, values } of nodes.attributes) addStored('node', name, values)
  for (const { name, values } of lines.attributes) addStored('line', name, values)
  return columns
}

/** The column that names each row's node or line, if the table has at most one row for each. */
export const keyColumnOf: (table: Table) => (Column & { kind: Kind }) | undefined = onceFor(
  ({ columns }: Table) => {
    const lines = columns.filter((column) => column.kind === 'line')
    const keys = lines.length > 0 ? lines : columns.filter((column) => column.kind === 'node')
    if (keys.length !== 1) return undefined
    const [{ values }] = keys
    const seen = new Uint8Array(Math.max(0, extent(values)[1] + 1))
    for (const item of values) {
      if (item < 0) continue
      if (seen[item]) return undefined
      seen[item] = 1
    }
    return keys[0]
  },
)

function resultColumns({ tables }: Result, grid: Grid): OfferedColumn[] {
  return tables.flatMap((table) => {
    const key = keyColumnOf(table)
    if (!key) return []
    return table.columns.flatMap((column): OfferedColumn[] => {
      if (column.kind !== 'number' && column.kind !== 'category') return []
      const load = (): Content => {
        const values = new Float64Array(grid[`${key.kind}s`].count).fill(NaN)
        const scale = column.kind === 'number' && column.format === 'percent' ? 100 : 1
        for (let row = 0; row < key.values.length; row++)
          if (key.values[row] >= 0) values[key.values[row]] = scale * column.values[row]
        return column.kind === 'number' ? numberContent(values) : { values, categories: column.labels }
      }
      const id = `${key.kind}/${table.id}/${column.key}`
      return [{ id, kind: key.kind, title: column.title, numeric: column.kind === 'number', load }]
    })
  })
}

/** The result's columns, and then the grid's. If two have the same title, only the first is offered. */
export function offeredColumns(grid: Grid, result?: Result): OfferedColumn[] {
  const all = [...(result ? resultColumns(result, grid) : []), ...gridColumns(grid)]
  return all.filter(
    (column) => column === all.find(({ kind, title }) => kind === column.kind && title === column.title),
  )
}
