import type { NumberArray } from './arrays'

/** Scatters the bits of a 32-bit integer. */
export function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x21f0aaad)
  value = Math.imul(value ^ (value >>> 15), 0x735a2d97)
  return value ^ (value >>> 15)
}

/** Seeded random numbers (sfc32). Give each part of a job its own `stream`, so that splitting changes nothing. */
export class Random {
  private readonly state = new Int32Array(4)

  constructor(seed: number, stream = 0) {
    this.state.set([mix(seed + 0x9e3779b9), mix(stream + 0x85ebca6b), mix(seed / 2 ** 32 + 1), 1])
    for (let i = 0; i < 15; i++) this.next()
  }

  /** Uniform in [0, 1). */
  next(): number {
    const state = this.state
    const sum = (((state[0] + state[1]) | 0) + state[3]) | 0
    state[3]++
    state[0] = state[1] ^ (state[1] >>> 9)
    state[1] = state[2] + (state[2] << 3)
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum
    return (sum >>> 0) / 4294967296
  }

  /** An integer in [0, bound). */
  below(bound: number): number {
    return Math.floor(this.next() * bound)
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next())
  }

  /** Shuffles in place. With `count`, only that many leading items are drawn. */
  shuffle<T extends NumberArray>(items: T, count: number = items.length): T {
    for (let i = 0; i < count; i++) {
      const j = i + this.below(items.length - i)
      const item = items[j]
      items[j] = items[i]
      items[i] = item
    }
    return items
  }
}
