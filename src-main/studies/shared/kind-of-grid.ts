// Which studies suit a grid, for a report that chooses its own.
import { onceFor } from '../../engine/once'
import { exposedLengths } from '../../formats/electrical/line-lengths'
import { givesReliability } from '../../grid/feeders/own-rates'
import type { Grid } from '../../grid/grid'
import { hasSupply } from '../../grid/supply/supply-network'
import { loopCount } from '../../grid/topology'

/** The lines of a distribution grid lie below this voltage. */
const FEEDER_KV = 60
/** Feeders are run radially, so with more closed loops than this for each node a grid is meshed. */
const MOST_LOOPS_A_NODE = 0.02
/** What is left may be a substation's own busbars and supply. */
const LEAST_SHARE_IN_FEEDERS = 0.8

/** Those of the overhead lines in the RBTS test feeders (Allan, Billinton and others, 1991). */
export const TYPICAL_RATES = { failuresPerKm: 0.065, repairHours: 5 }

/** `feeders` are judged by their reliability, a grid with load by its `supply`, and a bare `layout` by its connections. */
export type KindOfGrid = 'feeders' | 'supply' | 'layout'

function isRadialDistribution(grid: Grid): boolean {
  const { count, voltageKv } = grid.nodes
  if (loopCount(grid) > MOST_LOOPS_A_NODE * count) return false
  if (!voltageKv) return grid.devices !== undefined
  return voltageKv.filter((kv) => kv > 0 && kv < FEEDER_KV).length >= LEAST_SHARE_IN_FEEDERS * count
}

export const kindOfGrid = onceFor((grid: Grid): KindOfGrid => {
  if (givesReliability(grid)) return 'feeders'
  if (!hasSupply(grid)) return 'layout'
  const hasLengths = (): boolean => exposedLengths(grid).some((km) => km > 0)
  return isRadialDistribution(grid) && hasLengths() ? 'feeders' : 'supply'
})

/**
 * The rates with which a report studies feeders unasked: their own, or else typical ones. None for any other grid, nor
 * for feeders whose log says more than typical rates would.
 */
export function usualRates(grid: Grid): Partial<typeof TYPICAL_RATES> | undefined {
  if (givesReliability(grid)) return {}
  return kindOfGrid(grid) === 'feeders' && !grid.log ? TYPICAL_RATES : undefined
}
