// AssemblyScript. The inner loop of readPlainRows, which describes the arrays.

/* eslint-disable prefer-const -- loadKernel sets these addresses. */
export let text: usize = 0
export let marks: usize = 0
export let cells: usize = 0
export let powersOfTen: usize = 0
/** The bytes that the last call took. */
export let taken: usize = 0

const LF: i32 = 10
const CR: i32 = 13
const MINUS: i32 = 45
const ZERO: i32 = 48
const ID: i32 = -2
const MOST_EXACT_DIGITS: usize = 15

function inEveryByte(byte: u64): u64 {
  return byte * (u64.MAX_VALUE / 255)
}

/** Eight bytes at once, in which a digit becomes its value. */
function wordAt(at: usize): u64 {
  return load<u64>(at) ^ inEveryByte(ZERO)
}

/** How many of a word's first bytes are digits. Adding 0x76 sets the top bit of any byte above 9. */
function leadingDigits(word: u64): usize {
  return (<usize>ctz(((word + inEveryByte(0x76)) | word) & inEveryByte(0x80))) >> 3
}

/** The number in the first 1 to 8 digits of a word, found by joining pairs, then fours, then eights. */
function valueOf(word: u64, digits: usize): f64 {
  word <<= 64 - 8 * <u64>digits
  word = ((word * (1 + (10 << 8))) >> 8) & (u64.MAX_VALUE / 0x101)
  word = ((word * (1 + (100 << 16))) >> 16) & (u64.MAX_VALUE / 0x10001)
  return <f64>(<i32>((word * (1 + ((<u64>10000) << 32))) >> 32))
}

/** Reads one row into place `row` of each column, and returns where the next starts, or 0 if it is not plain. */
function readRow(at: usize, row: usize, columns: usize, stride: usize, separator: i32, idLimit: f64): usize {
  for (let column: usize = 0; ; at++) {
    const mark = load<i32>(marks + 4 * column)
    const target = cells + 8 * stride * column
    const first = <i32>load<u8>(at)
    at += usize(first === MINUS)
    let value: f64 = 0
    let digits: usize = 0
    // The digits before the decimal mark, once there has been one.
    let whole: usize = usize.MAX_VALUE
    for (;;) {
      const word = inline.always(wordAt(at))
      const run = inline.always(leadingDigits(word))
      if (run > 0) value = value * load<f64>(powersOfTen + 8 * run) + inline.always(valueOf(word, run))
      digits += run
      at += run
      if (run === 8) continue
      if (<i32>load<u8>(at) !== mark || whole < usize.MAX_VALUE) break
      whole = digits
      at++
    }
    if (digits === 0 || digits > MOST_EXACT_DIGITS) return 0
    if (mark === ID) {
      if (first === MINUS || value >= idLimit || (first === ZERO && digits > 1)) return 0
      store<i32>(target + 4 * row, <i32>value)
    } else {
      if (whole < digits) value /= load<f64>(powersOfTen + 8 * (digits - whole))
      store<f64>(target + 8 * row, first === MINUS ? -value : value)
    }
    column++
    if (column === columns) break
    if (<i32>load<u8>(at) !== separator) return 0
  }
  at += usize(<i32>load<u8>(at) === CR)
  return <i32>load<u8>(at) === LF ? at + 1 : 0
}

/** Returns the number of rows read from the first `length` bytes, which end with a line feed. */
export function readRows(
  length: usize,
  mostRows: usize,
  columns: usize,
  stride: usize,
  separator: i32,
  idLimit: f64,
): usize {
  let at = text
  let row: usize = 0
  for (; row < mostRows && at < text + length; row++) {
    const next = inline.always(readRow(at, row, columns, stride, separator, idLimit))
    if (next === 0) break
    at = next
  }
  taken = at - text
  return row
}
