import { expect, test } from 'vitest'
import { loadKernel } from '../../../src-main/engine/kernel'
import probeBytes from './probe.as.ts?wasm'

test('a checked kernel works up to the ends of its array, and traps just outside them', () => {
  const { exports, arrays } = loadKernel(probeBytes, { values: Float64Array.of(1, 2, 3) })
  const { read, doublePair, clear } = exports as Record<string, (index: number) => number>
  doublePair(1)
  expect([read(0), read(2)]).toEqual([1, 6])
  for (const outside of [() => read(-1), () => read(3), () => doublePair(2), () => clear(4)])
    expect(outside).toThrow(WebAssembly.RuntimeError)
  expect([...arrays.values]).toEqual([1, 4, 6])
})
