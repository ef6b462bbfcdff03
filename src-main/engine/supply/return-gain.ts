import type { Islands } from './islands'
import { formsGrid, incidenceOf, shareShort } from './network'

interface Piece {
  load: number
  /** That of all its sources, which counts only if one of them forms a grid. */
  capacity: number
  isFormed: boolean
  joinedTo?: Piece
}

const lossOf = ({ load, capacity, isFormed }: Piece): number =>
  load * shareShort(load, isFormed ? capacity : 0)

/** The load that the islands would regain if these nodes and lines came back together. It changes nothing. */
export function returnGain(islands: Islands, nodes: readonly number[], lines: readonly number[]): number {
  const { network, out } = islands
  const { from, to } = network
  const pieces = new Map<number, Piece>()
  let gain = 0
  const pieceAt = (node: number): Piece => {
    const root = islands.rootOf(node)
    let piece = pieces.get(root)
    if (!piece) {
      const capacity = islands.capacity[root] + (islands.tripped?.[root] ?? 0)
      piece = { load: islands.load[root], capacity, isFormed: islands.capacity[root] > 0 }
      pieces.set(root, piece)
    }
    while (piece.joinedTo) piece = piece.joinedTo
    return piece
  }
  const isInService = (node: number): boolean => !out.nodes[node] || nodes.includes(node)
  function close(line: number): void {
    if (
      !isInService(from[line]) ||
      !isInService(to[line]) ||
      islands.rootOf(from[line]) === islands.rootOf(to[line])
    )
      return
    const a = pieceAt(from[line])
    const b = pieceAt(to[line])
    if (a === b) return
    gain += lossOf(a) + lossOf(b)
    a.load += b.load
    a.capacity += b.capacity
    a.isFormed ||= b.isFormed
    b.joinedTo = a
    gain -= lossOf(a)
  }
  for (const node of nodes) {
    const piece = pieceAt(node)
    piece.capacity = network.capacity[node]
    piece.isFormed = formsGrid(network, node)
    gain += piece.load - lossOf(piece)
  }
  const { offsets, lines: linesAt } = incidenceOf(network)
  for (const node of nodes)
    for (let at = offsets[node]; at < offsets[node + 1]; at++) if (!out.lines[linesAt[at]]) close(linesAt[at])
  lines.forEach(close)
  return gain
}
