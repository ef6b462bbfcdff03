import { DIRECT_LIMIT } from '../../grid/id-index'
import type { ColumnBuilder } from '../table/columns'
import { POWERS_OF_TEN } from '../table/numbers'
import { CR, LF, type RowScanner } from './row-scanner'

/**
 * Reads rows that hold only plain integers and decimals, in one pass over their bytes, and returns the new number of
 * rows. It stops before any other row, which the scanner then takes. `builders` has an entry for every column.
 */
export function readPlainRows(
  scanner: RowScanner,
  builders: (ColumnBuilder | undefined)[],
  row: Int32Array,
  count: number,
): number {
  const { bytes, separator } = scanner
  const last = builders.length - 1
  const keys = builders.map((builder) => (builder?.kind === 'id' ? builder.keys : undefined))
  const values = builders.map((builder) => (builder?.kind === 'id' ? undefined : builder?.values))
  const marks = Int32Array.from(builders, (builder) =>
    builder?.markByte === separator ? -1 : (builder?.markByte ?? 46),
  )
  // Reading past the end would slow every read, so a last row with no line feed is left to the scanner.
  const end = bytes.lastIndexOf(LF) + 1
  let { at: rowStart, lines } = scanner

  rows: while (rowStart < end && count < row.length) {
    let at = rowStart
    for (let column = 0; column <= last; column++) {
      const ids = keys[column]
      const start = at
      let byte = bytes[at]
      if (ids !== undefined) {
        let value = 0
        for (; byte >= 48 && byte <= 57; byte = bytes[++at]) value = (10 * value + byte - 48) | 0
        if (
          at === start ||
          at - start > 8 ||
          value >= DIRECT_LIMIT ||
          (bytes[start] === 48 && at - start > 1)
        )
          break rows
        ids[count] = value
      } else {
        const negative = byte === 45
        if (negative) byte = bytes[++at]
        const first = at
        let whole = 0
        for (; byte >= 48 && byte <= 57; byte = bytes[++at]) whole = (10 * whole + byte - 48) | 0
        let digits = at - first
        if (digits > 9) break rows
        let value = whole
        if (byte === marks[column]) {
          const point = ++at
          for (byte = bytes[at]; byte >= 48 && byte <= 57; byte = bytes[++at])
            value = 10 * value + (byte - 48)
          digits += at - point
          value /= POWERS_OF_TEN[(at - point) & 15]
        }
        const numbers = values[column]
        if (digits === 0 || (digits > 15 && numbers !== undefined)) break rows
        if (numbers !== undefined) numbers[count] = negative ? -value : value
      }
      if (column === last && byte === CR) byte = bytes[++at]
      if (byte !== (column === last ? LF : separator)) break rows
      at++
    }
    row[count++] = lines++
    rowStart = at
  }
  scanner.at = rowStart
  scanner.lines = lines
  return count
}
