import { numbersNamed } from '../columns/attributes'
import type { Grid } from '../grid'
import { hasSources } from '../supply/supply-network'
import { FEEDER_COLUMNS } from './device-columns'

function hasWholeRates({ nodes, lines }: Grid): boolean {
  const failing = [lines, nodes].flatMap((items) => {
    const perYear = numbersNamed(items, FEEDER_COLUMNS.failuresPerYear)
    return perYear?.some((rate) => rate > 0)
      ? [{ perYear, hours: numbersNamed(items, FEEDER_COLUMNS.repairHours) }]
      : []
  })
  const hasRepairs = ({ perYear, hours }: (typeof failing)[number]): boolean =>
    perYear.every((rate, item) => !(rate > 0) || (hours?.[item] ?? NaN) >= 0)
  return failing.length > 0 && failing.every(hasRepairs)
}

/** Whether the grid has devices, sources, and rates with their repair times, so that a study of it needs no choices. */
export const givesReliability = (grid: Grid): boolean =>
  grid.devices !== undefined && hasSources(grid) && hasWholeRates(grid)
