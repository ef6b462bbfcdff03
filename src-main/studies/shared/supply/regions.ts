// Which region each node lies in, and a result by region.
import { gather } from '../../../engine/arrays'
import { PolygonIndex, ringsOf, type Polygons } from '../../../engine/hazard/exposure/polygons'
import { sortedOrder } from '../../../engine/sort'
import { InputError } from '../../../errors'
import type { RegionRows } from '../../../formats/regions/regions'
import { textAt } from '../../../grid/columns/text-column'
import type { Grid } from '../../../grid/grid'
import { locatedNodes } from '../../../grid/topology'
import { option, phrase, type Message } from '../../../messages'
import type { Layer, Paint, Shape } from '../../../results/layer'
import { counted, listed } from '../../../results/sentences/phrases'

export const NO_REGION = '(no region)'
const LABELLED = 6

export interface Regions {
  /** Those that hold a node, in the order in which nodes meet them. */
  names: string[]
  /** By node. */
  of: Int32Array
  outlines?: { polygons: Polygons; names: string[] }
}

function grouped({ nodes }: Grid, nameOf: (node: number) => string): Regions {
  const numbers = new Map<string, number>()
  const of = new Int32Array(nodes.count)
  for (let node = 0; node < nodes.count; node++) {
    const name = nameOf(node) || NO_REGION
    of[node] = numbers.get(name) ?? numbers.set(name, numbers.size).size - 1
  }
  return { names: [...numbers.keys()], of }
}

/** The first polygon that holds each node, or without polygons the `region` column. */
export function regionsOf(
  grid: Grid,
  rows: RegionRows | undefined,
  warn: (message: Message) => void,
): Regions | undefined {
  const { region, lon, lat, count } = grid.nodes
  if (!rows?.polygons) {
    if (region) return grouped(grid, (node) => textAt(region, node))
    if (!rows) return undefined
    throw new InputError('It has no polygons, and the nodes have no region column.', 'Give one of the two.', {
      file: rows.file,
    })
  }
  const { polygons, names, file } = rows
  const index = new PolygonIndex(polygons)
  let outside = 0
  let overlapped = 0
  const regions = grouped(grid, (node) => {
    const holders = index.holding(lon[node], lat[node])
    if (holders.length === 0) outside++
    if (holders.length > 1) overlapped++
    return names[holders[0]]
  })
  if (outside === count)
    throw locatedNodes(grid).length === 0
      ? new InputError(
          'The nodes have no places, so no polygon can hold them.',
          'Add a node table with longitude and latitude.',
          { inOption: 'regions' },
        )
      : new InputError(
          'No node lies in any of its polygons.',
          phrase`Check that it covers the grid, or name its system with ${option('crs')}.`,
          { file },
        )
  if (outside > 0)
    warn(
      `${file}: ${counted(outside, 'node lies', 'nodes lie')} in no polygon, and will count under “${NO_REGION}”.`,
    )
  if (overlapped > 0)
    warn(
      `${file}: Polygons overlap at ${counted(overlapped, 'node')}. A node belongs to the first that holds it.`,
    )
  const seen = new Set<string>()
  const repeated = new Set(names.filter((name) => seen.has(name) || !seen.add(name)))
  if (repeated.size > 0)
    warn(`${file}: Polygons that share a name count as one region: ${listed([...repeated], 5)}.`)
  return { ...regions, outlines: { polygons, names } }
}

/** By region, the sum over its nodes of `values`, each times its share if given. */
export function regionSums({ names, of }: Regions, values: Float64Array, share?: Float64Array): Float64Array {
  const sums = new Float64Array(names.length)
  for (let node = 0; node < of.length; node++) sums[of[node]] += values[node] * (share ? share[node] : 1)
  return sums
}

/** Each region's count over its nodes, in proportion to their load, or equally where it has none. */
export function spreadOverNodes(
  regions: Regions,
  { names, counts = [] }: RegionRows,
  loadMw: Float64Array,
): { customers: Float64Array; unplaced: number } {
  const numberOf = new Map(regions.names.map((name, region) => [name, region]))
  const given = new Float64Array(regions.names.length)
  let unplaced = 0
  names.forEach((name, row) => {
    const region = numberOf.get(name)
    if (region === undefined) unplaced += counts[row]
    else given[region] += counts[row]
  })
  const load = regionSums(regions, loadMw)
  const size = regionSums(regions, new Float64Array(loadMw.length).fill(1))
  const customers = loadMw.map((mw, node) => {
    const region = regions.of[node]
    return given[region] * (load[region] > 0 ? mw / load[region] : 1 / size[region])
  })
  return { customers, unplaced }
}

/** The regions shaded by `paint`, with the first few by `importance` named; without outlines, their nodes are. */
export function regionLayer(
  regions: Regions,
  id: string,
  title: string,
  paint: Paint & { values: Float64Array },
  importance: Float64Array,
): Layer {
  const { outlines, names, of } = regions
  if (!outlines) return { id, title, nodes: { ...paint, values: gather(paint.values, of) } }
  const numberOf = new Map(names.map((name, region) => [name, region]))
  const labelled = new Set(
    sortedOrder(importance, true)
      .subarray(0, LABELLED)
      .filter((region) => importance[region] > 0),
  )
  const shapes: Shape[] = []
  const values: number[] = []
  outlines.names.forEach((name, polygon) => {
    const rings = ringsOf(outlines.polygons, polygon)
    if (rings.length === 0) return
    const region = numberOf.get(name) ?? -1
    const [lon, lat] = rings[0][0]
    shapes.push({ name: labelled.delete(region) ? name : undefined, rings, lon, lat })
    values.push(paint.values[region] ?? NaN)
  })
  return { id, title, areas: { ...paint, values, shapes, under: 'regions' } }
}
