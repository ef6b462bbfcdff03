import * as z from 'zod'
import { extent, indices } from '../../engine/arrays'
import { onceFor } from '../../engine/once'
import type { Json } from '../../results/json'
import type { Layer, Paint } from '../../results/layer'
import type { Action, Figures } from '../../results/result'
import type { Table } from '../../results/table'
import { percent } from '../../results/wording'
import { lacksPlaces } from '../needs'
import { defineStudy, type Outcome } from '../study'
import {
  amountPaint,
  capitalised,
  lossColumns,
  lossFigures,
  lossJson,
  lossTitle,
  numberColumn,
  priorityReport,
  regionReport,
  times,
} from '../supply/loss-report'
import { jobsAsChanges } from '../supply/outages'
import { energyUnit, hoursInWords } from '../supply/repair-figures'
import { withSolver } from '../supply/setting'
import { curvesTitle } from './curves'
import { footprintPaint, intensityTitle } from './footprint-layer'
import { observedReport, readObserved } from './observed'
import { hazardParameters, type HazardChoices } from './parameters'
import { assessRisk, percentile, type Risk } from './risk'
import { fragilityChart, lossByReturnPeriod, rangeChart, returnPeriodChart, spreadChart } from './risk-charts'
import { riskHotspots, type RiskHotspot } from './risk-hotspots'
import { riskModel, usualRuns, type RiskModel } from './risk-model'
import {
  assetTable,
  costliestDraws,
  eventTable,
  failureChances,
  lineTable,
  nodeTable,
  rangeTable,
  samplesTable,
} from './risk-tables'
import { caveats, confidenceOf, riskHeadline, riskJson, riskNotes, rounded } from './risk-words'
import { HAZARD_TERMS } from './terms'
import { sampleReplay, sampleTables, typicalSample, type TypicalSample } from './typical-sample'

/** The other curves and the assets' shares of the loss need fewer samples than the main figure. */
const RANGE_SHARE = 0.15
const MOST_SIDE_RUNS = 300
const TOP_CRITICAL = 20
const MEASURES_OFFERED = 5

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

const hotspotTable = ({ setting }: RiskModel, hotspots: RiskHotspot[]): Table => ({
  id: 'hotspots',
  title: 'Risk hotspots',
  place: { lon: 'lon', lat: 'lat' },
  columns: [
    { key: 'name', title: 'Near', kind: 'text', values: hotspots.map(({ name }) => name) },
    ...lossColumns(
      setting,
      hotspots.map(({ lost }) => lost),
      hotspots.map(({ customersOut }) => customersOut),
    ),
    numberColumn(
      'share',
      'Share of the loss',
      hotspots.map(({ share }) => share),
      'percent',
    ),
    numberColumn(
      'lon',
      'Longitude',
      hotspots.map(({ lon }) => lon),
      3,
    ),
    numberColumn(
      'lat',
      'Latitude',
      hotspots.map(({ lat }) => lat),
      3,
    ),
  ],
})

function nextSteps(
  choices: HazardChoices,
  { failedNodes, failedLines }: Risk,
  { jobs }: TypicalSample,
): Action[] {
  const given = (values: object): Record<string, Json> =>
    Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined))
  const { model, sources, priority, regions, population, crews } = choices
  const forSample: Action[] = [
    {
      label: 'Plan the sample’s repairs',
      study: 'restore',
      parameters: given({ model, sources, priority, regions, population, crews }),
      tables: { damage: 'sample' },
    },
    { label: 'Its cascade', study: 'cascade', tables: { outageFile: 'sample' } },
    { label: 'Its hotspots', study: 'hotspots', tables: { failed: 'failed' } },
    { label: 'Its spatial correlation', study: 'spatial', tables: { failed: 'failed' } },
  ]
  const forPlan = given({
    ...Object.fromEntries(Object.entries(choices).filter(([key]) => key in hazardParameters)),
    nodes: failedNodes > 0 ? MEASURES_OFFERED : 0,
    rebuild: failedLines > 0 ? MEASURES_OFFERED : 0,
  })
  return [
    ...(failedNodes + failedLines > 0
      ? [{ label: 'Find what pays', study: 'reinforce', parameters: forPlan }]
      : []),
    ...(jobs.hours.length > 0 ? forSample : []),
  ]
}

async function missed(model: RiskModel, risk: Risk, summary: Outcome['summary']): Promise<Outcome> {
  const { set, bounds } = model
  const [first] = set.events
  return {
    headline: `${capitalised(set.title)} ${set.isSet ? 'miss' : 'misses'} the grid: the intensity is 0 at every node and line.`,
    notes: [
      ...set.notes,
      'Check that the event and the grid cover the same ground, and that their coordinate systems are right.',
    ],
    summary,
    findings: () => ({ nothingFound: true }),
    tables: () => [nodeTable(model, risk), lineTable(model)],
    figures: async () => ({
      charts: [],
      layers: first
        ? [
            {
              id: 'footprint',
              title: 'Footprint',
              ...(await footprintPaint(first.footprint, intensityTitle(set.unit), bounds)),
            },
          ]
        : [],
    }),
  }
}

