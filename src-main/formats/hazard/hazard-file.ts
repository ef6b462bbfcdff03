// Which kind of hazard a file holds, from its first bytes.
import { readdirSync, statSync } from 'node:fs'
import { zipNames } from '../bytes/archives'
import { extensionOf, fileSource, readBytes, type Source } from '../bytes/source'
import { isReadable } from '../catalogue'
import { isClutter } from '../import/open-inputs'
import { wideEncoding } from '../text/encoding'
import { describesRaster } from './side-files'

export type HazardFormat = 'geotiff' | 'ascii-grid' | 'shakemap' | 'hurdat' | 'track-table'

const HEAD_BYTES = 8192
/** A shapefile's type of shape, less the tens that stand for heights or measures. */
const SHAPEFILE_POLYGON = 5

export function decodedHead(source: Source): string {
  const head = readBytes(source, 0, HEAD_BYTES)
  return new TextDecoder(wideEncoding(head) ?? 'utf-8').decode(head)
}

function isTrackHeader(line: string): boolean {
  const has = (name: string): boolean => new RegExp(`(^|[,;\\t|])\\W*(${name})`, 'i').test(line)
  return has('lat') && has('lon') && has('iso_time|time|date|hour') && has('(usa_|wmo_|max.?)?wind|vmax')
}

/** Undefined for anything else, which may still hold polygons, or a track in a workbook. */
export function hazardFormatOf(source: Source): HazardFormat | undefined {
  if (/^(49492[ab]00|4d4d002[ab])/.test(readBytes(source, 0, 4).toString('hex'))) return 'geotiff'
  const head = decodedHead(source)
  if (/^\s*(ncols|nrows)\s+\d/i.test(head)) return 'ascii-grid'
  if (/<shakemap_grid/.test(head)) return 'shakemap'
  if (/^\W*[A-Z]{2}\d{6}\W*[,;\t].*\s+\W*\d{8}\W*[,;\t]/m.test(head)) return 'hurdat'
  return head.split(/[\r\n]+/, 5).some(isTrackHeader) ? 'track-table' : undefined
}

export const hasRasterName = (name: string): boolean => /\.(tiff?|asc)(\.gz)?$/i.test(name)

/** The names in a folder or a zip. None for any other file, and for a damaged zip, which its reader will report. */
function namesWithin(path: string, isFolder: boolean): string[] {
  try {
    if (isFolder) return readdirSync(path)
    return extensionOf(path) === 'zip' ? zipNames(fileSource(path)) : []
  } catch {
    return []
  }
}

/** Whether these are the names of a raster and of what comes with one, with nothing that may be a grid. */
function isRasterPackage(names: string[]): boolean {
  const files = names.filter((name) => !isClutter(name))
  const mayBeGrid = (name: string): boolean =>
    !/\.(txt|xml)$/i.test(name) &&
    !hasRasterName(name) &&
    (/\.(json|rdf|zip|gz|kmz)$/i.test(name) || isReadable(name, () => fileSource(name)))
  return files.some(hasRasterName) && !files.some(mayBeGrid)
}

const isGisName = (name: string): boolean => /\.(geojson|shp|gpkg|kml|kmz)$/i.test(name)

/** Whether it is one GIS file, or a zip or folder with one, and so may hold areas. It reads only a small part. */
export function mayHoldAreas(path: string): boolean {
  const kind = statSync(path, { throwIfNoEntry: false })
  if (!kind) return false
  if (kind.isFile() && extensionOf(path) === 'json') return /polygon/i.test(decodedHead(fileSource(path)))
  const within = namesWithin(path, kind.isDirectory()).filter((name) => !isClutter(name))
  return isGisName(path) || within.filter(isGisName).length === 1
}

const HAZARD_WORDS = /intensity|incident|fire|flood|inundat|perimeter|hazard|burn/i

/**
 * Whether a dropped file is an event for the open grid, and no grid itself. It reads only a small part. Polygons may
 * as well be regions or substations, so they count only if their name or their fields speak of a hazard.
 */
export function isHazardFile(path: string): boolean {
  const kind = statSync(path, { throwIfNoEntry: false })
  if (!kind || describesRaster(path)) return false
  if (isRasterPackage(namesWithin(path, kind.isDirectory()))) return true
  if (!kind.isFile()) return false
  const source = fileSource(path)
  if (hazardFormatOf(source) || (extensionOf(path) === 'gz' && hasRasterName(path))) return true
  const name = path.replace(/^.*[\\/]/, '')
  if (extensionOf(path) !== 'shp') {
    const head = decodedHead(source)
    return /polygon/i.test(head) && !/linestring/i.test(head) && HAZARD_WORDS.test(name + head)
  }
  const table = path.replace(/shp$/i, (extension) => (extension === 'shp' ? 'dbf' : 'DBF'))
  const fields = statSync(table, { throwIfNoEntry: false }) ? decodedHead(fileSource(table)) : ''
  const [shapeType] = readBytes(source, 32, 33)
  return shapeType % 10 === SHAPEFILE_POLYGON && HAZARD_WORDS.test(name + fields)
}
