import { InputError, type Location } from '../../errors'
import { readUtf8 } from '../encoding'
import type { Content, InputFile } from '../format'
import { LIMITS, sizeText, tooDeep } from '../limits'
import type { ReadContext } from '../read-context'
import { FeatureSheets, type Drawing } from './feature-sheets'

type Json = Record<string, unknown>

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = [34, 92, 91, 93, 123, 125]
const STRING_OR_NAN = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity/g
const isObject = (value: unknown): value is Json => typeof value === 'object' && value !== null

/** How many lists deep each geometry keeps its positions. */
const DEPTHS = new Map(
  Object.entries({ Point: 0, MultiPoint: 1, LineString: 1, MultiLineString: 2, Polygon: 2, MultiPolygon: 3 }),
)

function drawingOf(geometry: unknown, where: Location): Drawing | undefined {
  if (!isObject(geometry)) return undefined
  if (Array.isArray(geometry.geometries)) {
    const members = geometry.geometries.flatMap((member) => drawingOf(member, where) ?? [])
    const lines = members.filter(({ kind }) => kind === 'lines')
    return lines.length ? { kind: 'lines', parts: lines.flatMap(({ parts }) => parts) } : members[0]
  }
  const list = (value: unknown): unknown[] => {
    if (Array.isArray(value) && depth !== undefined) return value
    throw new InputError(
      'The geometry is not one of GeoJSON, or has a position that is not two numbers.',
      'Export it again.',
      where,
    )
  }
  const type = typeof geometry.type === 'string' ? geometry.type : ''
  const depth = DEPTHS.get(type)
  const coordinates = list(geometry.coordinates)
  if (coordinates.length === 0) return undefined
  const parts =
    depth === 0
      ? [[coordinates]]
      : depth === 1
        ? [coordinates]
        : depth === 2
          ? coordinates
          : coordinates.flat()
  const pair = (position: unknown): number[] => {
    const [x, y] = list(position).map((value) => (typeof value === 'string' ? Number(value || NaN) : value))
    return list(Number.isFinite(x) && Number.isFinite(y) && [x, y]) as number[]
  }
  return {
    kind: type.endsWith('LineString') ? 'lines' : 'points',
    parts: parts.map((part) => list(part).flatMap(pair)),
  }
}

const cellOf = (value: unknown): string => (isObject(value) ? JSON.stringify(value) : String(value ?? ''))

/** GeoJSON: a collection, or a feature a line. Features are parsed one at a time, so a file may be of any length. */
export default async function readGeoJson({ source }: InputFile, context: ReadContext): Promise<Content> {
  const bytes = await readUtf8(source, context)
  const file = source.name
  const features = new FeatureSheets(file)
  let [crs, synthetic] = [undefined as string | undefined, false]
  const damaged = (row: number): InputError =>
    new InputError('The JSON is damaged or cut short.', 'Export it again.', { file, row })
  const slice = (start: number, end: number, row: number): string => {
    if (end - start > LIMITS.rowBytes)
      throw new InputError(
        `A feature is larger than ${sizeText(LIMITS.rowBytes)}, which is the limit.`,
        'Simplify it.',
        { file, row },
      )
    return bytes.toString('utf8', start, end)
  }

  function take(text: string, row: number): void {
    let value: Json
    try {
      // Python writes NaN and Infinity, which JSON lacks.
      value = JSON.parse(
        /NaN|Infinity/.test(text)
          ? text.replace(STRING_OR_NAN, (token) => (token[0] === '"' ? token : 'null'))
          : text,
      )
    } catch {
      throw damaged(row)
    }
    if (value.type === 'FeatureCollection') {
      const name = (value.crs as { properties?: Json } | undefined)?.properties?.name
      if (typeof name === 'string') crs = name
      synthetic ||= Boolean(value.synthetic)
    } else if (value.type === 'Feature') {
      const properties = Object.entries(isObject(value.properties) ? value.properties : {})
      if (value.id !== undefined) properties.push(['feature_id', value.id])
      features.add(
        properties.map(([name, cell]) => [name, cellOf(cell)]),
        drawingOf(value.geometry, { file, row }),
        row,
      )
    } else
      throw new InputError(
        'This is JSON, but not a GeoJSON feature or collection.',
        'Export it as GeoJSON.',
        { file, row },
      )
  }

  let [depth, row, documentStart, documentRow, featureStart, featureRow] = [0, 1, 0, 1, 0, 1]
  // The document without its features, and whether the scan is now among them.
  let [envelope, inFeatures, key] = ['', false, '']
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at]
    if (byte === 10) row++
    else if (depth === 0 && byte > 32 && byte !== OPEN) throw damaged(row)
    else if (byte === QUOTE) {
      const start = at++
      while (at < bytes.length && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1
      if (depth === 1) key = bytes.toString('latin1', start + 1, Math.min(at, start + 20))
    } else if (byte === OPEN || byte === OPEN_LIST) {
      if (++depth > LIMITS.nesting) throw tooDeep({ file, row })
      if (depth === 1) [documentStart, documentRow, envelope] = [at, row, '']
      else if (depth === 2 && byte === OPEN_LIST && key === 'features')
        [envelope, inFeatures] = [envelope + slice(documentStart, at + 1, row), true]
      else if (depth === 3) [featureStart, featureRow] = [at, row]
    } else if (byte === CLOSE || byte === CLOSE_LIST) {
      if (--depth === 2 && inFeatures) take(slice(featureStart, at + 1, featureRow), featureRow)
      else if (depth === 1 && inFeatures) [documentStart, inFeatures] = [at, false]
      else if (depth === 0) take(envelope + slice(documentStart, at + 1, row), documentRow)
    }
  }
  if (depth > 0) throw damaged(row)
  return features.finish({ crs, synthetic })
}
