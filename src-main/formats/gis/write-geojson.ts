import type { Grid } from '../../grid/grid'
import { cellAt, rowCount, type Table } from '../../results/tables/table'
import { rowChunks, SYNTHETIC_MARK } from '../export/markup'

type Position = [lon: number, lat: number]

/** A table, and each row's positions: one for a point, more for a line. */
export interface Features {
  table: Table
  positionsOf(row: number): Position[]
}

export const placeOf = ({ nodes }: Grid, node: number): Position => [nodes.lon[node], nodes.lat[node]]

/** The line's drawn route, else its two ends. */
export function routeOf(grid: Grid, line: number): Position[] {
  const { routes, from, to } = grid.lines
  const length = routes ? routes.offsets[line + 1] - routes.offsets[line] : 0
  if (!routes || length < 2) return [placeOf(grid, from[line]), placeOf(grid, to[line])]
  return Array.from({ length }, (_, step) => [
    routes.lon[routes.offsets[line] + step],
    routes.lat[routes.offsets[line] + step],
  ])
}

/** Where the rows of a result's table lie: by its place columns, its line, its two nodes or its one node. */
export function featuresOf(table: Table, grid: Grid | undefined): Features | undefined {
  const [lon, lat] = [table.place?.lon, table.place?.lat].map((name) =>
    table.columns.find(({ key }) => key === name),
  )
  if (lon?.kind === 'number' && lat?.kind === 'number')
    return { table, positionsOf: (row) => [[lon.values[row], lat.values[row]]] }
  const [lines, nodes] = (['line', 'node'] as const).map((kind) =>
    table.columns.flatMap((column) => (column.kind === kind ? [column.values] : [])),
  )
  if (!grid || grid.nodes.lon.every(Number.isNaN) || lines.length + nodes.length === 0) return undefined
  if (lines.length)
    return { table, positionsOf: (row) => (lines[0][row] < 0 ? [] : routeOf(grid, lines[0][row])) }
  return { table, positionsOf: (row) => nodes.slice(0, 2).map((values) => placeOf(grid, values[row])) }
}

/** The route in parts that each stay on one side of the 180th meridian, or a GIS would draw it round the world. */
export function cutAtMeridian(route: Position[]): Position[][] {
  const parts = [[route[0]]]
  for (const [at, [lon, lat]] of route.slice(1).entries()) {
    const [lastLon, lastLat] = route[at]
    if (Math.abs(lon - lastLon) > 180) {
      const edge = 180 * Math.sign(lastLon)
      const crossing = lastLat + (lat - lastLat) * ((edge - lastLon) / (lon + 2 * edge - lastLon) || 0)
      if (lastLon !== edge) parts[parts.length - 1].push([edge, crossing])
      parts.push(lon === -edge ? [] : [[-edge, crossing]])
    }
    parts[parts.length - 1].push([lon, lat])
  }
  return parts.filter((part) => part.length > 1)
}

export const arePlaced = (positions: Position[]): boolean =>
  positions.length > 0 && positions.every(([lon]) => Number.isFinite(lon))

function geometryOf(positions: Position[]): object | null {
  if (!arePlaced(positions)) return null
  if (positions.length === 1) return { type: 'Point', coordinates: positions[0] }
  const parts = cutAtMeridian(positions)
  return parts.length > 1
    ? { type: 'MultiLineString', coordinates: parts }
    : { type: 'LineString', coordinates: parts[0] ?? [positions[0], positions[0]] }
}

export function* geoJsonChunks(layers: Features[], grid: Grid | undefined): Iterable<string> {
  const marks = {
    synthetic: grid?.synthetic ? SYNTHETIC_MARK : undefined,
    credit: grid?.credit,
    estimated: grid?.estimated,
  }
  const unclosedCollection = JSON.stringify({ type: 'FeatureCollection', ...marks }).slice(0, -1)
  yield `${unclosedCollection},"features":[`
  let isFirst = true
  for (const { table, positionsOf } of layers)
    yield* rowChunks(0, rowCount(table), (row) => {
      const properties = Object.fromEntries(
        table.columns.map((column) => [column.key, cellAt(column, row, grid)]),
      )
      const feature = { type: 'Feature', geometry: geometryOf(positionsOf(row)), properties }
      const separator = isFirst ? '\n' : ',\n'
      isFirst = false
      return separator + JSON.stringify(feature)
    })
  yield '\n]}\n'
}
