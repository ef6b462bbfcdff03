// What a measure is, what it costs, and which the search may take in the network.
import { indices, total } from '../../../engine/arrays'
import type { LineOption } from '../../../engine/planning/hazard/line-options'
import type { PlanLimits } from '../../../engine/planning/hazard/search'
import { assetAt } from '../../../grid/changes/assets'
import type { Change } from '../../../grid/changes/changes'
import type { Grid } from '../../../grid/grid'
import { listed } from '../../../results/sentences/phrases'
import { priceInWords, priceOr } from '../../shared/currency'
import { nodeInWords } from '../../shared/node-names'
import { whereabouts } from '../../shared/outages/sentences'
import type { RiskModel } from '../../shared/risk/risk-model'
import { ASSUMED_WORKS } from '../../shared/supply/money'
import type { Units } from '../../shared/supply/units'
import { financingInWords } from '../financing'
import { assumedCostPerCustomer } from './feeder-work'
import { newLineChanges } from './new-lines'
import type { HazardPlanChoices } from './parameters'

export const MEASURE_KINDS = ['site', 'rebuild', 'new', 'feeders'] as const

export type MeasureKind = (typeof MEASURE_KINDS)[number]

const MEASURE_LABELS: Record<MeasureKind, string> = {
  site: 'Harden a site',
  rebuild: 'Rebuild or bury',
  new: 'New line',
  feeders: 'Stronger feeders',
}

export interface PlanMeasure {
  /** The failure group that it protects. A new line has one of its own, and work on feeders has none. */
  group: number
  kind: MeasureKind
  /** The nodes of a site or those whose feeders are treated, or the lines of a link. */
  nodes: Int32Array
  lines: Int32Array
  option?: LineOption
  /** The name of the region or node, and the customers whose feeders are treated there. */
  feeders?: { name: string; customers: number; change: Change & { type: 'treat-feeders' } }
  km: number
  cost: number
  /** "at Pearland", "between Dayton and Baytown". */
  place: string
}

/** All the work on feeders in one plan is of one kind. */
export const measureLabel = (kind: MeasureKind, plan: PlanMeasure[]): string =>
  kind === 'feeders' && plan.some(({ feeders }) => feeders?.change.work === 'bury')
    ? 'Buried feeders'
    : MEASURE_LABELS[kind]

export const pricesGiven = (choices: HazardPlanChoices): Record<MeasureKind, number | undefined> => ({
  site: choices.costPerNode,
  rebuild: choices.rebuildCostPerKm,
  new: choices.costPerKm,
  feeders: choices.costPerCustomer,
})

function endsOf(
  { lines }: Grid,
  option: LineOption | undefined,
  [node]: Int32Array,
  [line]: Int32Array,
): number[] {
  if (option) return [option.from, option.to]
  return line === undefined ? [node] : [lines.from[line], lines.to[line]]
}

/** Names the nearest towns, or else the nodes themselves. */
function placeOf(grid: Grid, ends: number[]): string {
  const isLine = ends.length > 1
  const place = whereabouts(grid, ends)
  if (place !== undefined) return isLine ? place.replace(/^at /, 'within ') : place
  const names = ends.map((end) => nodeInWords(grid, end))
  return `${isLine ? 'between' : 'at'} ${listed(names)}`
}

export class PlanMeasures implements PlanLimits {
  constructor(
    private readonly model: RiskModel,
    private readonly options: LineOption[],
    private readonly choices: HazardPlanChoices,
    private readonly most: Record<MeasureKind, number>,
    /** What some money would gain in the feeders, where they share a budget with the network. */
    private readonly feederGainFor?: (budget: number) => number,
  ) {}

  get mostMeasures(): number {
    return this.most.site + this.most.rebuild + this.most.new
  }

  private describe(group: number): Pick<PlanMeasure, 'kind' | 'km' | 'cost' | 'option'> {
    const { lengthKm, nodeKv } = this.model.assets
    const priceOf = (kind: keyof typeof ASSUMED_WORKS): number =>
      priceOr(this.choices, pricesGiven(this.choices)[kind], ASSUMED_WORKS[kind])
    if (group < nodeKv.length) return { kind: 'site', km: NaN, cost: priceOf('site') }
    const line = group - nodeKv.length
    if (line < lengthKm.length)
      return { kind: 'rebuild', km: lengthKm[line], cost: priceOf('rebuild') * lengthKm[line] }
    const option = this.options[line - lengthKm.length]
    return { kind: 'new', km: option.km, option, cost: priceOf('new') * option.km }
  }

  weightOf = (group: number): number => (this.choices.budget ? Math.max(1e-9, this.describe(group).cost) : 1)

  forgone(plan: number[]): number {
    const { feederGainFor } = this
    const { budget = 0 } = this.choices
    if (!feederGainFor) return 0
    return (
      feederGainFor(budget) - feederGainFor(budget - total(plan.map((group) => this.describe(group).cost)))
    )
  }

  allows(plan: number[]): boolean {
    const measures = plan.map((group) => this.describe(group))
    return (
      total(measures.map(({ cost }) => cost)) <= (this.choices.budget || Infinity) &&
      MEASURE_KINDS.every(
        (kind) => measures.filter((measure) => measure.kind === kind).length <= this.most[kind],
      )
    )
  }

  at(group: number): PlanMeasure {
    const { grid } = this.model.setting
    const { ofNode, ofLine } = this.model.sampling.groups
    const described = this.describe(group)
    const nodes = indices(ofNode.length).filter((node) => ofNode[node] === group)
    const lines = indices(ofLine.length).filter((line) => ofLine[line] === group)
    return {
      ...described,
      group,
      nodes,
      lines,
      place: placeOf(grid, endsOf(grid, described.option, nodes, lines)),
    }
  }
}

export const feederChanges = (plan: PlanMeasure[]): Change[] =>
  plan.flatMap(({ feeders }) => feeders?.change ?? [])

export function planChanges(grid: Grid, plan: PlanMeasure[]): Change[] {
  const hardened = (kind: 'node' | 'line'): Change[] =>
    plan
      .filter(({ feeders }) => !feeders)
      .flatMap((measure) =>
        Array.from(measure[`${kind}s`], (item): Change => ({
          type: 'harden',
          asset: assetAt(grid, kind, item),
        })),
      )
  const newLines = plan.flatMap(({ option }) => option ?? [])
  return [...feederChanges(plan), ...hardened('node'), ...hardened('line'), ...newLineChanges(grid, newLines)]
}

export function costsInWords({ people }: Units, choices: HazardPlanChoices, plan: PlanMeasure[]): string {
  const units = {
    site: 'a site',
    rebuild: 'a km rebuilt',
    new: 'a km of new line',
    feeders: `each ${people === 'people' ? 'person' : 'customer'} whose feeder is treated`,
  }
  const assumed = { ...ASSUMED_WORKS, feeders: assumedCostPerCustomer(choices) }
  const used = MEASURE_KINDS.filter((kind) => plan.some((measure) => measure.kind === kind))
  const prices = used.map(
    (kind) => `${priceInWords(choices, pricesGiven(choices)[kind], assumed[kind])} for ${units[kind]}`,
  )
  return `Costs are ${listed(prices)}, repaid ${financingInWords(choices)}.`
}
