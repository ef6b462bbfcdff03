import { sharedArray, total } from '../../engine/arrays'
import { IdInterner } from '../../grid/columns/id-index'
import { withSharedRoom } from '../../grid/columns/text-builder'
import { textCount, type TextColumn } from '../../grid/columns/text-column'

/** Text with few different values. Each row has a position in `texts`, or −1 for an empty cell. */
export interface CategoryColumn {
  codes: Int32Array
  texts: TextColumn
}

export class CategoryBuilder {
  private codes = new Int32Array(0)
  private readonly texts = new IdInterner()

  reserve(rows: number): void {
    this.codes = withSharedRoom(this.codes, rows)
  }

  set(index: number, bytes: Uint8Array, start: number, end: number): void {
    this.codes[index] = start === end ? -1 : this.texts.internBytes(bytes, start, end)
  }

  finish(count: number): CategoryColumn {
    return { codes: this.codes.subarray(0, count), texts: this.texts.ids.finish() }
  }
}

export function joinCategories(parts: CategoryColumn[]): CategoryColumn {
  const joined = sharedArray(Int32Array, total(parts.map(({ codes }) => codes.length)))
  const all = new IdInterner()
  let start = 0
  for (const { codes, texts } of parts) {
    const { bytes, offsets } = texts
    const newCodes = new Int32Array(textCount(texts)).map((_, code) =>
      all.internBytes(bytes, offsets[code], offsets[code + 1]),
    )
    for (let row = 0; row < codes.length; row++)
      joined[start + row] = codes[row] < 0 ? -1 : newCodes[codes[row]]
    start += codes.length
  }
  return { codes: joined, texts: all.ids.finish() }
}
