import { extent, gather, indices } from '../arrays'
import { UnionFind } from '../graph/union-find'
import { positionsWhere, subgraphOf, weightedDegrees, type Edges } from '../graph/weighted'
import { Random } from '../random'
import { sweepCut } from './cuts'
import { lanczos } from './lanczos'
import { laplacianTimes, randomInjections } from './laplacian'
import { centred, divided } from './vectors'

/** The heaviest and lightest edge of one weight scale differ by at most this factor. */
const SCALE = 16
/** A piece is split along any cut found whose conductance is under this. */
const HIGH_CONDUCTANCE = 0.1
/** A piece with fewer edges a node than this has none to spare. */
const SPARSE = 3
const LANCZOS_STEPS = 20

/** The positions in groups of equal key, by a counting sort. Empty groups are left out. */
function groupPositions(
  positions: Int32Array,
  keyOf: (position: number) => number,
  keyCount: number,
): Int32Array[] {
  const keys = positions.map(keyOf)
  const ends = new Int32Array(keyCount + 1)
  for (let i = 0; i < keys.length; i++) ends[keys[i] + 1]++
  for (let key = 0; key < keyCount; key++) ends[key + 1] += ends[key]
  const grouped = new Int32Array(positions.length)
  for (let i = 0; i < keys.length; i++) grouped[ends[keys[i]]++] = positions[i]
  const groups = []
  for (let key = 0, start = 0; key < keyCount; start = ends[key++])
    if (ends[key] > start) groups.push(grouped.slice(start, ends[key]))
  return groups
}

/** The connected pieces of these edges that are dense enough to thin. */
function densePieces({ nodeCount, from, to }: Edges, positions: Int32Array): Int32Array[] {
  const sets = new UnionFind(nodeCount)
  for (let i = 0; i < positions.length; i++) sets.union(from[positions[i]], to[positions[i]])
  const pieces = groupPositions(positions, (edge) => sets.find(from[edge]), nodeCount)
  return pieces.filter((piece) => piece.length >= SPARSE * sets.sizeOf(from[piece[0]]))
}

/** The dense connected pieces of each weight scale, as positions of edges. They can be treated independently. */
export function scalePieces(edges: Edges): Int32Array[] {
  const [lightest, heaviest] = extent(edges.weight).map(Math.log)
  const scaleOf = (logWeight: number): number => Math.floor((heaviest - logWeight) / Math.log(SCALE))
  const scales = groupPositions(
    indices(edges.from.length),
    (edge) => scaleOf(Math.log(edges.weight[edge])),
    scaleOf(lightest) + 1,
  )
  return scales.flatMap((scale) => densePieces(edges, scale))
}

/** The side of each node in a cut of low conductance, if the normalised Laplacian's second vector shows one. */
function weakCut(piece: Edges, degree: Float64Array): Uint8Array | undefined {
  const pencil = {
    // L − D, whose eigenvalues lie round the 0 of the constant vector, so that rounding along that cannot grow.
    timesA: (x: Float64Array) =>
      laplacianTimes(piece, x).map((value, node) => value - degree[node] * x[node]),
    solveB: (image: Float64Array) => centred(divided(image, degree), degree),
  }
  const steps = Math.min(LANCZOS_STEPS, piece.nodeCount - 1)
  const estimates = [...lanczos(pencil, randomInjections(piece, new Random(0)), steps)]
  const lowest = estimates.at(-1)?.[0]
  // By Cheeger's inequality, no cut has a conductance under half that eigenvalue.
  if (!lowest || 1 + lowest.value >= 2 * HIGH_CONDUCTANCE) return undefined
  const { conductance, inside } = sweepCut(piece, lowest.direction().x)
  return conductance < HIGH_CONDUCTANCE ? inside : undefined
}

/**
 * Cuts a piece into parts of high conductance, and then the edges between the parts likewise (Spielman and Teng).
 * An edge's importance is its share of the degrees of its ends within its part, or 1 if it ends up in none.
 */
export function partitionImportance(
  whole: Edges,
  positions: Int32Array,
): { importance: Float64Array; parts: number } {
  const edges = subgraphOf(whole, positions)
  const importance = new Float64Array(positions.length).fill(1)
  let parts = 0
  let waiting = [indices(positions.length)]
  while (waiting.length > 0) {
    const isBetween = new Uint8Array(positions.length)
    for (let members = waiting.pop(); members; members = waiting.pop()) {
      const piece = subgraphOf(edges, members)
      const { from, to, weight } = piece
      const degree = weightedDegrees(piece)
      const side = weakCut(piece, degree)
      if (!side) {
        parts++
        for (let i = 0; i < members.length; i++)
          importance[members[i]] = weight[i] / degree[from[i]] + weight[i] / degree[to[i]]
        continue
      }
      for (let i = 0; i < members.length; i++) if (side[from[i]] !== side[to[i]]) isBetween[members[i]] = 1
      const uncut = positionsWhere(members.length, (i) => side[from[i]] === side[to[i]])
      waiting.push(...densePieces(edges, gather(members, uncut)))
    }
    const between = positionsWhere(positions.length, (edge) => isBetween[edge] === 1)
    waiting = densePieces(edges, between)
  }
  return { importance, parts }
}
