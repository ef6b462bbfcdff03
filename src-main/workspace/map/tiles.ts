// Raster tiles for the map's background, from the user's own file or from a server that the user has named.
import { open } from 'node:fs/promises'
import { basename } from 'node:path'
import { InputError } from '../../errors'
import { fileSource } from '../../formats/bytes/source'
import { openDatabase } from '../../formats/bytes/sqlite'
import type { TileInfo } from '../protocol'

export interface Tiles {
  info: TileInfo
  /** The tile's picture, or undefined if there is none. Rows count from the north. */
  tileAt(zoom: number, x: number, y: number): Promise<Uint8Array | undefined>
  close(): void
}

const LARGEST_TILE = 8 * 2 ** 20
const SERVER_TIMEOUT_MS = 15_000

export const isTileFile = (path: string): boolean => /\.(pm|mb)tiles$/i.test(path)

/** The picture's type by its first bytes. Nothing else is ever passed on to the window. */
export function imageType(bytes: Uint8Array): string | undefined {
  const head = Buffer.from(bytes.subarray(0, 12)).toString('latin1')
  if (head.startsWith('\x89PNG')) return 'image/png'
  if (head.startsWith('\xff\xd8\xff')) return 'image/jpeg'
  if (head.endsWith('ftypavif')) return 'image/avif'
  return /^RIFF.{4}WEBP/s.test(head) ? 'image/webp' : undefined
}

const notRasterError = (file: string): InputError =>
  new InputError(
    'The file holds vector tiles or none, and only pictures can be shown.',
    'Export it as PNG, JPEG or WebP tiles.',
    { file },
  )

const creditIn = (attribution: unknown): string =>
  typeof attribution === 'string'
    ? attribution
        .replace(/<[^>]*>/g, '')
        .replaceAll('&copy;', '©')
        .slice(0, 200)
    : ''

async function pmtiles(path: string): Promise<Tiles> {
  const { PMTiles, TileType } = await import('pmtiles')
  const archive = new PMTiles({
    getKey: () => path,
    async getBytes(offset, length) {
      if (length > LARGEST_TILE) throw new RangeError('A tile is too large.')
      const file = await open(path)
      const { buffer, bytesRead } = await file
        .read(new Uint8Array(length), 0, length, offset)
        .finally(() => file.close())
      return { data: buffer.buffer.slice(0, bytesRead) }
    },
  })
  const { tileType, minZoom, maxZoom } = await archive.getHeader()
  if (![TileType.Png, TileType.Jpeg, TileType.Webp, TileType.Avif].includes(tileType))
    throw notRasterError(path)
  const metadata = (await archive.getMetadata().catch(() => undefined)) as
    { attribution?: unknown } | undefined
  return {
    info: { name: basename(path), minZoom, maxZoom, credit: creditIn(metadata?.attribution) },
    async tileAt(zoom, x, y) {
      const tile = await archive.getZxy(zoom, x, y)
      return tile && new Uint8Array(tile.data)
    },
    close() {},
  }
}

async function mbtiles(path: string): Promise<Tiles> {
  const database = await openDatabase(fileSource(path))
  try {
    const sample = database.get('SELECT tile_data AS bytes FROM tiles LIMIT 1')?.bytes
    if (!(sample instanceof Uint8Array && imageType(sample))) throw notRasterError(path)
    const zoomAt = (end: string): number =>
      Number(database.get(`SELECT ${end}(zoom_level) AS zoom FROM tiles`)?.zoom)
    const credit = creditIn(database.get("SELECT value FROM metadata WHERE name = 'attribution'")?.value)
    return {
      info: { name: basename(path), minZoom: zoomAt('min'), maxZoom: zoomAt('max'), credit },
      async tileAt(zoom, x, y) {
        const query =
          'SELECT tile_data AS bytes FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?'
        const bytes = database.get(query, [zoom, x, 2 ** zoom - 1 - y])?.bytes
        return bytes instanceof Uint8Array ? bytes : undefined
      },
      close: () => database.close(),
    }
  } catch (error) {
    database.close()
    throw error
  }
}

export async function tilesInFile(path: string): Promise<Tiles> {
  const openTiles = /\.pmtiles$/i.test(path) ? pmtiles : mbtiles
  return openTiles(path).catch((error: unknown) => {
    if (error instanceof InputError) throw error
    throw new InputError(
      'This is not a file of tiles, or it is damaged.',
      'Choose a raster PMTiles or MBTiles file.',
      { file: path },
    )
  })
}

/** `template` is an address with {z}, {x} and {y}. Only that host is asked: a redirect is not followed. */
export function tilesOnServer(template: string): Tiles {
  const address = (zoom: number, x: number, y: number): string =>
    template
      .replace('{z}', String(zoom))
      .replace('{x}', String(x))
      .replace('{y}', String(y))
      .replace('{s}', 'a')
  if (
    !/^https?:\/\//i.test(template) ||
    !['{z}', '{x}', '{y}'].every((part) => template.includes(part)) ||
    !URL.canParse(address(0, 0, 0))
  )
    throw new InputError(
      'That is not the address of a tile server.',
      'Give one such as https://HOST/{z}/{x}/{y}.png.',
    )
  const { host } = new URL(address(0, 0, 0))
  return {
    info: { name: host, minZoom: 0, maxZoom: 19, credit: `Tiles: ${host}` },
    async tileAt(zoom, x, y) {
      const response = await fetch(address(zoom, x, y), {
        redirect: 'error',
        headers: { 'User-Agent': 'Gridscope' },
        signal: AbortSignal.timeout(SERVER_TIMEOUT_MS),
      })
      if (!response.ok || Number(response.headers.get('Content-Length')) > LARGEST_TILE) return undefined
      return new Uint8Array(await response.arrayBuffer())
    },
    close() {},
  }
}
