import { chanceAt, type FragilityRow } from '../../engine/hazard/exposure/fragility'
import { sortedOrder } from '../../engine/sort'
import type { Chart, Series } from '../../results/charts/chart'
import { drawnSteps } from '../../results/charts/series'
import { curvesTitle, type Curves } from '../shared/events/curves'
import type { Events } from '../shared/events/events'
import { intensityTitle } from '../shared/events/footprint-layer'
import type { Risk } from '../shared/risk/risk'
import type { Units } from '../shared/supply/units'
import { lossTitle } from '../shared/supply/units'

const CURVE_POINTS = 120

export function rowTitle({ asset, minKv, maxKv }: FragilityRow): string {
  const kind = { node: 'Node', line: 'Span', feeder: 'Feeders' }[asset]
  if (minKv === undefined) return maxKv === undefined ? kind : `${kind}, under ${maxKv} kV`
  return `${kind}, ${maxKv === undefined ? `from ${minKv}` : `${minKv} to ${maxKv}`} kV`
}

/** The chosen curves, and dashed the last of each other published set. */
export function fragilityChart([chosen, ...rivals]: Curves[], { unit }: Events, peak: number): Chart {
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
      const row = curves.rows.findLast(({ asset }) => asset !== 'feeder')
      return row ? [series(`${rowTitle(row)} (${curves.title})`, row, 1, 'dashed')] : []
    })
  return {
    id: 'fragility',
    title: `Fragility: ${curvesTitle(chosen)}`,
    caption:
      'A line fails if any of its spans does. For feeders, the chance is the share of a node’s load that they lose.',
    x: { label: intensityTitle(unit) },
    y: { label: 'Chance of failure', percent: true, log: true, domain: [1e-6, 1.2] },
    series: [
      ...chosen.rows
        .slice(0, 7 - others.length)
        .map((row) => series(rowTitle(row), row, chosen.factor, 'line')),
      ...others,
    ],
    rules: [{ axis: 'x', value: peak, label: 'Peak on the grid' }],
  }
}

export function rangeChart(units: Units, curves: Curves[], risks: Risk[], period: string): Chart {
  const x = curves.map((_, at) => at)
  const feeders = risks.map(({ mean }) => mean.feederUnserved)
  return {
    id: 'curves',
    title: 'The curve decides the answer',
    caption: `The expected loss${period} by each set of curves. The first is the one in use.`,
    x: { label: 'Curves', categories: curves.map(curvesTitle) },
    y: { label: lossTitle(units) },
    series: [
      {
        name: 'In the network',
        mark: 'bars',
        colour: 'blue',
        x,
        y: risks.map(({ mean }) => mean.unserved - mean.feederUnserved),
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

/** Losses from the greatest down, each with the mean years between losses as large. */
export function lossByReturnPeriod({ events }: Events, risk: Risk): { years: number[]; loss: number[] } {
  if (events[0].returnPeriod) {
    const order = Array.from(
      sortedOrder(
        events.map(({ rate, returnPeriod }) => returnPeriod ?? rate),
        true,
      ),
    )
    return {
      years: order.map((event) => events[event].returnPeriod ?? NaN),
      loss: order.map((event) => risk.events[event].mean.unserved),
    }
  }
  const samples = risk.events.flatMap(({ values: { unserved } }, event) =>
    Array.from(unserved, (loss) => ({ loss, rate: events[event].rate / unserved.length })),
  )
  samples.sort((a, b) => b.loss - a.loss)
  // A record cannot tell of losses that are rarer than its own storms.
  const longest = 1 / Math.min(...events.map(({ rate }) => rate))
  const curve = { years: [] as number[], loss: [] as number[] }
  let rate = 0
  let next = longest
  for (const sample of samples) {
    rate += sample.rate
    if (1 / rate > next * (1 + 1e-9)) continue
    curve.years.push(1 / rate)
    curve.loss.push(sample.loss)
    next = 1 / rate / 1.08
  }
  return curve
}

export const returnPeriodChart = (
  units: Units,
  { years, loss }: ReturnType<typeof lossByReturnPeriod>,
): Chart => ({
  id: 'return-periods',
  title: 'Loss against return period',
  caption: 'A loss at least this large comes on average once in so many years.',
  x: { label: 'Return period (years)', log: true },
  y: { label: lossTitle(units) },
  series: [{ name: 'Loss', mark: years.length > 12 ? 'line' : 'line-dots', x: years, y: loss }],
})
