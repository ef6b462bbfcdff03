// Side tables of generators and loads, whose rows each name a bus.
import { concatenate, gather, indices } from '../../engine/arrays'
import { findIds, idAt, IdInterner } from '../../grid/columns/id-index'
import { textAt } from '../../grid/columns/text-column'
import type { Demand, Grid, Sources } from '../../grid/grid'
import { distinctIds, supplyInColumns, withListedSupply } from '../../grid/supply/supply'
import { counted } from '../../results/sentences/phrases'
import { assumedSlackCapacity, slackCapacityWarning } from '../electrical/slack-capacity'
import { flaggedAmong, rowIn, warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { findColumn, plainName } from '../table/column-names'
import type { InputTable } from './roles/roles'
import type { Fields } from './rows/fields'
import { readFields } from './rows/read-fields'
import { followingRows, listsInfeeds, slackRows } from './source-kinds'

/** The rows of one table that are sources, or that are loads. */
interface Equipment {
  ids: string[]
  node: Int32Array
  inService: Uint8Array
  megawatts: Float64Array
  follows?: Uint8Array
  loadMvar?: Float64Array
  customers?: Float64Array
}

function numbersUnder({ attributes }: Fields, names: string[]): Float64Array | undefined {
  const titles = attributes.map(({ name }) => name)
  const values = attributes[findColumn(titles, names)]?.values
  return values && !('offsets' in values) ? values : undefined
}

/** The node of each row, or −1 with a warning. */
function nodesOf(fields: Fields, index: IdInterner, context: ReadContext): Int32Array {
  const buses = fields.ids as NonNullable<Fields['ids']>
  const nodes = findIds(index, buses)
  const unknown = flaggedAmong(fields.count, (row) => nodes[row] < 0)
  if (unknown.count)
    context.report(
      warning(
        'unknown-buses',
        rowIn(fields, unknown.items[0]),
        `The grid has no node ${unknown.named((row) => idAt(buses, row))}, so the capacity or load of ${counted(unknown.count, 'row')} is left out. Use the ids of the grid’s nodes.`,
        { rows: unknown.items.map((row) => rowIn(fields, row)) },
      ),
    )
  return nodes
}

/** Each row's capacity. An infeed without one is unlimited, and a slack without one has its rated power or no limit. */
function capacitiesIn(
  table: InputTable,
  fields: Fields,
  limits: Float64Array,
): { capacityMw: Float64Array; assumed: number[] } {
  const isInfeed = listsInfeeds(table)
  const capacityMw = limits.map((value, row) =>
    fields.supply.source?.[row] === 1 || (isInfeed && Number.isNaN(value)) ? Infinity : value,
  )
  const isSlack = slackRows(table, fields)
  const ratedMva = numbersUnder(fields, ['sn_mva'])
  const assumed = [...capacityMw.keys()].filter((row) => isSlack[row] && !capacityMw[row])
  for (const row of assumed) capacityMw[row] = assumedSlackCapacity(ratedMva?.[row])
  return { capacityMw, assumed }
}

/** Sorts a table's rows into sources and loads. A row may be both. */
function equipmentIn(
  table: InputTable,
  fields: Fields,
  nodes: Int32Array,
  grid: Grid,
  context: ReadContext,
): { sources?: Equipment; loads?: Equipment } {
  const { capacity, load, customers, source } = fields.supply
  const labels = fields.id ?? fields.name
  // pandapower keeps a set point and the factor that applies to it.
  const scaling = numbersUnder(fields, ['scaling'])
  const scaled = (values?: Float64Array): Float64Array | undefined =>
    values?.map((value, row) => value * (scaling && scaling[row] >= 0 ? scaling[row] : 1))
  const rowsWhere = (applies: (row: number) => boolean): Int32Array =>
    indices(fields.count).filter((row) => nodes[row] >= 0 && applies(row))
  const pick = (values: Float64Array | undefined, rows: Int32Array): Float64Array | undefined =>
    values && gather(values, rows).map((value) => value || 0)
  const equipmentOf = (rows: Int32Array, megawatts?: Float64Array): Equipment => ({
    ids: Array.from(rows, (row) => (labels ? textAt(labels, row) : '')),
    node: gather(nodes, rows),
    inService: fields.inService ? gather(fields.inService, rows) : new Uint8Array(rows.length).fill(1),
    megawatts: pick(megawatts, rows) ?? new Float64Array(rows.length),
  })

  const hasSources = Boolean(capacity ?? source) || listsInfeeds(table)
  const hasLoads = Boolean(load ?? customers)
  const isSetPoint = /^p(mw|kw)$/.test(plainName(table.sheet.header[table.roles.capacity ?? -1] ?? ''))
  const limits = (isSetPoint ? scaled(capacity) : capacity) ?? new Float64Array(fields.count).fill(NaN)
  const { capacityMw, assumed } = capacitiesIn(table, fields, limits)
  const slacks = assumed
    .filter((row) => nodes[row] >= 0)
    .map((row) => ({ id: textAt(grid.nodes.id, nodes[row]), node: nodes[row], capacityMw: capacityMw[row] }))
  if (hasSources && !grid.electrical && slacks.length > 0)
    context.report(slackCapacityWarning(fields.file, slacks))
  const sourceRows = rowsWhere((row) => !hasLoads || capacityMw[row] > 0)
  const loadRows = rowsWhere((row) => !hasSources || Boolean(load?.[row] || customers?.[row]))
  const follows = gather(followingRows(table, fields, nodes, grid.nodes), sourceRows)
  const reactiveLoad = numbersUnder(fields, ['load_mvar', 'q_mvar', 'qd', 'qload'])
  return {
    sources: hasSources ? { ...equipmentOf(sourceRows, capacityMw), follows } : undefined,
    loads: hasLoads
      ? {
          ...equipmentOf(loadRows, scaled(load)),
          loadMvar: pick(scaled(reactiveLoad), loadRows),
          customers: pick(customers, loadRows),
        }
      : undefined,
  }
}

const concatNumbers = (tables: Equipment[], key: 'megawatts' | 'loadMvar' | 'customers'): Float64Array =>
  concatenate(
    Float64Array,
    tables.map((table) => table[key] ?? new Float64Array(table.node.length)),
  )

function concatItems(tables: Equipment[], grid: Grid): Omit<Sources, 'capacityMw'> {
  const node = concatenate(
    Int32Array,
    tables.map((table) => table.node),
  )
  const given = tables.flatMap(({ ids }) => ids)
  return {
    count: node.length,
    id: distinctIds(given, (item) => textAt(grid.nodes.id, node[item])),
    node,
    inService: concatenate(
      Uint8Array,
      tables.map((table) => table.inService),
    ),
  }
}

/** Warns where a node's own column and the side tables give it different totals. */
function checkAgainstColumns(
  grid: Grid,
  listed: Pick<Grid, 'sources' | 'demand'>,
  context: ReadContext,
): void {
  const columns = supplyInColumns(grid.nodes)
  const totals = (items: Sources | Demand): Map<number, number> => {
    const values = 'loadMw' in items ? items.loadMw : items.capacityMw
    const sums = new Map<number, number>()
    items.node.forEach((node, i) =>
      sums.set(node, (sums.get(node) ?? 0) + (items.inService[i] ? values[i] : 0)),
    )
    return sums
  }
  for (const [key, noun] of [
    ['sources', 'capacity'],
    ['demand', 'load'],
  ] as const) {
    if (!listed[key] || !columns[key]) continue
    const own = totals(columns[key])
    const side = totals(listed[key])
    const differing = flaggedAmong(grid.nodes.count, (node) => {
      const total = own.get(node) ?? 0
      return (
        total !== 0 &&
        total < Infinity &&
        Math.abs(total - (side.get(node) ?? total)) > 1e-6 * Math.abs(total)
      )
    })
    if (differing.count)
      context.report(
        warning(
          'supply-given-twice',
          {},
          `The node table and a side table give a different ${noun} for ${differing.named((node) => textAt(grid.nodes.id, node))}. The side table counts; remove one of the two to be sure.`,
          { nodes: differing.items },
        ),
      )
  }
}

/** The grid with the sources and demand that these tables list. */
export async function withEquipment(grid: Grid, tables: InputTable[], context: ReadContext): Promise<Grid> {
  if (tables.length === 0) return grid
  const index = new IdInterner(grid.nodes.id)
  const found = []
  for (const table of tables) {
    const fields = await readFields(table, context)
    found.push(equipmentIn(table, fields, nodesOf(fields, index, context), grid, context))
    if (grid.electrical && !fields.supply.customers)
      context.report(
        warning(
          'equipment-beside-case',
          { file: fields.file },
          'The electrical case has generators and loads of its own, so this table had no effect. Only a column of customers adds to a case.',
        ),
      )
  }
  const units = found.flatMap(({ sources }) => sources ?? [])
  const loads = found.flatMap(({ loads }) => loads ?? [])
  const listed: Pick<Grid, 'sources' | 'demand'> = {}
  if (units.length) {
    const follows = concatenate(
      Uint8Array,
      units.flatMap((table) => table.follows ?? []),
    )
    listed.sources = {
      ...concatItems(units, grid),
      capacityMw: concatNumbers(units, 'megawatts'),
      follows: follows.includes(1) ? follows : undefined,
    }
  }
  if (loads.length) {
    const ifGiven = (key: 'loadMvar' | 'customers'): Float64Array | undefined =>
      loads.some((table) => table[key]) ? concatNumbers(loads, key) : undefined
    listed.demand = {
      ...concatItems(loads, grid),
      loadMw: concatNumbers(loads, 'megawatts'),
      loadMvar: ifGiven('loadMvar'),
      customers: ifGiven('customers'),
    }
  }
  if (!grid.electrical) checkAgainstColumns(grid, listed, context)
  return withListedSupply(grid, listed)
}
