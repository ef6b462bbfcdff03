// Conversions between a scenario's outages, repair jobs and changes.
import type { Jobs } from '../../../engine/repair/jobs'
import { assetAt } from '../../../grid/changes/assets'
import { outagesOf } from '../../../grid/changes/changed-grid'
import { switchOff, type Change } from '../../../grid/changes/changes'
import type { Grid } from '../../../grid/grid'

/** What the scenario has switched off, as jobs of `hours` each. A line that is out only through its node is no job. */
export function outagesAsJobs(grid: Grid, hours: number): Jobs {
  const { node: nodes = [], line: lines = [] } = outagesOf(grid) ?? {}
  return {
    node: Int32Array.from([...nodes, ...Array.from(lines, () => -1)]),
    line: Int32Array.from([...Array.from(nodes, () => -1), ...lines]),
    hours: new Float64Array(nodes.length + lines.length).fill(hours),
  }
}

export const jobsAsChanges = (grid: Grid, jobs: Jobs): Change[] =>
  Array.from(jobs.node, (node, job) =>
    switchOff(node >= 0 ? assetAt(grid, 'node', node) : assetAt(grid, 'line', jobs.line[job])),
  )
