// The analysis's maps, charts and next steps.
import { indices, products, total } from '../../../engine/arrays'
import { failureChances } from '../../../engine/hazard/risk/risk'
import { sortedOrder } from '../../../engine/sort'
import type { Json } from '../../../results/json'
import type { Layer, Paint } from '../../../results/layer'
import type { Action, Figures } from '../../../results/result'
import { footprintPaint, footprintTitle } from '../../shared/events/figures'
import { hazardParameters } from '../../shared/events/parameters'
import type { RiskModel } from '../../shared/risk/risk-model'
import { amountPaint } from '../../shared/supply/figures'
import { lossTitle } from '../../shared/supply/units'
import { hotspotsOf, sampleOf, type HazardAnalysis } from '../analysis'
import { MOSTLY_FEEDERS } from '../toll'
import type { TypicalSample } from '../typical-sample'
import { fragilityChart, observedChart, rangeChart, returnPeriodChart, spreadChart } from './charts'
import { sampleReplay } from './replay'

const MEASURES_OFFERED = 5
/** The maps of the loss frame the nodes that bear this share of it. */
const FRAMED_SHARE = 0.75

const chancePaint = ({ set }: RiskModel, chances: Float64Array): Paint => ({
  title: set.isSet ? 'Yearly chance of failure' : 'Chance of failure',
  values: chances.map((chance) => (chance >= 0.001 ? chance : NaN)),
  scale: {
    kind: 'classes',
    limits: [0.01, 0.1, 0.5],
    classes: [
      { label: '0.1 to 1%', colour: 'sky' },
      { label: '1 to 10%', colour: 'blue', weight: 1.3 },
      { label: '10 to 50%', colour: 'red', weight: 1.7 },
      { label: 'Over 50%', colour: 'ink', weight: 2.1 },
    ],
  },
})

/** The fewest nodes that bear most of the expected loss; undefined if one is enough, since a map cannot frame a point. */
function hardestHit({ model, addedShare }: HazardAnalysis): Int32Array | undefined {
  const lost = products(model.setting.network.load, addedShare)
  const ranked = sortedOrder(lost, true)
  let left = FRAMED_SHARE * total(lost)
  for (const [rank, node] of ranked.entries()) {
    left -= lost[node]
    if (left <= 0) return rank > 0 ? ranked.slice(0, rank + 1) : undefined
  }
  return undefined
}

function lossLayer(analysis: HazardAnalysis): Layer {
  const { setting } = analysis.model
  const hotspots = hotspotsOf(analysis)
  return {
    id: 'loss',
    title: 'Expected loss and hotspots',
    nodes: amountPaint(lossTitle(setting), products(setting.network.load, analysis.addedShare)),
    areas: {
      title: 'Areas',
      shapes: hotspots,
      values: hotspots.map(() => 0),
      scale: { kind: 'classes', classes: [{ label: 'Hotspot', colour: 'sky' }] },
    },
  }
}

function nextSteps(
  { model: { set }, choices, risk: { failedNodes, failedLines, mean }, toll }: HazardAnalysis,
  { jobs }: TypicalSample,
): Action[] {
  const given = (values: object): Record<string, Json> =>
    Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined))
  const { model, sources, priority, regions, population, crews } = choices
  const forSample: Action[] = [
    {
      label: 'Plan the network’s repairs',
      study: 'restore',
      parameters: given({ model, sources, priority, regions, population, crews }),
      tables: { damage: 'sample' },
    },
    { label: 'Its cascade', study: 'cascade', tables: { outageFile: 'sample' } },
    { label: 'Its hotspots', study: 'hotspots', tables: { failed: 'failed' } },
    { label: 'Its spatial correlation', study: 'spatial', tables: { failed: 'failed' } },
  ]
  const hasFeeders = set.unit === 'm/s' && mean.feederUnserved > 0
  // Beside the feeders, a network that loses next to nothing is not worth measures.
  const countsNetwork = mean.feederUnserved <= MOSTLY_FEEDERS * toll.added.unserved
  const forPlan = given({
    ...Object.fromEntries(Object.entries(choices).filter(([key]) => key in hazardParameters)),
    nodes: countsNetwork && failedNodes > 0 ? MEASURES_OFFERED : undefined,
    rebuild: countsNetwork && failedLines > 0 ? MEASURES_OFFERED : undefined,
    feeders: hasFeeders ? MEASURES_OFFERED : undefined,
  })
  return [
    ...(failedNodes + failedLines > 0 || hasFeeders
      ? [{ label: 'Find what pays', study: 'reinforce', parameters: forPlan }]
      : []),
    ...(jobs.hours.length > 0 ? forSample : []),
  ]
}

