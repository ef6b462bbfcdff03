import { sharedArray, total, type ArrayType, type NumberArray } from '../../engine/arrays'
import { textCount, type TextColumn } from './text-column'

const encoder = new TextEncoder()

/** The array itself if it has room for `length` items, else a copy with room to spare. */
export function withRoom<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length) return array
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length))
  larger.set(array)
  return larger
}

/** The same, in shared memory. Room that is never written to costs nothing. */
export function withSharedRoom<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length) return array
  const larger = sharedArray(array.constructor as ArrayType<T>, Math.max(length, 2 * array.length))
  larger.set(array)
  return larger
}

/** The first `length` items, copied into shared memory. */
export function sharedStart<T extends NumberArray>(array: T, length: number): T {
  const copy = sharedArray(array.constructor as ArrayType<T>, length)
  copy.set(array.subarray(0, length))
  return copy
}

/** A text column that grows a row at a time. */
export class TextBuilder implements TextColumn {
  bytes = new Uint8Array(256)
  offsets = new Uint32Array(64)
  count = 0

  /** Makes room for this many more rows and bytes. */
  reserve(rows: number, bytes: number): void {
    this.bytes = withRoom(this.bytes, this.offsets[this.count] + bytes)
    this.offsets = withRoom(this.offsets, this.count + rows + 1)
  }

  /** Adds a row of `length` bytes, and returns where they go. */
  private extend(length: number): number {
    const at = this.offsets[this.count++]
    if (at + length > this.bytes.length) this.bytes = withRoom(this.bytes, at + length)
    if (this.count === this.offsets.length) this.offsets = withRoom(this.offsets, this.count + 1)
    this.offsets[this.count] = at + length
    return at
  }

  addBytes(source: Uint8Array, start: number, end: number): void {
    let at = this.extend(end - start)
    const { bytes } = this
    if (end - start > 64) bytes.set(source.subarray(start, end), at)
    else for (let i = start; i < end; i++) bytes[at++] = source[i]
  }

  addRow({ bytes, offsets }: TextColumn, row: number): void {
    this.addBytes(bytes, offsets[row], offsets[row + 1])
  }

  add(text: string): void {
    const at = this.extend(text.length)
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i)
      if (code > 127) {
        // The text is not ASCII, so take the row back and add it as UTF-8.
        const encoded = encoder.encode(text)
        this.count--
        return this.addBytes(encoded, 0, encoded.length)
      }
      this.bytes[at + i] = code
    }
  }

  /** A whole number from 0 to 2³¹ − 1. */
  addInteger(value: number): void {
    let digits = 1
    for (let power = 10; power <= value; power *= 10) digits++
    const start = this.extend(digits)
    for (let at = start + digits - 1; at >= start; at--) {
      const rest = (value / 10) | 0
      this.bytes[at] = 48 + value - 10 * rest
      value = rest
    }
  }

  /** Adds empty rows until there are `count`. */
  padTo(count: number): void {
    if (count <= this.count) return
    this.offsets = withRoom(this.offsets, count + 1)
    this.offsets.fill(this.offsets[this.count], this.count + 1, count + 1)
    this.count = count
  }

  finish(): TextColumn {
    return {
      bytes: sharedStart(this.bytes, this.offsets[this.count]),
      offsets: sharedStart(this.offsets, this.count + 1),
    }
  }
}

export function textColumn(texts: readonly string[]): TextColumn {
  const column = new TextBuilder()
  for (const text of texts) column.add(text)
  return column.finish()
}

/** The columns end to end. */
export function joinTexts(columns: TextColumn[]): TextColumn {
  if (columns.length === 1) return columns[0]
  const byteCount = total(columns.map((column) => column.bytes.length))
  const rowCount = total(columns.map(textCount))
  const bytes = sharedArray(Uint8Array, byteCount)
  const offsets = sharedArray(Uint32Array, rowCount + 1)
  let row = 0
  let at = 0
  for (const column of columns) {
    bytes.set(column.bytes, at)
    for (let i = 1; i < column.offsets.length; i++) offsets[++row] = at + column.offsets[i]
    at += column.bytes.length
  }
  return { bytes, offsets }
}

/** The given rows of a column; −1 gives an empty one. */
export function gatherTexts(column: TextColumn, rows: ArrayLike<number>): TextColumn {
  const picked = new TextBuilder()
  for (let i = 0; i < rows.length; i++)
    if (rows[i] < 0) picked.padTo(i + 1)
    else picked.addRow(column, rows[i])
  return picked.finish()
}
