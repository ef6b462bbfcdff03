import { InputError } from '../../errors'
import { warning } from '../assemble/concern'
import type { Content, InputFile } from '../format'
import type { ReadContext } from '../read-context'
import { readBytes } from '../source'
import { openDbase } from './dbase'
import { FeatureSheets, type Drawing } from './feature-sheets'

const HEADER_BYTES = 100
const [POINT, POLYLINE, POLYGON, MULTIPOINT] = [1, 3, 5, 8]

/** Throws a RangeError if the record is not what it says. Heights and measures, which follow x and y, are ignored. */
function drawingIn(record: Buffer): Drawing | undefined {
  const code = record.readInt32LE(0)
  const type = code < 30 ? code % 10 : -1
  const points = (start: number, count: number): Float64Array => {
    if (count < 0 || start + 16 * count > record.length) throw new RangeError()
    return new Float64Array(2 * count).map((_, at) => record.readDoubleLE(start + 8 * at))
  }
  if (code === 0) return undefined
  if (type === POINT) return { kind: 'points', parts: [points(4, 1)] }
  if (type === MULTIPOINT) return { kind: 'points', parts: [points(40, record.readInt32LE(36))] }
  const [partCount, pointCount] = [record.readUInt32LE(36), record.readInt32LE(40)]
  if ((type !== POLYLINE && type !== POLYGON) || 4 * partCount > record.length) throw new RangeError()
  const firstOf = (part: number): number =>
    part < partCount ? record.readUInt32LE(44 + 4 * part) : pointCount
  const parts = Array.from({ length: partCount }, (_, part) =>
    points(44 + 4 * partCount + 16 * firstOf(part), firstOf(part + 1) - firstOf(part)),
  )
  return { kind: type === POLYLINE ? 'lines' : 'points', parts }
}

/** An Esri shapefile with the .dbf, .prj and .cpg beside it. Messages count its features as rows. */
export default function readShapefile({ source, sibling }: InputFile, context: ReadContext): Content {
  const bytes = readBytes(source)
  const file = source.name
  const damaged = (row?: number): InputError =>
    new InputError('The shapefile is damaged or cut short.', 'Export the layer again.', { file, row })
  if (
    bytes.length < HEADER_BYTES ||
    bytes.readInt32BE(0) !== 9994 ||
    2 * bytes.readUInt32BE(24) > bytes.length
  )
    throw damaged()
  const textOf = (extension: string): string | undefined => {
    const companion = sibling(extension)
    return (
      (companion &&
        readBytes(companion, 0, 2 ** 16)
          .toString()
          .trim()) ||
      undefined
    )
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

  const features = new FeatureSheets(file)
  let row = 0
  for (let at = HEADER_BYTES; at < 2 * bytes.readUInt32BE(24);) {
    let drawing
    row++
    try {
      const end = at + 8 + 2 * bytes.readUInt32BE(at + 4)
      drawing = drawingIn(bytes.subarray(at + 8, end))
      at = end
    } catch {
      throw damaged(row)
    }
    const properties = table && row <= table.count ? table.record(row - 1) : []
    if (properties) features.add(properties, drawing, row)
  }
  if (table && table.count !== row)
    throw new InputError(
      `It has ${row} shapes, but its .dbf has ${table.count} records.`,
      'Export the layer again.',
      { file },
    )
  return features.finish({ crs: textOf('prj') })
}
