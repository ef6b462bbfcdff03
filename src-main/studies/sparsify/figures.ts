import type { Edges } from '../../engine/graph/weighted'
import { lowestModes } from '../../engine/spectral/eigenvalues'
import { trialAt, type SparsifierTrial } from '../../engine/spectral/sparsify'
import type { Chart } from '../../results/charts/chart'
import type { Layer } from '../../results/layer'
import type { Figures } from '../../results/result'
import { counted } from '../../results/sentences/phrases'
import { eigenvalueChart, highlightPaint } from '../shared/backbone/figures'
import { largestIsland } from '../shared/backbone/strengths'
import type { SparsifiedGrid } from './analysis'

const EIGENVALUES = 12
/** The other samples on the chart, as multiples of the chosen rate. */
const OTHER_RATES = [1 / 4, 1 / 2, 2]

function tradeOffChart({ sampler, chosen, epsilon }: SparsifiedGrid): Chart {
  const shareOf = ({ kept }: SparsifierTrial): number => kept.from.length / sampler.edges.from.length
  const others =
    chosen.rate < Infinity ? OTHER_RATES.map((factor) => trialAt(sampler, factor * chosen.rate)) : []
  const trials = [chosen, ...others].sort((a, b) => a.rate - b.rate)
  return {
    id: 'trade-off',
    title: 'Lines kept against error',
    caption: 'Every point is a measured sample.',
    x: { label: 'Lines kept', percent: true },
    y: { label: 'Measured error (ε)' },
    series: [
      {
        name: 'Other samples',
        mark: 'line-dots',
        x: trials.map(shareOf),
        y: trials.map(({ error }) => error),
        colour: 'grey',
      },
      { name: 'This sparsifier', mark: 'dots', x: [shareOf(chosen)], y: [chosen.error], colour: 'orange' },
    ],
    rules: epsilon === undefined ? [] : [{ axis: 'y', value: epsilon, label: 'Allowed' }],
  }
}

function spectraChart({ sampler, chosen }: SparsifiedGrid): Chart {
  const spectrum = (edges: Edges): number[] =>
    lowestModes(largestIsland(edges), EIGENVALUES).map(({ value }) => value)
  return eigenvalueChart({ Original: spectrum(sampler.edges), Sparsifier: spectrum(chosen.kept) })
}

function layersOf({ grid: { lines }, chosen, before, after }: SparsifiedGrid): Layer[] {
  const { from, to } = chosen.kept
  const isInService = (line: number): boolean => lines.inService[line] === 1
  const original = highlightPaint(
    'Original',
    { label: counted(before, 'line'), colour: 'blue', weight: 0.3 },
    lines.count,
    isInService,
  )
  const kept = highlightPaint(
    'Sparsifier',
    { label: counted(after, 'line'), colour: 'orange', weight: 0.3 },
    after,
  )
  return [
    { id: 'original', title: 'Original', beside: 'sparsifier', lines: original },
    { id: 'sparsifier', title: 'Sparsifier', links: { from, to, ...kept } },
  ]
}

export function sparsifyFigures(found: SparsifiedGrid): Figures {
  const { from, to, weight } = found.chosen.kept
  return {
    layers: layersOf(found),
    charts: found.after > 0 ? [spectraChart(found), tradeOffChart(found)] : [],
    derived: { name: `${found.grid.name}, sparsified`, from, to, weight },
  }
}
