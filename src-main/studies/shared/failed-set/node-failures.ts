// An outage log as a number of failures at each node, with what is exposed to failure there.
import { gather, total } from '../../../engine/arrays'
import { rowsWhere, tallyBy } from '../../../engine/record/tally'
import { percentile } from '../../../engine/statistics'
import { exposedLengths } from '../../../formats/electrical/line-lengths'
import type { Grid, OutageLog } from '../../../grid/grid'
import { nodeSupply } from '../../../grid/supply/supply-network'
import { formatNumber } from '../../../results/sentences/phrases'
import type { StudyContext } from '../../study'
import { selectInterruptions } from '../record/selection'
import { nodesOfRows } from '../record/matching/counts'
import { matchRows } from '../record/matching/matches'
import type { RecordChoices } from '../record/matching/parameters'
import { nothingMatched, recordInWords, warnOfMatches } from '../record/matching/sentences'
import { unusualAmong, type UnusualRows } from '../record/matching/unusual-rows'

export interface NodeExposure {
  unit: 'km of line' | 'customers' | 'nodes'
  /** Without it, each node is one. */
  byNode?: Float64Array
  /** Half the median length of a line. A failure is moved to a line's end, so its place is no finer than this. */
  grainKm?: number
}

export interface NodeFailures {
  byNode: Float64Array
  exposure: NodeExposure
  unusual: UnusualRows
  note: string
}

/** Half of each line's length lies at each of its ends, as do half of its failures. */
function exposureOf(grid: Grid, located: Int32Array): NodeExposure {
  const { from, to } = grid.lines
  const lengths = exposedLengths(grid)
  const km = new Float64Array(grid.nodes.count)
  lengths.forEach((length, line) => {
    km[from[line]] += length / 2 || 0
    km[to[line]] += length / 2 || 0
  })
  if (total(gather(km, located)) > 0)
    return {
      unit: 'km of line',
      byNode: km,
      grainKm:
        0.5 *
        percentile(
          lengths.filter((length) => length > 0),
          0.5,
        ),
    }
  const { customers } = nodeSupply(grid)
  return customers && total(gather(customers, located)) > 0
    ? { unit: 'customers', byNode: customers }
    : { unit: 'nodes' }
}

export function nodeFailuresIn(
  context: StudyContext,
  grid: Grid,
  log: OutageLog,
  located: Int32Array,
  choices: RecordChoices,
): NodeFailures {
  const selection = selectInterruptions(log, choices)
  const matches = matchRows(grid, log, selection.rows, choices.matchMetres)
  const nodeOf = nodesOfRows(grid, log, matches)
  const matched = rowsWhere(selection.rows, (row) => nodeOf[row] >= 0)
  if (matched.length === 0) throw nothingMatched(choices)
  const unmatched = rowsWhere(selection.rows, (row) => nodeOf[row] < 0)
  warnOfMatches(context, selection, matches, unmatched, 'the nodes’ counts', choices)
  const byNode = tallyBy(log, matched, { codes: nodeOf, count: grid.nodes.count }).interruptions
  const failedNodes = byNode.filter((count) => count > 0).length
  return {
    byNode,
    exposure: exposureOf(grid, located),
    unusual: unusualAmong(selection, matched),
    note: `The record has ${recordInWords(matched.length, selection, choices)}, at ${formatNumber(failedNodes)} of the nodes. One on a line counts at one of its ends.`,
  }
}
