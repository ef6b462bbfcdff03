// The gaps that keep the pieces of a drawn grid apart.
import { UnionFind } from '../../engine/graph/union-find'
import type { Gap, Routes } from '../../grid/grid'
import type { Topology } from '../assemble/pick'
import { isDrawn, pointOfEnd } from './line-ends'
import { PlaceIndex, routeMetres } from './place-index'
import { voltagesAgree } from './taps'

/** The mean length of the drawn lines, from up to 10,000 of them. */
export function meanLineMetres(routes: Routes): number {
  let metres = 0
  let count = 0
  const lines = routes.offsets.length - 1
  for (let line = 0; line < lines; line += Math.ceil(lines / 10_000)) {
    if (!isDrawn(routes, line)) continue
    metres += routeMetres(routes, routes.offsets[line], routes.offsets[line + 1] - 1)
    count++
  }
  return metres / count
}

/** The gaps of at most `metres` that each leave one piece fewer when closed in order, the narrowest first. */
export function findGaps(
  { nodes, lines }: Topology,
  pieces: UnionFind,
  metres: number,
  endsOnly = false,
): Gap[] {
  const { from, to, inService, voltageKv } = lines
  const routes = lines.routes as Routes
  const index = new PlaceIndex(nodes)
  const lineAt = new Int32Array(nodes.count).fill(-1)
  for (let line = 0; line < lines.count; line++) {
    lineAt[from[line]] = line
    lineAt[to[line]] = line
  }
  /** The narrowest gap between each pair of pieces. */
  const narrowest = new Map<number, Gap>()
  // The functions below are made once, and see the current line and its piece through these two.
  let line = 0
  let piece = 0
  const isInOtherPiece = (node: number): boolean => pieces.find(node) !== piece
  const mayTap = (node: number): boolean =>
    isInOtherPiece(node) && lineAt[node] >= 0 && voltagesAgree(voltageKv?.[lineAt[node]], voltageKv?.[line])
  const offer = (node: number, width: number, otherNode?: number): void => {
    const other = pieces.find(node)
    const key = Math.min(piece, other) * nodes.count + Math.max(piece, other)
    if (width >= (narrowest.get(key)?.metres ?? Infinity)) return
    narrowest.set(
      key,
      otherNode === undefined ? { metres: width, node, otherLine: line } : { metres: width, node, otherNode },
    )
  }
  for (; line < lines.count; line++) {
    if (!inService[line] || !isDrawn(routes, line)) continue
    piece = pieces.find(from[line])
    for (const side of [0, 1]) {
      const point = pointOfEnd(routes, 2 * line + side)
      const own = (side ? to : from)[line]
      index.near(routes.lon[point], routes.lat[point], metres, (node, width) => {
        if (isInOtherPiece(node)) offer(node, width, own)
      })
    }
    if (endsOnly) continue
    const lastPoint = routes.offsets[line + 1] - 1
    index.alongRoute(routes, routes.offsets[line], lastPoint, metres, mayTap, (node, width) =>
      offer(node, width),
    )
  }

  // As in Kruskal's method, a gap is kept if narrower ones have not yet joined its two pieces.
  const closed = new UnionFind(nodes.count)
  const kept: Gap[] = []
  for (const gap of [...narrowest.values()].sort((a, b) => a.metres - b.metres)) {
    const other = gap.otherNode ?? from[gap.otherLine ?? 0]
    const joinsTwo = closed.union(pieces.find(gap.node), pieces.find(other))
    if (joinsTwo) kept.push(gap)
  }
  return kept
}
