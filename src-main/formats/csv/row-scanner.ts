import { withRoom } from '../../grid/columns/text-builder'

export const [TAB, LF, CR, SPACE, QUOTE, APOSTROPHE] = [9, 10, 13, 32, 34, 39]
export const [HASH, PERCENT, COMMA, POINT] = [35, 37, 44, 46]
const EQUALS = 61
const DOS_END_OF_FILE = 26
const FORMULA_STARTS = [...'=+-@\t\r'].map((character) => character.charCodeAt(0))

/** Splits delimited text into rows and cells, without making a string. SPACE as separator means any run of blanks. */
export class RowScanner {
  /** Where the next row starts, and how many lines lie before it. */
  at = 0
  lines = 0
  cellCount = 0
  /** The row has a quotation mark that never closes, or that closes mid-cell on a later line. */
  broken: 'open' | 'stray' | undefined
  /** The cell that `select` chose is `cell[start..end)`. */
  cell: Uint8Array
  start = 0
  end = 0
  /** Three numbers a cell: its start, its end, and its quotation mark if that is doubled inside it, or else 0. */
  private spans = new Int32Array(96)
  private unquoted = new Uint8Array(256)

  constructor(
    readonly bytes: Uint8Array,
    readonly separator: number,
  ) {
    this.cell = bytes
  }

  private endsCell(at: number): boolean {
    const byte = this.bytes[at]
    return (
      at >= this.bytes.length ||
      byte === this.separator ||
      byte === LF ||
      byte === CR ||
      (byte === TAB && this.separator === SPACE)
    )
  }

  /** Skips spaces, tabs and no-break spaces, which are C2 A0 in UTF-8. */
  private afterBlanks(at: number): number {
    const { bytes } = this
    for (;;) {
      if (bytes[at] === SPACE || (bytes[at] === TAB && this.separator !== TAB)) at++
      else if (bytes[at] === 0xc2 && bytes[at + 1] === 0xa0) at += 2
      else return at
    }
  }

  private addCell(start: number, end: number, doubled: number): void {
    const at = 3 * this.cellCount++
    if (at + 3 > this.spans.length) this.spans = withRoom(this.spans, at + 3)
    this.spans[at] = start
    this.spans[at + 1] = end
    this.spans[at + 2] = doubled
  }

  /**
   * Takes the quoted cell at `open` and returns where it ends, or −1 if the mark is only text, as in `'t Zand`.
   * Apostrophes quote within one line only.
   */
  private quotedCell(open: number): number {
    const { bytes } = this
    const quote = bytes[open]
    let doubled = 0
    let breaks = 0
    let close = open + 1
    for (; close < bytes.length; close++) {
      const byte = bytes[close]
      if (byte === quote) {
        if (bytes[close + 1] !== quote) break
        doubled = quote
        close++
      } else if (byte === LF || (byte === CR && bytes[close + 1] !== LF)) {
        if (quote === APOSTROPHE) return -1
        breaks++
      }
    }
    const after = this.separator === SPACE ? close + 1 : this.afterBlanks(close + 1)
    if (close >= bytes.length || !this.endsCell(after)) {
      if (quote === QUOTE && close >= bytes.length) this.broken ??= 'open'
      else if (breaks > 0) this.broken ??= 'stray'
      return -1
    }
    this.lines += breaks
    this.addCell(open + 1, close, doubled)
    return after
  }

  /** Takes the unquoted cell at `start`, less its trailing blanks, and returns where it ends. */
  private plainCell(start: number): number {
    const { bytes, separator } = this
    const other = separator === SPACE ? TAB : separator
    let at = start
    for (; at < bytes.length; at++) {
      const byte = bytes[at]
      if (byte === separator || (byte <= CR && (byte === LF || byte === CR || byte === other))) break
    }
    let end = at
    while (end > start) {
      if (bytes[end - 1] === SPACE || bytes[end - 1] === TAB || bytes[end - 1] === DOS_END_OF_FILE) end--
      else if (bytes[end - 1] === 0xa0 && bytes[end - 2] === 0xc2) end -= 2
      else break
    }
    // Spreadsheets keep the zeros of 007 if it is written ="007".
    if (bytes[start] === EQUALS && bytes[start + 1] === QUOTE && bytes[end - 1] === QUOTE && end - start > 2)
      this.addCell(start + 2, end - 1, 0)
    else this.addCell(start, end, 0)
    return at
  }

  /** Moves past one row, and says whether there was one. */
  next(): boolean {
    const { bytes, separator } = this
    if (this.at >= bytes.length) return false
    this.cellCount = 0
    this.broken = undefined
    let at = this.at
    for (;;) {
      at = this.afterBlanks(at)
      if (separator === SPACE && this.cellCount > 0 && this.endsCell(at)) break
      const end = bytes[at] === QUOTE || bytes[at] === APOSTROPHE ? this.quotedCell(at) : -1
      at = end < 0 ? this.plainCell(at) : end
      if (at >= bytes.length || bytes[at] === LF || bytes[at] === CR) break
      at++
    }
    this.at = at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1)
    this.lines++
    return true
  }

  /** The number of cells up to the last that is not empty. */
  filledCount(): number {
    let count = this.cellCount
    while (count > 0 && this.spans[3 * count - 3] === this.spans[3 * count - 2]) count--
    return count
  }

  /** Points `cell`, `start` and `end` at a cell's text, without its quotation marks or its guard against formulas. */
  select(column: number): void {
    const { bytes, spans } = this
    const present = column < this.cellCount
    let start = present ? spans[3 * column] : 0
    const end = present ? spans[3 * column + 1] : 0
    const doubled = present ? spans[3 * column + 2] : 0
    if (bytes[start] === APOSTROPHE && doubled !== APOSTROPHE) {
      let at = start
      while (at < end && bytes[at] === APOSTROPHE) at++
      if (at < end && FORMULA_STARTS.includes(bytes[at])) start++
    }
    this.cell = bytes
    this.start = start
    this.end = end
    if (doubled) this.undouble(doubled)
  }

  /** Copies the selected cell with each doubled quotation mark made single, and selects the copy. */
  private undouble(quote: number): void {
    const { bytes, start, end } = this
    this.unquoted = withRoom(this.unquoted, end - start)
    let length = 0
    for (let at = start; at < end; at += bytes[at] === quote ? 2 : 1) this.unquoted[length++] = bytes[at]
    this.cell = this.unquoted
    this.start = 0
    this.end = length
  }

  text(column: number): string {
    this.select(column)
    return Buffer.from(this.cell.buffer, this.cell.byteOffset + this.start, this.end - this.start).toString()
  }
}
