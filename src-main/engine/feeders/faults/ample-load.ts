// A load that ties can surely feed back, so that most faults need no search within ratings.
import { leadingToTies } from '../back-feed/folding'
import { feedTreesOf, type LoadLimits } from '../back-feed/limits'
import { tiesOf, type FeederNetwork } from '../network'
import type { Sections } from '../sections'

/** For each section: if no more load than this is dark below it, no rating binds, whichever of its ties are closed. */
export function ampleLoads(network: FeederNetwork, limits: LoadLimits, sections: Sections): Float64Array {
  const { from, to } = network
  const { count, liveCount, ofNode, parent } = sections
  const { order, lineUp, loadBelow, isRadial } = feedTreesOf(network)
  const leadsToTie = leadingToTies(network)
  const ample = new Float64Array(count).fill(Infinity)
  const limitTo = (node: number, mw: number): void => {
    ample[ofNode[node]] = Math.min(ample[ofNode[node]], mw)
  }
  // A line that leads to no tie carries what it usually does. Any other may have to carry all that is dark.
  for (let at = 0; at < order.length; at++) {
    const node = order[at]
    const rating = limits.rating[lineUp[node]] ?? Infinity
    if (leadsToTie[node]) limitTo(node, rating)
    else if (loadBelow[node] > rating) limitTo(node, 0)
    if (lineUp[node] >= 0 && !isRadial[node]) limitTo(node, 0)
  }
  const headroom = limits.usualHeadroom(order)
  for (const tie of tiesOf(network))
    for (const [taker, giver] of [
      [from[tie], to[tie]],
      [to[tie], from[tie]],
    ])
      limitTo(taker, ofNode[giver] < liveCount ? Math.min(limits.rating[tie], headroom[giver]) : 0)
  for (let section = liveCount - 1; section > 0; section--)
    if (parent[section] >= 0) ample[parent[section]] = Math.min(ample[parent[section]], ample[section])
  return ample
}
