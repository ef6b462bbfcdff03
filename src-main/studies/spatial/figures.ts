import type { CorrelationDecay } from '../../engine/spatial/decay'
import type { Chart, Series } from '../../results/charts/chart'
import type { Figures } from '../../results/result'
import { formatNumber } from '../../results/sentences/phrases'
import { isObserved } from '../shared/failed-set/failed-set'
import { failedPaint, recordedActions } from '../shared/failed-set/figures'
import { failuresNoun } from '../shared/failed-set/sentences'
import type { SpatialAnalysis } from './analysis'
import type { SpatialChoices } from './parameters'

function fitSeries(
  { fromKm, toKm, scale, exponent }: CorrelationDecay,
  distances: number[],
): Series & { y: number[] } {
  const x = distances.filter((km) => km >= fromKm && km <= toKm)
  const y = x.map((km) => scale * km ** -exponent)
  return { name: `Fit, γ = ${formatNumber(exponent, 2)}`, mark: 'dashed', colour: 'red', x, y }
}

function correlationChart(analysis: SpatialAnalysis, log: boolean): Chart {
  const bins = analysis.bins.filter(({ pairs }) => pairs > 0)
  const x = bins.map(({ km }) => km)
  const positive = bins
    .flatMap(({ correlation, chanceHigh }) => [correlation, chanceHigh])
    .filter((value) => value > 0)
  // A logarithmic axis has no 0, so there the band of chance stops at a floor.
  const floor = log ? Math.min(1, ...positive) / 2 : -Infinity
  const series: Series[] = [
    {
      name: 'Chance (95%)',
      mark: 'band',
      colour: 'grey',
      x,
      y: bins.map(({ chanceLow }) => Math.max(floor, chanceLow)),
      yHigh: bins.map(({ chanceHigh }) => Math.max(floor, chanceHigh)),
    },
    {
      name: analysis.failed.repeats ? 'These counts' : 'These nodes',
      observed: isObserved(analysis.failed) || undefined,
      mark: log ? 'dots' : 'line-dots',
      colour: 'blue',
      x,
      y: bins.map(({ correlation }) => correlation),
    },
  ]
  const fit = analysis.powerLaw && fitSeries(analysis.powerLaw, x)
  if (fit) series.push(fit)
  const ceiling = 2 * Math.max(floor, ...positive, ...(fit?.y ?? []))
  return {
    id: log ? 'log' : 'linear',
    title: log ? 'Correlation, log axes' : 'Correlation, linear axes',
    caption: `Points above the grey band show more clustering than chance.${log ? ' Values of 0 and below have no place on this axis.' : ''}`,
    x: { label: 'Distance between two nodes (km)', log },
    y: { label: 'Correlation C(r)', log, domain: log ? [floor, ceiling] : undefined },
    series,
  }
}

export function spatialFigures(analysis: SpatialAnalysis, choices: SpatialChoices): Figures {
  const { failed } = analysis
  return {
    charts: [correlationChart(analysis, true), correlationChart(analysis, false)],
    layers: [{ id: 'failed', title: `The ${failuresNoun(failed)}`, nodes: failedPaint(failed) }],
    actions: recordedActions('spatial', failed, choices),
  }
}
