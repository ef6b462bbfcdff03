// Sources and demand as they are exported: as side tables, or as totals by node where a format has no room for those.
import type { Attribute, Grid, Sources } from '../../grid/grid'
import { supplyInColumns, SUPPLY_COLUMNS, totalsByNode } from '../../grid/supply/supply'
import type { Column, Table } from '../../results/tables/table'

const isSame = (one?: ArrayLike<number>, other?: ArrayLike<number>): boolean =>
  one?.length === other?.length && Array.prototype.every.call(one ?? [], (value, i) => value === other?.[i])

type Supply = Grid['sources' | 'demand']

const hasSameItems = (one: Supply, other: Supply): boolean =>
  isSame(one?.node, other?.node) &&
  isSame(one?.id.bytes, other?.id.bytes) &&
  isSame(one?.inService, other?.inService)

/** The grid's sources and its demand, each unless the node table's own columns already say the same. */
function beyondColumns({ nodes, sources, demand }: Grid): Pick<Grid, 'sources' | 'demand'> {
  const columns = supplyInColumns(nodes)
  const areSourcesInColumns =
    hasSameItems(sources, columns.sources) &&
    isSame(sources?.capacityMw, columns.sources?.capacityMw) &&
    isSame(sources?.follows, columns.sources?.follows)
  const isDemandInColumns =
    hasSameItems(demand, columns.demand) && isSame(demand?.loadMw, columns.demand?.loadMw)
  return {
    sources: areSourcesInColumns ? undefined : sources,
    demand: isDemandInColumns ? undefined : demand,
  }
}

/** A source without a limit is written with an empty capacity, and a mark in a column that exists only for that. */
function splitUnlimited(capacityMw: Float64Array): { capacity: Float64Array; isSource?: Float64Array } {
  const capacity = capacityMw.map((value) => (value === Infinity ? NaN : value))
  if (!capacityMw.includes(Infinity)) return { capacity }
  return { capacity, isSource: capacityMw.map((value) => Number(value === Infinity)) }
}

export function supplyTables(grid: Grid): Table[] {
  const { sources, demand } = beyondColumns(grid)
  const table = (
    id: string,
    items: NonNullable<Supply>,
    numbers: Record<string, Float64Array | undefined>,
  ): Table => ({
    id,
    title: id,
    columns: [
      { key: 'id', title: 'id', kind: 'text', values: items.id },
      { key: 'bus', title: 'bus', kind: 'node', values: items.node },
      { key: 'in_service', title: 'in_service', kind: 'boolean', values: items.inService },
      ...Object.entries(numbers).flatMap(([key, values]): Column[] =>
        values ? [{ key, title: key, kind: 'number', values }] : [],
      ),
    ],
  })
  const tables: Table[] = []
  if (sources?.count) {
    const { capacity, isSource } = splitUnlimited(sources.capacityMw)
    const forming = sources.follows && Float64Array.from(sources.follows, (follows) => 1 - follows)
    tables.push(
      table('sources', sources, { capacity_mw: capacity, is_source: isSource, grid_forming: forming }),
    )
  }
  if (demand?.count) {
    const { loadMw, loadMvar, customers } = demand
    tables.push(table('demand', demand, { load_mw: loadMw, load_mvar: loadMvar, customers }))
  }
  return tables
}

/** 1 for a node with a forming source in service, 0 for one with only following sources, and NaN for one with none. */
function formingByNode(nodeCount: number, { node, inService, capacityMw, follows }: Sources): Float64Array {
  const marks = new Float64Array(nodeCount).fill(NaN)
  node.forEach((at, source) => {
    if (inService[source] && capacityMw[source] > 0 && marks[at] !== 1) marks[at] = follows?.[source] ? 0 : 1
  })
  return marks
}

/** The grid with each node's total of the sources and demand in service as its own columns. */
export function withSupplyTotals(grid: Grid): Grid {
  const { sources, demand } = beyondColumns(grid)
  const { count, attributes } = grid.nodes
  const totals: Attribute[] = []
  if (sources) {
    const { capacity, isSource } = splitUnlimited(totalsByNode(count, sources, sources.capacityMw))
    totals.push({ name: SUPPLY_COLUMNS.capacity, values: capacity })
    if (isSource) totals.push({ name: SUPPLY_COLUMNS.source, values: isSource })
    if (sources.follows) totals.push({ name: SUPPLY_COLUMNS.forming, values: formingByNode(count, sources) })
  }
  if (demand) totals.push({ name: SUPPLY_COLUMNS.load, values: totalsByNode(count, demand, demand.loadMw) })
  if (demand?.customers)
    totals.push({ name: SUPPLY_COLUMNS.customers, values: totalsByNode(count, demand, demand.customers) })
  const others = attributes.filter(({ name }) => !totals.some((total) => total.name === name.toLowerCase()))
  return { ...grid, nodes: { ...grid.nodes, attributes: [...others, ...totals] } }
}
