// What a model knows beside its electrical values: places, routes and further columns.
import { concatenate, toShared } from '../../engine/arrays'
import { greatCircleKm } from '../../engine/spatial/sphere'
import { textColumn } from '../../grid/columns/text-builder'
import type { Attribute, Grid, Routes } from '../../grid/grid'
import { option, phrase } from '../../messages'
import { surveyPoints, toPlaces } from '../assemble/nodes/places'
import { ShapeBuilder } from '../gis/shapes'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'

export type Columns = Record<string, string | number | undefined>

export interface NodeDetails {
  /** In the file's own coordinates, as is a route. */
  x?: number
  y?: number
  columns?: Columns
}

export interface LineDetails {
  kv?: number
  km?: number
  /** x, y, x, y… */
  route?: ArrayLike<number>
  columns?: Columns
}

/** The two lists follow the positions of the grid's nodes and lines, and may have gaps. */
export interface Details {
  file: string
  nodes: (NodeDetails | undefined)[]
  lines: (LineDetails | undefined)[]
  /** The coordinate system, where the file or its format names one. */
  crs?: string
}

/** Places that lie this many times farther apart than their lines are long belong to a drawing. */
const DRAWING_STRETCH = 5

const numbersOf = (count: number, valueOf: (item: number) => number | undefined): Float64Array =>
  toShared(new Float64Array(count).map((_, item) => valueOf(item) ?? NaN))

function attributesOf(count: number, columnsOf: (item: number) => Columns | undefined): Attribute[] {
  const isText = new Map<string, boolean>()
  const rows = Array.from({ length: count }, (_, item) => columnsOf(item) ?? {})
  for (const row of rows)
    for (const name in row)
      if (row[name] !== undefined && !isText.get(name)) isText.set(name, typeof row[name] === 'string')
  return Array.from(isText, ([name, text]) => ({
    name,
    values: text
      ? textColumn(rows.map((row) => String(row[name] ?? '')))
      : numbersOf(count, (item) => rows[item][name] as number | undefined),
  }))
}

function isDrawing(
  { lines: { from, to } }: Grid,
  { lines }: Details,
  x: Float64Array,
  y: Float64Array,
): boolean {
  const stretched = Array.from(from, (start, line) => {
    const km = greatCircleKm(x[start], y[start], x[to[line]], y[to[line]])
    return km / (lines[line]?.km || NaN)
  }).filter((stretch) => stretch > 0)
  return 2 * stretched.filter((stretch) => stretch > DRAWING_STRETCH).length > stretched.length
}

/** A clause that says why coordinates of no named system cannot be degrees on a map; undefined if they can. */
function doubtAbout(grid: Grid, details: Details, x: Float64Array, y: Float64Array): string | undefined {
  const { given, off } = surveyPoints(x, y)
  if (off > 0 && off >= given / 5) return 'are not degrees'
  return isDrawing(grid, details, x, y)
    ? 'do not fit the lengths of the lines, and seem to be a drawing'
    : undefined
}

async function routesOf(count: number, details: Details, context: ReadContext): Promise<Routes | undefined> {
  if (!details.lines.some((line) => line?.route?.length)) return undefined
  const shapes = new ShapeBuilder('lines')
  for (let line = 0; line < count; line++) {
    const route = details.lines[line]?.route
    shapes.addRow(route && route.length >= 4 ? [route] : [])
  }
  const { rows, parts, x, y } = shapes.finish()
  const { lon, lat } = await toPlaces([x, y], details.crs, context, () => ({ file: details.file }))
  if (lon.includes(NaN)) return undefined
  return { offsets: concatenate(Int32Array, [rows.map((part) => parts[part])]), lon, lat }
}

/** The grid with these details. Coordinates that are no places on Earth are kept as the columns `drawn_x` and `drawn_y`. */
export async function withDetails(grid: Grid, details: Details, context: ReadContext): Promise<Grid> {
  const { file, crs, nodes, lines } = details
  const { count } = grid.nodes
  const x = numbersOf(count, (node) => nodes[node]?.x)
  const y = numbersOf(count, (node) => nodes[node]?.y)
  const doubt = crs || context.options.crs ? undefined : doubtAbout(grid, details, x, y)
  const advice = phrase`The coordinates ${doubt ?? ''}, so the nodes have no places, and are drawn as a schematic. If they are on a map, name its system with ${option('crs')}.`
  const { lon, lat } = doubt ? grid.nodes : await toPlaces([x, y], crs, context, () => ({ file }))
  const drawnColumns = (node: number): Columns =>
    doubt ? { drawn_x: nodes[node]?.x, drawn_y: nodes[node]?.y } : {}
  return {
    ...grid,
    nodes: {
      ...grid.nodes,
      lon,
      lat,
      attributes: attributesOf(count, (node) => ({ ...nodes[node]?.columns, ...drawnColumns(node) })),
    },
    lines: {
      ...grid.lines,
      voltageKv: lines.some((line) => line?.kv)
        ? numbersOf(grid.lines.count, (line) => lines[line]?.kv)
        : undefined,
      routes: doubt ? undefined : await routesOf(grid.lines.count, details, context),
      attributes: attributesOf(grid.lines.count, (line) => ({
        length_km: lines[line]?.km,
        ...lines[line]?.columns,
      })),
    },
    findings: doubt ? [...grid.findings, warning('no-coordinate-system', { file }, advice)] : grid.findings,
  }
}

/** Drops the electrical case, for a file that says what is joined to what but gives no impedances. */
export const withoutCase = (grid: Grid): Grid => ({
  ...grid,
  electrical: undefined,
  dcLineIds: undefined,
  sources: grid.sources?.count ? grid.sources : undefined,
  demand: grid.demand?.count ? grid.demand : undefined,
})
