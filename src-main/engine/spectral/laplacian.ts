import type { Edges } from '../graph/weighted'
import type { Random } from '../random'

/** L x, from the difference along each edge, which stays accurate when the weights span many orders of magnitude. */
export function laplacianTimes({ nodeCount, from, to, weight }: Edges, x: Float64Array): Float64Array {
  const product = new Float64Array(nodeCount)
  const count = from.length
  for (let edge = 0; edge < count;) {
    const node = from[edge]
    const potential = x[node]
    let outflow = 0
    // Edges usually come grouped by their `from` node, so each group's flow is summed before it is stored.
    do {
      const other = to[edge]
      const flow = weight[edge] * (potential - x[other])
      outflow += flow
      product[other] -= flow
      edge++
    } while (edge < count && from[edge] === node)
    product[node] += outflow
  }
  return product
}

/** Injections whose covariance is L: a current of √weight along each edge, times a random number of variance 1. */
export function randomInjections({ nodeCount, from, to, weight }: Edges, random: Random): Float64Array {
  const injections = new Float64Array(nodeCount)
  for (let edge = 0; edge < from.length; edge++) {
    const current = (random.next() - 0.5) * Math.sqrt(12 * weight[edge])
    injections[from[edge]] += current
    injections[to[edge]] -= current
  }
  return injections
}
