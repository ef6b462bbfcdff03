import fc from 'fast-check'
import { expect, test } from 'vitest'
import { packChunks, unpack } from '../../src-main/grid/columns/pack'
import { SEEDED } from '../support/graphs'

test('plain data with typed arrays and infinite numbers comes back the same, from any alignment', () => {
  const leaf = fc.oneof(
    fc.float64Array(),
    fc.int32Array(),
    fc.uint8Array(),
    fc.string(),
    fc.constantFrom(NaN, -Infinity, 0.1, null),
  )
  fc.assert(
    fc.property(
      fc.array(fc.record({ a: leaf, b: fc.array(leaf) }, { noNullPrototype: true })),
      fc.nat(7),
      (value, shift) => {
        expect(unpack(Buffer.concat([Buffer.alloc(shift), ...packChunks(value)]).subarray(shift))).toEqual(
          value,
        )
      },
    ),
    SEEDED,
  )
})

test('an array that reaches past the end is refused', () => {
  expect(() => unpack(Buffer.concat(packChunks(new Float64Array(4))).subarray(0, -8))).toThrow(RangeError)
})