export default defineStudy({
  name: 'hazard',
  title: 'Storm, earthquake, flood or fire',
  question: 'What would this event break, who would lose power, and for how long?',
  group: 'Failure',
  order: 0.7,
  example: 'grid --event hurdat2.txt --storm "Ike 2008" --crews 20',
  method:
    'The event gives an intensity at every node and at the middle of every span; a storm’s wind is Holland’s 1980 profile along its track. Fragility curves turn that into exact chances of failure. Nodes at one place fail together, as do lines between the same two sites, and all else fails independently. Supply is worked out for seeded samples of the damage, or exactly on a radial grid. Feeders, the local wires behind a node, lose a share of what reaches them. The curves decide the answer, and published ones differ by powers of ten, so the result is a scenario and never a forecast.',
  terms: HAZARD_TERMS,
  parameters: z.object({
    ...hazardParameters,
    observed: z.string().optional().meta({
      label: 'Observed outages',
      help: 'A table of regions and their customers out, to lay beside the model’s.',
      picks: 'file',
      advanced: true,
    }),
    curveRange: z.boolean().default(true).meta({
      label: 'Range over published curves',
      help: 'Also work out the loss by the other published curves for this hazard.',
      advanced: true,
    }),
  }),
  parallel: true,
  lacks: lacksPlaces,
  suggested: () => ({ crews: 20 }),
  report: {
    rank: 5,
    topic: 'What a natural hazard would do',
    caveat:
      'This is a scenario, not a forecast. It rests on curves of how easily equipment fails, and those are very uncertain.',
    leavesOut: ['lines'],
    compared: true,
  },
  run: (context, choices) =>
    withSolver(async () => {
      const model = await riskModel(context, choices, choices.curveRange)
      const { setting, set, curves, bounds } = model
      const { grid, network } = setting
      const { crews } = choices
      const peaks = choices.observed
        ? await readObserved(context, choices.observed, setting, set.title)
        : undefined
      const runs = choices.runs ?? usualRuns(model, crews)
      const sideRuns = Math.min(
        runs,
        MOST_SIDE_RUNS,
        Math.max(3, Math.round(RANGE_SHARE * usualRuns(model, undefined))),
      )
      const risks = await assessRisk(model, [
        { runs, crews, byNode: true, spread: true, gainRuns: MOST_SIDE_RUNS },
        ...curves.slice(1).map((_, rival) => ({ curves: rival + 1, runs: sideRuns })),
      ])
      const [risk] = risks
      const { share, hoursOut, mean } = risk
      const [, peak] = extent([0, ...model.peak])
      const values = set.isSet ? undefined : risk.events[0].values
      const atShare = (share: number): Json =>
        values
          ? lossJson(setting, {
              unserved: percentile(values.unserved, share),
              customersOut: percentile(values.customersOut, share),
            })
          : null
      const summary = {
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
        ...riskJson(model, risk, choices),
        percentiles: values && { 5: atShare(0.05), 50: atShare(0.5), 95: atShare(0.95) },
      }
      if (peak === 0) {
        const outcome = await missed(model, risk, summary)
        context.warn(outcome.headline)
        return outcome
      }

      const regions = regionReport(setting, share, hoursOut)
      const priority = priorityReport(
        setting,
        share,
        (node) =>
          `${percent(share[node])} of its supply${hoursOut ? `, ${hoursInWords(hoursOut[node])}` : ''}${set.isSet ? ' a year' : ''}`,
        hoursOut,
      )
      const observed = peaks && observedReport(setting, peaks, share)
      const periods = set.isSet ? lossByReturnPeriod(set, risk) : undefined
      const lost = (): Float64Array => times(network.load, share)
      const sampleOf = onceFor((risk: Risk) => typicalSample(model, risk))
      const hotspotsOf = onceFor(({ share }: Risk) =>
        riskHotspots(grid.nodes, lost(), network.customers && times(network.customers, share)),
      )

      async function figures(): Promise<Figures> {
        const sample = sampleOf(risk)
        const { footprint, title } = set.events[sample.event]
        const reached = indices(share.length).filter((node) => model.nodeIntensity[node] > peak / 2)
        const focus = reached.length > 1 ? reached : undefined
        const field = choices.holds === 'level' ? 'Water level (m)' : intensityTitle(set.unit)
        const ground = {
          ...(await footprintPaint(footprint, set.isSet ? `${title}: ${field}` : field, bounds)),
          focus,
        }
        const course =
          sample.jobs.hours.length > 0 ? await sampleReplay(model, sample, crews, ground) : undefined
        const hotspots = hotspotsOf(risk)
        const chances: Layer = {
          id: 'chances',
          title: 'Chance of failure',
          ...ground,
          lines: chancePaint(model, failureChances(model, 'lines')),
          nodes: chancePaint(model, failureChances(model, 'nodes')),
        }
        const loss: Layer = {
          id: 'loss',
          title: 'Expected loss and hotspots',
          focus,
          nodes: amountPaint(lossTitle(setting), lost()),
          areas: {
            title: 'Areas',
            shapes: hotspots,
            values: hotspots.map(() => 0),
            scale: { kind: 'classes', classes: [{ label: 'Hotspot', colour: 'sky' }] },
          },
        }
        return {
          layers: [
            chances,
            ...(course ? [course.layer] : []),
            ...(regions?.layers() ?? []).map((layer) => ({ ...layer, focus })),
            loss,
          ],
          charts: [
            ...(periods ? [returnPeriodChart(setting, periods)] : []),
            ...(risks.length > 1 ? [rangeChart(setting, curves, risks, set.isSet ? ' a year' : '')] : []),
            ...(values && values.unserved.length > 1
              ? [spreadChart(setting, values.unserved, mean.unserved)]
              : []),
            ...(observed ? [observed.chart] : []),
            ...(course?.charts ?? []),
            ...(curves[0].name === 'perimeter' ? [] : [fragilityChart(curves, set, peak)]),
          ],
          actions: nextSteps(choices, risk, sample),
        }
      }

      return {
        headline: riskHeadline(model, risks),
        notes: [
          ...riskNotes(model, risk, runs, choices),
          ...(regions?.note ? [regions.note] : []),
          ...priority.notes,
          ...(observed ? [observed.note] : []),
          ...caveats(model),
        ],
        summary: {
          ...summary,
          curveRange:
            risks.length > 1
              ? risks.map((other, at) => ({
                  curves: curvesTitle(curves[at]),
                  ...riskJson(model, other, { ...choices, crews: undefined }),
                }))
              : undefined,
          returnPeriods: periods?.years.map((years, at) => ({ years, loss: periods.loss[at] })),
          regions: regions?.summary,
          prioritySites: priority.summary,
          observed: observed?.summary,
        },
        findings() {
          const { jobs, event } = sampleOf(risk)
          const sites = costliestDraws(risk, Infinity).filter((draw) => draw < grid.nodes.count)
          return {
            figures: [
              ...lossFigures(setting, mean).map(({ label, value }) => ({
                label: set.isSet ? `${label}, a year` : label,
                value: rounded(value ?? NaN),
              })),
              ...(crews && mean.unserved > 0
                ? [{ label: 'Mean outage (h)', value: rounded(mean.energy / mean.unserved) }]
                : []),
              ...(crews ? [{ label: `Not served (${energyUnit(setting)})`, value: mean.energy }] : []),
              { label: 'Failed nodes', value: risk.failedNodes },
              { label: 'Failed lines', value: risk.failedLines },
            ],
            confidence: confidenceOf(model, risks),
            evidence: {
              layer: regions ? 'regions' : 'loss',
              chart: periods ? 'return-periods' : risks.length > 1 ? 'curves' : 'spread',
              table: regions ? 'regions' : 'hotspots',
            },
            hotspotLabel: 'Most expected loss',
            critical:
              sites.length > 0
                ? {
                    nodes: sites.slice(0, TOP_CRITICAL),
                    meaning: `These sites add most to the expected loss from ${set.title}.`,
                  }
                : undefined,
            hotspots: hotspotsOf(risk).map(({ name, rings, lon, lat }) => ({ name, rings, lon, lat })),
            failure:
              jobs.hours.length > 0
                ? { name: `Damage from ${set.events[event].title}`, changes: jobsAsChanges(grid, jobs) }
                : undefined,
            regions: regions?.findings,
          }
        },
        tables: () => [
          nodeTable(model, risk),
          ...(regions ? [regions.table()] : []),
          ...(observed ? [observed.table] : []),
          ...(risks.length > 1 ? [rangeTable(model, risks)] : []),
          set.isSet ? eventTable(model, risk) : samplesTable(model, risk.events[0]),
          ...(periods
            ? [
                {
                  id: 'return-periods',
                  title: 'Loss against return period',
                  raw: true,
                  columns: [
                    numberColumn('years', 'Return period (years)', periods.years),
                    ...lossColumns(setting, periods.loss),
                  ],
                },
              ]
            : []),
          ...priority.tables,
          hotspotTable(model, hotspotsOf(risk)),
          assetTable(model, risk),
          lineTable(model),
          ...sampleTables(model, sampleOf(risk)),
        ],
        figures,
      }
    }),
})
