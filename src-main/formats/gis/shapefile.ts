// Esri shapefiles. Neither shpjs nor `shapefile` reads the .shx index, which alone says what counts in a file that was
// edited in place, and neither can go on after a damaged shape.
import { InputError } from '../../errors'
import { readBytes, type Source } from '../bytes/source'
import type { Content, InputFile } from '../format'
import { refuseRow } from '../import/bad-rows'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { openDbase } from './dbase'
import { FeatureSheets, type FeatureGeometry } from './feature-sheets'

const HEADER_BYTES = 100
/** A .shp and a .shx both start with this number. */
const FILE_CODE = 9994
const [POINT, POLYLINE, POLYGON, MULTIPOINT] = [1, 3, 5, 8]

/** Throws a RangeError if the record is not what it says. Heights and measures, which follow x and y, are ignored. */
function geometryIn(record: Buffer): FeatureGeometry | undefined {
  const code = record.readInt32LE(0)
  // A type's code is 10 more with heights, and 20 more with measures.
  const type = code < 30 ? code % 10 : -1
  const points = (start: number, count: number): Float64Array => {
    if (count < 0 || start + 16 * count > record.length) throw new RangeError()
    return new Float64Array(2 * count).map((_, at) => record.readDoubleLE(start + 8 * at))
  }
  if (code === 0) return undefined
  if (type === POINT) return { kind: 'points', parts: [points(4, 1)] }
  if (type === MULTIPOINT) return { kind: 'points', parts: [points(40, record.readInt32LE(36))] }
  const partCount = record.readUInt32LE(36)
  const pointCount = record.readInt32LE(40)
  if ((type !== POLYLINE && type !== POLYGON) || 4 * partCount > record.length) throw new RangeError()
  const firstOf = (part: number): number =>
    part < partCount ? record.readUInt32LE(44 + 4 * part) : pointCount
  const parts = Array.from({ length: partCount }, (_, part) =>
    points(44 + 4 * partCount + 16 * firstOf(part), firstOf(part + 1) - firstOf(part)),
  )
  return { kind: type === POLYLINE ? 'lines' : 'points', parts }
}

/** Where each record starts. An edited file has gaps between them, which only the .shx index knows of. */
function recordStarts(bytes: Buffer, index: Source | undefined): number[] {
  const starts: number[] = []
  // The format counts positions and lengths in words of two bytes.
  const entries = index && readBytes(index)
  if (entries && entries.length > HEADER_BYTES && entries.readInt32BE(0) === FILE_CODE) {
    for (let at = HEADER_BYTES; at + 8 <= entries.length; at += 8) starts.push(2 * entries.readUInt32BE(at))
    return starts
  }
  for (let at = HEADER_BYTES; at < 2 * bytes.readUInt32BE(24);) {
    starts.push(at)
    at += 8 + (at + 8 <= bytes.length ? 2 * bytes.readUInt32BE(at + 4) : 0)
  }
  return starts
}

/** An Esri shapefile with the .shx, .dbf, .prj and .cpg beside it. Its rows are its features. */
export default function readShapefile({ source, sibling }: InputFile, context: ReadContext): Content {
  const bytes = readBytes(source)
  const file = source.name
  const damaged = (): InputError =>
    new InputError('The shapefile is damaged or cut short.', 'Export the layer again.', { file })
  if (
    bytes.length < HEADER_BYTES ||
    bytes.readInt32BE(0) !== FILE_CODE ||
    2 * bytes.readUInt32BE(24) > bytes.length
  )
    throw damaged()
  const textOf = (extension: string): string | undefined => {
    const companion = sibling(extension)
    if (!companion) return undefined
    const text = readBytes(companion, 0, 2 ** 16).toString()
    return text.trim() || undefined
  }
  const dbf = sibling('dbf')
  const table = dbf && openDbase(dbf, textOf('cpg'), context)
  if (!table)
    context.report(
      warning(
        'missing-attributes',
        { file },
        'There is no .dbf file beside it, so it has no ids or attributes. Open its files together.',
      ),
    )

  const starts = recordStarts(bytes, sibling('shx'))
  if (table && table.count !== starts.length)
    throw new InputError(
      `It has ${starts.length} shapes, but its .dbf has ${table.count} records.`,
      'Export the layer again.',
      { file },
    )
  const features = new FeatureSheets(file)
  for (const [index, at] of starts.entries()) {
    const properties = table ? table.record(index) : []
    if (!properties) continue
    const row = index + 1
    let geometry
    try {
      geometry = geometryIn(bytes.subarray(at + 8, at + 8 + 2 * bytes.readUInt32BE(at + 4)))
    } catch {
      refuseRow(context, {
        file,
        row,
        isFeature: true,
        cause: 'The shape is damaged.',
        remedy: 'Export the layer again.',
      })
      continue
    }
    features.add(properties, geometry, row)
  }
  return features.finish({ crs: textOf('prj'), countsFeatures: true })
}
