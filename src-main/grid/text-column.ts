import { concatenate, sharedArray } from '../engine/arrays'

/** Many strings without an object each: row i is the UTF-8 in `bytes[offsets[i]..offsets[i + 1])`. */
export interface TextColumn {
  bytes: Uint8Array
  offsets: Uint32Array
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true })
const encoder = new TextEncoder()

export const textCount = (column: TextColumn): number => column.offsets.length - 1

export const textAt = ({ bytes, offsets }: TextColumn, row: number): string =>
  decoder.decode(bytes.subarray(offsets[row], offsets[row + 1]))

export function textColumn(texts: readonly string[]): TextColumn {
  const offsets = sharedArray(Uint32Array, texts.length + 1)
  // A UTF-16 unit takes at most three bytes.
  const room = new Uint8Array(3 * texts.reduce((units, text) => units + text.length, 0))
  texts.forEach((text, row) => {
    offsets[row + 1] = offsets[row] + encoder.encodeInto(text, room.subarray(offsets[row])).written
  })
  return { bytes: concatenate(Uint8Array, [room.subarray(0, offsets[texts.length])]), offsets }
}
