import { sharedArray, type Range } from '../arrays'
import type { Graph } from './graph'

/** Squaring takes time in the cube of the nodes. */
export const MATRIX_NODE_LIMIT = 15_000

/** A square Boolean matrix: row r is the `words` integers of `bits` from r × words. */
export interface BitMatrix {
  size: number
  words: number
  bits: Int32Array
}

/** The adjacency matrix plus the identity: which nodes each node reaches in at most one step. */
export function reachMatrix({ nodeCount: size, offsets, neighbours }: Graph): BitMatrix {
  const words = Math.ceil(size / 32)
  const bits = sharedArray(Int32Array, size * words)
  for (let node = 0; node < size; node++)
    for (const column of [node, ...neighbours.subarray(offsets[node], offsets[node + 1])])
      bits[node * words + (column >> 5)] |= 1 << (column & 31)
  return { size, words, bits }
}

const lowestBit = (word: number): number => 31 - Math.clz32(word & -word)

/** These rows of the square. The matrix is taken in blocks of eight rows, and each union in a block is formed once. */
export function squaredRows({ size, words, bits }: BitMatrix, { start, end }: Range): Int32Array {
  const product = new Int32Array((end - start) * words)
  const unions = new Int32Array(256 * words)
  const isFormed = new Uint8Array(256)
  // The bits of `choice` pick rows of the block.
  function formUnion(block: number, choice: number): void {
    const rest = choice & (choice - 1)
    if (rest > 0 && !isFormed[rest]) formUnion(block, rest)
    const row = (block + lowestBit(choice)) * words
    for (let word = 0; word < words; word++)
      unions[choice * words + word] = unions[rest * words + word] | bits[row + word]
    isFormed[choice] = 1
  }
  for (let block = 0; block < size; block += 8) {
    isFormed.fill(0)
    for (let row = start; row < end; row++) {
      const choice = (bits[row * words + (block >> 5)] >>> (block & 31)) & 255
      if (choice === 0) continue
      if (!isFormed[choice]) formUnion(block, choice)
      for (let at = (row - start) * words, union = choice * words, last = at + words; at < last;)
        product[at++] |= unions[union++]
    }
  }
  return product
}

/** The first column that is set in each row. */
export function firstColumns({ size, words, bits }: BitMatrix): Int32Array {
  return Int32Array.from({ length: size }, (_, row) => {
    let word = 0
    while (bits[row * words + word] === 0) word++
    return 32 * word + lowestBit(bits[row * words + word])
  })
}
