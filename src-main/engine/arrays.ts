export type NumberArray =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array

export interface ArrayType<T extends NumberArray> {
  new (buffer: ArrayBufferLike): T
  readonly BYTES_PER_ELEMENT: number
}

// A page has no SharedArrayBuffer, and no thread to share one with.
const Memory = typeof SharedArrayBuffer === 'undefined' ? ArrayBuffer : SharedArrayBuffer

/** A zeroed array that other threads can read without a copy. */
export function sharedArray<T extends NumberArray>(type: ArrayType<T>, length: number): T {
  return new type(new Memory(length * type.BYTES_PER_ELEMENT))
}

/** The array itself if it is shared already, else a shared copy. */
export function toShared<T extends NumberArray>(array: T): T {
  if (array.buffer instanceof Memory) return array
  const copy = sharedArray(array.constructor as ArrayType<T>, array.length)
  copy.set(array)
  return copy
}

/** The arrays end to end, in shared memory. */
export function concatenate<T extends NumberArray>(type: ArrayType<T>, arrays: ArrayLike<number>[]): T {
  const length = total(arrays.map((array) => array.length))
  const joined = sharedArray(type, length)
  let offset = 0
  for (const array of arrays) {
    joined.set(array, offset)
    offset += array.length
  }
  return joined
}

/** 0, 1, … count − 1. */
export function indices(count: number): Int32Array {
  const all = new Int32Array(count)
  for (let i = 0; i < count; i++) all[i] = i
  return all
}

/** At most `most` of the positions below `count`, at even steps from 0. */
export function evenPositions(count: number, most: number): Int32Array {
  const stride = Math.max(1, Math.ceil(count / most))
  return indices(Math.ceil(count / stride)).map((step) => step * stride)
}

/** The positions whose value is not 0. */
export function nonZeroPositions(values: NumberArray): Int32Array {
  const positions = new Int32Array(values.length)
  let count = 0
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) positions[count++] = i
  return positions.subarray(0, count)
}

/** The values at the given positions. */
export function gather<T extends NumberArray>(values: T, positions: ArrayLike<number>): T {
  const picked = sharedArray(values.constructor as ArrayType<T>, positions.length)
  for (let i = 0; i < positions.length; i++) picked[i] = values[positions[i]]
  return picked
}

export function total(values: ArrayLike<number> = []): number {
  let sum = 0
  for (let i = 0; i < values.length; i++) sum += values[i]
  return sum
}

/** Each value times the factor at the same position. */
export const products = (values: Float64Array, factors: Float64Array): Float64Array =>
  values.map((value, i) => value * factors[i])

/** The least and greatest value, ignoring NaN; [Infinity, −Infinity] if there is none. */
export function extent(values: ArrayLike<number>): [number, number] {
  let least = Infinity
  let greatest = -Infinity
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i]
    if (values[i] > greatest) greatest = values[i]
  }
  return [least, greatest]
}

/** The half-open range [start, end). */
export interface Range {
  start: number
  end: number
}

/** [0, count) as at most `parts` ranges of nearly equal length. */
export function splitRange(count: number, parts: number): Range[] {
  const used = Math.min(count, Math.max(1, Math.floor(parts)))
  return Array.from({ length: used }, (_, part) => ({
    start: Math.floor((count * part) / used),
    end: Math.floor((count * (part + 1)) / used),
  }))
}
