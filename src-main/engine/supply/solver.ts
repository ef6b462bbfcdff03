import { onceFor } from '../once'
import type { Dispatch } from './dispatch'
import { Islands } from './islands'
import type { Loss, OutageMasks, SupplyNetwork } from './network'

/** Who has power in one outage. It is valid only until its solver is used again. */
export interface Supply extends Loss {
  /** The share of each node's load and customers that is not served. */
  share: Float64Array
  dispatch?: Dispatch
}

export type SupplySolver = (outage?: OutageMasks) => Supply

/** A solver for the network's own model. Only `dispatch` loads HiGHS. */
export const supplySolver = onceFor(async (network: SupplyNetwork): Promise<SupplySolver> => {
  if (network.flows) {
    const [{ DispatchSolver }, { linearSolver }] = await Promise.all([
      import('./dispatch'),
      import('./highs'),
    ])
    const solver = new DispatchSolver(network, network.flows, await linearSolver())
    return (outage) => {
      const dispatch = solver.solve(outage)
      const { unserved, customersOut, share } = dispatch
      return { unserved, customersOut, share, dispatch }
    }
  }
  const islands = new Islands(network)
  const share = new Float64Array(network.load.length)
  return (outage) => {
    const { unserved, customersOut } = islands.apply(outage)
    return { unserved, customersOut, share: islands.shares(share) }
  }
})

/** The network with its operating point moved to the best one when intact, from which an outage needs fewest moves. */
export async function redispatched(network: SupplyNetwork): Promise<SupplyNetwork> {
  const { flows } = network
  if (!flows) return network
  const solve = await supplySolver(network)
  const { dispatch } = solve()
  if (!dispatch) return network
  const transfer = dispatch.flow.slice(flows.susceptance.length)
  return { ...network, flows: { ...flows, output: dispatch.output, transfer } }
}
