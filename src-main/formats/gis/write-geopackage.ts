import { createReadStream, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Database } from 'node-sqlite3-wasm'
import type { Grid } from '../../grid/grid'
import { cellAt, rowCount, type Column, type Table } from '../../results/tables/table'
import { quotedName } from '../bytes/sqlite'
import { marksOf } from '../export/markup'
import { lineBlob, pointBlob } from './wkb'
import { arePlaced, cutAtMeridian, type Features } from './write-geojson'

const WGS84 = 4326
const WGS84_TEXT =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]'

/** The tables that version 1.2 of the standard requires. The application id spells GPKG. */
const SCHEMA = `
PRAGMA application_id = 1196444487;
PRAGMA user_version = 10200;
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
BEGIN;
CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
  organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
INSERT INTO gpkg_spatial_ref_sys VALUES ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
  ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL), ('WGS 84', ${WGS84}, 'EPSG', ${WGS84}, '${WGS84_TEXT}', NULL);
CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
  description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
  min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name),
  column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
  z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));`

/** A layer without positions is a table of attributes. */
export type GeoPackageLayer = Pick<Features, 'table'> & Partial<Features>

const SQL_TYPES: Partial<Record<Column['kind'], string>> = { number: 'REAL', boolean: 'BOOLEAN' }

/** This name, made longer until no column of the table has it. */
function freeName({ columns }: Table, name: string): string {
  while (columns.some(({ key }) => key.toLowerCase() === name)) name += '_'
  return name
}

function hasLines({ table, positionsOf }: GeoPackageLayer): boolean {
  if (!positionsOf) return false
  const count = rowCount(table)
  for (let row = 0; row < count; row++) if (positionsOf(row).length > 1) return true
  return false
}

function addLayer(database: Database, layer: GeoPackageLayer, grid: Grid | undefined): void {
  const { table, positionsOf } = layer
  const count = rowCount(table)
  const isLines = hasLines(layer)
  // A column is declared as its name and its type.
  const geometry = positionsOf ? [freeName(table, 'geom'), isLines ? 'MULTILINESTRING' : 'POINT'] : undefined
  const columns = [
    ...(geometry ? [geometry] : []),
    ...table.columns.map((column) => [column.key, SQL_TYPES[column.kind] ?? 'TEXT']),
  ]
  const declared = columns.map(([name, type]) => `${quotedName(name)} ${type}`)
  database.exec(
    `CREATE TABLE ${quotedName(table.id)} (${freeName(table, 'fid')} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, ${declared.join()})`,
  )
  const blobAt = (row: number): Buffer | null => {
    const positions = positionsOf?.(row) ?? []
    if (!arePlaced(positions)) return null
    return isLines ? lineBlob(cutAtMeridian(positions), WGS84) : pointBlob(positions[0], WGS84)
  }
  const insert = database.prepare(
    `INSERT INTO ${quotedName(table.id)} VALUES (NULL${',?'.repeat(columns.length)})`,
  )
  try {
    for (let row = 0; row < count; row++)
      insert.run([
        ...(geometry ? [blobAt(row)] : []),
        ...table.columns.map((column) => cellAt(column, row, grid)),
      ])
  } finally {
    insert.finalize()
  }
  const contents = [
    table.id,
    geometry ? 'features' : 'attributes',
    table.id,
    marksOf(grid).join('\n'),
    geometry ? WGS84 : null,
  ]
  database.run(
    'INSERT INTO gpkg_contents (table_name, data_type, identifier, description, srs_id) VALUES (?,?,?,?,?)',
    contents,
  )
  if (geometry)
    database.run(`INSERT INTO gpkg_geometry_columns VALUES (?,?,?,${WGS84},0,0)`, [table.id, ...geometry])
}

/** The bytes of a GeoPackage. It is built in a temporary file, since SQLite needs one. */
export async function* geoPackageChunks(
  layers: GeoPackageLayer[],
  grid: Grid | undefined,
): AsyncIterable<Uint8Array> {
  const { Database } = (await import('node-sqlite3-wasm')).default
  const folder = mkdtempSync(join(tmpdir(), 'gridscope-sqlite-'))
  try {
    const database = new Database(join(folder, 'database'))
    try {
      database.exec(SCHEMA)
      for (const layer of layers) addLayer(database, layer, grid)
      database.exec('COMMIT')
    } finally {
      database.close()
    }
    yield* createReadStream(join(folder, 'database'), { highWaterMark: 2 ** 20 })
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
