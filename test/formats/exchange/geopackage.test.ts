import { copyFileSync, readFileSync } from 'node:fs'
import { zipSync } from 'fflate'
import sqlite from 'node-sqlite3-wasm'
import { expect, test } from 'vitest'
import { writeGrid } from '../../../src-main/formats/export/write-grid'
import { geometryOfBlob } from '../../../src-main/formats/gis/wkb'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { scratch } from '../../support/cli'
import { finding, plain, read, texts } from '../support'
import { NET, pandapower } from './models'

async function written(sql = '') {
  const [path] = await writeGrid(`${scratch()}/grid.gpkg`, await read({ 'net.json': pandapower(NET) }))
  const database = new sqlite.Database(path)
  database.exec(sql)
  database.close()
  return path
}

const blob = (wkb: string) => Buffer.from(`47500001e6100000${wkb}`, 'hex')
const doubles = (...values: number[]) => Buffer.from(Float64Array.from(values).buffer).toString('hex')

test('a grid comes back with its ids, places and supply', async () => {
  const path = await written()
  const grid = await readGrid([path])
  expect(readFileSync(path).toString('latin1', 68, 72)).toBe('GPKG')
  expect(plain(grid)).toMatchObject({
    ids: ['3', '7'],
    names: ['North', 'South'],
    lat: [34.5, 33.6],
    ends: [['3', '7']],
  })
  expect([texts(grid.sources!.id), [...grid.demand!.loadMw]]).toEqual([['ext_grid_0'], [50]])
})

test('a layer is projected from its own system, and a view is not run', async () => {
  const origin = blob(`0101000000${doubles(500_000, 0)}`).toString('hex')
  const path = await written(`
    INSERT INTO gpkg_spatial_ref_sys VALUES ('UTM', 9, 'EPSG', 32636, 'undefined', NULL);
    UPDATE gpkg_geometry_columns SET srs_id = 9 WHERE table_name = 'nodes';
    UPDATE nodes SET geom = x'${origin}';
    UPDATE lines SET geom = NULL;
    CREATE VIEW endless AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT i FROM n;
    INSERT INTO gpkg_contents (table_name, data_type) VALUES ('endless', 'attributes');`)
  const grid = await readGrid([path])
  expect(grid.nodes.lon[0]).toBeCloseTo(33, 8)
  expect(finding(grid, 'unused-layers')?.message).toContain('“endless”')
})

test('edits that a GIS still holds in its write-ahead log are not read, and the user is told', async () => {
  const path = await written()
  const gis = new sqlite.Database(path)
  gis.exec(`PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; UPDATE nodes SET name = 'Edited'`)
  const folder = scratch()
  for (const extension of ['', '-wal']) copyFileSync(path + extension, `${folder}/Grid.gpkg${extension}`)
  gis.close()

  for (const input of [`${folder}/Grid.gpkg`, folder]) {
    const stale = await readGrid([input])
    expect(plain(stale).names).toEqual(['North', 'South'])
    expect(finding(stale, 'unsaved-edits')?.message).toContain('still in Grid.gpkg-wal')
  }
  const closed = await readGrid([path])
  expect(plain(closed).names).toEqual(['Edited', 'Edited'])
  expect(finding(closed, 'unsaved-edits')).toBeUndefined()
})

test('a zipped layer may define its own system, and a damaged feature can be left out', async () => {
  const utm =
    'PROJCS["Ours",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["central_meridian",33],PARAMETER["false_easting",500000],UNIT["metre",1]]'
  const path = await written(`
    INSERT INTO gpkg_spatial_ref_sys VALUES ('Ours', 9, 'NONE', 9, '${utm}', NULL);
    UPDATE gpkg_geometry_columns SET srs_id = 9 WHERE table_name = 'nodes';
    UPDATE nodes SET geom = x'${blob(`0101000000${doubles(500_000, 0)}`).toString('hex')}';
    UPDATE lines SET geom = x'00';`)
  const files = { 'a.zip': zipSync({ 'grid.gpkg': readFileSync(path) }) }
  await expect(read(files)).rejects.toThrow(/\[lines\], feature 1: The geometry is damaged/)
  expect((await read(files, { skipBadRows: true })).nodes.lon[0]).toBeCloseTo(33, 8)
})

test('an arc is the line through its points, unless it bounds an area', () => {
  const arc = `010800000003000000${doubles(0, 0, 1, 1, 2, 0)}`
  const parts = [[0, 0, 1, 1, 2, 0]]
  expect(geometryOfBlob(blob(`010900000001000000${arc}`))).toEqual({ kind: 'lines', parts })
  expect(geometryOfBlob(blob(`010a00000001000000${arc}`))).toEqual({ kind: 'points', parts })
})

test('geometry may be big-endian, have heights, or be an area', () => {
  expect(geometryOfBlob(blob('00000000013ff00000000000004000000000000000'))).toEqual({
    kind: 'points',
    parts: [[1, 2]],
  })
  expect(geometryOfBlob(blob(`01ea03000002000000${doubles(1, 2, 9, 3, 4, 9)}`))).toEqual({
    kind: 'lines',
    parts: [[1, 2, 3, 4]],
  })
  expect(geometryOfBlob(blob(`01030000000100000003000000${doubles(0, 0, 1, 0, 0, 1)}`))).toEqual({
    kind: 'points',
    parts: [[0, 0, 1, 0, 0, 1]],
  })
  expect(geometryOfBlob(blob(`0101000000${doubles(NaN, NaN)}`))).toBeUndefined()
  expect(geometryOfBlob(blob('0102000000ffffffff'))).toBe('unreadable')
})
