// Supply under seeded samples of one event's damage.
import { indices, total, type Range } from '../../arrays'
import { QUICK, RepairPlanner } from '../../repair/restoration'
import { contract, type Contraction } from '../../supply/contract'
import { Islands } from '../../supply/islands'
import { masksOf, nothingOut, type OutageMasks, type SupplyNetwork } from '../../supply/network'
import { reliefEstimates } from '../../supply/relief'
import { returnGain } from '../../supply/return-gain'
import { supplySolver, type Supply, type SupplySolver } from '../../supply/solver'
import type { Chances, Exposure } from '../exposure/exposure'
import { rowFor } from '../exposure/fragility'
import { sampleKey, type Draws } from './failure-groups'
import { ASSUMED_REPAIR_HOURS, Failures, type RepairTimes } from './failures'

/** What all the samples of a run share. */
export interface SampleModel extends RepairTimes {
  network: SupplyNetwork
  draws: Draws
  seed: number
}

export interface SampleRequest extends Range {
  /** Which event's luck to use. */
  event: number
  /** Schedule each sample's repairs for so many crews. */
  crews?: number
  /** Sum each node's loss too. */
  byNode?: boolean
  /** For the samples before this one, sum what sparing each site or corridor would have saved. */
  gainsUntil?: number
  /** Draws that never fail. */
  spared?: number[]
  /** Leave out, as NaN, the samples in which none of these draws would have failed. */
  onlyWith?: number[]
}

export const MEASURES = [
  'unserved',
  'customersOut',
  'feederUnserved',
  'feederCustomers',
  'energy',
  'customerHours',
  'hours',
  'crewHours',
] as const

/** The first two include the feeders' part. The last four need crews; `hours` is when the last repair ends. */
export type LossQuantity = (typeof MEASURES)[number]

export interface Samples {
  /** One value a sample. */
  values: Record<LossQuantity, Float64Array>
  /** Sums over the samples, by node: the share that the network does not serve, and the hours out, feeders included. */
  share?: Float64Array
  hoursOut?: Float64Array
  /** The same by draw, for those with any. */
  gains?: Chances
}

export class Sampler {
  private readonly failures: Failures
  private readonly out: OutageMasks
  private readonly islands: Islands
  /** By part: the load and the customers that its feeders would lose if it were served. */
  private readonly feederLoad: Float64Array
  private readonly feederCustomers: Float64Array
  private intact?: Supply

  private constructor(
    private readonly model: SampleModel,
    private readonly exposure: Exposure,
    failures: Failures,
    private readonly reduced: Contraction,
    private readonly solve: SupplySolver,
  ) {
    const { network, partOf } = reduced
    this.failures = failures
    this.out = nothingOut(network)
    this.islands = new Islands(network)
    this.feederLoad = new Float64Array(network.load.length)
    this.feederCustomers = new Float64Array(network.load.length)
    const { items, chance } = exposure.feeders
    items.forEach((node, at) => {
      this.feederLoad[partOf[node]] += chance[at] * model.network.load[node]
      this.feederCustomers[partOf[node]] += chance[at] * (model.network.customers?.[node] ?? 0)
    })
  }

  /** Islands need only the part of the network that the event can reach. Flows need all of it. */
  static async of(model: SampleModel, exposure: Exposure): Promise<Sampler> {
    const { network, draws } = model
    const failures = new Failures(exposure, draws)
    const reduced = network.flows
      ? { network, partOf: indices(network.load.length), lineOf: indices(network.from.length) }
      : contract(network, masksOf(network, ...failures.fragile))
    return new Sampler(model, exposure, failures, reduced, await supplySolver(reduced.network))
  }

  run({ start, end, event, crews, byNode, gainsUntil = 0, spared = [], onlyWith }: SampleRequest): Samples {
    const { model, failures, feederLoad, feederCustomers } = this
    const { partOf } = this.reduced
    const values = Object.fromEntries(
      MEASURES.map((name) => [name, new Float64Array(end - start)]),
    ) as Samples['values']
    const shares = new Float64Array(feederLoad.length)
    const hoursOut = crews ? new Float64Array(partOf.length) : undefined
    const gains = new Map<number, number>()
    const isSpared = new Set(spared)
    for (let sample = start; sample < end; sample++) {
      failures.draw(sampleKey(model.seed, event, sample))
      if (onlyWith && !failures.involves(onlyWith)) {
        values.unserved[sample - start] = NaN
        continue
      }
      if (isSpared.size > 0) {
        failures.nodes = failures.nodes.filter((node) => !isSpared.has(model.draws.ofNode[node]))
        failures.lines = failures.lines.filter((line) => !isSpared.has(model.draws.ofLine[line]))
      }
      const supply = this.supplyNow()
      const { share } = supply
      let feederUnserved = 0
      let feederOut = 0
      for (let part = 0; part < share.length; part++) {
        shares[part] += share[part]
        feederUnserved += (1 - share[part]) * feederLoad[part]
        feederOut += (1 - share[part]) * feederCustomers[part]
      }
      const at = sample - start
      values.unserved[at] = supply.unserved + feederUnserved
      values.customersOut[at] = supply.customersOut + feederOut
      values.feederUnserved[at] = feederUnserved
      values.feederCustomers[at] = feederOut
      if (sample < gainsUntil && supply.unserved > 0) this.addGains(supply, gains)
      if (crews && hoursOut) this.addRepair(crews, values, at, hoursOut)
    }
    const share = byNode ? new Float64Array(partOf.length) : undefined
    for (let node = 0; share && node < share.length; node++) share[node] = shares[partOf[node]]
    return {
      values,
      share,
      hoursOut: byNode ? hoursOut : undefined,
      gains: { items: Int32Array.from(gains.keys()), chance: Float64Array.from(gains.values()) },
    }
  }

