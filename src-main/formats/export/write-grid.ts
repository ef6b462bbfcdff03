import { mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import { InputError } from '../../errors'
import { TextBuilder } from '../../grid/columns/text-builder'
import type { Grid } from '../../grid/grid'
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
import { xlsxChunks } from '../xlsx/write-xlsx'
import { gridTables, type StudyTables } from './grid-tables'
import { marksOf } from './markup'
import { supplyTables, withSupplyTotals } from './supply-tables'

/** The line table with the drawn routes as well-known text, which a GIS reads. Longer ones than `longest` are left out. */
export function withRoutes(lines: Table, grid: Grid, longest = Infinity): Table {
  const { routes, count } = grid.lines
  if (!routes) return lines
  const texts = new TextBuilder()
  for (let line = 0; line < count; line++) {
    const drawn = routes.offsets[line + 1] - routes.offsets[line] > 1
    const text = drawn
      ? `LINESTRING(${routeOf(grid, line)
          .map((position) => position.join(' '))
          .join(',')})`
      : ''
    texts.add(text.length > longest ? '' : text)
  }
  const key = lines.columns.some((column) => /^geometry$/i.test(column.key)) ? 'wkt' : 'geometry'
  return { ...lines, columns: [...lines.columns, { key, title: key, kind: 'text', values: texts.finish() }] }
}

function* markedCsv(table: Table, grid: Grid): Iterable<string | Uint8Array> {
  // Without the byte-order mark, Excel takes accented and Arabic names for a legacy code page.
  yield `\ufeff${marksOf(grid)
    .map((mark) => `# ${mark}\n`)
    .join('')}`
  yield* csvChunks(table, grid)
}

/** Writes the grid with its results as the extension says, and returns the files. No extension means a folder of CSV. */
export async function writeGrid(path: string, grid: Grid, results: StudyTables[] = []): Promise<string[]> {
  const extension = extensionOf(path)
  const hasSideTables = extension !== 'geojson' && extension !== 'graphml'
  const [nodes, lines] = gridTables(hasSideTables ? grid : withSupplyTotals(grid), results)
  const csvFiles = (): [string, Iterable<string | Uint8Array>][] =>
    [nodes, withRoutes(lines, grid), ...supplyTables(grid)].map((table) => [
      `${table.id}.csv`,
      markedCsv(table, grid),
    ])
  if (extension === '' || extension === 'csv') {
    // If the folder cannot be made, writing into it says why.
    if (!extension) await mkdir(path, { recursive: true }).catch(() => {})
    const files = csvFiles().map(([name, content]) => ({
      file: extension ? `${path.slice(0, -4)}-${name}` : join(path, name),
      content,
    }))
    for (const { file, content } of files) await writeAtomically(file, content)
    return files.map(({ file }) => file)
  }
  const layers = [
    { table: nodes, positionsOf: (node: number) => [placeOf(grid, node)] },
    { table: lines, positionsOf: (line: number) => routeOf(grid, line) },
  ]
  if (extension === 'zip') await writeAtomically(path, zipChunks(csvFiles()))
  else if (extension === 'm') await writeAtomically(path, matpowerText(grid, path))
  else if (extension === 'json') await writeAtomically(path, pandapowerText(grid, path))
  else if (extension === 'gpkg')
    await writeAtomically(
      path,
      geoPackageChunks([...layers, ...supplyTables(grid).map((table) => ({ table }))], grid),
    )
  else if (extension === 'geojson') await writeAtomically(path, geoJsonChunks(layers, grid))
  else if (extension === 'graphml')
    await writeAtomically(path, graphMlChunks(nodes, withRoutes(lines, grid), grid))
  else if (extension === 'xlsx')
    await writeAtomically(
      path,
      xlsxChunks(
        [nodes, withRoutes(lines, grid, 32_767), ...supplyTables(grid)],
        grid,
        marksOf(grid).length > 0 ? `# ${marksOf(grid).join('; ')}` : undefined,
      ),
    )
  else
    throw new InputError(
      `A grid is not written as .${extension}.`,
      'End the name with .csv, .zip, .geojson, .gpkg, .graphml, .xlsx, .m, .json or .gridscope, or name a folder.',
      { file: path },
    )
  return [path]
}
