// What a measure is, what it costs, and how many are allowed.
import { indices, total } from '../../../engine/arrays'
import { InputError } from '../../../errors'
import { assetAt } from '../../../grid/changes/assets'
import type { Change } from '../../../grid/changes/changes'
import type { Grid } from '../../../grid/grid'
import { option, phrase } from '../../../messages'
import { nodeInWords } from '../../../results/sentences/names'
import { listed, percent } from '../../../results/sentences/phrases'
import { whereabouts } from '../../shared/outages/sentences'
import type { RiskModel } from '../../shared/risk/risk-model'
import { priceInWords } from '../../shared/supply/sentences'
import { newLineChanges, type LineOption } from './new-line-options'
import type { HazardPlanChoices } from './parameters'
import type { PlanLimits } from './search'

export const MEASURE_KINDS = ['site', 'rebuild', 'new'] as const

type Kind = (typeof MEASURE_KINDS)[number]

/** Round figures in no particular currency, which the result marks as assumptions. */
const ASSUMED = { site: 5e6, rebuild: 1e6, new: 1.5e6, lifetime: 40, discountRate: 0.05 }

export interface PlanMeasure {
  draw: number
  kind: Kind
  /** The nodes of a site, or the lines of a corridor. */
  nodes: Int32Array
  lines: Int32Array
  option?: LineOption
  km: number
  cost: number
  /** "at Pearland", "between Dayton and Baytown". */
  place: string
}

const pricesGiven = (choices: HazardPlanChoices): Record<Kind, number | undefined> => ({
  site: choices.costPerNode,
  rebuild: choices.rebuildCostPerKm,
  new: choices.costPerKm,
})

function placeOf(grid: Grid, option: LineOption | undefined, [node]: Int32Array, [line]: Int32Array): string {
  const ends = option
    ? [option.from, option.to]
    : line === undefined
      ? [node]
      : [grid.lines.from[line], grid.lines.to[line]]
  const names = ends.map((end) => nodeInWords(grid, end))
  const place = whereabouts(grid, ends)
  return (
    (ends.length > 1 ? place?.replace(/^at /, 'within ') : place) ??
    `${ends.length > 1 ? 'between' : 'at'} ${listed(names)}`
  )
}

/** A budget opens the kinds that have a price, or with neither prices nor counts, sites and rebuilding. */
export function mostOfEachKind(choices: HazardPlanChoices): Record<Kind, number> {
  const { nodes, rebuild, lines, budget } = choices
  const prices = pricesGiven(choices)
  const isBare = !nodes && !rebuild && !lines && Object.values(prices).every((price) => !price)
  const open = (kind: Kind): number => (budget && (prices[kind] || (isBare && kind !== 'new')) ? Infinity : 0)
  const most = { site: nodes ?? open('site'), rebuild: rebuild ?? open('rebuild'), new: lines ?? open('new') }
  if (most.site + most.rebuild + most.new > 0) return most
  throw new InputError(
    'There is nothing to plan.',
    phrase`Give ${option('nodes')} for sites to harden, ${option('rebuild')} for lines to rebuild, ${option('lines')} for new ones, or ${option('budget')}.`,
  )
}

export class PlanMeasures implements PlanLimits {
  private readonly most: Record<Kind, number>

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

  private describe(draw: number): Pick<PlanMeasure, 'kind' | 'km' | 'cost' | 'option'> {
    const { lengthKm, nodeKv } = this.model.assets
    const line = draw - nodeKv.length
    const option = this.options[line - lengthKm.length] as LineOption | undefined
    const kind = line < 0 ? 'site' : option ? 'new' : 'rebuild'
    const km = option?.km ?? lengthKm[line] ?? NaN
    return {
      kind,
      km,
      option,
      cost: (pricesGiven(this.choices)[kind] ?? ASSUMED[kind]) * (line < 0 ? 1 : km),
    }
  }

  weightOf = (draw: number): number => (this.choices.budget ? Math.max(1e-9, this.describe(draw).cost) : 1)

  allows(plan: number[]): boolean {
    const measures = plan.map((draw) => this.describe(draw))
    return (
      total(measures.map(({ cost }) => cost)) <= (this.choices.budget || Infinity) &&
      MEASURE_KINDS.every(
        (kind) => measures.filter((measure) => measure.kind === kind).length <= this.most[kind],
      )
    )
  }

  at(draw: number): PlanMeasure {
    const { grid } = this.model.setting
    const { ofNode, ofLine } = this.model.sampling.draws
    const described = this.describe(draw)
    const nodes = indices(ofNode.length).filter((node) => ofNode[node] === draw)
    const lines = indices(ofLine.length).filter((line) => ofLine[line] === draw)
    return { ...described, draw, nodes, lines, place: placeOf(grid, described.option, nodes, lines) }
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

  /** The equal yearly payment that repays a cost of 1 over a measure's life. */
  get yearlyShare(): number {
    const { lifetime = ASSUMED.lifetime, discountRate: rate = ASSUMED.discountRate } = this.choices
    return rate > 0 ? rate / (1 - (1 + rate) ** -lifetime) : 1 / lifetime
  }

  costsInWords(plan: PlanMeasure[]): string {
    const { lifetime, discountRate } = this.choices
    const units = { site: 'a site', rebuild: 'a km rebuilt', new: 'a km of new line' }
    const used = MEASURE_KINDS.filter((kind) => plan.some((measure) => measure.kind === kind))
    const prices = used.map(
      (kind) => `${priceInWords(pricesGiven(this.choices)[kind], ASSUMED[kind])} for ${units[kind]}`,
    )
    return `Costs are ${listed(prices)}, repaid over ${priceInWords(lifetime, ASSUMED.lifetime)} years at ${discountRate === undefined ? 'an assumed ' : ''}${percent(discountRate ?? ASSUMED.discountRate)}.`
  }
}
