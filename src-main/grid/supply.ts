// A grid's sources and demand, where its reader did not list them itself.
import { gather, indices, sharedArray, toShared } from '../engine/arrays'
import type { PowerCase } from '../engine/power/case'
import type { Attribute, Demand, Grid, Nodes, Sources } from './grid'
import { gatherTexts, textColumn } from './text-builder'
import { textAt, type TextColumn } from './text-column'

const allInService = (count: number): Uint8Array => sharedArray(Uint8Array, count).fill(1)

const nodesWhere = ({ count }: Nodes, holds: (node: number) => boolean): Int32Array =>
  toShared(indices(count).filter(holds))

/** `7-1`, `7-2`, … for the items at bus 7, in file order. */
function numberedIds(places: string[]): TextColumn {
  const seen = new Map<string, number>()
  return textColumn(
    places.map((place) => {
      seen.set(place, (seen.get(place) ?? 0) + 1)
      return `${place}-${seen.get(place)}`
    }),
  )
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

const columnNamed = ({ attributes }: Nodes, wanted: string): Attribute['values'] | undefined =>
  attributes.find(({ name }) => name.toLowerCase().replace(/[^a-z]/g, '') === wanted)?.values

function numbersNamed(nodes: Nodes, wanted: string): Float64Array | undefined {
  const values = columnNamed(nodes, wanted)
  return values && !('offsets' in values) ? values.map((value) => value || 0) : undefined
}

function columnSources(nodes: Nodes): Sources | undefined {
  const capacity = numbersNamed(nodes, 'capacitymw')
  const marks = columnNamed(nodes, 'issource')
  if (!capacity && !marks) return undefined
  const isMarked = (node: number): boolean =>
    !!marks && ('offsets' in marks ? /^(1|true|yes|y|x)$/i.test(textAt(marks, node)) : marks[node] > 0)
  const node = nodesWhere(nodes, (node) => isMarked(node) || (capacity?.[node] ?? 0) > 0)
  return {
    count: node.length,
    id: gatherTexts(nodes.id, node),
    node,
    capacityMw: toShared(Float64Array.from(node, (at) => (isMarked(at) ? Infinity : (capacity?.[at] ?? 0)))),
    inService: allInService(node.length),
  }
}

function columnDemand(nodes: Nodes): Demand | undefined {
  const loadMw = numbersNamed(nodes, 'loadmw')
  const customers = numbersNamed(nodes, 'customers')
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

/** From an electrical case, or else from the node columns `capacity_mw`, `is_source`, `load_mw` and `customers`. */
export function withSupply(grid: Grid): Grid {
  const found = grid.electrical
    ? caseSupply(grid, grid.electrical)
    : { sources: columnSources(grid.nodes), demand: columnDemand(grid.nodes) }
  return {
    ...grid,
    sources: grid.sources ?? found.sources,
    demand: grid.demand ?? found.demand,
    dcLineIds: grid.dcLineIds ?? found.dcLineIds,
  }
}
