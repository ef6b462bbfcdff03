import { crc32, deflateSync } from 'node:zlib'
import sqlite from 'node-sqlite3-wasm'
import { scratch } from './cli'

/** A PNG image of one pixel. */
export function pixel(red: number, green: number, blue: number) {
  const chunk = (type: string, data: Buffer) => {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)])
    bytes.writeUInt32BE(data.length)
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4)
    return bytes
  }
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', Buffer.from('00000001000000010802000000', 'hex')),
    chunk('IDAT', deflateSync(Buffer.from([0, red, green, blue]))),
    chunk('IEND', Buffer.alloc(0)),
  ])
}

/** A file with one tile, the north-eastern quarter of the world. MBTiles counts its rows from the south. */
export function mbtiles(tile: Buffer) {
  const path = `${scratch()}/streets.mbtiles`
  const database = new sqlite.Database(path)
  database.exec(`CREATE TABLE metadata (name, value); CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data);
    INSERT INTO metadata VALUES ('attribution', '<a href="x">&copy; Surveyors</a>')`)
  database.run('INSERT INTO tiles VALUES (1, 1, 1, ?)', [tile])
  database.close()
  return path
}

/** The same as PMTiles 3, where that tile is number 4 along the Hilbert curve. */
export function pmtiles(tile: Buffer, tileType = 2) {
  const directory = Buffer.from([1, 4, 1, tile.length, 1])
  const metadata = Buffer.from('{"attribution":"© Surveyors"}')
  const header = Buffer.alloc(127)
  header.write('PMTiles\x03')
  const data = 127 + directory.length + metadata.length
  const places = [
    127,
    directory.length,
    127 + directory.length,
    metadata.length,
    data,
    0,
    data,
    tile.length,
    1,
    1,
    1,
  ]
  places.forEach((value, i) => header.writeBigUInt64LE(BigInt(value), 8 + 8 * i))
  header.set([1, 1, 1, tileType, 1, 1], 96)
  return `${scratch({ 'streets.pmtiles': Buffer.concat([header, directory, metadata, tile]) })}/streets.pmtiles`
}
