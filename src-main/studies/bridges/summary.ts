import { extent, total } from '../../engine/arrays'
import type { Grid } from '../../grid/grid'
import { nodeId } from '../../grid/lookup'
import type { Findings } from '../../results/findings'
import { asShown, keyFigure, type KeyFigure } from '../../results/key-figures'
import type { Answer } from '../../results/result'
import { nodesOfSite } from '../shared/sites'
import type { SingleLossKind } from '../shared/supply/single-loss'
import { lossJson } from '../shared/supply/summary'
import { lossTitle, type Units } from '../shared/supply/units'
import type { SinglePoints } from './analysis'
import { singleLossFigures } from './worst-sites'

const TOP_IN_SUMMARY = 10
/** A loss of supply comes before the attack, and a loss of connections after it. */
const RANK_WITH_SUPPLY = 8

export function bridgesSummary(grid: Grid, points: SinglePoints): Answer['summary'] {
  const { byNode, byLine, bridgeLines, doubleCircuitEnds, cutVertices, loss, worstSites } = points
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
    topSites: worstSites.slice(0, TOP_IN_SUMMARY).map((lost) => ({
      nodes: nodesOfSite(grid, lost.site).map((node) => nodeId(grid, node)),
      ...(loss ? lossJson(loss.units, lost) : { sitesCutOff: lost.unserved }),
    })),
  }
}

const shareFigure = ({ unit, network }: Units, unserved: number): KeyFigure =>
  keyFigure('Worst site: share (%)', (100 * unserved) / total(network.load), '%', {
    caption: unit === 'MW' ? 'Of the load' : 'Of all customers',
  })

export function bridgesFindings({ bridgeEnds, cutVertices, loss, worstSites }: SinglePoints): Findings {
  const [worst = { unserved: 0, customersOut: 0 }] = worstSites
  const ofWorst = singleLossFigures(loss, worst).map((figure) => ({
    ...figure,
    label: `Worst site: ${figure.label}`,
    caption: `${asShown(figure).label}, if one substation is lost`,
  }))
  const counts = [
    keyFigure('Bridges', bridgeEnds.length, '', { tile: false }),
    keyFigure('Cut vertices', cutVertices.length, '', { tile: false }),
  ]
  const ofNodes =
    loss &&
    keyFigure(
      `Worst single loss: ${lossTitle(loss.units)}`,
      extent(loss.nodes.unserved)[1],
      loss.units.unit,
      { tile: false },
    )
  return {
    figures: [
      ...ofWorst,
      ...(loss ? [shareFigure(loss.units, worst.unserved)] : []),
      ...counts,
      ...(ofNodes ? [ofNodes] : []),
    ],
    nothingFound: worstSites.length === 0,
    rank: loss && RANK_WITH_SUPPLY,
    evidence: { layer: 'sites', table: 'sites' },
  }
}
