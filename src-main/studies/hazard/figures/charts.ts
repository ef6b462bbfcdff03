import { isFitted } from '../../../engine/hazard/exposure/feeders'
import { chanceAt, type FragilityRow } from '../../../engine/hazard/exposure/fragility'
import { lossInNetwork } from '../../../engine/hazard/risk/losses'
import type { LossByPeriod } from '../../../engine/hazard/risk/return-periods'
import type { Risk } from '../../../engine/hazard/risk/risk'
import type { Loss } from '../../../engine/supply/network'
import type { Chart, Series } from '../../../results/charts/chart'
import { drawnSteps } from '../../../results/charts/series'
import { capitalised } from '../../../results/sentences/phrases'
import { curvesTitle, type Curves } from '../../shared/events/curves/choice'
import type { Events } from '../../shared/events/event-set'
import { intensityTitle } from '../../shared/events/figures'
import type { RiskModel } from '../../shared/risk/risk-model'
import { periodOf } from '../../shared/risk/sentences'
import { leadingLoss, leadingTitle, lossTitle, type Units } from '../../shared/supply/units'
import type { ObservedOutages } from '../observed'
import { addedBy } from '../toll'

const CURVE_POINTS = 120
const MOST_REGIONS_DRAWN = 10

function rowTitle({ asset, minKv, maxKv }: FragilityRow): string {
  const kind = { node: 'Node', line: 'Span', feeder: 'Feeders' }[asset]
  if (minKv === undefined) return maxKv === undefined ? kind : `${kind}, under ${maxKv} kV`
  return `${kind}, ${maxKv === undefined ? `from ${minKv}` : `${minKv} to ${maxKv}`} kV`
}

/** The chosen curves and, dashed, the last curve for nodes or lines, or else feeders, of each other published set. */
export function fragilityChart(
  [chosen, ...rivals]: Curves[],
  { unit }: Events,
  peak: number,
  feedersAlone: boolean,
): Chart {
  const x = Array.from({ length: CURVE_POINTS }, (_, point) => (1.5 * peak * (point + 1)) / CURVE_POINTS)
  const series = (name: string, { curve }: FragilityRow, factor: number, mark: Series['mark']): Series => ({
    name,
    mark,
    x,
    y: x
      .map((intensity) => chanceAt(curve, factor * intensity))
      .map((chance) => (chance >= 1e-6 ? chance : 0)),
  })
  const others = rivals
    .filter(({ factor }) => factor === 1)
    .flatMap((curves) => {
      const row = curves.rows.findLast(({ asset }) => (asset === 'feeder') === feedersAlone)
      return row ? [series(`${rowTitle(row)} (${curves.title})`, row, 1, 'dashed')] : []
    })
  return {
    id: 'fragility',
    title: `Fragility: ${curvesTitle(chosen)}`,
    caption:
      'A line fails if any of its spans does. For feeders, the chance is the share of a node’s load that they lose. The dotted line is the event’s peak.',
    x: { label: intensityTitle(unit) },
    y: { label: 'Chance of failure', percent: true, log: true, domain: [1e-6, 1.2] },
    series: [
      ...chosen.rows
        .filter(({ asset }) => asset === 'feeder' || !feedersAlone)
        .slice(0, 7 - others.length)
        .map((row) => series(rowTitle(row), row, isFitted(row) ? 1 : chosen.factor, 'line')),
      ...others,
    ],
    rules: [{ axis: 'x', value: peak }],
  }
}

export function rangeChart(model: RiskModel, risks: Risk[], intact: Loss): Chart {
  const { setting: units, curves, set } = model
  const added = (loss: Loss): number => leadingLoss(units, addedBy(model, loss, intact))
  const x = curves.map((_, at) => at)
  const inNetwork = risks.map(({ mean }) => added(lossInNetwork(mean)))
  const feeders = risks.map(({ mean }, at) => added(mean) - inNetwork[at])
  return {
    id: 'curves',
    title: 'The curve decides the answer',
    wide: curves.length > 4,
    caption: `The expected loss${periodOf(set)} by each set of curves. The first is the one in use.`,
    x: { label: 'Curves', categories: curves.map(curvesTitle) },
    y: { label: leadingTitle(units) },
    series: [
      {
        name: 'In the network',
        mark: 'bars',
        colour: 'blue',
        x,
        y: inNetwork,
      },
      ...(feeders.some((lost) => lost > 0)
        ? [{ name: 'In feeders', mark: 'bars', colour: 'orange', x, y: feeders } satisfies Series]
        : []),
    ],
  }
}

export function spreadChart(units: Units, values: Float64Array, mean: number): Chart {
  const sorted = values.toSorted().reverse()
  const drawn = drawnSteps(sorted.length - 1)
  return {
    id: 'spread',
    title: 'How bad it could be',
    caption: 'The share of the samples that lose at least so much, by the curves in use.',
    x: { label: lossTitle(units) },
    y: { label: 'Chance of at least this', percent: true, domain: [0, 1] },
    series: [
      {
        name: 'Samples',
        mark: 'line',
        x: drawn.map((at) => sorted[at]),
        y: drawn.map((at) => (at + 1) / sorted.length),
      },
    ],
    rules: [{ axis: 'x', value: mean, label: 'Expected' }],
  }
}

export const returnPeriodChart = (units: Units, { years, loss }: LossByPeriod): Chart => ({
  id: 'return-periods',
  title: 'Loss against return period',
  caption: 'A loss at least this large comes on average once in so many years.',
  x: { label: 'Return period (years)', log: true },
  y: { label: lossTitle(units) },
  series: [{ name: 'Loss', mark: years.length > 12 ? 'line' : 'line-dots', x: years, y: loss }],
})

export function observedChart({ people }: Units, { regions, observed, modelled }: ObservedOutages): Chart {
  const drawn = regions.slice(0, MOST_REGIONS_DRAWN)
  const x = drawn.map((_, at) => at)
  return {
    id: 'observed',
    title: 'Observed and modelled',
    x: { label: 'Region', categories: drawn },
    y: { label: `${capitalised(people)} without power` },
    series: [
      { name: 'Observed at the peak', mark: 'bars', observed: true, x, y: observed.slice(0, drawn.length) },
      {
        name: 'Expected by the model',
        mark: 'bars',
        colour: 'orange',
        x,
        y: modelled.slice(0, drawn.length),
      },
    ],
  }
}
