// The plan that a report makes unasked. A grid with load gets none but against an event: its single losses say what to do.
import type { Grid } from '../../grid/grid'
import { locatedNodes, loopCount } from '../../grid/topology'
import type { Values } from '../parameters'
import { hazardParameters } from '../shared/events/parameters'
import { kindOfGrid, usualRates } from '../shared/kind-of-grid'
import { lacksLines } from '../shared/needs'
import type { SectionRequest } from '../study'

/** With more independent loops than this, even a short search takes a minute. */
const MOST_LOOPS_UNASKED = 6000
/** On a larger grid an attack needs thousands of nodes, and a handful of measures changes nothing. */
const MOST_NODES_UNASKED = 200_000
const MEASURES_OF_A_KIND = 3

/** Against the event of a hazard study, with its settings. */
function planAgainst(grid: Grid, { values }: SectionRequest): Values {
  const settings = Object.entries(values).filter(([key]) => key in hazardParameters)
  const sites = grid.lines.count > 0 ? { nodes: MEASURES_OF_A_KIND } : {}
  return { ...Object.fromEntries(settings), ...sites, feeders: MEASURES_OF_A_KIND }
}

function planForLayout(grid: Grid): Values | undefined {
  const loops = loopCount(grid)
  const hasPlaces = locatedNodes(grid).length === grid.nodes.count
  return hasPlaces && loops > 0 && loops <= MOST_LOOPS_UNASKED ? { lines: 4, time: 6 } : undefined
}

export function usualPlan(grid: Grid, asked: SectionRequest[]): Values | undefined {
  const rates = lacksLines(grid) ? undefined : usualRates(grid)
  const hazard = asked.find(({ study }) => study === 'hazard')
  if (!hazard && rates) return { ...rates, reclosers: MEASURES_OF_A_KIND }
  if (grid.nodes.count > MOST_NODES_UNASKED) return undefined
  if (hazard) return planAgainst(grid, hazard)
  return kindOfGrid(grid) === 'layout' ? planForLayout(grid) : undefined
}
