// A GeoPackage: each layer of features or attributes is a table.
import { basename } from 'node:path'
import { InputError } from '../../errors'
import { listed } from '../../results/sentences/phrases'
import { extensionOf } from '../bytes/source'
import { openDatabase, quotedName, type ReadOnlyDatabase } from '../bytes/sqlite'
import type { Content, InputFile } from '../format'
import { refuseRow } from '../import/bad-rows'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { SheetBuilder } from '../table/memory-sheet'
import type { Sheet } from '../table/sheet'
import { FeatureSheets } from './feature-sheets'
import { geometryOfBlob } from './wkb'

type Row = Record<string, unknown>

interface Layer {
  table: string
  /** The name of the column of geometry, in lower case. */
  geometryColumn?: string
  crs?: string
  synthetic: boolean
}

const cellOf = (value: unknown): string => (typeof value === 'object' ? '' : `${value as string}`)

/** A coordinate system's EPSG code if we know that, else its definition. The systems 0 and −1 have neither. */
async function systemOf({
  organization,
  organization_coordsys_id: code,
  definition,
}: Row): Promise<string | undefined> {
  const named = `EPSG:${cellOf(code)}`
  if (/^epsg$/i.test(cellOf(organization))) {
    // WGS 84 needs no projection, whose code takes a moment to load.
    if (code === 4326) return named
    const { definitionOf } = await import('./projection')
    if (definitionOf(named)) return named
  }
  const text = cellOf(definition)
  return /^\s*(GEOG|PROJ|GEOD|COMP|BOUND)\w*\[(?!"Undefined)/i.test(text) ? text : undefined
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
    layers.push({
      table,
      geometryColumn: column && cellOf(column.column_name).toLowerCase(),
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

/** A record's cells as text. Its `fid` goes last, so that it is the id only if no other column is, as in GeoJSON. */
function propertiesOf(cells: [string, unknown][]): [string, string][] {
  const properties = cells.map(([column, value]): [string, string] => [
    /^(ogc_)?fid$/i.test(column) ? 'feature_id' : column,
    cellOf(value),
  ])
  return properties[0]?.[0] === 'feature_id' ? [...properties.slice(1), properties[0]] : properties
}

function sheetsOf(
  database: ReadOnlyDatabase,
  { table, geometryColumn, ...more }: Layer,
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
      const shape = cells.find(([column]) => column.toLowerCase() === geometryColumn)
      const properties = propertiesOf(cells.filter((cell) => cell !== shape))
      const geometry = shape && geometryOfBlob(shape[1])
      row++
      if (geometry === 'unreadable')
        refuseRow(context, {
          file: name,
          row,
          isFeature: true,
          cause: 'The geometry is damaged, or of no known kind.',
          remedy: 'Export the layer again.',
        })
      else if (shape) features.add(properties, geometry, row)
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

/** While a GIS has the file open, SQLite keeps the edits in a write-ahead log beside it, which we do not read. */
function warnOfUnsavedEdits({ source, sibling }: InputFile, context: ReadContext): void {
  const log = sibling(`${extensionOf(source.name)}-wal`)
  if (!log?.size) return
  const text = `Its latest edits are still in ${basename(log.name)}, and were not read. Close it in the GIS, and open it again.`
  context.report(warning('unsaved-edits', { file: source.name }, text))
}

export default async function readGeoPackage(input: InputFile, context: ReadContext): Promise<Content> {
  const { source } = input
  const file = source.name
  warnOfUnsavedEdits(input, context)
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
