// What a measure is, what it costs, and how many are allowed.
import { indices, total } from '../../../engine/arrays'
import type { LineOption } from '../../../engine/planning/hazard/line-options'
import type { PlanLimits } from '../../../engine/planning/hazard/search'
import { InputError } from '../../../errors'
import { assetAt } from '../../../grid/changes/assets'
import type { Change } from '../../../grid/changes/changes'
import type { Grid } from '../../../grid/grid'
import { option, phrase } from '../../../messages'
import { nodeInWords } from '../../../results/sentences/names'
import { listed } from '../../../results/sentences/phrases'
import { whereabouts } from '../../shared/outages/sentences'
import type { RiskModel } from '../../shared/risk/risk-model'
import { priceInWords } from '../../shared/supply/sentences'
import { financingInWords, yearlyShareOf } from '../financing'
import { newLineChanges } from './new-lines'
import type { HazardPlanChoices } from './parameters'

export const MEASURE_KINDS = ['site', 'rebuild', 'new'] as const

export type MeasureKind = (typeof MEASURE_KINDS)[number]

export const MEASURE_LABELS: Record<MeasureKind, string> = {
  site: 'Harden a site',
  rebuild: 'Rebuild or bury',
  new: 'New line',
}

/** Round figures in no particular currency, which the result marks as assumptions. */
const ASSUMED = { site: 5e6, rebuild: 1e6, new: 1.5e6 }

export interface PlanMeasure {
  /** The failure group that it protects. A new line has one of its own. */
  group: number
  kind: MeasureKind
  /** The nodes of a site, or the lines of a link. */
  nodes: Int32Array
  lines: Int32Array
  option?: LineOption
  km: number
  cost: number
  /** "at Pearland", "between Dayton and Baytown". */
  place: string
}

const pricesGiven = (choices: HazardPlanChoices): Record<MeasureKind, number | undefined> => ({
  site: choices.costPerNode,
  rebuild: choices.rebuildCostPerKm,
  new: choices.costPerKm,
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

/**
 * How many measures of each kind the plan may take. A budget allows any number of each kind that has a price. With neither
 * prices nor counts, it allows sites and rebuilding.
 */
export function mostOfEachKind(choices: HazardPlanChoices): Record<MeasureKind, number> {
  const { nodes, rebuild, lines, budget } = choices
  const prices = pricesGiven(choices)
  const isBudgetOnly = !nodes && !rebuild && !lines && Object.values(prices).every((price) => !price)
  const underBudget = (kind: MeasureKind): number =>
    budget && (prices[kind] || (isBudgetOnly && kind !== 'new')) ? Infinity : 0
  const most = {
    site: nodes ?? underBudget('site'),
    rebuild: rebuild ?? underBudget('rebuild'),
    new: lines ?? underBudget('new'),
  }
  if (most.site + most.rebuild + most.new > 0) return most
  throw new InputError(
    'There is nothing to plan.',
    phrase`Give ${option('nodes')} for sites to harden, ${option('rebuild')} for links to rebuild, ${option('lines')} for new lines, or ${option('budget')}.`,
  )
}

export class PlanMeasures implements PlanLimits {
  private readonly most: Record<MeasureKind, number>

  constructor(
    private readonly model: RiskModel,
    private readonly options: LineOption[],
    private readonly choices: HazardPlanChoices,
  ) {
    this.most = mostOfEachKind(choices)
  }

  get mostMeasures(): number {
    return total(Object.values(this.most))
  }

  private describe(group: number): Pick<PlanMeasure, 'kind' | 'km' | 'cost' | 'option'> {
    const { lengthKm, nodeKv } = this.model.assets
    const priceOf = (kind: MeasureKind): number => pricesGiven(this.choices)[kind] ?? ASSUMED[kind]
    if (group < nodeKv.length) return { kind: 'site', km: NaN, cost: priceOf('site') }
    const line = group - nodeKv.length
    if (line < lengthKm.length)
      return { kind: 'rebuild', km: lengthKm[line], cost: priceOf('rebuild') * lengthKm[line] }
    const option = this.options[line - lengthKm.length]
    return { kind: 'new', km: option.km, option, cost: priceOf('new') * option.km }
  }

  weightOf = (group: number): number => (this.choices.budget ? Math.max(1e-9, this.describe(group).cost) : 1)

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

  changes(plan: PlanMeasure[]): Change[] {
    const { grid } = this.model.setting
    const hardened = (kind: 'node' | 'line'): Change[] =>
      plan.flatMap((measure) =>
        Array.from(measure[`${kind}s`], (item): Change => ({
          type: 'harden',
          asset: assetAt(grid, kind, item),
        })),
      )
    return [
      ...hardened('node'),
      ...hardened('line'),
      ...newLineChanges(
        grid,
        plan.flatMap(({ option }) => option ?? []),
      ),
    ]
  }

  get yearlyShare(): number {
    return yearlyShareOf(this.choices)
  }

  costsInWords(plan: PlanMeasure[]): string {
    const units = { site: 'a site', rebuild: 'a km rebuilt', new: 'a km of new line' }
    const used = MEASURE_KINDS.filter((kind) => plan.some((measure) => measure.kind === kind))
    const prices = used.map(
      (kind) => `${priceInWords(pricesGiven(this.choices)[kind], ASSUMED[kind])} for ${units[kind]}`,
    )
    return `Costs are ${listed(prices)}, repaid ${financingInWords(this.choices)}.`
  }
}
