import { BUS_TYPE, type Network } from '../network/case'
import { isForming, type BoundaryConditions } from '../network/conditions'

const BALANCED_PU = 1e-7

/** The units of one island that share its imbalance. */
interface Pool {
  units: number[]
  /** The buses that take up what the units do not. */
  references: number[]
  /** The MW by which the units together stand above their stored output, and the bounds of that. */
  sharedMw: number
  leastMw: number
  mostMw: number
  last?: { sharedMw: number; missingMw: number }
}

const withinBounds = ({ leastMw, mostMw }: Pool, mw: number): number =>
  Math.min(mostMw, Math.max(leastMw, mw))

/** Shares each island's imbalance among its forming generators in proportion to Pmax, each within its Pmin and Pmax. */
export class SharedSlack {
  /** What each unit is to give. */
  readonly pg: Float64Array
  private readonly weight: Float64Array
  private readonly least: Float64Array
  private readonly most: Float64Array
  private readonly pools: (Pool | undefined)[] = []

  /** With an estimate of the pu lost at each bus, the first solution already starts near the balance. */
  constructor(
    private readonly network: Network,
    conditions: BoundaryConditions,
    losses?: Float64Array,
  ) {
    const { bus: busOf, pg, pmin, pmax, mBase } = network.generators
    const { role, islandOf, power } = conditions
    this.pg = new Float64Array(pg)
    this.weight = new Float64Array(pg.length)
    this.least = new Float64Array(pg)
    this.most = new Float64Array(pg)
    for (let unit = 0; unit < pg.length; unit++) {
      if (!isForming(network, unit)) continue
      const bus = busOf[unit]
      const island = islandOf[bus]
      this.pools[island] ??= { units: [], references: [], sharedMw: 0, leastMw: 0, mostMw: 0 }
      const pool = this.pools[island]
      const isReference = role[bus] === BUS_TYPE.reference
      if (isReference && !pool.references.includes(bus)) pool.references.push(bus)
      this.weight[unit] = Number.isFinite(pmax[unit]) ? pmax[unit] : mBase[unit]
      if (!(this.weight[unit] > 0)) continue
      // A unit that is set outside its limits goes no further out. The reference's stored output is only a result.
      this.most[unit] = isReference ? pmax[unit] : Math.max(pmax[unit], pg[unit])
      this.least[unit] = Math.min(pmin[unit], isReference ? pmax[unit] : pg[unit])
      pool.units.push(unit)
      pool.leastMw += this.least[unit] - pg[unit]
      pool.mostMw += this.most[unit] - pg[unit]
    }
    const lacking = new Float64Array(conditions.islands.length)
    if (losses)
      for (let bus = 0; bus < role.length; bus++) lacking[islandOf[bus]] += losses[bus] - power[2 * bus]
    this.pools.forEach((pool, island) => {
      if (pool) this.share(pool, network.baseMva * lacking[island])
    })
  }

  /** Adds the shares to a copy of the conditions' injections. */
  applyTo(power: Float64Array): void {
    const { generators, baseMva } = this.network
    for (let unit = 0; unit < this.pg.length; unit++)
      power[2 * generators.bus[unit]] += (this.pg[unit] - generators.pg[unit]) / baseMva
  }

  /** Shares out what the references took up in a solution of `power`. Returns the most pu moved; 0 once balanced. */
  adjust(injected: Float64Array, power: Float64Array): number {
    const { baseMva } = this.network
    let moved = 0
    for (const pool of this.pools) {
      if (!pool) continue
      const { sharedMw, last } = pool
      const missingMw =
        baseMva * pool.references.reduce((sum, bus) => sum + injected[2 * bus] - power[2 * bus], 0)
      // Moving generation changes the losses too, which the secant through the last two solutions allows for.
      const slope = last ? (last.missingMw - missingMw) / (sharedMw - last.sharedMw) : 1
      const wanted = sharedMw + missingMw / (slope > 0.7 && slope < 1.4 ? slope : 1)
      const step = Math.abs(withinBounds(pool, wanted) - sharedMw) / baseMva
      if (step < BALANCED_PU) continue
      pool.last = { sharedMw, missingMw }
      this.share(pool, wanted)
      moved = Math.max(moved, step)
    }
    return moved
  }

  /** Each pass fixes the units that would pass a limit, on whichever side more is cut off, and shares again. */
  private share(pool: Pool, mw: number): void {
    const { pg, weight, least, most } = this
    const stored = this.network.generators.pg
    pool.sharedMw = withinBounds(pool, mw)
    let left = pool.sharedMw
    for (let free = pool.units; free.length > 0;) {
      const perWeight = left / free.reduce((sum, unit) => sum + weight[unit], 0)
      let cut = 0
      for (const unit of free) {
        const wanted = stored[unit] + perWeight * weight[unit]
        pg[unit] = Math.min(most[unit], Math.max(least[unit], wanted))
        cut += wanted - pg[unit]
      }
      if (Math.abs(cut) < 1e-10) return
      const bound = cut > 0 ? most : least
      for (const unit of free) if (pg[unit] === bound[unit]) left -= pg[unit] - stored[unit]
      free = free.filter((unit) => pg[unit] !== bound[unit])
    }
  }
}
