// The work on feeders that a plan may take: where, at what cost, and for what gain.
import { indices, total } from '../../../engine/arrays'
import { mixAt, shareTreated } from '../../../engine/hazard/exposure/feeder-mix'
import { rowFor } from '../../../engine/hazard/exposure/fragility'
import { FeederChooser, type AreaChoice } from '../../../engine/planning/hazard/feeder-choice'
import { LARGEST_PLAN } from '../../../engine/planning/hazard/search'
import type { FeederWork } from '../../../grid/changes/changes'
import { partMadeBy } from '../../../grid/changes/feeder-work'
import { nodeId } from '../../../grid/lookup'
import { nodeInWords } from '../../shared/node-names'
import { exposesFeeders } from '../../shared/risk/fitted-curve'
import { customersOf, isPriced } from '../../shared/risk/money'
import { risksOf, type RiskModel } from '../../shared/risk/risk-model'
import { NO_REGION } from '../../shared/supply/regions'
import { costPerCustomerOf, feederWorkOf } from './feeder-work'
import type { PlanMeasure } from './measures'
import type { HazardPlanChoices } from './parameters'
import { withFeederWork } from './variants'

/** The network's loss only weighs the areas against each other, and a few samples are enough for that. */
const MOST_RANKING_RUNS = { islands: 200, dispatch: 20 }

/** Why no work on feeders can be planned, as a sentence; undefined if it can. */
export function whyNoFeeders(model: RiskModel): string | undefined {
  const { set, setting } = model
  if (set.unit !== 'm/s')
    return 'Strengthening and burying spare feeders only from wind, and this event is not known to be wind.'
  if (!isPriced(setting))
    return 'Work on feeders is priced by the customer, and this grid has neither customers nor load.'
  if (!exposesFeeders(model)) return 'By these curves no feeder behind a node is lost.'
  return undefined
}

/** Rounds down to three digits, so that a share which was cut to fit a budget still fits. */
function roundedDown(share: number): number {
  const scale = 10 ** (2 - Math.floor(Math.log10(share)))
  return Math.floor(share * scale + 1e-9) / scale
}

/** An area is a region, or a node that lies in none. The regions are numbered first. */
export class FeederOffer {
  private readonly work: FeederWork
  private readonly regionNames: string[]
  /** The nodes that have feeders and someone behind them. */
  private readonly nodes: Int32Array

  private constructor(
    private readonly model: RiskModel,
    /** The model with the work done everywhere. */
    private readonly treated: RiskModel,
    private readonly choices: HazardPlanChoices,
  ) {
    const { setting, assets, curves } = model
    this.work = feederWorkOf(choices)
    this.regionNames = setting.regions?.names ?? []
    this.nodes = indices(assets.nodeKv.length).filter(
      (node) => this.customersAt(node) > 0 && rowFor(curves[0], 'feeder', assets.nodeKv[node]),
    )
  }

  static async of(model: RiskModel, choices: HazardPlanChoices): Promise<FeederOffer> {
    const treated = await withFeederWork(model, [{ type: 'treat-feeders', ...feederWorkOf(choices) }])
    return new FeederOffer(model, treated, choices)
  }

  private customersAt(node: number): number {
    const { setting } = this.model
    const { load, customers } = setting.network
    return customersOf(setting, this.choices, load[node], customers?.[node] ?? 0)
  }

  private customersTreated(node: number, work: FeederWork): number {
    return this.customersAt(node) * shareTreated(mixAt(this.model.assets.feeders, node), partMadeBy(work))
  }

  private areaOf(node: number): number {
    const region = this.model.setting.regions?.ofNode[node]
    const isAlone = region === undefined || this.regionNames[region] === NO_REGION
    return isAlone ? this.regionNames.length + node : region
  }

  private sumByArea(valueOf: (node: number) => number): Float64Array {
    const sums = new Float64Array(this.regionNames.length + this.model.assets.nodeKv.length)
    for (const node of this.nodes) sums[this.areaOf(node)] += valueOf(node)
    return sums
  }

  /**
   * Ranks the areas, with the network as `withMeasures` leaves it. Both risks have the same samples, so their difference
   * at each node is exactly what the work there saves in those samples.
   */
  async chooser(
    most: number,
    runs: number,
    spared: number[] = [],
    withMeasures = (model: RiskModel): RiskModel => model,
  ): Promise<FeederChooser> {
    const { load, flows } = this.model.sampling.network
    const request = {
      runs: Math.min(runs, MOST_RANKING_RUNS[flows ? 'dispatch' : 'islands']),
      spared,
      byNode: true,
    }
    const [before] = await risksOf(withMeasures(this.model), [request], 'Choosing the feeders')
    const [after] = await risksOf(withMeasures(this.treated), [request], 'Choosing the feeders')
    const gains = this.sumByArea((node) => load[node] * (before.share[node] - after.share[node]))
    const noise = 1e-9 * before.mean.unserved
    const price = costPerCustomerOf(this.choices)
    return new FeederChooser(
      gains.map((gain) => (gain > noise ? gain : 0)),
      this.sumByArea((node) => price * this.customersTreated(node, this.work)),
      Math.min(most, LARGEST_PLAN),
    )
  }

  measureFor({ area, part }: AreaChoice): PlanMeasure {
    const { grid } = this.model.setting
    const nodes = this.nodes.filter((node) => this.areaOf(node) === area)
    const sum = (valueOf: (node: number) => number): number => total(Float64Array.from(nodes, valueOf))
    const affordable = part * sum((node) => this.customersTreated(node, this.work))
    const share = part < 1 ? roundedDown(affordable / sum((node) => this.customersAt(node))) : this.work.share
    const work = { ...this.work, share }
    const customers = sum((node) => this.customersTreated(node, work))
    const region: string | undefined = this.regionNames[area]
    const name = region ?? nodeInWords(grid, nodes[0])
    const ids = Array.from(nodes, (node) => nodeId(grid, node))
    return {
      kind: 'feeders',
      group: -1,
      nodes,
      lines: new Int32Array(),
      km: NaN,
      cost: customers * costPerCustomerOf(this.choices),
      place: `${region !== undefined || this.model.setting.isPlacesAlone ? 'in' : 'behind'} ${name}`,
      feeders: { name, customers, change: { type: 'treat-feeders', ...work, nodes: ids, region } },
    }
  }
}
