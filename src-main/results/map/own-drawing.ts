// A schematic at the coordinates that the file gives, where these name no system and so are no places.
import { extent } from '../../engine/arrays'
import { simpleGraph } from '../../engine/graph/graph'
import type { SchematicLayout } from '../../engine/graph/layout'
import { numbersNamed } from '../../grid/columns/attributes'
import type { Grid } from '../../grid/grid'

/** With coordinates for a smaller share of the nodes, a computed layout says more. */
const LEAST_SHARE_DRAWN = 0.2
/** How far from its neighbour a node without coordinates is put, as a share of the middle line's length. */
const BESIDE = 0.35
/** Turning by this angle each time spreads any number of nodes evenly round their neighbour. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5))

function middleLength({ lines: { from, to } }: Grid, { x, y }: SchematicLayout): number | undefined {
  const lengths = Float64Array.from(from, (start, line) =>
    Math.hypot(x[start] - x[to[line]], y[start] - y[to[line]]),
  )
  const sorted = lengths.filter((length) => length > 0).sort()
  return sorted.at(sorted.length >> 1)
}

/** Puts each node without coordinates beside a neighbour. Pieces that have none at all start in a row underneath. */
function placeTheRest(grid: Grid, { x, y }: SchematicLayout, drawn: number[], spacing: number): void {
  // Open lines count too, since they also join what stands together.
  const { offsets, neighbours } = simpleGraph(grid.nodes.count, grid.lines.from, grid.lines.to)
  const [left, right] = extent(x)
  const [, bottom] = extent(y)
  let turns = 0
  function spreadFrom(queue: number[]): void {
    for (const node of queue)
      for (const next of neighbours.subarray(offsets[node], offsets[node + 1])) {
        if (!Number.isNaN(x[next])) continue
        turns++
        x[next] = x[node] + BESIDE * spacing * Math.cos(turns * GOLDEN_ANGLE)
        y[next] = y[node] + BESIDE * spacing * Math.sin(turns * GOLDEN_ANGLE)
        queue.push(next)
      }
  }
  spreadFrom(drawn)
  const perRow = 1 + Math.floor((right - left) / spacing)
  let pieces = 0
  for (let node = 0; node < x.length; node++) {
    if (!Number.isNaN(x[node])) continue
    x[node] = left + spacing * (pieces % perRow)
    y[node] = bottom + spacing * (2 + Math.floor(pieces / perRow))
    pieces++
    spreadFrom([node])
  }
}

/** The nodes at their `drawn_x` and `drawn_y`, with y growing downwards. Undefined if too few have them. */
export function ownDrawing(grid: Grid): SchematicLayout | undefined {
  const east = numbersNamed(grid.nodes, 'drawn_x')
  const north = numbersNamed(grid.nodes, 'drawn_y')
  if (!east || !north) return undefined
  const isDrawn = (node: number): boolean => Number.isFinite(east[node] + north[node])
  const drawn = [...east.keys()].filter(isDrawn)
  const layout = {
    x: east.map((value, node) => (isDrawn(node) ? value : NaN)),
    y: north.map((value, node) => (isDrawn(node) ? -value : NaN)),
  }
  const span = Math.max(...[extent(layout.x), extent(layout.y)].map(([least, most]) => most - least))
  if (drawn.length < LEAST_SHARE_DRAWN * east.length || !(span > 0)) return undefined
  if (drawn.length < east.length)
    placeTheRest(grid, layout, drawn, middleLength(grid, layout) ?? span / Math.sqrt(east.length))
  return layout
}
