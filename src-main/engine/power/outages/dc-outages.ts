import { dcDispatch, DcSolver } from '../dc/dc'
import type { Network } from '../network/case'
import { conditionsOf, type BoundaryConditions } from '../network/conditions'
import { OutageConditions, withOutage, type Outage } from './outage'
import { pastPmax, unitsByBus, type BaseCase, type OutageSolver, type State } from './outage-state'

/** One branch that splits nothing moves its flow by its outage factors; anything else is solved afresh. */
export class DcOutages implements OutageSolver {
  private readonly given: BoundaryConditions
  private readonly outages: OutageConditions
  private readonly intact: DcSolver
  private readonly changing: DcSolver
  private readonly baseMw: Float64Array
  private readonly mva: Float64Array
  private readonly unitsAt: Map<number, number[]>
  private readonly basePastPmaxMw: number

  constructor(private readonly base: BaseCase) {
    const { network, admittances, va } = base
    this.given = conditionsOf(network)
    this.outages = new OutageConditions(network, admittances, this.given)
    this.intact = new DcSolver(network, admittances)
    this.changing = new DcSolver(network, admittances)
    this.baseMw = this.intact.flows(this.given, va)
    this.mva = new Float64Array(this.baseMw.length)
    this.unitsAt = unitsByBus(network)
    this.basePastPmaxMw = this.dispatchFor(network, this.given).pastPmaxMw
  }

  solve(outage: Outage): State {
    const { baseMw, mva } = this
    const given = this.outages.after(outage)
    const [branch, second] = outage.branches ?? []
    const isSingleBranch = given.role === this.given.role && second === undefined && this.given.closed[branch]
    // `outageFactors` leaves the factors in `mva`, and the loop turns them into flows.
    if (isSingleBranch && this.intact.outageFactors(this.given, branch, mva)) {
      const moved = baseMw[branch]
      for (let k = 0; k < mva.length; k++) mva[k] = Math.abs(baseMw[k] + mva[k] * moved)
      return { conditions: given, unsolved: [], mva, pastPmaxMw: this.basePastPmaxMw }
    }
    const { conditions, pastPmaxMw } = this.dispatchFor(withOutage(this.base.network, outage), given)
    const mw = this.changing.flows(conditions, this.changing.angles(conditions))
    for (let k = 0; k < mva.length; k++) mva[k] = Math.abs(mw[k])
    return { conditions, unsolved: [], mva, pastPmaxMw }
  }

  private dispatchFor(
    network: Network,
    given: BoundaryConditions,
  ): { conditions: BoundaryConditions; pastPmaxMw: number } {
    const { conditions, dispatch } = dcDispatch(network, given, this.base.options.distributedSlack)
    const { islandOf, power } = conditions
    const lackingMw = new Float64Array(conditions.islands.length)
    for (let bus = 0; bus < islandOf.length; bus++)
      lackingMw[islandOf[bus]] += network.buses.gs[bus] - network.baseMva * power[2 * bus]
    const outputOf = (bus: number, units: number[]): number =>
      units.reduce((sum, unit) => sum + dispatch[unit], lackingMw[islandOf[bus]])
    return { conditions, pastPmaxMw: pastPmax(network, given, this.unitsAt, outputOf) }
  }
}
