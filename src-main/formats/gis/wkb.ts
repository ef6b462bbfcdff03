// Geometry as a GeoPackage stores it: a header, then well-known binary. The reader is ours because wkx and
// @loaders.gl/wkt refuse all five kinds of curved geometry, which a GeoPackage may hold.
import { total } from '../../engine/arrays'
import { asBuffer } from '../bytes/source'
import { LIMITS } from '../limits'
import type { FeatureGeometry } from './feature-sheets'

const WKB = { point: 1, lineString: 2, polygon: 3, multiLineString: 5, circularString: 8, multiSurface: 12 }
/** A curved polygon and a collection of those. */
const CURVED_AREAS = [10, 12]
const HEADER_BYTES = 8
/** The size of the bounding box after the header, by the code in the header's flags. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64]

/** How many numbers a point has. ISO adds 1000 to the type for heights, 2000 for measures and 3000 for both. */
function dimensionsOf(code: number): number {
  const thousands = Math.floor((code & 0xffff) / 1000)
  // Older writers set the top two bits instead.
  const flagged = (code >>> 31) + ((code >>> 30) & 1)
  return 2 + Math.ceil(thousands / 2) + flagged
}

/** Throws a RangeError if the bytes are cut short or are no geometry. */
class WkbReader {
  /** The byte order of the geometry that is being read. */
  private isLittleEndian = true

  constructor(
    private readonly bytes: Buffer,
    private at: number,
  ) {}

  private integer(): number {
    const { bytes, at } = this
    this.at += 4
    return this.isLittleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at)
  }

  private doubleAt(at: number): number {
    return this.isLittleEndian ? this.bytes.readDoubleLE(at) : this.bytes.readDoubleBE(at)
  }

  /** The next points as x, y, x, y…, or none if any is not finite, which is how an empty point is stored. */
  private points(count: number, dimensions: number): number[] {
    const flat: number[] = []
    for (let point = 0; point < count; point++) {
      flat.push(this.doubleAt(this.at), this.doubleAt(this.at + 8))
      this.at += 8 * dimensions
    }
    return flat.every(Number.isFinite) ? flat : []
  }

  /** An arc counts as the line through its points. */
  geometry(depth = 0): FeatureGeometry {
    this.isLittleEndian = this.bytes.readUInt8(this.at++) === 1
    const code = this.integer()
    const type = (code & 0xffff) % 1000
    const dimensions = dimensionsOf(code)
    if (type === WKB.point) return { kind: 'points', parts: [this.points(1, dimensions)] }
    if (type === WKB.lineString || type === WKB.circularString)
      return { kind: 'lines', parts: [this.points(this.integer(), dimensions)] }
    if (type < WKB.polygon || type > WKB.multiSurface || depth > LIMITS.nesting)
      throw new RangeError('No such geometry.')

    const members: FeatureGeometry[] = []
    for (let left = this.integer(); left > 0; left--) {
      // A polygon's rings are bare lists of points. The members of anything else are geometries.
      if (type !== WKB.polygon) members.push(this.geometry(depth + 1))
      else members.push({ kind: 'points', parts: [this.points(this.integer(), dimensions)] })
    }
    const lines = CURVED_AREAS.includes(type) ? [] : members.filter(({ kind }) => kind === 'lines')
    if (lines.length > 0) return { kind: 'lines', parts: lines.flatMap(({ parts }) => parts) }
    return { kind: 'points', parts: members.flatMap(({ parts }) => parts) }
  }
}

/** Reads a cell of a GeoPackage's column of geometry. Undefined for a geometry that is null or empty. */
export function geometryOfBlob(blob: unknown): FeatureGeometry | 'unreadable' | undefined {
  if (blob === null) return undefined
  if (!(blob instanceof Uint8Array)) return 'unreadable'
  const bytes = asBuffer(blob)
  const envelopeBytes = ENVELOPE_BYTES.at((bytes[3] >> 1) & 7)
  if (bytes.toString('latin1', 0, 2) !== 'GP' || envelopeBytes === undefined) return 'unreadable'
  try {
    const geometry = new WkbReader(bytes, HEADER_BYTES + envelopeBytes).geometry()
    return geometry.parts.some(({ length }) => length > 0) ? geometry : undefined
  } catch (error) {
    if (error instanceof RangeError) return 'unreadable'
    throw error
  }
}

type Position = [x: number, y: number]

/** A geometry starts with its byte order and its type, and a list also with its length. */
const TYPE_BYTES = 5
const LIST_BYTES = TYPE_BYTES + 4
const POSITION_BYTES = 16

/** A blob with its header written, and room for a geometry of this size. It is little-endian and has no bounding box. */
function newBlob(geometryBytes: number, srs: number): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES + geometryBytes)
  bytes.write('GP\0\x01', 'latin1')
  bytes.writeInt32LE(srs, 4)
  return bytes
}

/** Like Buffer's own methods, this and the next return where the next value goes. */
function writeType(bytes: Buffer, type: number, at: number): number {
  bytes.writeUInt8(1, at)
  return bytes.writeUInt32LE(type, at + 1)
}

function writePosition(bytes: Buffer, [x, y]: Position, at: number): number {
  bytes.writeDoubleLE(x, at)
  return bytes.writeDoubleLE(y, at + 8)
}

/** A point in the coordinate system `srs`. */
export function pointBlob(position: Position, srs: number): Buffer {
  const bytes = newBlob(TYPE_BYTES + POSITION_BYTES, srs)
  const at = writeType(bytes, WKB.point, HEADER_BYTES)
  writePosition(bytes, position, at)
  return bytes
}

/** A line in one or more parts, in the coordinate system `srs`. */
export function lineBlob(parts: Position[][], srs: number): Buffer {
  const partSizes = parts.map(({ length }) => LIST_BYTES + POSITION_BYTES * length)
  const bytes = newBlob(LIST_BYTES + total(partSizes), srs)
  let at = writeType(bytes, WKB.multiLineString, HEADER_BYTES)
  at = bytes.writeUInt32LE(parts.length, at)
  for (const part of parts) {
    at = writeType(bytes, WKB.lineString, at)
    at = bytes.writeUInt32LE(part.length, at)
    for (const position of part) at = writePosition(bytes, position, at)
  }
  return bytes
}
