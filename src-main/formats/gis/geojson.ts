// GeoJSON: a collection, a feature a line, or a bare geometry. JSON.parse reads each feature; only the search for where
// one ends is ours, since a whole file may be longer than a string can be, and messages need each feature's line.
import { InputError } from '../../errors'
import type { Content, InputFile } from '../format'
import { refuseRow } from '../import/bad-rows'
import type { ReadContext } from '../import/read-context'
import { LIMITS, sizeText, tooDeep } from '../limits'
import { readUtf8 } from '../text/encoding'
import { isObject, type JsonObject } from '../text/json'
import { FeatureSheets } from './feature-sheets'
import { geometryOfJson, isGeometry } from './geojson-geometry'

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = [34, 92, 91, 93, 123, 125]
/** Python writes NaN and Infinity, which JSON lacks, and a double would round an id of 16 digits or more. */
const NEEDS_CARE = /NaN|Infinity|:\s*-?\d{16}/
const STRING_OR_ODD_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity|(?<=:\s{0,9})-?\d{16,}(?=\s*[,}])/g

const damaged = (file: string, row: number): InputError =>
  new InputError('The JSON is damaged or cut short.', 'Export it again.', { file, row })

/** A string stays as it is, a long integer becomes a string, and NaN and Infinity become null. */
function asSafeJson(token: string): string {
  if (token[0] === '"') return token
  return /\d/.test(token) ? `"${token}"` : 'null'
}

function parse(text: string, file: string, row: number): JsonObject {
  try {
    return JSON.parse(NEEDS_CARE.test(text) ? text.replace(STRING_OR_ODD_NUMBER, asSafeJson) : text)
  } catch {
    throw damaged(file, row)
  }
}

const cellOf = (value: unknown): string => (isObject(value) ? JSON.stringify(value) : String(value ?? ''))

/** A feature's properties as text, and then its own id. */
function cellsOf({ properties, id }: JsonObject): [name: string, text: string][] {
  const values = Object.entries(isObject(properties) ? properties : {})
  if (id !== undefined) values.push(['feature_id', id])
  return values.map(([name, value]) => [name, cellOf(value)])
}

/**
 * Gives `take` the text of each feature of a collection, with its first line. It also gives it each top-level document,
 * from which any such features have been cut out.
 */
function scanObjects(bytes: Buffer, file: string, take: (text: string, row: number) => void): void {
  const slice = (start: number, end: number, row: number): string => {
    if (end - start > LIMITS.rowBytes)
      throw new InputError(
        `A feature is larger than ${sizeText(LIMITS.rowBytes)}, which is the limit.`,
        'Simplify it.',
        { file, row },
      )
    return bytes.toString('utf8', start, end)
  }

  // A document lies at depth 1, its list of features at depth 2, and each feature at depth 3.
  let depth = 0
  let row = 1
  let documentStart = 0
  let documentRow = 1
  let featureStart = 0
  let featureRow = 1
  /** The text of the document up to its features. */
  let envelope = ''
  let inFeatures = false
  /** The latest string at the document's own level. */
  let key = ''
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at]
    if (byte === 10) row++
    else if (depth === 0 && byte > 32 && byte !== OPEN) throw damaged(file, row)
    else if (byte === QUOTE) {
      const start = at++
      while (at < bytes.length && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1
      if (depth === 1) key = bytes.toString('latin1', start + 1, Math.min(at, start + 20))
    } else if (byte === OPEN || byte === OPEN_LIST) {
      depth++
      if (depth > LIMITS.nesting) throw tooDeep({ file, row })
      if (depth === 1) {
        documentStart = at
        documentRow = row
        envelope = ''
      } else if (depth === 2 && byte === OPEN_LIST && key === 'features') {
        envelope += slice(documentStart, at + 1, row)
        inFeatures = true
      } else if (depth === 3) {
        featureStart = at
        featureRow = row
      }
    } else if (byte === CLOSE || byte === CLOSE_LIST) {
      depth--
      if (depth === 2 && inFeatures) take(slice(featureStart, at + 1, featureRow), featureRow)
      else if (depth === 1 && inFeatures) {
        documentStart = at
        inFeatures = false
      } else if (depth === 0) take(envelope + slice(documentStart, at + 1, row), documentRow)
    }
  }
  if (depth > 0) throw damaged(file, row)
}

export default async function readGeoJson({ source }: InputFile, context: ReadContext): Promise<Content> {
  const file = source.name
  const features = new FeatureSheets(file)
  const lineOfFeature: number[] = []
  const unreadable: number[] = []
  let crs: string | undefined
  let synthetic = false
  scanObjects(await readUtf8(source, context), file, (text, row) => {
    const value = parse(text, file, row)
    const system = (value.crs as { properties?: JsonObject } | undefined)?.properties?.name
    if (typeof system === 'string') crs = system
    if (value.type === 'FeatureCollection') {
      synthetic ||= Boolean(value.synthetic)
      return
    }
    if (value.type !== 'Feature' && !isGeometry(value))
      throw new InputError(
        'This is JSON, but not a GeoJSON feature or collection.',
        'Export it as GeoJSON.',
        { file, row },
      )
    lineOfFeature.push(row)
    const number = lineOfFeature.length
    const geometry = geometryOfJson(value.type === 'Feature' ? value.geometry : value)
    if (geometry === 'unreadable') unreadable.push(number)
    else features.add(cellsOf(value), geometry, number)
  })
  // Where features share a line of the file, messages name them by their number instead.
  const countsFeatures = lineOfFeature.some((line, at) => line === lineOfFeature[at - 1])
  const rowOf = (number: number): number => (countsFeatures ? number : lineOfFeature[number - 1])
  for (const number of unreadable)
    refuseRow(context, {
      file,
      row: rowOf(number),
      isFeature: countsFeatures,
      cause: 'The geometry is not one of GeoJSON, or has a position that is not two numbers.',
      remedy: 'Export it again.',
    })
  return features.finish({ crs, synthetic, countsFeatures }, rowOf)
}
