// New lines that might help, and a risk model with some of them built.
import { indices } from '../../../engine/arrays'
import { radialGrid } from '../../../engine/hazard/risk/radial'
import { sortedOrder } from '../../../engine/sort'
import { distanceKm } from '../../../engine/spatial/sphere'
import { changedGrid } from '../../../grid/changes/changed-grid'
import type { Change } from '../../../grid/changes/changes'
import { unusedLineId } from '../../../grid/changes/new-lines'
import type { Grid } from '../../../grid/grid'
import { nodeId } from '../../../grid/lookup'
import type { Risk } from '../../shared/risk/risk'
import type { RiskModel } from '../../shared/risk/risk-model'

const NODES_AT_RISK = 30
const OPTIONS_A_NODE = 4

export interface LineOption {
  from: number
  to: number
  km: number
}

/** From each of the nodes that lose most to the nearest sites of its voltage that lose less, and that it has no line to. */
export function lineOptions(
  { assets, sampling: { network, draws } }: RiskModel,
  { share }: Risk,
  maxKm: number,
): LineOption[] {
  const { nodes, from, to, nodeKv } = assets
  const pairKey = (a: number, b: number): string => [draws.ofNode[a], draws.ofNode[b]].sort().join()
  const atRisk = sortedOrder(
    share.map((lost, node) => lost * network.load[node]),
    true,
  ).subarray(0, NODES_AT_RISK)
  const sites = new Set(atRisk.map((node) => draws.ofNode[node]))
  const taken = new Set<string>()
  from.forEach(
    (end, line) =>
      (sites.has(draws.ofNode[end]) || sites.has(draws.ofNode[to[line]])) &&
      taken.add(pairKey(end, to[line])),
  )
  return Array.from(atRisk).flatMap((node) => {
    const safer = indices(share.length).filter(
      (other) => share[other] < share[node] && !(Math.abs(nodeKv[other] - nodeKv[node]) > 0),
    )
    const km = Float64Array.from(safer, (other) => distanceKm(nodes, node, other))
    const options: LineOption[] = []
    for (const at of sortedOrder(km)) {
      if (options.length === OPTIONS_A_NODE || !(km[at] <= maxKm)) break
      if (km[at] === 0 || taken.has(pairKey(node, safer[at]))) continue
      taken.add(pairKey(node, safer[at]))
      options.push({ from: Math.min(node, safer[at]), to: Math.max(node, safer[at]), km: km[at] })
    }
    return options
  })
}

/** Each is built not to fail. */
export function newLineChanges(grid: Grid, options: LineOption[]): Change[] {
  const ids: string[] = []
  return options.flatMap(({ from, to }): Change[] => {
    const id = unusedLineId(grid, ids)
    ids.push(id)
    return [
      { type: 'add-line', id, from: nodeId(grid, from), to: nodeId(grid, to) },
      { type: 'harden', asset: { kind: 'line', id } },
    ]
  })
}

/**
 * The model with these lines after the grid's own, each with a draw of its own. If they are only `offered`, each is sure
 * to be out until it is spared, so that building it is one more way of sparing an asset.
 */
export function withLines(model: RiskModel, options: LineOption[], offered: boolean): RiskModel {
  if (options.length === 0) return model
  const { setting, sampling } = model
  const { grid } = setting
  const built = setting.networkOf(changedGrid(grid, newLineChanges(grid, options)))
  const output = sampling.network.flows?.output
  const network = built.flows && output ? { ...built, flows: { ...built.flows, output } } : built
  const lines = options.map((_, at) => grid.lines.count + at)
  const ofLine = Int32Array.from([...sampling.draws.ofLine, ...lines.map((line) => grid.nodes.count + line)])
  const exposures = model.exposures.map(([exposure]) => {
    const { items, chance } = exposure.lines
    const all = {
      items: Int32Array.from([...items, ...lines]),
      chance: Float64Array.from([...chance, ...lines.map(() => 1)]),
    }
    return [offered ? { ...exposure, lines: all } : exposure]
  })
  return {
    ...model,
    exposures,
    radial: radialGrid(network),
    sampling: { ...sampling, network, draws: { ...sampling.draws, ofLine } },
  }
}
