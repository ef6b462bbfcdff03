import { indices } from './arrays'

const DIGIT_BITS = 11
const DIGITS = 1 << DIGIT_BITS
/** Fewer keys than this are sorted by comparison. */
const RADIX_FROM = 2000

/** The positions of `keys` from least to greatest (or the reverse). Equal keys keep their order; NaN comes last. */
export function sortedOrder(keys: ArrayLike<number>, descending = false): Int32Array {
  const count = keys.length
  const greatest = count >= RADIX_FROM ? greatestIfCountable(keys) : -1
  if (greatest >= 0) return countingOrder(keys, runStarts(keys, greatest, descending))
  const signed = new Float64Array(count)
  // Adding 0 turns −0 into 0, and the literal NaN has a known sign bit.
  for (let i = 0; i < count; i++) {
    const key = keys[i]
    if (Number.isNaN(key)) signed[i] = NaN
    else signed[i] = (descending ? -key : key) + 0
  }
  if (count >= RADIX_FROM) return radixOrder(signed)
  return indices(count).sort(
    (a, b) => signed[a] - signed[b] || Number(Number.isNaN(signed[a])) - Number(Number.isNaN(signed[b])),
  )
}

/** The greatest key, or −1 unless they are whole numbers in a range not much wider than their count. */
function greatestIfCountable(keys: ArrayLike<number>): number {
  let greatest = 0
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i]
    if ((key | 0) !== key || key < 0) return -1
    if (key > greatest) greatest = key | 0
  }
  return greatest > 2 * keys.length ? -1 : greatest
}

/** Where each key's run starts in the sorted order. */
function runStarts(keys: ArrayLike<number>, greatest: number, descending: boolean): Int32Array {
  const starts = new Int32Array(greatest + 1)
  for (let i = 0; i < keys.length; i++) starts[keys[i] | 0]++
  for (let rank = 0, before = 0; rank <= greatest; rank++) {
    const key = descending ? greatest - rank : rank
    before += starts[key]
    starts[key] = before - starts[key]
  }
  return starts
}

function countingOrder(keys: ArrayLike<number>, starts: Int32Array): Int32Array {
  const order = new Int32Array(keys.length)
  for (let i = 0; i < order.length; i++) order[starts[keys[i] | 0]++] = i
  return order
}

function radixOrder(keys: Float64Array): Int32Array {
  const count = keys.length
  const words = new Int32Array(keys.buffer)
  let order: Int32Array = indices(count)
  let spareOrder: Int32Array = new Int32Array(count)
  let word = new Int32Array(count)
  let spareWord = new Int32Array(count)
  for (const half of [0, 1]) {
    const varying = loadWords(words, half, order, word)
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      if (((varying >>> shift) & (DIGITS - 1)) === 0) continue
      distribute(word, order, shift, spareWord, spareOrder)
      ;[order, spareOrder] = [spareOrder, order]
      ;[word, spareWord] = [spareWord, word]
    }
  }
  return order
}

/** Copies one half of each double, flipped so that unsigned order is numeric order. Returns the bits that vary. */
function loadWords(words: Int32Array, half: number, order: Int32Array, word: Int32Array): number {
  let varying = 0
  for (let i = 0; i < order.length; i++) {
    const at = 2 * order[i]
    word[i] = words[at + half] ^ ((words[at + 1] >> 31) | (half << 31))
    varying |= word[i] ^ word[0]
  }
  return varying
}

/** One pass of the radix sort: a stable counting sort by the digit at `shift`. */
function distribute(
  word: Int32Array,
  order: Int32Array,
  shift: number,
  nextWord: Int32Array,
  nextOrder: Int32Array,
): void {
  const starts = new Int32Array(DIGITS + 1)
  for (let i = 0; i < word.length; i++) starts[((word[i] >>> shift) & (DIGITS - 1)) + 1]++
  for (let digit = 0; digit < DIGITS; digit++) starts[digit + 1] += starts[digit]
  for (let i = 0; i < word.length; i++) {
    const to = starts[(word[i] >>> shift) & (DIGITS - 1)]++
    nextWord[to] = word[i]
    nextOrder[to] = order[i]
  }
}
