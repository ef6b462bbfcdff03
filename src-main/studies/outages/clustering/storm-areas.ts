// Areas that storms hit harder than their interruptions in calm weather explain, and whether later storms did so too.
import { gather, nonZeroPositions, total } from '../../../engine/arrays'
import { dayOf, type LogColumns } from '../../../engine/record/log'
import { rowsWhere, tallyBy, type Tallies } from '../../../engine/record/tally'
import { findHotspots, tallyCells, testOfDraws, type Hotspot } from '../../../engine/spatial/hotspots'
import type { Places } from '../../../engine/spatial/sphere'
import type { NamedGroups } from '../analysis/groups'

/** The cells in which the log ever had an outage, which stand for the served area. */
export interface ServedCells {
  log: LogColumns
  groups: NamedGroups
  centres: Places
  resolution: number
  isOnMajorDay(row: number): boolean
}

/** The interruptions in each cell. */
export interface WeatherCounts {
  all: Tallies
  storms: Float64Array
  calm: Float64Array
}

/** How many times as many storm interruptions for each calm one some areas had as the rest of the map. */
export interface StormTest {
  /** The areas are those of the days before this one, which parts the major event days in halves. */
  firstDay: number
  before: number
  after: number
}

export function weatherCounts({ log, groups, isOnMajorDay }: ServedCells, rows: Int32Array): WeatherCounts {
  const all = tallyBy(log, rows, groups)
  const storms = tallyBy(log, rowsWhere(rows, isOnMajorDay), groups).interruptions
  return { all, storms, calm: all.interruptions.map((count, cell) => count - storms[cell]) }
}

/** Of all interruptions, those in storms are the marked ones, and an area is a draw of so many. */
export function stormAreas({ centres, resolution }: ServedCells, { all, storms }: WeatherCounts): Hotspot[] {
  const cells = nonZeroPositions(all.interruptions)
  return findHotspots(tallyCells(centres, cells, storms, resolution, all.interruptions), testOfDraws)
}

/** The positions of the served cells that lie in any of these areas. */
export function cellsInside({ groups }: ServedCells, areas: Hotspot[]): Int32Array {
  const ids = new Set(areas.flatMap(({ cells }) => cells))
  return nonZeroPositions(Uint8Array.from(groups.names, (id) => Number(ids.has(id))))
}

function stormFactor({ storms, calm }: WeatherCounts, inside: Int32Array): number {
  const stormsInside = total(gather(storms, inside))
  const calmInside = total(gather(calm, inside))
  return stormsInside / calmInside / ((total(storms) - stormsInside) / (total(calm) - calmInside))
}

/** Undefined if the earlier storms show no area, or the counts are too few to compare. */
export function testOnLaterStorms(
  served: ServedCells,
  rows: Int32Array,
  stormDays: number[],
): StormTest | undefined {
  // Days in a row are one storm, which must not be on both sides.
  const firstDays = stormDays.filter((day, at) => day - 1 !== stormDays[at - 1])
  if (firstDays.length < 2) return undefined
  const firstDay = firstDays[firstDays.length >> 1]
  const isEarlier = (row: number): boolean => dayOf(served.log, row) < firstDay
  const earlier = weatherCounts(served, rowsWhere(rows, isEarlier))
  const later = weatherCounts(
    served,
    rowsWhere(rows, (row) => !isEarlier(row)),
  )
  const inside = cellsInside(served, stormAreas(served, earlier))
  const test = { firstDay, before: stormFactor(earlier, inside), after: stormFactor(later, inside) }
  return Number.isFinite(test.before + test.after) ? test : undefined
}
