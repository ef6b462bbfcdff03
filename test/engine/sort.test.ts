import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sortedOrder } from '../../src-main/engine/sort'
import { SEEDED } from '../support/graphs'

test('short and long arrays sort as a stable comparison sort does, NaN last', () => {
  const keys = fc
    .constantFrom(fc.oneof(fc.double(), fc.integer({ min: -3, max: 3 })), fc.nat(900))
    .chain((key) => fc.array(key, { minLength: 1, maxLength: 60 }))
  fc.assert(
    fc.property(keys, fc.constantFrom(50, 2500), fc.boolean(), (pool, length, descending) => {
      const values = Array.from({ length }, (_, i) => pool[(i * i) % pool.length])
      const compare = (a: number, b: number) =>
        Number(Number.isNaN(a)) - Number(Number.isNaN(b)) ||
        (Number(a > b) - Number(a < b)) * (descending ? -1 : 1)
      expect([...sortedOrder(values, descending)]).toEqual(
        [...values.keys()].sort((a, b) => compare(values[a], values[b])),
      )
    }),
    { ...SEEDED, numRuns: 60 },
  )
})
