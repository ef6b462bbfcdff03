// A grid to and from graphology, for scripts.
import type Graph from 'graphology'
import type { Grid } from '../../grid/grid'
import { nodeId } from '../../grid/lookup'
import { cellAt, type Column } from '../../results/tables/table'
import { gridTables, type StudyTables } from '../export/grid-tables'
import { withSupplyTotals } from '../export/supply-tables'
import { withRoutes } from '../export/write-grid'
import type { SheetBuilder } from '../table/memory-sheet'
import type { Sheet } from '../table/sheet'
import { GraphSheets } from './graph-sheets'

function addRow(sheet: SheetBuilder, keys: string[], attributes: Record<string, unknown>): void {
  sheet.addRow()
  keys.forEach((key, column) => sheet.set(column, key))
  for (const [name, value] of Object.entries(attributes))
    if (/^(string|number|boolean|bigint)$/.test(typeof value) && !Number.isNaN(value))
      sheet.set(name, String(value))
}

/** A graph's nodes and edges as two tables, whose columns are found as in any file. */
export function graphologySheets(graph: Graph): Sheet[] {
  const sheets = new GraphSheets('graph')
  sheets.synthetic = Boolean(graph.getAttribute('synthetic'))
  graph.forEachNode((node, { x, y, ...attributes }) =>
    // graphology's layouts put a drawing into x and y, which must not pass for degrees.
    addRow(sheets.nodes, [node], { ...attributes, drawn_x: x as unknown, drawn_y: y as unknown }),
  )
  graph.forEachEdge((edge, attributes, source, target) =>
    addRow(sheets.edges, [source, target], {
      // graphology makes up a key that starts so for an edge that was given none.
      line_id: edge.startsWith('geid_') ? undefined : edge,
      ...attributes,
    }),
  )
  return sheets.finish().sheets
}

/** An undirected multigraph with the columns of an export as its attributes. It has no edge for a line out of service. */
export async function graphologyOf(grid: Grid, results: StudyTables[]): Promise<Graph> {
  const { MultiUndirectedGraph } = await import('graphology')
  const graph = new MultiUndirectedGraph()
  const { name, synthetic, credit, estimated } = grid
  graph.replaceAttributes({ name, synthetic, ...(credit && { credit }), ...(estimated && { estimated }) })
  const [nodes, lines] = gridTables(withSupplyTotals(grid), results)
  const attributesOf = (columns: Column[], row: number): Record<string, unknown> =>
    Object.fromEntries(
      columns
        .map((column) => [column.key, cellAt(column, row, grid)] as const)
        .filter(([, value]) => value !== null && value !== ''),
    )
  for (let node = 0; node < grid.nodes.count; node++)
    graph.addNode(nodeId(grid, node), attributesOf(nodes.columns.slice(1), node))
  const { from, to, inService } = grid.lines
  // The first three columns are the ends and the status, which an edge says by itself.
  const columns = withRoutes(lines, grid).columns.slice(3)
  for (let line = 0; line < grid.lines.count; line++)
    if (inService[line])
      graph.addEdge(nodeId(grid, from[line]), nodeId(grid, to[line]), attributesOf(columns, line))
  return graph
}
