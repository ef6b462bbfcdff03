// A value of each node, painted along the streets that feed it.
import { extent } from '../../../engine/arrays'
import { feedTreesOf } from '../../../engine/feeders/back-feed/limits'
import type { Layer, Scale } from '../../../results/layer'
import type { FeederSetting } from './setting'

/** The nodes with customers, and each line by the node that it feeds. What has no supply is left unpainted. */
export function streetPaints(
  { grid, network, customers }: FeederSetting,
  title: string,
  values: Float64Array,
  sharedScale?: Scale,
): Pick<Layer, 'nodes' | 'lines'> {
  const { order, lineUp } = feedTreesOf(network)
  const ofNodes = new Float64Array(grid.nodes.count).fill(NaN)
  const ofLines = new Float64Array(grid.lines.count).fill(NaN)
  for (const node of order) {
    if (customers[node] > 0) ofNodes[node] = values[node]
    if (lineUp[node] >= 0) ofLines[lineUp[node]] = values[node]
  }
  // The lines that close loops feed no node of their own.
  const { from, to, inService } = grid.lines
  for (let line = 0; line < ofLines.length; line++)
    if (inService[line] && Number.isNaN(ofLines[line]) && lineUp[from[line]] + lineUp[to[line]] > -2)
      ofLines[line] = Math.max(values[from[line]], values[to[line]])
  const [, greatest] = extent(ofNodes)
  const scale: Scale = sharedScale ?? {
    kind: 'sequential',
    min: 0,
    max: greatest > 0 ? Number(greatest.toPrecision(2)) : 1,
  }
  return { nodes: { title, values: ofNodes, scale }, lines: { title, values: ofLines, scale } }
}

export const inMinutes = (hours: Float64Array): Float64Array => hours.map((amount) => 60 * amount)
