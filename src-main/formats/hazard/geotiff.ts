import { fromArrayBuffer, fromFile, type GeoTIFFImage } from 'geotiff'
import type { Raster } from '../../engine/hazard/exposure/footprint'
import { InputError } from '../../errors'
import { readBytes, type Source } from '../bytes/source'
import {
  MOST_CELLS,
  rasterUnder,
  tooManyCells,
  type CellWindow,
  type RasterHeader,
  type RasterRequest,
} from './raster-window'

const USER_DEFINED = 32767
const GEOGRAPHIC_MODEL = 2
const PIXEL_IS_POINT = 2

/** The system's EPSG code, else WGS 84 for a raster in degrees, else the definition that Esri's programs add. */
function systemOf(image: GeoTIFFImage): string | undefined {
  const keys = image.getGeoKeys() ?? {}
  const isGeographic = keys.GTModelTypeGeoKey === GEOGRAPHIC_MODEL
  const code = isGeographic ? keys.GeographicTypeGeoKey : keys.ProjectedCSTypeGeoKey
  if (code && code !== USER_DEFINED) return `EPSG:${code}`
  if (isGeographic) return 'EPSG:4326'
  return /ESRI PE String = (.*\])/s.exec(`${keys.PCSCitationGeoKey} ${keys.GTCitationGeoKey}`)?.[1]
}

function headerOf(image: GeoTIFFImage, file: string): RasterHeader {
  // The file gives either a matrix, or the size of a cell and the place (x, y) of the cell (i, j).
  const matrix = image.fileDirectory.getValue('ModelTransformation')
  const [i, j, , x, y] = image.fileDirectory.getValue('ModelTiepoint') ?? []
  const [width, height] = image.fileDirectory.getValue('ModelPixelScale') ?? []
  const [a, b, c, d, e, f] = matrix
    ? [0, 1, 3, 4, 5, 7].map((at) => matrix[at])
    : [width, 0, x - i * width, 0, -height, y + j * height]
  // The place may be that of a cell's centre, and we want its corner.
  const half = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0.5 : 0
  return {
    file,
    columns: image.getWidth(),
    rows: image.getHeight(),
    toPlace: [a, b, c - half * (a + b), d, e, f - half * (d + e)],
    crs: systemOf(image),
  }
}

async function firstBand(
  image: GeoTIFFImage,
  { left, top, right, bottom }: CellWindow,
  file: string,
): Promise<Raster['values']> {
  const block = image.getTileWidth() * image.getTileHeight()
  if (block > MOST_CELLS) throw tooManyCells(block, 'are stored in one piece', file)
  const [band] = await image.readRasters({ window: [left, top, right, bottom], samples: [0] })
  const { SCALE = 1, OFFSET = 0 } = (await image.getGDALMetadata(0)) ?? {}
  const given = image.getGDALNoData() ?? NaN
  const noData = band instanceof Float32Array ? Math.fround(given) : given
  const values = band instanceof Float32Array || band instanceof Float64Array ? band : new Float64Array(band)
  for (let cell = 0; cell < values.length; cell++) {
    const value = values[cell] * Number(SCALE) + Number(OFFSET)
    values[cell] = values[cell] !== noData && value > 0 && value < Infinity ? value : 0
  }
  return values
}

/** The first band of a GeoTIFF, of which only the strips or tiles under the grid are read. */
export async function readGeoTiff(source: Source, request: RasterRequest): Promise<Raster> {
  const file = source.name
  let tiff
  try {
    tiff = await ('path' in source
      ? fromFile(source.path)
      : fromArrayBuffer(Uint8Array.from(readBytes(source)).buffer))
    const image = await tiff.getImage()
    if (image.getSamplesPerPixel() > 1)
      request.warn(`${file}: The raster has ${image.getSamplesPerPixel()} bands, and the first is used.`)
    return await rasterUnder(headerOf(image, file), request, async (window) => {
      await requireWhole(image, source)
      return firstBand(image, window, file)
    })
  } catch (error) {
    if (error instanceof InputError) throw error
    throw new InputError(
      `The GeoTIFF is damaged, or is stored in a way that cannot be read (${error instanceof Error ? error.message : String(error)}).`,
      'Save it again, with LZW or Deflate compression.',
      { file },
    )
  } finally {
    await tiff?.close()
  }
}

/** Bytes beyond the end of a file would be read as zeros, and so as dry land. */
async function requireWhole({ fileDirectory, isTiled }: GeoTIFFImage, { size }: Source): Promise<void> {
  const offsets = (await fileDirectory.loadValue(isTiled ? 'TileOffsets' : 'StripOffsets')) ?? []
  const lengths = (await fileDirectory.loadValue(isTiled ? 'TileByteCounts' : 'StripByteCounts')) ?? []
  for (let block = 0; block < offsets.length; block++)
    if (Number(offsets[block]) + Number(lengths[block]) > size) throw new Error('it is cut short')
}
