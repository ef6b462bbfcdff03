import { extent, gather } from '../../engine/arrays'
import type { Chart } from '../../results/charts/chart'
import { drawnSteps } from '../../results/charts/series'
import type { Layer } from '../../results/layer'
import type { Figures } from '../../results/result'
import type { NodeCentrality } from './analysis'

function nodeLayer(id: string, title: string, unit: string, values: ArrayLike<number>): Layer {
  const scale = { kind: 'sequential', min: 0, max: extent(values)[1], grow: true } as const
  return { id, title, nodes: { title: `${title} (${unit})`, values, scale } }
}

function rankingChart({ betweenness, ranked }: NodeCentrality): Chart {
  const ranks = drawnSteps(ranked.length - 1)
  const nodes = gather(ranked, ranks)
  return {
    id: 'ranking',
    title: 'Betweenness by rank',
    caption: 'The steeper the fall, the more the grid leans on a few nodes.',
    x: { label: 'Rank of the node', log: true },
    y: { label: 'Betweenness (pairs)' },
    series: [
      {
        name: 'Betweenness',
        mark: 'dots',
        x: ranks.map((rank) => rank + 1),
        y: gather(betweenness, nodes),
        nodes,
      },
    ],
  }
}

export const centralityFigures = (centrality: NodeCentrality): Figures => ({
  layers: [
    nodeLayer('betweenness', 'Betweenness', 'pairs', centrality.betweenness),
    nodeLayer('degree', 'Degree', 'neighbours', centrality.degree),
  ],
  charts: [rankingChart(centrality)],
})
