// A grid's sources and demand, where its reader did not list them itself.
import { concatenate, gather, indices, nonZeroPositions, sharedArray, toShared } from '../../engine/arrays'
import type { PowerCase } from '../../engine/power/network/case'
import { mapDependence } from '../../engine/power/network/loads'
import { gatherTexts, textColumn } from '../columns/text-builder'
import { textAt, type TextColumn } from '../columns/text-column'
import { attributeNamed } from '../columns/attributes'
import type { Demand, Grid, Nodes, Sources } from '../grid'

/** The node attributes that give supply, in MW. The readers add them where a file has other names or units. */
export const SUPPLY_COLUMNS = {
  capacity: 'capacity_mw',
  load: 'load_mw',
  customers: 'customers',
  source: 'is_source',
  forming: 'grid_forming',
}

type Supply = Pick<Grid, 'sources' | 'demand'>

const allInService = (count: number): Uint8Array => sharedArray(Uint8Array, count).fill(1)

function nodesWhere({ count }: Nodes, holds: (node: number) => boolean): Int32Array {
  const marks = new Uint8Array(count)
  for (let node = 0; node < count; node++) if (holds(node)) marks[node] = 1
  return toShared(nonZeroPositions(marks))
}

/** The given ids, made distinct. Items without one are `7-1`, `7-2`, … after their place, in file order. */
export function distinctIds(given: string[], placeOf: (item: number) => string): TextColumn {
  const reserved = new Set(given)
  const taken = new Set<string>()
  const lastNumber = new Map<string, number>()
  return textColumn(
    given.map((own, item) => {
      let id = own
      if (!own || taken.has(own)) {
        const stem = own || placeOf(item)
        let number = lastNumber.get(stem) ?? (own ? 1 : 0)
        do id = `${stem}-${++number}`
        while (reserved.has(id) || taken.has(id))
        lastNumber.set(stem, number)
      }
      taken.add(id)
      return id.normalize()
    }),
  )
}

const numberedIds = (places: string[]): TextColumn =>
  distinctIds(
    places.map(() => ''),
    (item) => places[item],
  )

/** For each node, the sum of these values over its items in service. */
export function totalsByNode(nodeCount: number, items: Sources | Demand, values: Float64Array): Float64Array {
  const totals = new Float64Array(nodeCount)
  for (let item = 0; item < items.count; item++)
    if (items.inService[item]) totals[items.node[item]] += values[item]
  return totals
}

function caseSupply({ nodes }: Grid, { generators, buses, dcLines }: PowerCase): Partial<Grid> {
  const idOf = (bus: number): string => textAt(nodes.id, bus)
  const loaded = nodesWhere(nodes, (bus) => buses.pd[bus] !== 0 || buses.qd[bus] !== 0)
  return {
    sources: {
      count: generators.bus.length,
      id: numberedIds(Array.from(generators.bus, idOf)),
      node: generators.bus,
      capacityMw: generators.pmax,
      inService: generators.inService,
    },
    demand: {
      count: loaded.length,
      id: gatherTexts(nodes.id, loaded),
      node: loaded,
      loadMw: gather(buses.pd, loaded),
      loadMvar: gather(buses.qd, loaded),
      inService: allInService(loaded.length),
    },
    dcLineIds: numberedIds(Array.from(dcLines.from, (bus, line) => `${idOf(bus)}-${idOf(dcLines.to[line])}`)),
  }
}

/** A numeric node column, with 0 for its empty cells. */
function filledNumbers(nodes: Nodes, wanted: string): Float64Array | undefined {
  const values = attributeNamed(nodes, wanted)
  if (!values || 'offsets' in values) return undefined
  const numbers = new Float64Array(values.length)
  for (let node = 0; node < numbers.length; node++) if (values[node]) numbers[node] = values[node]
  return numbers
}

/** 1 for a node whose sources are marked as forming a grid, 0 for one whose sources follow it, and NaN for no mark. */
export function formingMarks(nodes: Nodes): Float64Array | undefined {
  const marks = attributeNamed(nodes, SUPPLY_COLUMNS.forming)
  return marks && !('offsets' in marks) ? marks : undefined
}

/** The sources, with each one forming or following as its node's mark says. */
export function withFormingMarks(nodes: Nodes, sources: Sources | undefined): Sources | undefined {
  const marks = formingMarks(nodes)
  if (!marks || !sources) return sources
  const follows = Uint8Array.from(sources.node, (node, source) =>
    Number.isNaN(marks[node]) ? (sources.follows?.[source] ?? 0) : Number(marks[node] === 0),
  )
  return { ...sources, follows: toShared(follows) }
}

function columnSources(nodes: Nodes): Sources | undefined {
  const capacity = filledNumbers(nodes, SUPPLY_COLUMNS.capacity)
  const marks = attributeNamed(nodes, SUPPLY_COLUMNS.source)
  if (!capacity && !marks) return undefined
  function isMarked(node: number): boolean {
    if (!marks) return false
    return 'offsets' in marks ? /^(1|true|yes|y|x)$/i.test(textAt(marks, node)) : marks[node] > 0
  }
  const capacityAt = (node: number): number => (isMarked(node) ? Infinity : (capacity?.[node] ?? 0))
  const node = nodesWhere(nodes, (node) => capacityAt(node) > 0)
  return {
    count: node.length,
    id: gatherTexts(nodes.id, node),
    node,
    capacityMw: toShared(new Float64Array(node).map(capacityAt)),
    inService: allInService(node.length),
  }
}

