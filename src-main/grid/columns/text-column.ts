/** Many strings without an object each: row i is the UTF-8 in `bytes[offsets[i]..offsets[i + 1])`. */
export interface TextColumn {
  bytes: Uint8Array
  offsets: Uint32Array
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true })

export const textCount = (column: TextColumn): number => column.offsets.length - 1

export const textAt = ({ bytes, offsets }: TextColumn, row: number): string =>
  decoder.decode(bytes.subarray(offsets[row], offsets[row + 1]))
