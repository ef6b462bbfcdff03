// What a grid lacks for a study, as the sentence that the user is given.
import { edgeCount } from '../../engine/graph/graph'
import type { Grid } from '../../grid/grid'
import { graphOf, locatedNodes } from '../../grid/topology'

export const lacksLines = (grid: Grid): string | undefined =>
  edgeCount(graphOf(grid)) === 0
    ? 'This grid has no line in service between two nodes. Add its line table.'
    : undefined

export function lacksPlaces(grid: Grid): string | undefined {
  if (locatedNodes(grid).length >= 2) return undefined
  return 'This grid’s nodes have no places. Add a node table with longitude and latitude.'
}
