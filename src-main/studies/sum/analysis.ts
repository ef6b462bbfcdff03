import { concatenate, gather, sharedArray } from '../../engine/arrays'
import { edgesOf, weightedGraph, type Edges } from '../../engine/graph/weighted'
import { InputError } from '../../errors'
import { readGrid } from '../../formats/import/read-grid'
import { textColumn } from '../../grid/columns/text-builder'
import { textAt } from '../../grid/columns/text-column'
import { derivedGrid, type DerivedLines } from '../../grid/derived-grid'
import { isLogAlone, type Grid, type Nodes } from '../../grid/grid'
import { strengthEdges } from '../shared/backbone/strengths'
import { LOG_IS_NO_GRID, type StudyContext } from '../study'
import type { SumChoices } from './parameters'

export interface GridSum {
  /** The names of the grids that were added. */
  names: string[]
  grid: Grid
  edges: Edges
  derived: DerivedLines
  /** How many edges were merged into one between the same nodes. */
  merged: number
}

async function readAddends(context: StudyContext, paths: string[]): Promise<Grid[]> {
  const { hasGrid, readOptions, compute, warn } = context
  if (paths.length === 1 && !hasGrid)
    throw new InputError('A sum needs two grids.', 'Name a second file or folder.')
  const grids = paths.length === 1 ? [await context.grid()] : []
  for (const path of paths) {
    const grid = await readGrid([path], readOptions, compute)
    if (isLogAlone(grid)) throw new InputError(LOG_IS_NO_GRID, '', { file: path })
    for (const { severity, message } of grid.findings) if (severity === 'warning') warn(message)
    grids.push(grid)
  }
  return grids
}

/** Each node's longitude or latitude, from the first grid that gives it one. */
function unitedCoordinates(
  grids: Grid[],
  positions: Int32Array[],
  count: number,
  axis: 'lon' | 'lat',
): Float64Array {
  const values = sharedArray(Float64Array, count).fill(NaN)
  for (const [at, { nodes }] of grids.entries())
    positions[at].forEach((united, node) => {
      if (Number.isNaN(values[united])) values[united] = nodes[axis][node]
    })
  return values
}

/** The nodes of all the grids, matched by id, and where each grid's nodes are among them. */
function unitedNodes(grids: Grid[]): { nodes: Nodes; positions: Int32Array[] } {
  const byId = new Map<string, number>()
  const positions = grids.map(({ nodes }) =>
    Int32Array.from({ length: nodes.count }, (_, node) => {
      const id = textAt(nodes.id, node)
      if (!byId.has(id)) byId.set(id, byId.size)
      return byId.get(id) as number
    }),
  )
  const lon = unitedCoordinates(grids, positions, byId.size, 'lon')
  const lat = unitedCoordinates(grids, positions, byId.size, 'lat')
  return {
    nodes: { count: byId.size, id: textColumn([...byId.keys()]), lon, lat, attributes: [] },
    positions,
  }
}

/** The edges of all the grids end to end, between the united nodes. */
function allEdges(edgeLists: Edges[], positions: Int32Array[], nodeCount: number): Edges {
  const from = edgeLists.map((edges, at) => gather(positions[at], edges.from))
  const to = edgeLists.map((edges, at) => gather(positions[at], edges.to))
  const weight = edgeLists.map((edges) => edges.weight)
  return {
    nodeCount,
    from: concatenate(Int32Array, from),
    to: concatenate(Int32Array, to),
    weight: concatenate(Float64Array, weight),
  }
}

export async function sumGrids(context: StudyContext, choices: SumChoices): Promise<GridSum> {
  const grids = await readAddends(context, choices.grids)
  const { nodes, positions } = unitedNodes(grids)
  const edgeLists = grids.map((grid) => strengthEdges(grid, choices.weight))
  const all = allEdges(edgeLists, positions, nodes.count)
  const edges = edgesOf(weightedGraph(all))
  const names = grids.map(({ name }) => name)
  const derived = { name: names.join(' + '), from: edges.from, to: edges.to, weight: edges.weight }
  const synthetic = grids.some((grid) => grid.synthetic)
  const credit = grids.find((grid) => grid.credit)?.credit
  const grid = derivedGrid({ nodes, synthetic, credit }, derived)
  return { names, grid, edges, derived, merged: all.from.length - edges.from.length }
}
