import { weightedDegrees, type Edges } from '../graph/weighted'
import { Random } from '../random'
import { randomInjections } from './laplacian'
import { factorLaplacian } from './solver'
import { divided } from './vectors'

const TOLERANCE = 0.3

/**
 * The potentials that one set of random injections gives: in the graph, and (`local`) if each node's neighbours
 * were grounded.
 */
export interface Probe {
  potential: Float64Array
  local: Float64Array
}

/** The mean square of the potential between two nodes, over many probes, is their effective resistance. */
export function probeResistances(edges: Edges, seed: number, streams: number[]): Probe[] {
  const solve = factorLaplacian(edges)
  const degree = weightedDegrees(edges)
  // The tolerance is a share of the energy of all the nodes, and an error may sit on one weak cut.
  const tolerance = TOLERANCE / Math.sqrt(edges.nodeCount)
  return streams.map((stream) => {
    const injections = randomInjections(edges, new Random(seed, stream))
    return { potential: solve(injections, tolerance), local: divided(injections, degree) }
  })
}

/** The vectors interleaved, so that each node's values lie together. */
function byNode(vectors: Float64Array[]): Float64Array {
  const rows = new Float64Array(vectors.length * vectors[0].length)
  vectors.forEach((vector, column) => {
    for (let node = 0; node < vector.length; node++) rows[node * vectors.length + column] = vector[node]
  })
  return rows
}

/**
 * Weight × effective resistance for each edge (Spielman and Srivastava). The local potentials have a known mean square,
 * so only the rest is estimated, and a dense graph needs few probes.
 */
export function leverages(edges: Edges, probes: Probe[]): Float64Array {
  const { from, to, weight } = edges
  const degree = weightedDegrees(edges)
  const potential = byNode(probes.map((probe) => probe.potential))
  const local = byNode(probes.map((probe) => probe.local))
  const count = probes.length
  const leverage = new Float64Array(from.length)
  for (let edge = 0; edge < from.length; edge++) {
    let excess = 0
    for (let a = from[edge] * count, b = to[edge] * count, end = a + count; a < end; a++, b++) {
      const whole = potential[a] - potential[b]
      const near = local[a] - local[b]
      excess += whole * whole - near * near
    }
    const atFrom = weight[edge] / degree[from[edge]]
    const atTo = weight[edge] / degree[to[edge]]
    const known = atFrom + atTo + 2 * atFrom * atTo
    // Joining all the other nodes into one can only lower the resistance.
    const least = Math.max(atFrom, atTo, (atFrom + atTo - 2 * atFrom * atTo) / (1 - atFrom * atTo) || 0)
    leverage[edge] = Math.min(1, Math.max(least, known + (weight[edge] * excess) / count))
  }
  return leverage
}
