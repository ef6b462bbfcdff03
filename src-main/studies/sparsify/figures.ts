import type { Edges } from '../../engine/graph/weighted'
import { lowestModes } from '../../engine/spectral/eigenvalues'
import type { EdgeSampler } from '../../engine/spectral/sampler'
import { trialAt, type SparsifierTrial } from '../../engine/spectral/sparsify'
import type { Grid } from '../../grid/grid'
import type { Chart } from '../../results/charts/chart'
import type { Figures } from '../../results/result'
import { counted } from '../../results/sentences/phrases'
import { highlight } from '../shared/backbone/edge-views'
import { largestIsland } from '../shared/backbone/strengths'

const EIGENVALUES = 12
/** The other samples on the chart, as multiples of the chosen rate. */
const OTHER_RATES = [1 / 4, 1 / 2, 2]

export function eigenvalueChart(spectra: Record<string, number[]>): Chart {
  return {
    id: 'eigenvalues',
    title: 'Lowest eigenvalues',
    caption:
      'Of the largest island, after the first, which is 0. A jump after the kth means k loosely tied regions.',
    x: { label: 'Rank' },
    y: { label: 'Eigenvalue', log: true },
    series: Object.entries(spectra).map(([name, y], at) => ({
      name,
      mark: at ? 'dots' : 'line-dots',
      x: y.map((_, rank) => rank + 2),
      y,
    })),
  }
}

function tradeOffChart(sampler: EdgeSampler, chosen: SparsifierTrial, epsilon?: number): Chart {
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

export function sparsifierFigures(
  grid: Grid,
  sampler: EdgeSampler,
  chosen: SparsifierTrial,
  epsilon?: number,
): Figures {
  const { from, to, weight } = chosen.kept
  const { count, inService } = grid.lines
  const spectrum = (edges: Edges): number[] =>
    lowestModes(largestIsland(edges), EIGENVALUES).map(({ value }) => value)
  return {
    layers: [
      {
        id: 'original',
        title: 'Original',
        beside: 'sparsifier',
        lines: highlight(
          'Original',
          counted(sampler.edges.from.length, 'line'),
          'blue',
          count,
          (line) => inService[line] === 1,
          0.3,
        ),
      },
      {
        id: 'sparsifier',
        title: 'Sparsifier',
        links: {
          from,
          to,
          ...highlight('Sparsifier', counted(from.length, 'line'), 'orange', from.length, undefined, 0.3),
        },
      },
    ],
    charts: from.length
      ? [
          eigenvalueChart({ Original: spectrum(sampler.edges), Sparsifier: spectrum(chosen.kept) }),
          tradeOffChart(sampler, chosen, epsilon),
        ]
      : [],
    derived: { name: `${grid.name}, sparsified`, from, to, weight },
  }
}
