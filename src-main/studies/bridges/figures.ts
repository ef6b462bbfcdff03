import { gather } from '../../engine/arrays'
import { Islands } from '../../engine/supply/islands'
import type { Grid } from '../../grid/grid'
import type { Chart, Series } from '../../results/charts/chart'
import { drawnSteps } from '../../results/charts/series'
import type { Layer, Paint } from '../../results/layer'
import type { Figures } from '../../results/result'
import { outageOfAssets } from '../shared/attack/supply-loss'
import { nodesOfSite, siteName } from '../shared/sites'
import { shareAdded } from '../shared/supply/by-region'
import { amountPaint, darkLinePaint } from '../shared/supply/figures'
import type { SingleLoss } from '../shared/supply/single-loss'
import { lossTitle } from '../shared/supply/units'
import type { SinglePoints } from './analysis'
import { singleLossFigures } from './worst-sites'

const MOST_NAMED = 3

function rankSeries(name: string, nodes: Int32Array, cutOff: Int32Array): Series {
  const ranks = drawnSteps(nodes.length - 1)
  const drawn = gather(nodes, ranks)
  return { name, mark: 'dots', x: ranks.map((rank) => rank + 1), y: gather(cutOff, drawn), nodes: drawn }
}

const rankingChart = ({ byNode, byBridge, bridgeEnds, cutVertices }: SinglePoints): Chart => ({
  id: 'ranking',
  title: 'What each would cut off',
  x: { label: 'Rank', log: true },
  y: { label: 'Nodes cut off', log: true },
  series: [rankSeries('Cut vertices', cutVertices, byNode), rankSeries('Bridges', bridgeEnds, byBridge)],
})

function cutOffLayer({ byNode, byBridge, byLine, bridgeEnds, cutVertices }: SinglePoints): Layer {
  const worst = Math.max(2, byNode[cutVertices[0]] ?? 0, byBridge[bridgeEnds[0]] ?? 0)
  const paint = (values: ArrayLike<number>): Paint => ({
    title: 'Nodes cut off',
    values,
    scale: { kind: 'sequential', min: 1, max: worst, log: true, grow: true },
  })
  return {
    id: 'cut-off',
    title: 'Single points of failure',
    lines: paint(byLine),
    nodes: paint(Float64Array.from(byNode, (nodes) => nodes || NaN)),
  }
}

function lossLayer({ lines: { count } }: Grid, { units, nodes, lines }: SingleLoss): Layer {
  const byNode = amountPaint(lossTitle(units), nodes.unserved)
  const byLine = lines.unserved.subarray(0, count).map((lost) => lost || NaN)
  return {
    id: 'unserved',
    title: 'Supply that each would cut',
    nodes: byNode,
    lines: { ...byNode, values: byLine },
  }
}

/** The lines that go dark with this site. */
function darkWith(grid: Grid, { units: { network } }: SingleLoss, site: number): Paint | undefined {
  const islands = new Islands(network)
  const before = islands.apply().shares()
  const lost = outageOfAssets(network, 'node', Int32Array.from(nodesOfSite(grid, site)))
  const paint = darkLinePaint(grid, shareAdded(islands.apply(lost).shares(), before))
  return paint && { ...paint, title: 'After the worst loss' }
}

function siteLayer(grid: Grid, { worstSites, loss }: SinglePoints): Layer {
  const lost = new Float64Array(grid.nodes.count)
  for (const site of worstSites) lost[site.site] = singleLossFigures(loss, site)[0].value
  const [{ label }] = singleLossFigures(loss, worstSites[0])
  return {
    id: 'sites',
    title: 'Substations whose loss cuts off most',
    nodes: amountPaint(label, lost),
    lines: loss && darkWith(grid, loss, worstSites[0].site),
    callouts: worstSites.slice(0, MOST_NAMED).map(({ site }) => ({ node: site, text: siteName(grid, site) })),
  }
}

export function bridgesFigures(grid: Grid, points: SinglePoints): Figures {
  const { bridgeEnds, cutVertices, loss } = points
  return {
    layers: [
      ...(points.worstSites.length > 0 ? [siteLayer(grid, points)] : []),
      cutOffLayer(points),
      ...(loss ? [lossLayer(grid, loss)] : []),
    ],
    charts: bridgeEnds.length + cutVertices.length > 0 ? [rankingChart(points)] : [],
  }
}
