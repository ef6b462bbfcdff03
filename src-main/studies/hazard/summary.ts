// The analysis for scripts, and for the report and comparisons.
import { lossRange, type LossRange } from '../../engine/hazard/risk/losses'
import { costliestGroups } from '../../engine/hazard/risk/risk'
import { percentile } from '../../engine/statistics'
import type { Findings } from '../../results/findings'
import { orNull, type Json } from '../../results/json'
import type { Answer } from '../../results/result'
import { curvesTitle } from '../shared/events/curves/choice'
import { outageCost } from '../shared/risk/money'
import { asSubject } from '../shared/risk/sentences'
import { nodesMerged, sparedJoints } from '../shared/risk/substations'
import { energyJson, riskJson } from '../shared/risk/summary'
import { jobsAsChanges } from '../shared/supply/outages'
import { lossJson } from '../shared/supply/summary'
import { hotspotsOf, sampleOf, type HazardAnalysis } from './analysis'
import { beyondGridJson } from './beyond-grid'
import { WHOLE_LOSS } from './figures/replay'
import { keyFigures } from './key-figures'
import type { ObservedOutages } from './observed'
import { confidenceOf, riskContext } from './sentences/sentences'
import { HOURS_RANGE, isAnyLoss } from './toll'

const TOP_CRITICAL = 20
const observedJson = ({ regions, observed, modelled }: ObservedOutages): Json =>
  regions.map((region, at) => ({ region, observed: observed[at], modelled: modelled[at] }))

/** Like `expected`, it includes what the intact grid lacks. */
function rangeJson({ model: { setting }, choices, risk: { mean }, toll }: HazardAnalysis): Json | undefined {
  if (!toll.isRough) return undefined
  const losses = lossRange(mean)
  const endJson = (end: keyof LossRange): Json => {
    const factor = HOURS_RANGE[end]
    return {
      ...lossJson(setting, losses[end]),
      ...energyJson(setting, { energy: factor * mean.energy, customerHours: factor * mean.customerHours }),
      meanOutageHours: orNull(factor * (toll.hours ?? NaN)),
      cost: orNull(toll.cost === undefined ? NaN : factor * outageCost(setting, choices, mean)),
    }
  }
  return { low: endJson('low'), high: endJson('high') }
}

export function riskSummary(analysis: HazardAnalysis): Answer['summary'] {
  const { model, choices, runs, risk, risks, peak, periods } = analysis
  const { setting, set, curves } = model
  const atShare = (share: number): Json => {
    const { unserved, customersOut } = risk.events[0].values
    return lossJson(setting, {
      unserved: percentile(unserved, share),
      customersOut: percentile(customersOut, share),
    })
  }
  const byCurves = risks.map((other, at) => ({
    curves: curvesTitle(curves[at]),
    ...riskJson(model, other, { ...choices, crews: undefined }),
  }))
  return {
    event: set.title,
    events: set.events.length,
    perYear: set.isSet,
    missesGrid: peak === 0,
    peakIntensity: peak,
    fragility: curvesTitle(curves[0]),
    model: setting.model,
    runs,
    exact: risk.isExact,
    customersEstimated: setting.isEstimate,
    joints: sparedJoints(model),
    nodesMerged: nodesMerged(model),
    ...riskJson(model, risk, choices),
    intact: lossJson(setting, analysis.intact),
    added: lossJson(setting, analysis.toll.added),
    range: rangeJson(analysis),
    curveScore: analysis.toll.isRough ? curves[0].score && { ...curves[0].score } : undefined,
    percentiles: set.isSet ? undefined : { 5: atShare(0.05), 50: atShare(0.5), 95: atShare(0.95) },
    curveRange: risks.length > 1 ? byCurves : undefined,
    returnPeriods: periods?.years.map((years, at) => ({ years, loss: periods.loss[at] })),
    regions: analysis.regions?.summary,
    beyondGrid: analysis.beyondGrid && beyondGridJson(analysis.beyondGrid),
    prioritySites: analysis.priority.summary,
    observed: analysis.observed && observedJson(analysis.observed),
  }
}

function leadingChart({ periods, risks, toll }: HazardAnalysis): string {
  if (periods) return 'return-periods'
  if (toll.isRough) return 'course'
  return risks.length > 1 ? 'curves' : 'spread'
}

export function riskFindings(analysis: HazardAnalysis): Findings {
  const { model, risk, risks, regions } = analysis
  const { grid } = model.setting
  const { set } = model
  const { jobs, event } = sampleOf(analysis)
  const sites = costliestGroups(risk).filter((group) => group < grid.nodes.count)
  return {
    figures: keyFigures(analysis),
    nothingFound: !risks.some(({ mean }) => isAnyLoss(mean)),
    subject: asSubject(set),
    context: riskContext(analysis),
    confidence: confidenceOf(analysis),
    evidence: {
      layer: regions ? 'regions' : 'loss',
      chart: leadingChart(analysis),
      table: regions ? 'regions' : 'hotspots',
      // A lay reader sees fitted hours only as a range.
      columns: regions && [
        'region',
        ...regions.lossColumns,
        analysis.toll.isRough ? 'hours_range' : 'hours_out',
      ],
    },
    curve: analysis.toll.isRough && !set.isSet ? { chart: 'course', series: WHOLE_LOSS } : undefined,
    hotspotLabel: 'Most expected loss',
    critical:
      sites.length > 0
        ? {
            nodes: sites.slice(0, TOP_CRITICAL),
            meaning: `These sites add most to the expected loss from ${set.title}.`,
          }
        : undefined,
    hotspots: hotspotsOf(analysis).map(({ name, rings, lon, lat }) => ({ name, rings, lon, lat })),
    failure:
      jobs.hours.length > 0
        ? { name: `Damage from ${set.events[event].title}`, changes: jobsAsChanges(grid, jobs) }
        : undefined,
    regions: regions?.findings,
  }
}
