// Which assets fail together, and the random number that decides it.
import { mix } from '../../random'
import type { LineGeometry } from '../exposure/spans'

/**
 * The draw of each node and line. A site's is its first node, and a corridor's is the node count plus its first line,
 * so adding or hardening assets leaves the others' luck as it was.
 */
export interface Draws {
  ofNode: Int32Array
  ofLine: Int32Array
}

/** For each item, the first with the same two keys; an item with a NaN stands alone. */
function firstAlike(one: Float64Array, other: Float64Array): Int32Array {
  const first = new Int32Array(one.length)
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * one.length + 2))).fill(-1)
  const keys = new Float64Array(2)
  const words = new Int32Array(keys.buffer)
  for (let item = 0; item < first.length; item++) {
    first[item] = item
    if (Number.isNaN(one[item] + other[item])) continue
    // Adding 0 turns −0 into 0.
    keys[0] = one[item] + 0
    keys[1] = other[item] + 0
    let slot = mix(mix(mix(mix(words[0]) ^ words[1]) ^ words[2]) ^ words[3]) & (slots.length - 1)
    while (slots[slot] >= 0 && (one[slots[slot]] !== one[item] || other[slots[slot]] !== other[item]))
      slot = (slot + 1) & (slots.length - 1)
    if (slots[slot] < 0) slots[slot] = item
    first[item] = slots[slot]
  }
  return first
}

/** Nodes at the very same place are a site, and lines between the same two sites a corridor. */
export function drawsOf({ nodes, from, to }: LineGeometry, independentCircuits: boolean): Draws {
  const ofNode = firstAlike(nodes.lon, nodes.lat)
  const lower = new Float64Array(from.length).fill(NaN)
  const upper = new Float64Array(from.length)
  for (let line = 0; line < from.length && !independentCircuits; line++) {
    lower[line] = Math.min(ofNode[from[line]], ofNode[to[line]])
    upper[line] = Math.max(ofNode[from[line]], ofNode[to[line]])
  }
  return { ofNode, ofLine: firstAlike(lower, upper).map((line) => ofNode.length + line) }
}

export const sampleKey = (seed: number, event: number, sample: number): number =>
  mix(mix(mix(mix(seed + 0x9e3779b9) ^ (seed / 2 ** 32)) + event) + Math.imul(sample + 1, 0x85ebca6b))

export const drawKey = (draw: number): number => mix(Math.imul(draw + 1, 0x9e3779b9))

/** Uniform in (0, 1), and a function of the two keys alone. */
export const luck = (sample: number, draw: number): number =>
  ((mix(mix(sample ^ draw) + sample) >>> 0) + 0.5) / 2 ** 32

/** No luck is this bad. */
export const LEAST_LUCK = 0.5 / 2 ** 32
