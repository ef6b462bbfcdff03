// A quick look into a file that a form names, so that the form can offer what is in it.
import { fileSource } from '../bytes/source'
import { boxOfPolygon, firstPolygons } from '../regions/polygon-sheets'
import { readRegions } from '../regions/regions'
import { contextFor, sheetsIn } from '../side-tables/read-table'
import type { Sheet } from '../table/sheet'
import { hazardFormatOf } from './hazard-file'
import { readEvent } from './read-event'
import { stormChoices } from './storm-choice'

/** An archive is a file of several storms. */
export type EventKind = 'track' | 'archive' | 'shakemap' | 'raster' | 'polygons' | 'drawn'

export interface NamedRegion {
  label: string
  /** West, south, east and north, in degrees. */
  box: [number, number, number, number]
}

export interface FileFacts {
  /** Undefined if it cannot be told quickly. */
  kind?: EventKind
  storms?: string[]
  /** The columns that hold numbers. */
  columns?: string[]
  regions?: NamedRegion[]
}

/** A larger file is not read only to list what it holds. */
const LARGEST_LISTED = 50_000_000
const WORLD = { west: -180, south: -90, east: 180, north: 90 }

async function stormFacts(path: string): Promise<FileFacts> {
  const event = await readEvent(path, { bounds: WORLD, warn: () => {} }, {})
  if (!('storms' in event)) return {}
  return {
    kind: event.storms.length > 1 ? 'archive' : 'track',
    storms: stormChoices(event.storms.toReversed()),
  }
}

/** A column that is empty in the first rows may hold numbers further down. */
function numberColumns({ header, sample }: Sheet): string[] {
  const isNumber = (cell: string): boolean => /^[-+]?[\d.,' ]*\d(e[-+]?\d+)?$/i.test(cell.trim())
  return header.filter((_, column) => {
    const filled = sample.flatMap(({ cells }) => cells[column] || [])
    return filled.length === 0 || filled.some(isNumber)
  })
}

async function tableFacts(path: string): Promise<FileFacts> {
  const context = contextFor({}, [])
  const sheets = await sheetsIn(path, context)
  const found = await firstPolygons(sheets, context)
  if (!found) return { columns: sheets.flatMap(numberColumns) }
  const { names } = await readRegions(path, undefined, {})
  const regions = names.map((label, row) => ({ label, box: boxOfPolygon(found.polygons, row) }))
  return { kind: 'polygons', columns: numberColumns(found.sheet), regions }
}

/** What cannot be read has no facts, and is left for the study to refuse. */
export async function fileFacts(path: string): Promise<FileFacts> {
  try {
    const source = fileSource(path)
    const format = hazardFormatOf(source)
    if (format === 'shakemap') return { kind: 'shakemap' }
    if (format === 'geotiff' || format === 'ascii-grid') return { kind: 'raster' }
    if (source.size > LARGEST_LISTED) return {}
    return await (format ? stormFacts(path) : tableFacts(path))
  } catch {
    return {}
  }
}
