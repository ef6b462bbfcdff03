import { expect, test } from 'vitest'
import { counted, formatNumber, listed, percent } from '../../src-main/results/sentences/phrases'

test.each<[number, number | undefined, string]>([
  [1234567, undefined, '1,234,567'],
  [-1234.56, undefined, '-1,235'],
  [0.123456, undefined, '0.1235'],
  [3e-7, undefined, '3.00e-7'],
  [-12345.678, 1, '-12,345.7'],
  [-0.004, 2, '0.00'],
  [NaN, 2, ''],
])('%d with %s decimals reads “%s”', (value, decimals, text) =>
  expect(formatNumber(value, decimals)).toBe(text),
)

test('shares, counts and lists read as words', () => {
  expect([percent(0.6), percent(0.00123), counted(1, 'line'), counted(8807, 'line')]).toEqual([
    '60%',
    '0.12%',
    '1 line',
    '8,807 lines',
  ])
  expect([listed(['a', 'b', 'c']), listed(['a', 'b', 'c'], 1)]).toEqual(['a, b and c', 'a and 2 more'])
})
