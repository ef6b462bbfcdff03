// Sources and demand as they are exported: as side tables, or as totals by node where a format has no room for those.
import type { Attribute, Grid } from '../../grid/grid'
import { supplyInColumns, SUPPLY_COLUMNS, totalsByNode } from '../../grid/supply/supply'
import type { Column, Table } from '../../results/tables/table'

const isSame = (one?: ArrayLike<number>, other?: ArrayLike<number>): boolean =>
  one?.length === other?.length && Array.prototype.every.call(one ?? [], (value, i) => value === other?.[i])

/** The grid's sources and demand, but for those that its node columns give anyway. */
function beyondColumns({ nodes, sources, demand }: Grid): Pick<Grid, 'sources' | 'demand'> {
  const columns = supplyInColumns(nodes)
  const isPlain = (items: Grid['sources' | 'demand'], own: Grid['sources' | 'demand']): boolean =>
    isSame(items?.node, own?.node) &&
    isSame(items?.id.bytes, own?.id.bytes) &&
    isSame(items?.inService, own?.inService)
  return {
    sources:
      isPlain(sources, columns.sources) && isSame(sources?.capacityMw, columns.sources?.capacityMw)
        ? undefined
        : sources,
    demand:
      isPlain(demand, columns.demand) && isSame(demand?.loadMw, columns.demand?.loadMw) ? undefined : demand,
  }
}

export function supplyTables(grid: Grid): Table[] {
  const { sources, demand } = beyondColumns(grid)
  const table = (
    id: string,
    items: NonNullable<Grid['sources' | 'demand']>,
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
    const { capacityMw } = sources
    tables.push(
      table('sources', sources, {
        capacity_mw: capacityMw.map((value) => (value === Infinity ? NaN : value)),
        is_source: capacityMw.includes(Infinity)
          ? capacityMw.map((value) => Number(value === Infinity))
          : undefined,
      }),
    )
  }
  if (demand?.count) {
    const { loadMw, loadMvar, customers } = demand
    tables.push(table('demand', demand, { load_mw: loadMw, load_mvar: loadMvar, customers }))
  }
  return tables
}

/** The grid with each node's total of the sources and demand in service as its own columns. */
export function withSupplyTotals(grid: Grid): Grid {
  const { sources, demand } = beyondColumns(grid)
  const { count, attributes } = grid.nodes
  const totals: Attribute[] = []
  if (sources) {
    const capacity = totalsByNode(count, sources, sources.capacityMw)
    totals.push({
      name: SUPPLY_COLUMNS.capacity,
      values: capacity.map((value) => (value === Infinity ? NaN : value)),
    })
    if (capacity.includes(Infinity))
      totals.push({
        name: SUPPLY_COLUMNS.source,
        values: capacity.map((value) => Number(value === Infinity)),
      })
  }
  if (demand) totals.push({ name: SUPPLY_COLUMNS.load, values: totalsByNode(count, demand, demand.loadMw) })
  if (demand?.customers)
    totals.push({ name: SUPPLY_COLUMNS.customers, values: totalsByNode(count, demand, demand.customers) })
  const others = attributes.filter(({ name }) => !totals.some((total) => total.name === name.toLowerCase()))
  return { ...grid, nodes: { ...grid.nodes, attributes: [...others, ...totals] } }
}
