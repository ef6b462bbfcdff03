import { gather } from '../arrays'
import { formsGrid, type SupplyNetwork } from './network'

/**
 * The network with each site's load, capacity and lines at the node that `siteOf` names for it, so that losing that node
 * is losing the site. The nodes of a site must be connected.
 */
export function siteNetwork(network: SupplyNetwork, siteOf: Int32Array): SupplyNetwork {
  function bySite(values: Float64Array): Float64Array {
    const sums = new Float64Array(values.length)
    for (let node = 0; node < values.length; node++) sums[siteOf[node]] += values[node]
    return sums
  }
  const follows = network.follows?.map(() => 1)
  for (let node = 0; follows && node < siteOf.length; node++)
    if (formsGrid(network, node)) follows[siteOf[node]] = 0
  return {
    from: gather(siteOf, network.from),
    to: gather(siteOf, network.to),
    inService: network.inService,
    off: network.off,
    load: bySite(network.load),
    capacity: bySite(network.capacity),
    follows,
    customers: network.customers && bySite(network.customers),
  }
}
