// Between a scenario's outages, a list of jobs, and changes.
import type { Jobs } from '../../../engine/repair/jobs'
import { assetAt } from '../../../grid/changes/assets'
import { outagesOf } from '../../../grid/changes/changed-grid'
import { switchOff, type Change } from '../../../grid/changes/changes'
import type { Grid } from '../../../grid/grid'
import { counted, listed } from '../../../results/sentences/phrases'

/** What the scenario has switched off, as jobs of so many hours. A line that is out with its node is no job. */
export function outagesAsJobs(grid: Grid, hours: number): Jobs {
  const { node: nodes = [], line: lines = [] } = outagesOf(grid) ?? {}
  return {
    node: Int32Array.from([...nodes, ...Array.from(lines, () => -1)]),
    line: Int32Array.from([...Array.from(nodes, () => -1), ...lines]),
    hours: new Float64Array(nodes.length + lines.length).fill(hours),
  }
}

export const jobsAsChanges = (grid: Grid, { node, line }: Jobs): Change[] =>
  Array.from(node, (at, job) =>
    switchOff(at >= 0 ? assetAt(grid, 'node', at) : assetAt(grid, 'line', line[job])),
  )

/** "3 nodes and 12 lines"; empty for none. */
export function assetsInWords(...damage: Jobs[]): string {
  const count = (kind: 'node' | 'line'): number =>
    damage.reduce((sum, jobs) => sum + jobs[kind].filter((item) => item >= 0).length, 0)
  return listed((['node', 'line'] as const).filter(count).map((kind) => counted(count(kind), kind)))
}
