// The substations whose loss, as a whole, cuts off most.
import { gather, indices } from '../../engine/arrays'
import { cutOffs } from '../../engine/graph/bridges'
import { simpleGraph } from '../../engine/graph/graph'
import { sortedOrder } from '../../engine/sort'
import { formsGrid, type Loss } from '../../engine/supply/network'
import { singleLosses, type SingleLosses } from '../../engine/supply/single-losses'
import { siteNetwork } from '../../engine/supply/site-network'
import type { Grid } from '../../grid/grid'
import { supplyNetwork } from '../../grid/supply/supply-network'
import type { Amount } from '../../results/amounts'
import { keyFigure, type KeyFigure } from '../../results/key-figures'
import { jointsOf } from '../shared/events/joints'
import { kindOfGrid } from '../shared/kind-of-grid'
import { electricalSitesOf } from '../shared/sites'
import type { SingleLoss } from '../shared/supply/single-loss'
import { lossFigures } from '../shared/supply/summary'

const MOST_SITES = 20
const LEAST_MEDIUM_KV = 1

export interface SiteLoss extends Loss {
  /** The site's first node. */
  site: number
}

/** 1 for a site that is a substation. On feeders, that is one with a source that forms a grid, or a transformer to medium voltage. */
function substationsOf(grid: Grid, siteOf: Int32Array): Uint8Array {
  const isSubstation = new Uint8Array(siteOf.length)
  if (kindOfGrid(grid) !== 'feeders') {
    const isJoint = jointsOf(grid)
    for (let node = 0; node < siteOf.length; node++) if (!isJoint[node]) isSubstation[siteOf[node]] = 1
    return isSubstation
  }
  const network = supplyNetwork(grid, 'balance')
  for (let node = 0; node < siteOf.length; node++)
    if (formsGrid(network, node)) isSubstation[siteOf[node]] = 1
  const { voltageKv } = grid.nodes
  const { from, to } = grid.lines
  for (let line = 0; voltageKv && line < from.length; line++) {
    const [low, high] = [voltageKv[from[line]], voltageKv[to[line]]].sort((a, b) => a - b)
    if (low >= LEAST_MEDIUM_KV && high > low) isSubstation[siteOf[from[line]]] = 1
  }
  return isSubstation
}

function supplyCutOffBy(siteOf: Int32Array, loss: SingleLoss): SingleLosses {
  const isEachNodeASite = siteOf.every((site, node) => site === node)
  return (isEachNodeASite ? loss : singleLosses(siteNetwork(loss.units.network, siteOf))).nodes
}

/** On a bare layout, what a site cuts off is the other sites that its loss parts from the largest piece that is left. */
function nodesCutOff(grid: Grid, siteOf: Int32Array): SingleLosses {
  const { from, to, inService } = grid.lines
  const { byNode } = cutOffs(simpleGraph(siteOf.length, gather(siteOf, from), gather(siteOf, to), inService))
  return { unserved: Float64Array.from(byNode), customersOut: new Float64Array(siteOf.length) }
}

/** The worst first, by customers where there are any. A site that is hardened is never lost. */
export function worstSitesOf(grid: Grid, loss?: SingleLoss): SiteLoss[] {
  const siteOf = electricalSitesOf(grid)
  const { unserved, customersOut } = loss ? supplyCutOffBy(siteOf, loss) : nodesCutOff(grid, siteOf)
  const lost = loss?.units.network.customers ? customersOut : unserved
  const isSubstation = substationsOf(grid, siteOf)
  const sites = indices(siteOf.length).filter(
    (site) => isSubstation[site] && lost[site] > 0 && !grid.nodes.hardened?.[site],
  )
  const worst = gather(sites, sortedOrder(gather(lost, sites), true).subarray(0, MOST_SITES))
  return Array.from(worst, (site) => ({ site, unserved: unserved[site], customersOut: customersOut[site] }))
}

/** The figures of a loss, the leading one first. */
export const singleLossFigures = (loss: SingleLoss | undefined, lost: Loss): (KeyFigure & Amount)[] =>
  loss ? lossFigures(loss.units, lost) : [keyFigure('Other sites cut off', lost.unserved, 'sites')]