function columnDemand(nodes: Nodes): Demand | undefined {
  const loadMw = filledNumbers(nodes, SUPPLY_COLUMNS.load)
  const customers = filledNumbers(nodes, SUPPLY_COLUMNS.customers)
  if (!loadMw && !customers) return undefined
  const node = nodesWhere(nodes, (node) => !!(loadMw?.[node] || customers?.[node]))
  return {
    count: node.length,
    id: gatherTexts(nodes.id, node),
    node,
    loadMw: loadMw ? gather(loadMw, node) : sharedArray(Float64Array, node.length),
    customers: customers && gather(customers, node),
    inService: allInService(node.length),
  }
}

export const supplyInColumns = (nodes: Nodes): Supply => ({
  sources: withFormingMarks(nodes, columnSources(nodes)),
  demand: columnDemand(nodes),
})

/** The items of `first`, then the `kept` ones of `second`. */
function combinedItems<Items extends Sources | Demand>(first: Items, second: Items, kept: Int32Array): Items {
  if (kept.length === 0) return first
  const ids = [
    ...Array.from(first.node, (_, item) => textAt(first.id, item)),
    ...Array.from(kept, (item) => textAt(second.id, item)),
  ]
  const all = {
    count: ids.length,
    id: distinctIds(ids, String),
    node: concatenate(Int32Array, [first.node, gather(second.node, kept)]),
    inService: concatenate(Uint8Array, [first.inService, gather(second.inService, kept)]),
  } as Items
  for (const key of ['capacityMw', 'loadMw', 'loadMvar', 'customers'] as (keyof Items)[]) {
    if (!first[key] && !second[key]) continue
    const [own, other] = [first, second].map(
      (items) => (items[key] ?? new Float64Array(items.count)) as Float64Array,
    )
    all[key] = concatenate(Float64Array, [own, gather(other, kept)]) as Items[keyof Items]
  }
  return all
}

function combinedSources(first: Sources, second: Sources, kept: Int32Array): Sources {
  const all = combinedItems(first, second, kept)
  if (!first.follows && !second.follows) return all
  const [own, other] = [first, second].map(({ follows, count }) => follows ?? new Uint8Array(count))
  return { ...all, follows: concatenate(Uint8Array, [own, gather(other, kept)]) }
}

/** Shares each node's customers among its loads in service, by their size. A node with none gets a load of 0 MW. */
function withCustomers(nodes: Nodes, demand: Demand, counts: Demand | undefined): Demand {
  if (!counts?.customers) return demand
  const customers = totalsByNode(nodes.count, counts, counts.customers)
  const given = demand.customers && totalsByNode(nodes.count, demand, demand.customers)
  const sizes = demand.loadMw.map((load) => Math.max(load, Number.MIN_VALUE))
  const totals = totalsByNode(nodes.count, demand, sizes)
  const shared = sizes.map((size, item) => {
    const node = demand.node[item]
    if (given?.[node] || !demand.inService[item]) return demand.customers?.[item] ?? 0
    return customers[node] * (size / totals[node])
  })
  const unloaded = indices(counts.count).filter(
    (item) => totals[counts.node[item]] === 0 && counts.customers?.[item],
  )
  const withoutLoad: Demand = { ...counts, loadMw: new Float64Array(counts.count), loadMvar: undefined }
  const combined = combinedItems({ ...demand, customers: toShared(shared) }, withoutLoad, unloaded)
  if (!demand.dependence) return combined
  const zeros = new Float64Array(unloaded.length)
  const dependence = mapDependence(demand.dependence, (part) => concatenate(Float64Array, [part, zeros]))
  return { ...combined, dependence }
}

/**
 * From an electrical case, or else from the node columns of `SUPPLY_COLUMNS`. A column of customers also counts
 * beside a case.
 */
export function withSupply(grid: Grid): Grid {
  const columns = supplyInColumns(grid.nodes)
  const found: Partial<Grid> = grid.electrical ? caseSupply(grid, grid.electrical) : columns
  const demand = grid.demand ?? found.demand
  return {
    ...grid,
    sources: grid.sources ?? found.sources,
    demand: demand && demand !== columns.demand ? withCustomers(grid.nodes, demand, columns.demand) : demand,
    dcLineIds: grid.dcLineIds ?? found.dcLineIds,
  }
}

/**
 * Adds the sources and demand that side tables list. At a node that they name, they replace what the grid had, except
 * that an unlimited source stays. An electrical case takes only their customers.
 */
export function withListedSupply(unlisted: Grid, listed: Supply): Grid {
  const grid = withSupply(unlisted)
  const { nodes, sources, demand } = grid
  if (grid.electrical) return { ...grid, demand: demand && withCustomers(nodes, demand, listed.demand) }
  const merged: Supply = { sources: listed.sources ?? sources, demand: listed.demand ?? demand }
  if (listed.sources && sources) {
    const named = new Set(listed.sources.node)
    const capacity = totalsByNode(nodes.count, listed.sources, listed.sources.capacityMw)
    const kept = indices(sources.count).filter((item) => {
      const node = sources.node[item]
      return !named.has(node) || (sources.capacityMw[item] === Infinity && capacity[node] < Infinity)
    })
    merged.sources = combinedSources(listed.sources, sources, kept)
  }
  if (listed.demand && demand) {
    const onlyCounts = listed.demand.loadMw.every((load) => load === 0)
    const named = new Set(listed.demand.node)
    const kept = indices(demand.count).filter((item) => !named.has(demand.node[item]))
    merged.demand = onlyCounts
      ? withCustomers(nodes, demand, listed.demand)
      : withCustomers(nodes, combinedItems(listed.demand, demand, kept), demand)
  }
  return { ...grid, ...merged }
}
