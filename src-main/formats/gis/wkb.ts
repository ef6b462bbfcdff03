// Geometry as a GeoPackage stores it: a header, then well-known binary.
import { asBuffer } from '../bytes/source'
import { LIMITS } from '../limits'
import type { FeatureGeometry } from './feature-sheets'

const WKB = { point: 1, lineString: 2, polygon: 3, multiLineString: 5, circularString: 8, multiSurface: 12 }
/** A curved polygon and a collection of those. */
const CURVED_AREAS = [10, 12]
const ENVELOPE_BYTES = [0, 32, 48, 48, 64]

class Reader {
  constructor(
    private readonly bytes: Buffer,
    private at: number,
  ) {}

  /** An arc counts as the line through its points. */
  geometry(depth = 0): FeatureGeometry {
    const isLittle = this.bytes.readUInt8(this.at++) === 1
    const count = (): number => this.bytes[isLittle ? 'readUInt32LE' : 'readUInt32BE']((this.at += 4) - 4)
    const code = count()
    // ISO adds 1000 for heights, 2000 for measures and 3000 for both; older writers set the top bits.
    const type = (code & 0xffff) % 1000
    const stride =
      8 * (2 + Math.ceil(Math.floor((code & 0xffff) / 1000) / 2) + (code >>> 31) + ((code >>> 30) & 1))
    const points = (length: number): number[] => {
      const flat: number[] = []
      for (; length > 0; length--, this.at += stride)
        for (const at of [this.at, this.at + 8])
          flat.push(isLittle ? this.bytes.readDoubleLE(at) : this.bytes.readDoubleBE(at))
      return flat.every(Number.isFinite) ? flat : []
    }
    if (type === WKB.point) return { kind: 'points', parts: [points(1)] }
    if (type === WKB.lineString || type === WKB.circularString)
      return { kind: 'lines', parts: [points(count())] }
    if (type < WKB.polygon || type > WKB.multiSurface || depth > LIMITS.nesting)
      throw new RangeError('No such geometry.')
    const members: FeatureGeometry[] = []
    for (let left = count(); left > 0; left--)
      members.push(
        type === WKB.polygon ? { kind: 'points', parts: [points(count())] } : this.geometry(depth + 1),
      )
    const lines = CURVED_AREAS.includes(type) ? [] : members.filter(({ kind }) => kind === 'lines')
    return {
      kind: lines.length > 0 ? 'lines' : 'points',
      parts: (lines.length > 0 ? lines : members).flatMap(({ parts }) => parts),
    }
  }
}

/** Undefined for a geometry that is null or empty. */
export function drawingOfBlob(blob: unknown): FeatureGeometry | 'unreadable' | undefined {
  if (blob === null) return undefined
  if (!(blob instanceof Uint8Array) || asBuffer(blob).toString('latin1', 0, 2) !== 'GP') return 'unreadable'
  try {
    const { kind, parts } = new Reader(
      asBuffer(blob),
      8 + (ENVELOPE_BYTES[(blob[3] >> 1) & 7] ?? blob.length),
    ).geometry()
    return parts.some(({ length }) => length > 0) ? { kind, parts } : undefined
  } catch (error) {
    if (error instanceof RangeError) return 'unreadable'
    throw error
  }
}

type Part = [x: number, y: number][]

/** A point, or else a line in one or more parts, in the system `srs`. */
export function blobOf(shape: Part[number] | Part[], srs: number): Buffer {
  const parts = typeof shape[0] === 'number' ? undefined : (shape as Part[])
  const bytes = Buffer.alloc(parts ? parts.reduce((size, { length }) => size + 9 + 16 * length, 17) : 29)
  let at = bytes.writeInt32LE(srs, bytes.write('GP\0\x01', 'latin1'))
  const start = (type: number, count?: number): void => {
    at = bytes.writeUInt32LE(type, bytes.writeUInt8(1, at))
    if (count !== undefined) at = bytes.writeUInt32LE(count, at)
  }
  const add = ([x, y]: Part[number]): void => void (at = bytes.writeDoubleLE(y, bytes.writeDoubleLE(x, at)))
  start(parts ? WKB.multiLineString : WKB.point, parts?.length)
  if (!parts) add(shape as Part[number])
  for (const part of parts ?? []) {
    start(WKB.lineString, part.length)
    part.forEach(add)
  }
  return bytes
}
