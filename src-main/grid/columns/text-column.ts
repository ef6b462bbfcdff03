/** Many strings without an object each: row i is the UTF-8 in `bytes[offsets[i]..offsets[i + 1])`. */
export interface TextColumn {
  bytes: Uint8Array
  offsets: Uint32Array
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true })

export const textCount = (column: TextColumn): number => column.offsets.length - 1

export const textAt = ({ bytes, offsets }: TextColumn, row: number): string =>
  decoder.decode(bytes.subarray(offsets[row], offsets[row + 1]))

/** A code for each row, in a column of a few short words. Each distinct word is decoded and looked up only once. */
export function codesOfTexts(column: TextColumn, codeOf: (text: string) => number): Uint8Array {
  const { bytes, offsets } = column
  const codes = new Uint8Array(textCount(column))
  const firstRowOf = new Map<number, number>()
  function isSame(row: number, other: number): boolean {
    const length = offsets[row + 1] - offsets[row]
    if (length !== offsets[other + 1] - offsets[other]) return false
    for (let at = 0; at < length; at++)
      if (bytes[offsets[row] + at] !== bytes[offsets[other] + at]) return false
    return true
  }
  for (let row = 0; row < codes.length; row++) {
    let hash = 0
    for (let at = offsets[row]; at < offsets[row + 1]; at++) hash = (hash * 31 + bytes[at]) & 0xffffff
    const first = firstRowOf.get(hash)
    if (first === undefined) firstRowOf.set(hash, row)
    codes[row] = first !== undefined && isSame(row, first) ? codes[first] : codeOf(textAt(column, row))
  }
  return codes
}
