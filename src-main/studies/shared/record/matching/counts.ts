// How many interruptions each line, or each node, has had.
import { feedTreesOf } from '../../../../engine/feeders/back-feed/limits'
import { mix } from '../../../../engine/random'
import { greatCircleKm } from '../../../../engine/spatial/sphere'
import { incidenceOf } from '../../../../engine/supply/network'
import type { Grid, OutageLog } from '../../../../grid/grid'
import { supplyNetwork } from '../../../../grid/supply/supply-network'
import type { Matches } from './matches'

/** A choice among `count` that looks random, and is the same in every run. */
const lotOf = (row: number, count: number): number => (mix(row + 1) >>> 0) % count

/** By row of the log, or −1. A row at a node counts for the one line that feeds the node, or else for one of its lines by lot. */
export function linesOfRows(grid: Grid, { line, node }: Matches): Int32Array {
  if (!node.some((own) => own >= 0)) return line
  const network = supplyNetwork(grid, 'connected')
  const { lineUp, isRadial } = feedTreesOf(network)
  const { offsets, lines } = incidenceOf(network)
  function lineAt(own: number, row: number): number {
    if (lineUp[own] >= 0 && isRadial[own]) return lineUp[own]
    const count = offsets[own + 1] - offsets[own]
    return count > 0 ? lines[offsets[own] + lotOf(row, count)] : -1
  }
  const found = line.map((own, row) => (own >= 0 || node[row] < 0 ? own : lineAt(node[row], row)))
  // The network's DC lines follow the grid's lines, and have no rate.
  return found.map((own) => (own < grid.lines.count ? own : -1))
}

/** By row of the log, or −1. A row on a line counts at the nearer end, or without a place at either end by lot. */
export function nodesOfRows(
  { nodes, lines }: Grid,
  { lon, lat }: OutageLog,
  { line, node }: Matches,
): Int32Array {
  const kmTo = (end: number, row: number): number =>
    greatCircleKm(nodes.lon[end], nodes.lat[end], lon?.[row] ?? NaN, lat?.[row] ?? NaN)
  return node.map((own, row) => {
    if (own >= 0 || line[row] < 0) return own
    const from = lines.from[line[row]]
    const to = lines.to[line[row]]
    const lead = kmTo(to, row) - kmTo(from, row)
    const isAtFrom = lead ? lead > 0 : lotOf(row, 2) === 0
    return isAtFrom ? from : to
  })
}
