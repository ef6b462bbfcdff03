import type { DcSolver } from '../power/dc/dc'
import type { Network } from '../power/network/case'
import { isRated } from '../power/network/flows'
import { windingsOf, withOutage, type Outage } from '../power/outages/outage'
import { balanced } from './balance'
import { exceeds, runRounds, type Cascade } from './cascade'

/** Balances each island, solves the DC flow and trips every branch above its rating, until none is, other than the `exempt`. */
export function dcCascade(intact: Network, solver: DcSolver, outage: Outage, exempt?: Uint8Array): Cascade {
  const { rateA } = intact.branches
  let state = withOutage(intact, outage)
  const { pd } = state.buses
  const windings = windingsOf(intact)
  const lost = new Set(outage.buses)
  const tripped = [...(outage.branches ?? [])]
  if (lost.size > 0)
    intact.inService.forEach(
      (on, k) => on && (lost.has(intact.from[k]) || lost.has(intact.to[k])) && tripped.push(k),
    )

  const shedMw: number[] = []
  const shedRound = new Int32Array(pd.length).fill(-1)
  const shedByBus = new Float64Array(pd.length)
  const cascade = runRounds(rateA.length, tripped, (failed, round) => {
    const { network, conditions } = balanced({
      ...state,
      inService: intact.inService.map((on, k) => (failed[k] ? 0 : on)),
    })
    state = network
    for (let bus = 0; bus < pd.length; bus++) {
      shedByBus[bus] = Math.max(0, pd[bus] - network.buses.pd[bus])
      if (shedRound[bus] < 0 && shedByBus[bus] > 1e-6) shedRound[bus] = round
    }
    shedMw.push(shedByBus.reduce((sum, mw) => sum + mw, 0))
    const overloaded: number[] = []
    solver.flows(conditions, solver.angles(conditions)).forEach((mw, k) => {
      if (!isRated(rateA[k]) || !exceeds(Math.abs(mw), rateA[k])) return
      const unit = windings.get(intact.to[k]) ?? [k]
      if (!unit.some((branch) => exempt?.[branch]))
        overloaded.push(...unit.filter((branch) => network.inService[branch]))
    })
    return overloaded
  })
  return { ...cascade, shedMw, shedRound, shedByBus }
}
