import fc from 'fast-check'
import { expect, test } from 'vitest'
import { toldApart } from '../../src-main/grid/atlas'
import { inWords, rounded, valueInWords } from '../../src-main/results/amounts'
import { keyFigure, tileOf } from '../../src-main/results/key-figures'

test.each([
  [{ value: 87_912.4, unit: 'customers' }, '87,912 customers'],
  [{ value: 87_912.4, unit: 'customers', isRough: true }, '87,900 customers'],
  [{ value: 0.7, unit: 'people' }, '1 person'],
  [
    { value: 2_156_119, unit: 'customers', range: [1.12e6, 3.31e6] as [number, number] },
    '1.1 to 3.3 million customers',
  ],
  [{ value: 334, unit: 'hours' }, '13.9 days'],
])('%j reads “%s”', (amount, words) => {
  expect(inWords(amount)).toBe(words)
})

test('a tile says what the sentence says, and an assumption has none', () => {
  const figure = keyFigure('Until supply is back (hours)', 334, 'hours')
  expect(tileOf(figure)).toEqual({ value: '13.9 days', label: 'Until supply is back' })
  expect(tileOf({ ...figure, basis: 'assumed' })).toBeUndefined()
})

test('rounding a figure that is already rounded changes nothing', () => {
  const amounts = fc.record({
    value: fc.double({ min: 1e-3, max: 1e10, noNaN: true }),
    unit: fc.constantFrom('MW', 'customers', 'minutes'),
    isRough: fc.boolean(),
  })
  fc.assert(
    fc.property(
      amounts,
      (amount) => valueInWords({ ...amount, value: rounded(amount) }) === valueInWords(amount),
    ),
    { seed: 1 },
  )
})

test('hotspots round one town get names of their own', () => {
  const areas = [
    [0, 0],
    [0, 1],
    [1, 0],
    [0, 2],
  ].map(([lon, lat]) => ({ name: 'Schwanau', lon, lat }))
  expect(toldApart(areas).map(({ name }) => name)).toEqual([
    'Schwanau',
    'Schwanau (north)',
    'Schwanau (east)',
    'Schwanau (north 2)',
  ])
})
