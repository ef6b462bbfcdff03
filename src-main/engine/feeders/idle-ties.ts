import { addUnder } from '../group-by'
import { tiesOf, type FeederNetwork } from './network'
import { sectionsOf } from './sections'

/** The ties with no device between their two ends, so that no fault can be cut out from between them. */
export function tiesWithinSections(network: FeederNetwork): number[] {
  const { ofNode } = sectionsOf(network)
  return Array.from(tiesOf(network)).filter((tie) => ofNode[network.from[tie]] === ofNode[network.to[tie]])
}

/** The other ties that can never feed anything back: one end has no supply, and no way to any. */
export function tiesToNowhere(network: FeederNetwork): number[] {
  const { from, to } = network
  const { ofNode, root, liveCount } = sectionsOf(network)
  const idle = new Set<number>()
  const tiesOfDarkTree = new Map<number, number[]>()
  for (const tie of tiesOf(network)) {
    const sides = [ofNode[from[tie]], ofNode[to[tie]]]
    if (sides[0] === sides[1]) continue
    for (const side of sides) if (side >= liveCount) addUnder(tiesOfDarkTree, root[side], tie)
  }
  // A tie that is given up may leave another as the only way into the next dark tree.
  for (let known = -1; idle.size > known;) {
    known = idle.size
    for (const ties of tiesOfDarkTree.values()) {
      const left = ties.filter((tie) => !idle.has(tie))
      if (left.length === 1) idle.add(left[0])
    }
  }
  return [...idle].sort((a, b) => a - b)
}
