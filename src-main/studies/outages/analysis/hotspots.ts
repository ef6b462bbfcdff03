// The cells of the map, and the names of the worst.
import { cellToLatLng } from 'h3-js'
import { onceFor } from '../../../engine/once'
import { rankGroups } from '../../../engine/record/backtest'
import { cellsOfPlaces } from '../../../engine/record/cells'
import type { LogColumns } from '../../../engine/record/log'
import { rowsWhere, tallyBy } from '../../../engine/record/tally'
import { loadTowns } from '../../../formats/gis/atlas'
import { placeByTown } from '../../../grid/atlas'
import { looksUnknown } from '../../shared/record/causes'
import { loggedFeedersOf, namedGroupsOf, lossIn, type Breakdown, type NamedGroups } from './groups'

const MOST_HOTSPOTS = 10

export interface RecordedHotspot {
  /** Its position among the cells. */
  cell: number
  lon: number
  lat: number
  /** Where it lies from the nearest town. */
  place: string
  town: string
  townKm: number
  /** The feeder and the known cause that cost the most minutes there. */
  feeder?: string
  cause?: string
}

const cellsByResolution = onceFor<LogColumns, Map<number, NamedGroups>>(() => new Map())

/** Each row's H3 cell, named by its id. They are kept, since the window filters the same log again and again. */
export function cellsOfLog(log: LogColumns, resolution: number): NamedGroups | undefined {
  const { lon, lat } = log
  if (!lon || !lat) return undefined
  const known = cellsByResolution(log)
  if (!known.has(resolution)) {
    const { ids, ...grouping } = cellsOfPlaces({ lon, lat }, resolution)
    known.clear()
    known.set(resolution, { ...grouping, names: ids })
  }
  return known.get(resolution)
}

/** Cells are ranked by customers interrupted, which one long repair does not sway. */
export const rankedByCustomers = (cells: Breakdown): Breakdown => ({
  ...cells,
  ranking: rankGroups(cells.tallies, cells.tallies.customers, cells.groups.names),
})

function leadingName(
  log: LogColumns,
  rows: Int32Array,
  groups: NamedGroups | undefined,
  counts: (name: string) => boolean = () => true,
): string | undefined {
  if (!groups) return undefined
  const tallies = tallyBy(log, rows, groups)
  const names = Array.from(
    rankGroups(tallies, lossIn(log, tallies), groups.names),
    (group) => groups.names[group],
  )
  return names.find(counts)
}

export const leadingCause = (log: LogColumns, rows: Int32Array): string | undefined =>
  leadingName(log, rows, log.cause && namedGroupsOf(log.cause), (name) => !looksUnknown(name))

export function describeCell(
  log: LogColumns,
  rows: Int32Array,
  cells: NamedGroups,
  cell: number,
): RecordedHotspot {
  const [lat, lon] = cellToLatLng(cells.names[cell])
  const own = rowsWhere(rows, (row) => cells.codes[row] === cell)
  return {
    cell,
    lon,
    lat,
    ...placeByTown(loadTowns(), lon, lat),
    feeder: leadingName(log, own, loggedFeedersOf(log)),
    cause: leadingCause(log, own),
  }
}

export function hotspotsAmong(
  log: LogColumns,
  rows: Int32Array,
  { groups, ranking }: Breakdown,
): RecordedHotspot[] {
  const worst = ranking.subarray(0, MOST_HOTSPOTS)
  const isWorst = new Uint8Array(groups.count)
  for (const cell of worst) isWorst[cell] = 1
  const theirRows = rowsWhere(rows, (row) => groups.codes[row] >= 0 && isWorst[groups.codes[row]] === 1)
  return Array.from(worst, (cell) => describeCell(log, theirRows, groups, cell))
}
