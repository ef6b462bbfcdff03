import { eventsByLoss } from '../../../engine/hazard/risk/risk'
import type { Chart } from '../../../results/charts/chart'
import type { AreaPaint, Layer, Paint } from '../../../results/layer'
import type { Colour } from '../../../results/palette'
import type { Figures } from '../../../results/result'
import { curvesTitle } from '../../shared/events/curves/choice'
import { footprintPaint, footprintTitle } from '../../shared/events/figures'
import { isPriced } from '../../shared/risk/money'
import type { RiskModel } from '../../shared/risk/risk-model'
import { periodOf } from '../../shared/risk/sentences'
import { regionAreas } from '../../shared/supply/figures'
import { lossTitle } from '../../shared/supply/units'
import { paybackChart } from '../payback-chart'
import type { HazardPlanAnalysis } from './analysis'
import type { WorthByCurves } from './curve-range'
import type { HazardPlan, JudgedMeasure } from './judging'
import { measureLabel, type MeasureKind, type PlanMeasure } from './measures'

const LOOKS: Record<MeasureKind, { title: string; colour: Colour; weight: number }> = {
  site: { title: 'Sites', colour: 'ink', weight: 3 },
  rebuild: { title: 'Links', colour: 'blue', weight: 3 },
  new: { title: 'Additions', colour: 'green', weight: 3 },
  feeders: { title: 'Feeders', colour: 'purple', weight: 2 },
}

/** Its values are positions in `kinds`. */
function measurePaint(plan: PlanMeasure[], kinds: MeasureKind[], values: ArrayLike<number>): Paint {
  const classes = kinds.map((kind) => ({
    label: measureLabel(kind, plan),
    colour: LOOKS[kind].colour,
    weight: LOOKS[kind].weight,
  }))
  return {
    title: kinds.length > 1 ? 'Nodes' : LOOKS[kinds[0]].title,
    values,
    scale: { kind: 'classes', classes },
  }
}

/** Paints the nodes or the lines of these measures; undefined if they have none. */
function assetPaint(plan: PlanMeasure[], assets: 'nodes' | 'lines', count: number): Paint | undefined {
  const painted = plan.filter((measure) => measure[assets].length > 0)
  if (painted.length === 0) return undefined
  const kinds = [...new Set(painted.map(({ kind }) => kind))]
  const values = new Float32Array(count).fill(NaN)
  for (const measure of painted)
    for (const asset of measure[assets]) values[asset] = kinds.indexOf(measure.kind)
  return measurePaint(plan, kinds, values)
}

function newLinePaint(plan: PlanMeasure[]): Layer['links'] {
  const options = plan.flatMap(({ option }) => option ?? [])
  if (options.length === 0) return undefined
  const values = options.map(() => 0)
  return {
    ...measurePaint(plan, ['new'], values),
    from: Int32Array.from(options, ({ from }) => from),
    to: Int32Array.from(options, ({ to }) => to),
  }
}

/** The outlines of the regions whose feeders are treated, where the regions have any. */
function treatedRegions({ setting: { regions } }: RiskModel, plan: JudgedMeasure[]): AreaPaint | undefined {
  const treated = plan.filter(({ feeders }) => feeders?.change.region !== undefined)
  if (!regions?.outlines || treated.length === 0) return undefined
  const names = treated.map(({ feeders }) => feeders?.name ?? '')
  const values = new Float64Array(treated.length)
  const gains = Float64Array.from(treated, ({ gain }) => gain)
  const areas = regionAreas(
    regions.outlines,
    names,
    { ...measurePaint(plan, ['feeders'], values), values },
    gains,
  )
  // With this, the window goes to the layer's focus.
  return { ...areas, framed: areas.shapes.length }
}

/** A layer has one set of areas, so treated regions take the place of the event's footprint, and leave its track. */
function planLayer(model: RiskModel, plan: JudgedMeasure[], ground: Partial<Layer>): Layer {
  const { grid } = model.setting
  const regions = treatedRegions(model, plan)
  const atNodes = regions ? plan.filter(({ feeders }) => feeders?.change.region === undefined) : plan
  const touched = plan.flatMap(({ nodes, lines, option }) => [
    ...nodes,
    ...Array.from(lines).flatMap((line) => [grid.lines.from[line], grid.lines.to[line]]),
    ...(option ? [option.from, option.to] : []),
  ])
  return {
    ...ground,
    id: 'plan',
    title: 'The plan',
    focus: touched.length > 0 ? Int32Array.from(touched) : undefined,
    areas: regions ?? ground.areas,
    nodes: assetPaint(atNodes, 'nodes', grid.nodes.count),
    lines: assetPaint(plan, 'lines', grid.lines.count),
    links: newLinePaint(plan),
  }
}

function curveChart({ set, setting }: RiskModel, range: WorthByCurves[]): Chart {
  const categories = range.map(({ curves }) => curvesTitle(curves))
  const common = {
    id: 'curves',
    wide: true,
    title: 'The plan by each set of curves',
    x: { label: 'Curves', categories },
  }
  if (isPriced(setting)) {
    const caption = `The whole plan’s ${set.isSet ? 'yearly benefit over its yearly cost' : 'benefit in this one event over its cost'}. It was chosen by the first set.`
    return {
      ...paybackChart(
        range.map(({ ratio }) => ratio),
        set.isSet,
        0,
      ),
      ...common,
      caption,
    }
  }
  const x = range.map((_, at) => at)
  const y = range.map(({ gain }) => gain)
  return {
    ...common,
    y: { label: `Nodes kept supplied${periodOf(set)}` },
    series: [{ name: 'Gain', mark: 'bars', x, y }],
  }
}

const gainChart = ({ setting, set }: RiskModel, { sizes, losses }: HazardPlan['course']): Chart => ({
  id: 'gain',
  title: `Expected loss${periodOf(set)} as the plan grows`,
  x: { label: 'Measures taken' },
  y: { label: lossTitle(setting) },
  series: [{ name: 'Expected loss', mark: 'line-dots', x: sizes, y: losses }],
})

/** More bars than this have no room for their names, and are numbered. */
const MOST_BARS_NAMED = 6

function namedPayback(measures: JudgedMeasure[], isYearly: boolean): Chart {
  const priced = measures.filter(({ ratio }) => Number.isFinite(ratio))
  const ratios = priced.map(({ ratio }) => ratio)
  if (priced.length > MOST_BARS_NAMED) return paybackChart(ratios, isYearly)
  const categories = priced.map(({ place }) => place.replace(/^(in|at) /, ''))
  return { ...paybackChart(ratios, isYearly, 0), x: { label: 'Measure', categories }, sensitive: true }
}

/** The plan is drawn over the event that adds most to the loss. */
export async function hazardPlanFigures({ model, plan, curveRange }: HazardPlanAnalysis): Promise<Figures> {
  const { set, bounds } = model
  const { measures, before, course, benefit } = plan
  const [worst] = eventsByLoss(set, before)
  const { footprint, title } = set.events[worst]
  const field = `${set.isSet ? `${title}: ` : ''}${footprintTitle(set)}`
  return {
    layers: [planLayer(model, measures, await footprintPaint(footprint, field, bounds))],
    charts: [
      ...(Number.isNaN(benefit) ? [] : [namedPayback(measures, set.isSet)]),
      ...(curveRange.length > 0 ? [curveChart(model, curveRange)] : []),
      ...(measures.length > 0 ? [gainChart(model, course)] : []),
    ],
  }
}
