// A GeoPackage: each layer of features or attributes is a table.
import { basename } from 'node:path'
import { InputError } from '../../errors'
import { listed } from '../../results/sentences/phrases'
import { openDatabase, quotedName, type ReadOnlyDatabase } from '../bytes/sqlite'
import type { Content, InputFile } from '../format'
import { refuseRow } from '../import/bad-rows'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { SheetBuilder } from '../table/memory-sheet'
import type { Sheet } from '../table/sheet'
import { FeatureSheets } from './feature-sheets'
import { drawingOfBlob } from './wkb'

type Row = Record<string, unknown>

interface Layer {
  table: string
  geometry?: string
  crs?: string
  synthetic: boolean
}

const cellOf = (value: unknown): string => (typeof value === 'object' ? '' : `${value as string}`)

/** Its EPSG code if that is known, else its definition. The systems 0 and −1 are undefined. */
async function systemOf({
  organization,
  organization_coordsys_id: code,
  definition,
}: Row): Promise<string | undefined> {
  const named = `EPSG:${cellOf(code)}`
  if (
    /^epsg$/i.test(cellOf(organization)) &&
    (code === 4326 || (await import('./projection')).definitionOf(named))
  )
    return named
  return /^\s*(GEOG|PROJ|GEOD|COMP|BOUND)\w*\[(?!"Undefined)/i.test(cellOf(definition))
    ? cellOf(definition)
    : undefined
}

/** Only stored tables are read: a view is a query, which might never end. */
async function layersOf(database: ReadOnlyDatabase, file: string, { report }: ReadContext): Promise<Layer[]> {
  const stored = database
    .all("SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0")
    .map(({ name }) => cellOf(name).toLowerCase())
  const isStored = (table: unknown): boolean => stored.includes(cellOf(table).toLowerCase())
  const rowsOf = (table: string): Row[] => (isStored(table) ? database.all(`SELECT * FROM ${table}`) : [])
  if (!isStored('gpkg_contents'))
    throw new InputError(
      'This is an SQLite database, but no GeoPackage.',
      'Export its layers as a GeoPackage.',
      { file },
    )
  const [geometries, systems] = ['gpkg_geometry_columns', 'gpkg_spatial_ref_sys'].map(rowsOf)
  const layers: Layer[] = []
  const others: string[] = []
  for (const { table_name: name, data_type: type, description } of rowsOf('gpkg_contents')) {
    const table = cellOf(name)
    if (table === 'layer_styles') continue
    if (!isStored(table) || !/^(features|attributes|aspatial)$/.test(cellOf(type))) {
      others.push(`“${table}”`)
      continue
    }
    const column = geometries.find(
      ({ table_name }) => cellOf(table_name).toLowerCase() === table.toLowerCase(),
    )
    const system = column && systems.find(({ srs_id }) => srs_id === column.srs_id)
    const geometry = column && cellOf(column.column_name).toLowerCase()
    layers.push({
      table,
      geometry,
      crs: system && (await systemOf(system)),
      synthetic: /^synthetic:/m.test(cellOf(description)),
    })
  }
  if (others.length > 0)
    report(
      warning(
        'unused-layers',
        { file },
        `Left out, as rasters or views: ${listed(others, 10)}. Export a view as a layer to use it.`,
      ),
    )
  return layers
}

function sheetsOf(
  database: ReadOnlyDatabase,
  { table, geometry, ...more }: Layer,
  file: string,
  context: ReadContext,
): Sheet[] {
  const name = `${file}[${table.replaceAll('/', ' ')}]`
  const features = new FeatureSheets(name)
  const plain = new SheetBuilder(name)
  const statement = database.prepare(`SELECT * FROM ${quotedName(table)}`)
  try {
    let row = 0
    for (const record of statement.iterate() as Iterable<Row>) {
      const cells = Object.entries(record)
      const shape = cells.find(([column]) => column.toLowerCase() === geometry)
      // The row's number is an id only where nothing else is, as in GeoJSON.
      const properties = cells
        .filter((cell) => cell !== shape)
        .map(([column, value]): [string, string] => [
          /^(ogc_)?fid$/i.test(column) ? 'feature_id' : column,
          cellOf(value),
        ])
      if (properties[0]?.[0] === 'feature_id') properties.push(...properties.splice(0, 1))
      const drawing = shape && drawingOfBlob(shape[1])
      row++
      if (drawing === 'unreadable')
        refuseRow(context, {
          file: name,
          row,
          isFeature: true,
          cause: 'The geometry is damaged, or of no known kind.',
          remedy: 'Export the layer again.',
        })
      else if (shape) features.add(properties, drawing, row)
      else {
        plain.addRow(row)
        for (const [column, value] of properties) plain.set(column, value)
      }
    }
  } finally {
    statement.finalize()
  }
  const facts = { ...more, countsFeatures: true }
  return plain.count > 0 ? [plain.finish(facts)] : features.finish(facts).sheets
}

export default async function readGeoPackage(
  { source, sibling }: InputFile,
  context: ReadContext,
): Promise<Content> {
  const file = source.name
  const log = sibling(`${basename(file).split('.').pop()?.toLowerCase()}-wal`)
  if (log?.size)
    context.report(
      warning(
        'unsaved-edits',
        { file },
        `Its latest edits are still in ${basename(log.name)}, and were not read. Close it in the GIS, and open it again.`,
      ),
    )
  let database: ReadOnlyDatabase | undefined
  try {
    database = await openDatabase(source)
    const sheets: Sheet[] = []
    for (const layer of await layersOf(database, file, context))
      sheets.push(...sheetsOf(database, layer, file, context))
    return { sheets }
  } catch (error) {
    if ((error as Error).name !== 'SQLite3Error') throw error
    throw new InputError('The GeoPackage is damaged or cut short.', 'Copy or export it again.', { file })
  } finally {
    database?.close()
  }
}