  private intactSupply(): Supply {
    if (this.intact) return this.intact
    const supply = this.solve()
    return (this.intact = { ...supply, share: supply.share.slice() })
  }

  private supplyNow(): Supply {
    const { nodes, lines } = this.failures
    const { partOf, lineOf } = this.reduced
    const { out } = this
    out.nodes.fill(0)
    out.lines.fill(0)
    for (let at = 0; at < nodes.length; at++) out.nodes[partOf[nodes[at]]] = 1
    for (let at = 0; at < lines.length; at++) if (lineOf[lines[at]] >= 0) out.lines[lineOf[lines[at]]] = 1
    return nodes.length + lines.length === 0 ? this.intactSupply() : this.solve(out)
  }

  /** Exact for islands. Under `dispatch` the prices add an estimate of what the ratings would allow. */
  private addGains({ dispatch }: Supply, gains: Map<number, number>): void {
    const { network, partOf, lineOf } = this.reduced
    const { ofNode, ofLine } = this.model.draws
    const islands = this.islands.apply(this.out)
    const parts = (line: number): boolean =>
      islands.rootOf(network.from[line]) !== islands.rootOf(network.to[line])
    const groups = new Map<number, { nodes: number[]; lines: number[] }>()
    const groupOf = (draw: number): { nodes: number[]; lines: number[] } => {
      const group = groups.get(draw) ?? { nodes: [], lines: [] }
      groups.set(draw, group)
      return group
    }
    for (const node of this.failures.nodes) groupOf(ofNode[node]).nodes.push(partOf[node])
    for (const line of this.failures.lines)
      if (lineOf[line] >= 0 && (dispatch || parts(lineOf[line])))
        groupOf(ofLine[line]).lines.push(lineOf[line])
    const usualFlow = dispatch && this.intactSupply().dispatch?.flow
    const relief = usualFlow && reliefEstimates(network, usualFlow, this.out, dispatch)
    for (const [draw, { nodes, lines }] of groups) {
      const relieved = relief ? total(nodes.map(relief.ofNode)) + total(lines.map(relief.ofLine)) : 0
      const gain = Math.max(returnGain(islands, nodes, lines), Math.min(relieved, dispatch?.unserved ?? 0))
      if (gain > 1e-9) gains.set(draw, (gains.get(draw) ?? 0) + gain)
    }
  }

  /** Feeders come back after their own repair time, whatever the crews do. */
  private addRepair(crews: number, values: Samples['values'], at: number, hoursOut: Float64Array): void {
    const { model } = this
    const { network, partOf, lineOf } = this.reduced
    const jobs = this.failures.jobs(model)
    const node = jobs.node.map((item) => (item < 0 ? -1 : partOf[item]))
    const line = jobs.line.map((item) => (item < 0 ? -1 : lineOf[item]))
    const plan =
      jobs.hours.length > 0
        ? new RepairPlanner(network, this.solve, { node, line, hours: jobs.hours }, QUICK).best(crews)
        : undefined
    if (plan) {
      values.energy[at] = plan.energy
      values.customerHours[at] = plan.customerHours
      values.hours[at] = plan.time[plan.time.length - 1]
      values.crewHours[at] = total(jobs.hours)
      for (let item = 0; item < partOf.length; item++) hoursOut[item] += plan.hoursOut[partOf[item]]
    }
    const { items, chance } = this.exposure.feeders
    items.forEach((item, place) => {
      const mendedAfter =
        rowFor(model.table, 'feeder', model.nodeKv[item])?.repairHours ?? ASSUMED_REPAIR_HOURS
      const hours = chance[place] * Math.max(0, mendedAfter - (plan?.hoursOut[partOf[item]] ?? 0))
      hoursOut[item] += hours
      values.energy[at] += hours * model.network.load[item]
      values.customerHours[at] += hours * (model.network.customers?.[item] ?? 0)
    })
  }
}
