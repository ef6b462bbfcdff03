// A node without a name of its own is known by its id and its nearest town.
import { loadTowns } from '../../formats/gis/atlas'
import { placeByTown } from '../../grid/atlas'
import type { Grid } from '../../grid/grid'
import { nodeId, nodeLabel } from '../../grid/lookup'
import { nodeByName } from '../../results/sentences/names'
import { nodeWithName, type Column } from '../../results/tables/table'
import { cellText } from '../../results/tables/table-view'

/** Within the first distance a node is "near" a town, and beyond the second no town says where it is. */
const [NEAR_KM, FURTHEST_KM] = [50, 200]

/** Whether an id reads as a name, unlike "361", "bus_7" or "way/7699". */
const isWord = (id: string): boolean => /\p{L}{3}/u.test(id.replace(/^(bus|node|way|relation)/i, ''))

/** " near Kaduna", ", 80 km west of Dubbo"; empty for a node with a name, or without a place. */
function townClause(grid: Grid, node: number): string {
  const [lon, lat] = [grid.nodes.lon[node], grid.nodes.lat[node]]
  const id = nodeId(grid, node)
  if (Number.isNaN(lon) || nodeLabel(grid, node) !== id || isWord(id)) return ''
  const { town, townKm, place } = placeByTown(loadTowns(), lon, lat)
  if (townKm > FURTHEST_KM) return ''
  return townKm <= NEAR_KM ? ` near ${town}` : `, ${place}`
}

/** A node as a sentence names it: "Hannover/West", or "node 361 near Kaduna" if it has no name. */
export const nodeInWords = (grid: Grid, node: number): string =>
  nodeByName(grid, node) + townClause(grid, node)

/** A node as a table or a tooltip names it: "Hannover/West (12)", or "361 near Kaduna". */
export const nodeWithPlace = (grid: Grid, node: number): string =>
  nodeWithName(grid, node) + townClause(grid, node)

/** The cell as the window and a report show it. */
export function shownCell(column: Column, row: number, grid: Grid | undefined): string {
  const isNode = grid && column.kind === 'node' && column.values[row] >= 0
  return isNode ? nodeWithPlace(grid, column.values[row]) : cellText(column, row, grid)
}

export const withCapitalNode = (sentence: string): string => sentence.replace(/^node /, 'Node ')
