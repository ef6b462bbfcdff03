// Hospitals and the like: which nodes they are, and how they fare.
import { gather } from '../../../engine/arrays'
import { sortedOrder } from '../../../engine/sort'
import { plainName } from '../../../formats/table/column-names'
import { textAt } from '../../../grid/columns/text-column'
import type { Grid } from '../../../grid/grid'
import { nodeId, nodesById } from '../../../grid/lookup'
import type { Json } from '../../../results/json'
import type { Table } from '../../../results/tables/table'
import { priorityNote } from './sentences'
import { priorityTable } from './tables'

const PRIORITY_COLUMN = /^(is)?priority(site)?$/
const UNMARKED = /^(|0|no?|false|none)$/i

/** The nodes with these ids, and those that a column “priority” marks. */
export function prioritySites(grid: Grid, ids: string[] = []): Int32Array {
  const sites = new Set(nodesById(grid, ids, 'priority'))
  const marks = grid.nodes.attributes.find(({ name }) => PRIORITY_COLUMN.test(plainName(name)))?.values
  if (!marks) return Int32Array.from(sites)
  for (let node = 0; node < grid.nodes.count; node++) {
    const isMarked = 'offsets' in marks ? !UNMARKED.test(textAt(marks, node).trim()) : marks[node] > 0
    if (isMarked) sites.add(node)
  }
  return Int32Array.from(sites)
}

/** `share` is each node's share that is not served, and `lossAtSite` words what one site loses. */
export function priorityReport(
  { grid, priority }: { grid: Grid; priority: Int32Array },
  share: Float64Array,
  lossAtSite: (node: number) => string,
  hoursOut?: Float64Array,
): { notes: string[]; tables: Table[]; summary?: Json } {
  if (priority.length === 0) return { notes: [], tables: [] }
  const harm = gather(hoursOut ?? share, priority)
  const sites = gather(priority, sortedOrder(harm, true))
  return {
    notes: [priorityNote(grid, sites, share, lossAtSite)],
    tables: [priorityTable(sites, share, hoursOut)],
    summary: Array.from(sites, (node) => ({
      node: nodeId(grid, node),
      share: share[node],
      hoursOut: hoursOut?.[node] ?? null,
    })),
  }
}
