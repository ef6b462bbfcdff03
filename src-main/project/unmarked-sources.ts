// Before version 3, a project did not say which of its sources only follow the grid.
import { toShared } from '../engine/arrays'
import { textAt } from '../grid/columns/text-column'
import type { Grid, ImportFinding } from '../grid/grid'
import { counted } from '../results/sentences/phrases'

/** The ids that the readers of pandapower and OpenDSS give to such sources. */
const FOLLOWING_ID = /^((asymmetric_)?sgen|storage)_\d+$|^(pvsystem|storage|generator)\./i

function withWarning(grid: Grid, text: string): Grid {
  const message = `This project was saved before sources that only follow the grid, as rooftop solar does, were told from those that form one. ${text}`
  const finding: ImportFinding = { check: 'unmarked-sources', severity: 'warning', message }
  return { ...grid, findings: [...grid.findings, finding] }
}

/** Marks the sources whose ids tell, and warns where units that hold no voltage may be such sources. */
export function withFollowersInferred(grid: Grid): Grid {
  const { sources, electrical } = grid
  if (!sources || sources.follows) return grid
  const follows = Uint8Array.from(sources.node, (_, source) =>
    Number(FOLLOWING_ID.test(textAt(sources.id, source))),
  )
  const { length } = follows.filter(Boolean)
  if (length > 0)
    return withWarning(
      { ...grid, sources: { ...sources, follows: toShared(follows) } },
      `By its id, each of ${counted(length, 'source')} is taken to follow. The runs that it keeps took all as forming, so run them again.`,
    )
  if (!electrical?.generators.regulatedBus?.includes(-1)) return grid
  return withWarning(grid, 'All are taken as forming. If it has inverters, open its source files again.')
}
