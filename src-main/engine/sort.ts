import { indices } from './arrays'

const DIGIT_BITS = 11
const DIGITS = 1 << DIGIT_BITS
const RADIX_FROM = 2000

/** The positions of `keys` from least to greatest (or the reverse). Equal keys keep their order; NaN comes last. */
export function sortedOrder(keys: ArrayLike<number>, descending = false): Int32Array {
  const count = keys.length
  const counted = count >= RADIX_FROM && countingOrder(keys, descending)
  if (counted) return counted
  const signed = new Float64Array(count)
  // Adding 0 turns −0 into 0, and the literal NaN has a known sign bit.
  for (let i = 0; i < count; i++) {
    const key = keys[i]
    signed[i] = key === key ? (descending ? -key : key) + 0 : NaN
  }
  if (count >= RADIX_FROM) return radixOrder(signed)
  return indices(count).sort(
    (a, b) => signed[a] - signed[b] || Number(Number.isNaN(signed[a])) - Number(Number.isNaN(signed[b])),
  )
}

/** Undefined unless the keys are whole numbers in a range not much wider than their count. */
function countingOrder(keys: ArrayLike<number>, descending: boolean): Int32Array | undefined {
  const count = keys.length
  const slots = new Int32Array(count)
  let greatest = 0
  for (let i = 0; i < count; i++) {
    const key = keys[i]
    if ((key | 0) !== key || key < 0 || key > 2 * count) return undefined
    if ((slots[i] = key) > greatest) greatest = key | 0
  }
  const starts = new Int32Array(greatest + 2)
  if (descending) for (let i = 0; i < count; i++) slots[i] = greatest - slots[i]
  for (let i = 0; i < count; i++) starts[slots[i] + 1]++
  for (let slot = 0; slot < greatest; slot++) starts[slot + 1] += starts[slot]
  const order = new Int32Array(count)
  for (let i = 0; i < count; i++) order[starts[slots[i]]++] = i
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
      ;[order, spareOrder, word, spareWord] = [spareOrder, order, spareWord, word]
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