export async function riskFigures(analysis: HazardAnalysis): Promise<Figures> {
  const { model, choices, risk, risks, peak, toll, regions, beyondGrid, observed, periods } = analysis
  const { setting, set, curves, bounds, nodeIntensity } = model
  const sample = sampleOf(analysis)
  const { footprint, title } = set.events[sample.event]
  const reached = indices(nodeIntensity.length).filter((node) => nodeIntensity[node] > peak / 2)
  const focus = reached.length > 1 ? reached : undefined
  const field = footprintTitle(set)
  const ground = await footprintPaint(footprint, set.isSet ? `${title}: ${field}` : field, bounds)
  const course = await sampleReplay(model, sample, choices.crews, ground)
  const chances: Layer = {
    id: 'chances',
    title: 'Chance of failure',
    ...ground,
    lines: chancePaint(model, failureChances(model, 'lines', setting.grid.lines.count)),
    nodes: chancePaint(model, failureChances(model, 'nodes', setting.grid.nodes.count)),
  }
  const hoursTitle = toll.isRough ? 'Mean outage (h), to within a factor of two' : undefined
  const lossFocus = hardestHit(analysis) ?? focus
  const damage = setting.isPlacesAlone ? { id: 'footprint', title: 'Footprint', ...ground } : chances
  const ofDamage = [damage, ...(course ? [course.layer] : [])].map((layer) => ({ ...layer, focus }))
  const ofLoss = [...(regions?.layers(hoursTitle, beyondGrid) ?? []), lossLayer(analysis)].map((layer) => ({
    ...layer,
    track: set.isSet ? undefined : ground.track,
    focus: lossFocus,
  }))
  const isMostlyInFeeders = risk.mean.feederUnserved > toll.added.unserved / 2
  // The samples differ only in the network, which says little beside the feeders' range.
  const losses = set.isSet || toll.range ? [] : risk.events[0].values.unserved
  const [courseChart, ...crewCharts] = course?.charts ?? []
  const others = [
    ...(periods ? [returnPeriodChart(setting, periods)] : []),
    ...(risks.length > 1 ? [rangeChart(model, risks, analysis.intact)] : []),
    ...(losses.length > 1
      ? [
          spreadChart(
            setting,
            Float64Array.from(losses, (loss) => Math.max(0, loss - analysis.intact.unserved)),
            toll.added.unserved,
          ),
        ]
      : []),
    ...(observed ? [observedChart(setting, observed)] : []),
  ]
  return {
    layers: isMostlyInFeeders ? [...ofLoss, ...ofDamage] : [...ofDamage, ...ofLoss],
    charts: [
      ...(courseChart
        ? others.toSpliced(toll.isRough && !periods ? 0 : others.length, 0, courseChart)
        : others),
      ...crewCharts,
      ...(curves[0].name === 'perimeter' ? [] : [fragilityChart(curves, set, peak, setting.isPlacesAlone)]),
    ],
    actions: nextSteps(analysis, sample),
  }
}

/** An event that misses the grid is drawn alone, so that the user can see where it lies. */
export async function missedGridFigures({ set, bounds }: RiskModel): Promise<Figures> {
  const [first] = set.events
  if (!first) return { charts: [], layers: [] }
  const paint = await footprintPaint(first.footprint, footprintTitle(set), bounds)
  return { charts: [], layers: [{ id: 'footprint', title: 'Footprint', ...paint }] }
}
