import type { Footprint } from '../../engine/hazard/exposure/footprint'
import { InputError } from '../../errors'
import { stemOf } from '../bytes/source'
import type { InputFile } from '../format'
import { openInputs, readContent } from '../import/open-inputs'
import type { ReadContext } from '../import/read-context'
import { firstPolygons } from '../regions/polygon-sheets'
import { contextFor, type TableSettings } from '../side-tables/read-table'
import { findColumn } from '../table/column-names'
import { tableRows } from '../table/table-rows'
import { hazardFormatOf } from './hazard-file'
import type { RasterRequest } from './raster-window'
import { isTrackSheet, readHurdat, tableStorms, TRACK_COLUMNS, type RecordedStorm } from './tracks'

export type EventFile = { synthetic?: boolean } & (
  | { storms: RecordedStorm[] }
  /** `isPerimeter` marks polygons that give no intensity. */
  | { footprint: Footprint; title?: string; isPerimeter?: boolean }
)

async function eventIn(
  file: InputFile,
  request: RasterRequest,
  context: ReadContext,
): Promise<EventFile | undefined> {
  const { source } = file
  const format = source.size > 0 ? hazardFormatOf(source) : undefined
  if (format === 'hurdat') return { storms: await readHurdat(source, context) }
  if (format === 'geotiff') {
    const { readGeoTiff } = await import('./geotiff')
    return { footprint: { kind: 'raster', raster: await readGeoTiff(source, request) } }
  }
  if (format === 'ascii-grid') {
    const { readAsciiGrid } = await import('./ascii-grid')
    return { footprint: { kind: 'raster', raster: await readAsciiGrid(file, request, context) } }
  }
  if (format === 'shakemap') {
    const { readShakeMap } = await import('./shakemap')
    const { title, lattice } = await readShakeMap(source, context)
    return { title, footprint: { kind: 'lattice', lattice } }
  }
  const content = await readContent(file, context)
  const sheets = 'sheets' in content ? content.sheets : []
  const track = sheets.find(isTrackSheet)
  if (track)
    return { storms: await tableStorms(track, stemOf(source.name), context), synthetic: track.synthetic }
  const found = await firstPolygons(sheets, {
    ...context,
    options: { ...context.options, crs: request.crs ?? context.options.crs },
  })
  if (!found) return undefined
  const { sheet, polygons } = found
  const rows = await tableRows(sheet, {}, { intensity: ['intensity'] }, { keepEmpty: true })
  return {
    footprint: {
      kind: 'polygons',
      polygons,
      intensity: Float64Array.from(rows, ({ intensity = 1 }) => intensity),
    },
    isPerimeter: findColumn(sheet.header, ['intensity']) < 0,
    synthetic: sheet.synthetic,
  }
}

/** The storms or the footprint that a file holds, whatever its name. */
export async function readEvent(
  path: string,
  request: RasterRequest,
  settings: TableSettings,
): Promise<EventFile> {
  const context = contextFor(settings, [...TRACK_COLUMNS, 'intensity'])
  for await (const file of openInputs([path])) {
    const event = await eventIn(file, request, context)
    if (event) return event
  }
  throw new InputError(
    'It holds no hazard.',
    'Give a storm track (HURDAT2, IBTrACS, or a table of time, lon, lat and wind_ms), a ShakeMap grid.xml, a GeoTIFF, an ESRI ASCII grid, or polygons.',
    { file: path },
  )
}
