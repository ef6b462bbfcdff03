import { siteFinder, type SiteMap } from '../../engine/insulator/site-finder'
import { onceFor } from '../../engine/once'
import { findIds, IdInterner, type IdColumn } from '../../grid/columns/id-index'
import type { TextColumn } from '../../grid/columns/text-column'
import type { Grid } from '../../grid/grid'
import { openTable, type TableSettings } from '../side-tables/read-table'
import { findColumn } from '../table/column-names'
import type { ColumnRequest, NumberColumn } from '../table/columns'
import type { Sheet, Wanted } from '../table/sheet'
import { featureRequests, ID_NAMES, SITE_NAMES } from './training'

/** Rows of a table of readings. The key of a feature's column is its position among the features. */
export type ReadingColumns = Record<number, NumberColumn> &
  Partial<Record<'id' | 'node' | 'line' | 'branch', IdColumn> & Record<'lon' | 'lat', NumberColumn>>

/** What a task needs of the grid to tie readings to it. */
export interface ReadingSites extends SiteMap {
  nodeIds: TextColumn
  lineIds?: TextColumn
  maxKm: number
}

export const sitesOf = (
  { nodes: { id, lon, lat }, lines: { from, to, routes, id: lineIds } }: Grid,
  maxKm: number,
): ReadingSites => ({ nodes: { lon, lat }, from, to, routes, nodeIds: id, lineIds, maxKm })

export async function openReadings(
  path: string,
  features: string[],
  withSites: boolean,
  settings: TableSettings,
): Promise<{ sheet: Sheet; wanted: Wanted; hasSites: boolean }> {
  const sheet = await openTable(
    path,
    [...features, ...ID_NAMES, ...Object.values(SITE_NAMES).flat()],
    settings,
  )
  function request(names: string[], kind: 'id' | 'coordinate'): ColumnRequest | undefined {
    const column = findColumn(sheet.header, names)
    return column < 0 ? undefined : { column, kind }
  }
  const sites = Object.entries(SITE_NAMES).map(([key, names]) => [
    key,
    request(names, key === 'lon' || key === 'lat' ? 'coordinate' : 'id'),
  ])
  const wanted = {
    ...featureRequests(sheet, features),
    id: request(ID_NAMES, 'id'),
    ...(withSites && Object.fromEntries(sites)),
  }
  return { sheet, wanted, hasSites: sites.some(([, found]) => found) }
}

const indexOf = onceFor((ids: TextColumn) => new IdInterner(ids))
const finderOf = onceFor((sites: ReadingSites) => siteFinder(sites, sites.maxKm))

/** The line for each number, which counts the grid's lines from 1. Negative where there is no such line. */
const linesByNumber = (sites: ReadingSites, { keys }: IdColumn): Int32Array =>
  keys.map((number) => (number <= sites.from.length ? number - 1 : -1))

/**
 * Each reading's site, or −1: by its node, else its line, else its place. With none of those, its id may be a node's.
 * The sites are the nodes and then the lines.
 */
export function sitesOfReadings(
  sites: ReadingSites,
  count: number,
  { id, node, line, branch, lon, lat }: ReadingColumns,
): Int32Array {
  const nodeIds = node ?? (line || branch || lon ? undefined : id)
  const found = nodeIds ? findIds(indexOf(sites.nodeIds), nodeIds) : new Int32Array(count).fill(-1)
  const fillWithLines = (lines: Int32Array): void => {
    for (let row = 0; row < count; row++)
      if (found[row] < 0 && lines[row] >= 0) found[row] = sites.nodes.lon.length + lines[row]
  }
  if (line) fillWithLines(sites.lineIds ? findIds(indexOf(sites.lineIds), line) : linesByNumber(sites, line))
  if (branch) fillWithLines(linesByNumber(sites, branch))
  if (!lon || !lat) return found
  for (let row = 0; row < count; row++)
    if (found[row] < 0 && Number.isFinite(lon.values[row] + lat.values[row]))
      found[row] = finderOf(sites)(lon.values[row], lat.values[row])
  return found
}
