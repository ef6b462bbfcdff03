// New lines as changes to the grid, and in a risk model.
import { radialGrid } from '../../../engine/hazard/risk/radial'
import type { LineOption } from '../../../engine/planning/hazard/line-options'
import { changedGrid } from '../../../grid/changes/changed-grid'
import type { Change } from '../../../grid/changes/changes'
import { unusedLineId } from '../../../grid/changes/new-lines'
import type { Grid } from '../../../grid/grid'
import { nodeId } from '../../../grid/lookup'
import type { RiskModel } from '../../shared/risk/risk-model'

/** The changes that build these lines, each hardened so that it cannot fail. */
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
 * The model with these lines after the grid's own, each a failure group of its own. A line that is only `offered` is
 * sure to fail unless it is spared, so the search can treat building it like hardening any other asset.
 */
export function withLines(model: RiskModel, options: LineOption[], state: 'offered' | 'built'): RiskModel {
  if (options.length === 0) return model
  const { setting, sampling } = model
  const { grid } = setting
  const built = setting.networkOf(changedGrid(grid, newLineChanges(grid, options)))
  const output = sampling.network.flows?.output
  const network = built.flows && output ? { ...built, flows: { ...built.flows, output } } : built
  const lines = options.map((_, at) => grid.lines.count + at)
  const ofLine = Int32Array.from([...sampling.groups.ofLine, ...lines.map((line) => grid.nodes.count + line)])
  const exposures = model.exposures.map(([exposure]) => {
    const { items, chance } = exposure.lines
    const all = {
      items: Int32Array.from([...items, ...lines]),
      chance: Float64Array.from([...chance, ...lines.map(() => 1)]),
    }
    return [state === 'offered' ? { ...exposure, lines: all } : exposure]
  })
  return {
    ...model,
    exposures,
    radial: radialGrid(network),
    sampling: { ...sampling, network, groups: { ...sampling.groups, ofLine } },
  }
}
