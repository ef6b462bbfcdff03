import { extent } from '../../engine/arrays'
import { nodeAtEnd, toEnd } from '../../engine/feeders/devices'
import { sortedOrder } from '../../engine/sort'
import { textAt } from '../../grid/columns/text-column'
import type { Grid } from '../../grid/grid'
import { lineLabel } from '../../grid/lookup'
import type { Chart } from '../../results/charts/chart'
import { drawnSteps } from '../../results/charts/series'
import type { Layer } from '../../results/layer'
import type { Action, Figures } from '../../results/result'
import { valuesFor } from '../parameters'
import { areaShapes, cellShapes } from '../shared/cell-shapes'
import { inMinutes, streetPaints } from '../shared/feeders/figures'
import { feederParameters } from '../shared/feeders/parameters'
import { amountPaint, regionLayer } from '../shared/supply/figures'
import type { ReliabilityAnalysis } from './analysis'
import type { RecordComparison } from './beside-record/analysis'
import { recordActions, recordCharts } from './beside-record/figures'
import { worstFirst } from './groups'
import type { MinuteMap } from './hotspots'

const MOST_BARS = 12
const SUGGESTED_DEVICES = 3
const MINUTES = 'Minutes without power a year'

function blameLayer({ year, customers }: ReliabilityAnalysis): Layer {
  const paint = (customerHours: Float64Array): Layer['lines'] =>
    amountPaint(
      'Adds to SAIDI (minutes a year)',
      customerHours.map((hours) => (60 * hours) / customers),
    )
  return { id: 'causes', title: 'Lines that add most', lines: paint(year.lineBlame.customerHours) }
}

function hotspotLayers({ setting, year }: ReliabilityAnalysis, { cells, hotspots }: MinuteMap): Layer[] {
  const minutes = Array.from(cells.values(), ({ customerHours }) => 60 * customerHours)
  const density: Layer = {
    id: 'density',
    title: 'Customer-minutes by area',
    areas: {
      title: 'Customer-minutes a year',
      values: minutes,
      scale: { kind: 'sequential', min: 0, max: Number(Math.max(1, extent(minutes)[1]).toPrecision(2)) },
      shapes: cellShapes([...cells.keys()]),
      under: 'field',
    },
  }
  if (hotspots.length === 0) return [density]
  return [
    {
      id: 'hotspots',
      title: 'Hotspots',
      areas: {
        title: 'Areas',
        values: hotspots.map(() => 0),
        scale: { kind: 'classes', classes: [{ label: 'Hotspot of customer-minutes', colour: 'sky' }] },
        shapes: areaShapes(hotspots),
      },
      lines: streetPaints(setting, MINUTES, inMinutes(year.hours)).lines,
    },
    density,
  ]
}

function layersOf(analysis: ReliabilityAnalysis): Layer[] {
  const { setting, year, regions, map } = analysis
  const layers: Layer[] = [
    { id: 'minutes', title: MINUTES, ...streetPaints(setting, MINUTES, inMinutes(year.hours)) },
    {
      id: 'interruptions',
      title: 'Interruptions a year',
      ...streetPaints(setting, 'Interruptions a year', year.interruptions),
    },
    blameLayer(analysis),
    ...(map ? hotspotLayers(analysis, map) : []),
  ]
  if (!regions || !setting.regions?.outlines) return layers
  const minutes = Float64Array.from(regions, ({ saidiHours }) => 60 * saidiHours || 0)
  const paint = amountPaint('SAIDI (minutes a year)', minutes)
  return [...layers, regionLayer(setting.regions, 'regions', 'SAIDI by region', paint, minutes)]
}

/** A feeder is called after its first line, whose number leads to its row in the table. */
function feederName(grid: Grid, head: number): string {
  const { name, id } = grid.lines
  const label = (name && textAt(name, head)) || (id && textAt(id, head)) || lineLabel(grid, head)
  return `${head + 1}: ${label}`
}

function feederChart({ setting, year, heads, feeders }: ReliabilityAnalysis): Chart {
  const all = worstFirst(feeders)
  const shown = all.slice(0, MOST_BARS)
  return {
    id: 'feeders',
    title: 'SAIDI by feeder',
    caption: all.length > shown.length ? `The ${shown.length} worst served of ${all.length}.` : undefined,
    x: {
      label: 'Feeder, by its first line',
      categories: shown.map(({ group }) => feederName(setting.grid, heads[group])),
    },
    y: { label: 'Minutes a year' },
    series: [
      {
        name: 'SAIDI',
        mark: 'bars',
        x: [...shown.keys()],
        y: shown.map(({ saidiHours }) => 60 * saidiHours),
        nodes: Int32Array.from(shown, ({ group }) => nodeAtEnd(setting.network, toEnd(heads[group]))),
      },
    ],
    rules: [{ axis: 'y', value: 60 * year.saidiHours, label: 'Whole grid' }],
  }
}

function spreadChart({ setting, year, customers }: ReliabilityAnalysis): Chart {
  const served = sortedOrder(year.hours, true).filter((node) => setting.customers[node] > 0)
  const shares = [0]
  for (const node of served) shares.push(shares[shares.length - 1] + setting.customers[node] / customers)
  const drawn = drawnSteps(served.length)
  // From zero, or even shares would look uneven. The margin outlasts the rounding.
  const top = Number((1.06 * 60 * year.hours[served[0]]).toPrecision(2)) || 1
  return {
    id: 'spread',
    title: 'How unevenly the minutes fall',
    caption: 'The customers, from the worst served to the best.',
    x: { label: 'Share of customers', percent: true, domain: [0, 1] },
    y: { label: 'Minutes a year', domain: [0, top] },
    series: [
      {
        name: 'Customers',
        mark: 'step',
        x: drawn.map((at) => shares[at]),
        y: drawn.map((at) => 60 * year.hours[served[Math.min(at, served.length - 1)]]),
      },
    ],
    rules: [{ axis: 'y', value: 60 * year.saidiHours, label: 'SAIDI' }],
  }
}

function actionsOf({ choices, year, map }: ReliabilityAnalysis): Action[] {
  if (year.saidiHours === 0) return []
  const parameters = valuesFor(feederParameters, choices)
  const plan = (label: string, counts: Record<string, number>): Action => ({
    label,
    study: 'reinforce',
    parameters: { ...parameters, ...counts },
  })
  return [
    plan('Place three reclosers', { reclosers: SUGGESTED_DEVICES }),
    plan('Place three switches', { switches: SUGGESTED_DEVICES }),
    ...(map ? [plan('Find a new tie', { ties: 1 })] : []),
  ]
}

export const reliabilityFigures = (analysis: ReliabilityAnalysis, record?: RecordComparison): Figures => ({
  layers: layersOf(analysis),
  charts: [
    ...(record
      ? recordCharts(record, (feeder) => feederName(analysis.setting.grid, analysis.heads[feeder]))
      : []),
    ...(worstFirst(analysis.feeders).length > 1 ? [feederChart(analysis)] : []),
    spreadChart(analysis),
  ],
  actions: [...(record ? recordActions(record, analysis.choices) : []), ...actionsOf(analysis)],
})
