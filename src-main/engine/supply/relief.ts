import type { Dispatch } from './dispatch'
import { formsGrid, incidenceOf, type OutageMasks, type SupplyNetwork } from './network'

/**
 * A first guess at the MW that one node or line would save by coming back: it would carry its usual flow, and each MW
 * is worth the difference in price between the ends. Good for ranking, not for reporting.
 */
export function reliefEstimates(
  network: SupplyNetwork,
  usualFlow: Float64Array,
  out: OutageMasks,
  { price, unserved }: Dispatch,
): { ofNode(node: number): number; ofLine(line: number): number } {
  const { from, to, load } = network
  const { offsets, lines } = incidenceOf(network)
  return {
    ofLine(line) {
      if (out.nodes[from[line]] || out.nodes[to[line]]) return 0
      return Math.min(unserved, Math.abs((price[to[line]] - price[from[line]]) * usualFlow[line]))
    },
    ofNode(node) {
      const open = lines
        .subarray(offsets[node], offsets[node + 1])
        .filter((line) => !out.lines[line] && !out.nodes[from[line] + to[line] - node])
      const priceBeyond = (line: number): number => price[from[line] + to[line] - node]
      const cheapest = open.reduce(
        (least, line) => Math.min(least, priceBeyond(line)),
        formsGrid(network, node) ? 0 : 1,
      )
      const passed = open.reduce(
        (sum, line) => sum + (priceBeyond(line) - cheapest) * Math.abs(usualFlow[line]),
        0,
      )
      return Math.min(unserved, load[node] * Math.max(0, 1 - cheapest) + passed)
    },
  }
}
