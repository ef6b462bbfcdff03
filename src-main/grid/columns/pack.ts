import { sharedArray, type ArrayType, type NumberArray } from '../../engine/arrays'

const TYPES: Record<string, ArrayType<NumberArray>> = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
}

const padded = (length: number): number => Math.ceil(length / 8) * 8

/**
 * Plain data with typed arrays, as bytes: the length of a JSON header, the header, then each array at a multiple
 * of 8. The chunks view the arrays themselves, so nothing large is copied.
 */
export function packChunks(value: unknown): Uint8Array[] {
  const body: Uint8Array[] = []
  const placed = new Map<ArrayBufferView, number>()
  let size = 0
  // `this[key]` is the value before any toJSON, which would turn a Node Buffer into a list.
  const json = JSON.stringify([value], function (this: Record<string, unknown>, key, converted: unknown) {
    const item = this[key]
    if (typeof item === 'number' && !Number.isFinite(item)) return { $number: String(item) }
    if (!ArrayBuffer.isView(item)) return converted
    if (!placed.has(item)) {
      placed.set(item, size)
      body.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength))
      body.push(new Uint8Array(padded(item.byteLength) - item.byteLength))
      size += padded(item.byteLength)
    }
    const array = item as NumberArray
    return { $array: array[Symbol.toStringTag], at: placed.get(item), length: array.length }
  })
  const text = new TextEncoder().encode(json)
  const header = new Uint8Array(padded(4 + text.length))
  new DataView(header.buffer).setUint32(0, text.length, true)
  header.set(text, 4)
  return [header, ...body.filter((chunk) => chunk.length > 0)]
}

/** The value that was packed. Its arrays view `bytes`, and so are shared if `bytes` is. */
export function unpack<T>(bytes: Uint8Array): T {
  if (bytes.byteOffset % 8 !== 0) {
    const aligned = sharedArray(Uint8Array, bytes.length)
    aligned.set(bytes)
    return unpack(aligned)
  }
  const textLength = new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(0, true)
  const bodyStart = padded(4 + textLength)
  const json = new TextDecoder().decode(bytes.subarray(4, 4 + textLength))
  const [value] = JSON.parse(json, (_, item) => {
    if (item?.$number) return Number(item.$number)
    if (!item?.$array) return item
    const type = Object.hasOwn(TYPES, item.$array) ? TYPES[item.$array] : undefined
    const fits =
      type && item.at >= 0 && bodyStart + item.at + item.length * type.BYTES_PER_ELEMENT <= bytes.length
    if (!fits) throw new RangeError('An array lies outside the packed data.')
    return Reflect.construct(type, [bytes.buffer, bytes.byteOffset + bodyStart + item.at, item.length])
  }) as [T]
  return value
}
