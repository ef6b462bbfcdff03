import { extent } from '../../engine/arrays'
import type { Grid } from '../../grid/grid'
import { nodeId } from '../../grid/lookup'
import type { Findings } from '../../results/findings'
import { keyFigure } from '../../results/key-figures'
import type { Answer } from '../../results/result'
import type { SingleLossKind } from '../shared/supply/single-loss'
import { lossJson } from '../shared/supply/summary'
import { lossTitle } from '../shared/supply/units'
import type { SinglePoints } from './analysis'

const TOP_IN_SUMMARY = 10

export function bridgesSummary(grid: Grid, points: SinglePoints): Answer['summary'] {
  const { byNode, byLine, bridgeLines, doubleCircuitEnds, cutVertices, loss } = points
  const { from, to } = grid.lines
  const lossOf = (kind: SingleLossKind, item: number): Record<string, number | null> | undefined =>
    loss && lossJson(loss.units, loss.of(kind, item))
  return {
    bridges: bridgeLines.length,
    cutVertices: cutVertices.length,
    doubleCircuits: doubleCircuitEnds.length,
    topBridges: Array.from(bridgeLines.subarray(0, TOP_IN_SUMMARY), (line) => ({
      from: nodeId(grid, from[line]),
      to: nodeId(grid, to[line]),
      cutOff: byLine[line],
      ...lossOf('lines', line),
    })),
    topCutVertices: Array.from(cutVertices.subarray(0, TOP_IN_SUMMARY), (node) => ({
      node: nodeId(grid, node),
      cutOff: byNode[node],
      ...lossOf('nodes', node),
    })),
  }
}

export function bridgesFindings({ bridgeEnds, cutVertices, loss }: SinglePoints): Findings {
  const figures = [keyFigure('Bridges', bridgeEnds.length), keyFigure('Cut vertices', cutVertices.length)]
  if (loss)
    figures.push(
      keyFigure(
        `Worst single loss: ${lossTitle(loss.units)}`,
        extent(loss.nodes.unserved)[1],
        loss.units.unit,
      ),
    )
  return { figures }
}
