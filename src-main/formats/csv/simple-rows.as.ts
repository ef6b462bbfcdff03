// AssemblyScript. The inner loop of readSimpleRows, which describes the arrays.

/* eslint-disable prefer-const -- loadKernel sets these addresses. */
export let text: usize = 0
export let spans: usize = 0
export let numbers: usize = 0
export let powersOfTen: usize = 0
/** The bytes that the last call of `splitRows` took. */
export let taken: usize = 0

const LF: i32 = 10
const CR: i32 = 13
const SPACE: i32 = 32
const QUOTE: i32 = 34
const HASH: i32 = 35
const PERCENT: i32 = 37
const APOSTROPHE: i32 = 39
const MINUS: i32 = 45
const ZERO: i32 = 48
const EQUALS: i32 = 61
/** The two bytes of a no-break space. */
const NO_BREAK_FIRST: i32 = 0xc2
const NO_BREAK_LAST: i32 = 0xa0
const MOST_EXACT_DIGITS: usize = 15

function byteAt(at: usize): i32 {
  return <i32>load<u8>(at)
}

/** The first of these bytes, or the first line break, from `at` on. */
function nextStop(at: usize, stop: i32): usize {
  let found = 0
  for (; found === 0; at += 16) {
    const bytes = v128.load(at)
    const breaks = v128.or(i8x16.eq(bytes, i8x16.splat(<i8>LF)), i8x16.eq(bytes, i8x16.splat(<i8>CR)))
    found = i8x16.bitmask(v128.or(breaks, i8x16.eq(bytes, i8x16.splat(<i8>stop))))
  }
  return at - 16 + <usize>ctz(found)
}

/** Whether the scanner would take the cell just as it stands, with nothing trimmed or unquoted. */
function isBare(start: usize, end: usize): bool {
  if (start === end) return true
  const first = byteAt(start)
  const last = byteAt(end - 1)
  if (first <= SPACE || first === NO_BREAK_FIRST || first === APOSTROPHE || first === EQUALS) return false
  return last > SPACE && last !== NO_BREAK_LAST
}

/** Stores the spans of one row's cells, and returns where the next row starts, or 0 if this one is not simple. */
function splitRow(at: usize, row: usize, columns: usize, stride: usize, separator: i32): usize {
  let filled: usize = 0
  for (let column: usize = 0; ; at++) {
    const isQuoted = byteAt(at) === QUOTE
    const start = at + usize(isQuoted)
    const end = inline.always(nextStop(start, isQuoted ? QUOTE : separator))
    if (isQuoted ? byteAt(end) !== QUOTE || byteAt(start) === APOSTROPHE : !inline.always(isBare(start, end)))
      return 0
    const span = spans + 8 * (stride * column + row)
    store<i32>(span, <i32>(start - text))
    store<i32>(span + 4, <i32>(end - text))
    filled += end - start
    at = end + usize(isQuoted)
    column++
    if (column === columns) break
    if (byteAt(at) !== separator) return 0
  }
  at += usize(byteAt(at) === CR)
  return filled > 0 && byteAt(at) === LF ? at + 1 : 0
}

/** Whether a row that was split may be a comment, or the header again. */
function mayBeNoData(row: usize, nameLength: i32, nameStart: i32): bool {
  const start = load<i32>(spans + 8 * row)
  const length = load<i32>(spans + 8 * row + 4) - start
  const first = byteAt(text + start)
  return (
    first === HASH || first === PERCENT || (length === nameLength && (length === 0 || first === nameStart))
  )
}

/** Returns the number of rows split from the first `length` bytes, which end with a line feed. */
export function splitRows(
  length: usize,
  mostRows: usize,
  columns: usize,
  stride: usize,
  separator: i32,
  nameLength: i32,
  nameStart: i32,
): usize {
  let at = text
  let row: usize = 0
  for (; row < mostRows && at < text + length; row++) {
    const next = inline.always(splitRow(at, row, columns, stride, separator))
    if (next === 0 || inline.always(mayBeNoData(row, nameLength, nameStart))) break
    at = next
  }
  taken = at - text
  return row
}

/** As `quickNumber` reads it. */
function numberIn(start: usize, end: usize, mark: i32): f64 {
  const isNegative = byteAt(start) === MINUS
  let whole: i64 = 0
  let digits: usize = 0
  let beforeMark: usize = usize.MAX_VALUE
  for (let at = start + usize(isNegative); at < end; at++) {
    const digit = byteAt(at) - ZERO
    if (<u32>digit <= 9) {
      whole = 10 * whole + digit
      digits++
    } else if (byteAt(at) === mark && beforeMark === usize.MAX_VALUE) beforeMark = digits
    else return NaN
  }
  if (digits === 0 || digits > MOST_EXACT_DIGITS) return NaN
  let value = <f64>whole
  if (beforeMark < digits) value /= load<f64>(powersOfTen + 8 * (digits - beforeMark))
  return isNegative ? -value : value
}

/** Fills `numbers` from the spans that start at `first`, and returns how many are NaN. */
export function readNumbers(first: usize, rows: usize, mark: i32): usize {
  let others: usize = 0
  for (let row: usize = 0; row < rows; row++) {
    const span = spans + 8 * (first + row)
    const value = inline.always(numberIn(text + load<i32>(span), text + load<i32>(span + 4), mark))
    store<f64>(numbers + 8 * row, value)
    others += usize(isNaN(value))
  }
  return others
}
