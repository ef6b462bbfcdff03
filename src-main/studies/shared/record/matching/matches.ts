// Which line or node of a grid each row of an outage log is about.
import { evenPositions, gather } from '../../../../engine/arrays'
import type { Categories } from '../../../../engine/record/log'
import { rowsWhere } from '../../../../engine/record/tally'
import { findAsset } from '../../../../grid/changes/assets'
import { textAt, textCount, type TextColumn } from '../../../../grid/columns/text-column'
import type { Grid, OutageLog } from '../../../../grid/grid'
import { locatedNodes } from '../../../../grid/topology'
import { nearestAssets } from './by-place'

/** By row of the log. */
export interface Matches {
  /** −1 for none. A row may name both. */
  line: Int32Array
  node: Int32Array
  /** 1 where the row names neither, and its place decided. */
  isByPlace: Uint8Array
}

const SEVERAL = -2

/** The item that alone has each of these names, or a negative number. */
function itemsNamed(names: TextColumn | undefined, labels: string[]): number[] {
  const found = new Map(labels.map((label) => [label.normalize(), -1]))
  for (let item = 0; names && item < textCount(names); item++) {
    const name = textAt(names, item).normalize()
    if (found.has(name)) found.set(name, found.get(name) === -1 ? item : SEVERAL)
  }
  return labels.map((label) => found.get(label.normalize()) ?? -1)
}

/** What each label stands for: an id, else a name, else the row number of a line without an id. */
function assetsOfLabels(grid: Grid, kind: 'line' | 'node', { labels }: Categories): number[] {
  const { id, name, count } = grid[`${kind}s`]
  const byId = labels.map((label) => findAsset(grid, { kind, id: label }))
  if (!byId.includes(-1)) return byId
  const byName = itemsNamed(name, labels)
  return labels.map((label, code) => {
    if (byId[code] >= 0) return byId[code]
    if (byName[code] >= 0) return byName[code]
    const isRowNumber = !id && /^[1-9]\d*$/.test(label) && Number(label) <= count
    return isRowNumber ? Number(label) - 1 : -1
  })
}

function namedAssets(grid: Grid, log: OutageLog, kind: 'line' | 'node'): Int32Array {
  const column = log[kind]
  if (!column) return new Int32Array(log.count).fill(-1)
  const assets = assetsOfLabels(grid, kind, column)
  return column.codes.map((code) => (code < 0 ? -1 : assets[code]))
}

export const isMatched = ({ line, node }: Matches, row: number): boolean => line[row] >= 0 || node[row] >= 0

/** Only the places of `rows` are looked up. */
export function matchRows(grid: Grid, log: OutageLog, rows: Int32Array, reachMetres: number): Matches {
  const matches = {
    line: namedAssets(grid, log, 'line'),
    node: namedAssets(grid, log, 'node'),
    isByPlace: new Uint8Array(log.count),
  }
  const { lon, lat } = log
  if (!lon || !lat) return matches
  const placed = rowsWhere(rows, (row) => !isMatched(matches, row) && !Number.isNaN(lon[row]))
  const nearest = nearestAssets(grid, { lon: gather(lon, placed), lat: gather(lat, placed) }, reachMetres)
  placed.forEach((row, at) => {
    matches.line[row] = nearest.line[at]
    matches.node[row] = nearest.node[at]
    matches.isByPlace[row] = Number(isMatched(matches, row))
  })
  return matches
}

const ROWS_TRIED = 5000
/** Wide, since a log's places may be those of the customers. */
const NEAR_METRES = 2000

/** The share of the log that lies on this grid, from a sample of the rows that say where they are; NaN if none does. */
export function shareOnGrid(grid: Grid, log: OutageLog): number {
  const sample = evenPositions(log.count, ROWS_TRIED)
  const canBePlaced = locatedNodes(grid).length > 0
  const saysWhere = (row: number): boolean =>
    [log.line, log.node].some((column) => column && column.codes[row] >= 0) ||
    (canBePlaced && !Number.isNaN(log.lon?.[row] ?? NaN))
  const rows = sample.filter(saysWhere)
  const matches = matchRows(grid, log, rows, NEAR_METRES)
  return rows.filter((row) => isMatched(matches, row)).length / rows.length
}

/** Whether some of the log's rows lie on this grid, or its feeders or substations have names that the grid has. */
export function isLogOf(grid: Grid, log: OutageLog): boolean {
  if (shareOnGrid(grid, log) > 0) return true
  const labels = [log.feeder, log.substation]
    .flatMap((column) => column?.labels ?? [])
    .filter((label) => /\p{L}/u.test(label))
  const names = [grid.nodes, grid.lines].flatMap(({ id, name, attributes }) => [
    id,
    name,
    ...attributes.flatMap(({ name, values }) =>
      /^(feeder|substation)$/i.test(name) && 'offsets' in values ? values : [],
    ),
  ])
  return labels.length > 0 && names.some((column) => itemsNamed(column, labels).some((item) => item !== -1))
}
