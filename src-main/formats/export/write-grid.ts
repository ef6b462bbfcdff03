import { mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import { InputError } from '../../errors'
import { TextBuilder } from '../../grid/columns/text-builder'
import { isLogAlone, type Grid } from '../../grid/grid'
import type { Table } from '../../results/tables/table'
import { extensionOf } from '../bytes/source'
import { writeAtomically } from '../bytes/write-file'
import { zipChunks } from '../bytes/zip'
import { csvChunks } from '../csv/write-csv'
import { geoJsonChunks, placeOf, routeOf } from '../gis/write-geojson'
import { geoPackageChunks } from '../gis/write-geopackage'
import { graphMlChunks } from '../graph/write-graphml'
import { matpowerText } from '../matpower/write-matpower'
import { pandapowerText } from '../pandapower/write-pandapower'
import { LONGEST_CELL, xlsxChunks } from '../xlsx/write-xlsx'
import { gridTables, type StudyTables } from './grid-tables'
import { marksOf } from './markup'
import { supplyTables, withSupplyTotals } from './supply-tables'

function routeAsWkt(grid: Grid, line: number): string {
  const points = routeOf(grid, line).map((position) => position.join(' '))
  return `LINESTRING(${points.join(',')})`
}

/** The line table with the drawn routes as well-known text, which a GIS reads. A text beyond `longest` is left out. */
export function withRoutes(lines: Table, grid: Grid, longest = Infinity): Table {
  const { routes, count } = grid.lines
  if (!routes) return lines
  const texts = new TextBuilder()
  for (let line = 0; line < count; line++) {
    const isDrawn = routes.offsets[line + 1] - routes.offsets[line] > 1
    const text = isDrawn ? routeAsWkt(grid, line) : ''
    texts.add(text.length > longest ? '' : text)
  }
  const key = lines.columns.some((column) => /^geometry$/i.test(column.key)) ? 'wkt' : 'geometry'
  return { ...lines, columns: [...lines.columns, { key, title: key, kind: 'text', values: texts.finish() }] }
}

function* markedCsv(table: Table, grid: Grid): Iterable<string | Uint8Array> {
  const comments = marksOf(grid).map((mark) => `# ${mark}\n`)
  // Without the byte-order mark, Excel takes accented and Arabic names for a legacy code page.
  yield `\ufeff${comments.join('')}`
  yield* csvChunks(table, grid)
}

type Tables = ReturnType<typeof gridTables>

function csvFiles(grid: Grid, [nodes, lines]: Tables): [name: string, Iterable<string | Uint8Array>][] {
  const tables = [nodes, withRoutes(lines, grid), ...supplyTables(grid)]
  return tables.map((table) => [`${table.id}.csv`, markedCsv(table, grid)])
}

/** The content of an export that is a single file. */
function contentOf(path: string, grid: Grid, tables: Tables): Parameters<typeof writeAtomically>[1] {
  const [nodes, lines] = tables
  const layers = [
    { table: nodes, positionsOf: (node: number) => [placeOf(grid, node)] },
    { table: lines, positionsOf: (line: number) => routeOf(grid, line) },
  ]
  const extension = extensionOf(path)
  switch (extension) {
    case 'zip':
      return zipChunks(csvFiles(grid, tables))
    case 'm':
      return matpowerText(grid, path)
    case 'json':
      return pandapowerText(grid, path)
    case 'gpkg':
      return geoPackageChunks([...layers, ...supplyTables(grid).map((table) => ({ table }))], grid)
    case 'geojson':
      return geoJsonChunks(layers, grid)
    case 'graphml':
      return graphMlChunks(nodes, withRoutes(lines, grid), grid)
    case 'xlsx': {
      const marks = marksOf(grid)
      const title = marks.length > 0 ? `# ${marks.join('; ')}` : undefined
      return xlsxChunks([nodes, withRoutes(lines, grid, LONGEST_CELL), ...supplyTables(grid)], grid, title)
    }
    default:
      throw new InputError(
        `A grid is not written as .${extension}.`,
        'End the name with .csv, .zip, .geojson, .gpkg, .graphml, .xlsx, .m, .json or .gridscope, or name a folder.',
        { file: path },
      )
  }
}

/** Writes the grid with its results as the extension says, and returns the files. No extension means a folder of CSV. */
export async function writeGrid(path: string, grid: Grid, results: StudyTables[] = []): Promise<string[]> {
  if (isLogAlone(grid))
    throw new InputError(
      'This is an outage log, and no grid, so there are no nodes or lines to write.',
      'Write its tables with “outages”, or keep it as a .gridscope project.',
    )
  const extension = extensionOf(path)
  const hasSideTables = extension !== 'geojson' && extension !== 'graphml'
  const tables = gridTables(hasSideTables ? grid : withSupplyTotals(grid), results)
  const isFolder = extension === ''
  if (!isFolder && extension !== 'csv') {
    await writeAtomically(path, contentOf(path, grid, tables))
    return [path]
  }
  // If the folder cannot be made, writing into it says why.
  if (isFolder) await mkdir(path, { recursive: true }).catch(() => {})
  const written: string[] = []
  for (const [name, content] of csvFiles(grid, tables)) {
    const file = isFolder ? join(path, name) : `${path.slice(0, -'.csv'.length)}-${name}`
    await writeAtomically(file, content)
    written.push(file)
  }
  return written
}
