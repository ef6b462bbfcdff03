import { total } from '../arrays'
import type { DcSolver } from '../power/dc/dc'
import type { Network } from '../power/network/case'
import { isRated } from '../power/network/flows'
import { windingsOf, withOutage, type Outage } from '../power/outages/outage'
import { withIslandsBalanced } from './balance'
import { exceeds, runRounds, type Cascade } from './cascade'

/** The outage's own branches, and those in service at the buses that it takes out. */
function trippedBranches({ from, to, inService }: Network, outage: Outage): number[] {
  const tripped = [...(outage.branches ?? [])]
  const lostBuses = new Set(outage.buses)
  if (lostBuses.size === 0) return tripped
  for (let k = 0; k < inService.length; k++)
    if (inService[k] && (lostBuses.has(from[k]) || lostBuses.has(to[k]))) tripped.push(k)
  return tripped
}

/** Balances each island, solves the DC flow and trips every overloaded branch that is not `exempt`, until none trips. */
export function dcCascade(intact: Network, solver: DcSolver, outage: Outage, exempt?: Uint8Array): Cascade {
  const { rateA } = intact.branches
  let state = withOutage(intact, outage)
  const { pd } = state.buses
  const windings = windingsOf(intact)
  const tripped = trippedBranches(intact, outage)

  const shedMw: number[] = []
  const shedRound = new Int32Array(pd.length).fill(-1)
  const shedByBus = new Float64Array(pd.length)
  const cascade = runRounds(rateA.length, tripped, (failed, round) => {
    const { network, conditions } = withIslandsBalanced({
      ...state,
      inService: intact.inService.map((on, k) => (failed[k] ? 0 : on)),
    })
    state = network
    for (let bus = 0; bus < pd.length; bus++) {
      shedByBus[bus] = Math.max(0, pd[bus] - network.buses.pd[bus])
      if (shedRound[bus] < 0 && shedByBus[bus] > 1e-6) shedRound[bus] = round
    }
    shedMw.push(total(shedByBus))
    const overloaded: number[] = []
    solver.flows(conditions, solver.angles(conditions)).forEach((mw, k) => {
      if (!isRated(rateA[k]) || !exceeds(Math.abs(mw), rateA[k])) return
      // The windings of a three-winding transformer trip together.
      const together = windings.get(intact.to[k]) ?? [k]
      if (!together.some((branch) => exempt?.[branch]))
        overloaded.push(...together.filter((branch) => network.inService[branch]))
    })
    return overloaded
  })
  return { ...cascade, shedMw, shedRound, shedByBus }
}
