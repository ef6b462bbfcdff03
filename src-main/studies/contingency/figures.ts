import { extent } from '../../engine/arrays'
import type { Chart } from '../../results/charts/chart'
import { drawnSteps } from '../../results/charts/series'
import { classPaint, type Layer } from '../../results/layer'
import type { Figures } from '../../results/result'
import { outageText } from '../shared/outages/notation'
import { loadingPct } from '../shared/power/solution'
import type { ContingencyAnalysis } from './analysis'
import { CONSEQUENCES, FIRST_HARM, type Contingency } from './consequences'

/** Keeps the greater value, where NaN stands for none yet. */
function raise(values: Float64Array, item: number, value: number): void {
  if (!(values[item] >= value)) values[item] = value
}

/** Paints each branch and bus with the gravest consequence of an outage that it is part of. */
function consequenceLayer({ grid, all, limitedFlow }: ContingencyAnalysis): Layer {
  const lines = new Float64Array(grid.lines.count).fill(NaN)
  const nodes = new Float64Array(grid.nodes.count).fill(NaN)
  for (const { outage, consequence } of all) {
    for (const branch of outage.branches ?? []) raise(lines, branch, consequence)
    for (const bus of outage.buses ?? []) raise(nodes, bus, consequence)
    for (const unit of outage.generators ?? [])
      raise(nodes, limitedFlow.network.generators.bus[unit], consequence)
  }
  const paint = (title: string, values: Float64Array): Layer['nodes'] =>
    values.every(Number.isNaN) ? undefined : classPaint(title, values, CONSEQUENCES)
  return {
    id: 'results',
    title: 'Result of each loss',
    lines: paint('Losing this branch', lines),
    nodes: paint('Losing this bus or its generator', nodes),
  }
}

/** Undefined if no branch is overloaded, before or after any outage. */
function overloadLayer({ all, limitedFlow }: ContingencyAnalysis): Layer | undefined {
  const worstLoading = loadingPct(limitedFlow)
  for (const { violations } of all)
    for (const { kind, item, value } of violations) if (kind === 'overload') raise(worstLoading, item, value)
  const values = worstLoading.map((loading) => (loading > 100 ? loading : NaN))
  const [, max] = extent(values)
  if (max <= 100) return undefined
  return {
    id: 'overloaded',
    title: 'Branches that overload',
    lines: { title: 'Worst loading (%)', values, scale: { kind: 'sequential', min: 100, max, grow: true } },
  }
}

function consequenceChart(ranked: Contingency[]): Chart {
  // Harmless splits are often hundreds, and would flatten the other bars.
  const harms = CONSEQUENCES.slice(FIRST_HARM)
  const counts = harms.map((_, harm) => ranked.filter((row) => row.consequence === harm + FIRST_HARM).length)
  return {
    id: 'results',
    title: 'Outages by result',
    caption: 'Each outage that breaks a limit is counted once, under its gravest result.',
    x: { label: 'Result', categories: harms.map(({ label }) => label) },
    y: { label: 'Outages', domain: [0, Math.max(5, ...counts)] },
    series: [
      {
        name: 'Outages',
        mark: 'bars',
        x: [...counts.keys()],
        y: counts,
        colour: harms.map(({ colour }) => colour),
      },
    ],
  }
}

/** Undefined unless at least two outages have a highest loading. */
function loadingChart(ranked: Contingency[]): Chart | undefined {
  const loadings = Float64Array.from(ranked, (row) => row.maxLoadingPct)
    .filter((loading) => loading >= 0)
    .sort()
    .reverse()
  if (loadings.length <= 1) return undefined
  const steps = drawnSteps(loadings.length - 1)
  return {
    id: 'loading',
    title: 'Highest loading after each outage',
    x: { label: 'Outages, worst first', log: loadings.length > 100 },
    y: { label: 'Highest loading (%)' },
    series: [
      {
        name: 'Highest loading',
        mark: 'line',
        x: steps.map((step) => step + 1),
        y: steps.map((step) => loadings[step]),
      },
    ],
    rules: [{ axis: 'y', value: 100, label: 'Rating' }],
  }
}

export function contingencyFigures(analysis: ContingencyAnalysis): Figures {
  const { grid, ranked } = analysis
  const trip = [outageText(grid, ranked[0].outage)]
  return {
    charts: [consequenceChart(ranked), loadingChart(ranked)].filter((chart) => chart !== undefined),
    layers: [consequenceLayer(analysis), overloadLayer(analysis)].filter((layer) => layer !== undefined),
    actions: [
      {
        label: 'Cascade from the worst',
        study: 'cascade',
        parameters: { model: 'dc', trip, baseOverloads: 'exempt' },
      },
    ],
  }
}
