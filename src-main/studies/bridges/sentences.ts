import { indices } from '../../engine/arrays'
import type { Grid } from '../../grid/grid'
import { lineLabel } from '../../grid/lookup'
import type { Answer } from '../../results/result'
import { counted } from '../../results/sentences/phrases'
import { nodeInWords } from '../shared/node-names'
import { nodesOfSite, siteInWords } from '../shared/sites'
import { followerNotes } from '../shared/supply/followers'
import { lossInWords, shareInWords } from '../shared/supply/sentences'
import type { SingleLossKind } from '../shared/supply/single-loss'
import { costliest, type SinglePoints } from './analysis'

/** The supply that a node's or line's loss cuts off; undefined if that is none, or unknown. */
function supplyCutOff({ loss }: SinglePoints, kind: SingleLossKind, item: number): string | undefined {
  return loss && loss[kind].unserved[item] > 0 ? lossInWords(loss.units, loss.of(kind, item)) : undefined
}

function worstBridgeNotes(grid: Grid, points: SinglePoints): string[] {
  const { bridgeLines, byLine, loss } = points
  if (bridgeLines.length === 0) return []
  const line = loss ? costliest(bridgeLines, loss.lines.unserved) : bridgeLines[0]
  const cutOff = supplyCutOff(points, 'lines', line) ?? counted(byLine[line], 'node')
  return [`The worst bridge, ${lineLabel(grid, line)}, would cut off ${cutOff}.`]
}

/** Names the node whose loss costs more than that of any cut vertex, if there is one. */
function costlierNodeNotes(grid: Grid, { loss }: SinglePoints, worstVertex: number): string[] {
  if (!loss) return []
  const { unserved } = loss.nodes
  const node = costliest(indices(grid.nodes.count), unserved)
  if (!(unserved[node] > (unserved[worstVertex] ?? 0))) return []
  return [
    `As a single node, ${nodeInWords(grid, node)} splits nothing, but its loss would cut off ${lossInWords(loss.units, loss.of('nodes', node))}.`,
  ]
}

export function bridgesSentences(grid: Grid, points: SinglePoints): Omit<Answer, 'summary'> {
  const { byNode, bridgeEnds, doubleCircuitEnds, cutVertices, loss } = points
  const worstVertex = loss ? costliest(cutVertices, loss.nodes.unserved) : cutVertices[0]
  const notes = [...worstBridgeNotes(grid, points), ...costlierNodeNotes(grid, points, worstVertex)]
  if (doubleCircuitEnds.length > 0)
    notes.push(
      `${counted(doubleCircuitEnds.length, 'more link has', 'more links have')} parallel circuits, and would split the grid only if all failed together, as on shared towers.`,
    )
  if (loss) notes.push(...followerNotes(grid))
  const counts = `The grid has ${counted(bridgeEnds.length, 'bridge')} and ${counted(cutVertices.length, 'cut vertex', 'cut vertices')}`
  const cutOff = (): string =>
    supplyCutOff(points, 'nodes', worstVertex) ?? counted(byNode[worstVertex], 'other node')
  const ofNodes =
    cutVertices.length > 0
      ? `${counts}; the worst of those single nodes, ${nodeInWords(grid, worstVertex)}, would cut off ${cutOff()}.`
      : `${counts}.`
  const [worst] = points.worstSites
  if (!worst)
    return {
      headline: `Losing any one substation would cut off ${loss ? 'no load' : 'no other'}.`,
      notes: [ofNodes, ...notes],
    }
  const size = nodesOfSite(grid, worst.site).length
  const effect = loss
    ? `${lossInWords(loss.units, worst)}, ${shareInWords(loss.units, worst.unserved)}`
    : counted(worst.unserved, 'other site')
  return {
    headline: `Losing ${siteInWords(grid, worst.site)} would cut off ${effect}.`,
    anonymous: `Losing one substation would cut off ${effect}.`,
    notes: [size > 1 ? `That is ${counted(size, 'node')} lost together. ${ofNodes}` : ofNodes, ...notes],
  }
}
