import fc from 'fast-check'
import { expect, test } from 'vitest'
import { total } from '../../../src-main/engine/arrays'
import { Random } from '../../../src-main/engine/random'
import { expectedCount, fitCounts, type CountModel } from '../../../src-main/engine/record/negative-binomial'
import { SEEDED } from '../../support/graphs'

const fit = (counts: number[], lengths: number[]) =>
  fitCounts(Int32Array.from(counts), Float64Array.from(lengths))

function logLikelihood({ logScale, exponent, shape }: CountModel, counts: number[], lengths: number[]) {
  const terms = counts.map((count, line) => {
    const mean = Math.exp(logScale) * lengths[line] ** exponent
    let term = shape < Infinity ? -(shape + count) * Math.log1p(mean / shape) : -mean
    for (let j = 0; j < count; j++) term += Math.log((mean * (1 + j / shape)) / (j + 1))
    return term
  })
  return total(terms)
}

test('the fit is the one that SciPy’s simplex search finds on its own negative binomial', () => {
  const model = fit(
    [0, 3, 0, 1, 9, 0, 2, 14, 0, 1, 0, 6],
    [0.4, 1.2, 0.8, 2.5, 3.1, 0.2, 6, 7.5, 4, 1, 2, 0.9],
  )
  expect(Math.exp(model.logScale)).toBeCloseTo(1.454, 5)
  expect(model.exponent).toBeCloseTo(0.875736, 5)
  expect(model.shape).toBeCloseTo(0.679813, 5)
})

test('known parameters are recovered, and the rates beat the raw counts', () => {
  const random = new Random(3)
  const waiting = () => -Math.log(1 - random.next())
  const lengths = Array.from({ length: 20_000 }, () => Math.exp(random.normal()))
  // The mean of two exponentials is a gamma variable of shape 2.
  const means = lengths.map((km) => (0.6 * km ** 0.7 * (waiting() + waiting())) / 2)
  const counts = means.map((mean) => {
    let count = 0
    for (let time = waiting(); time < mean; time += waiting()) count++
    return count
  })
  const model = fit(counts, lengths)
  expect([Math.exp(model.logScale), model.exponent, model.shape / 2]).toEqual(
    [0.6, 0.7, 1].map((value) => expect.closeTo(value, 1)),
  )
  const errorOf = (guess: (line: number) => number) =>
    total(means.map((mean, line) => (guess(line) - mean) ** 2))
  const shrunk = errorOf((line) => expectedCount(model, counts[line], lengths[line]))
  expect(shrunk).toBeLessThan(0.5 * errorOf((line) => counts[line]))
})

test('no small change of a parameter is likelier, and the expected counts add up to the faults', () => {
  const line = fc.tuple(fc.oneof(fc.constant(0), fc.nat(3), fc.nat(300)), fc.integer({ min: 1, max: 5000 }))
  const property = fc.property(fc.array(line, { minLength: 1, maxLength: 30 }), (lines) => {
    const counts = lines.map(([count]) => count)
    const lengths = lines.map(([, metres]) => metres / 100)
    const model = fit(counts, lengths)
    const expected = counts.map((count, at) => expectedCount(model, count, lengths[at]))
    expect(total(expected)).toBeCloseTo(total(counts), 3)
    const best = logLikelihood(model, counts, lengths)
    for (const factor of [0.99, 1.01]) {
      const others = [
        { logScale: model.logScale + factor - 1 },
        { shape: factor * Math.min(model.shape, 1e4) },
      ]
      const all = model.isExponentFitted ? [...others, { exponent: model.exponent + factor - 1 }] : others
      for (const other of all)
        expect(logLikelihood({ ...model, ...other }, counts, lengths)).toBeLessThan(best + 1e-7)
    }
  })
  fc.assert(property, SEEDED)
})

test('counts that vary less than by chance have an infinite shape, and so follow the length alone', () => {
  const model = fit([1, 2, 4, 8], [1, 2, 4, 8])
  expect(model).toMatchObject({ shape: Infinity, exponent: expect.closeTo(1, 6) })
  expect(expectedCount(model, 0, 4)).toBeCloseTo(4, 6)
})

test('lengths that hardly differ give a huge exponent, and still the right counts', () => {
  const lengths = [0.2, 0.20001, 0.20002]
  const model = fit([1, 2, 4], lengths)
  expect(model.exponent).toBeGreaterThan(10_000)
  expect(expectedCount(model, 2, lengths[1])).toBeCloseTo(2, 3)
})

test.each([
  ['equal lengths', [0, 9, 1], [2, 2, 2 + 1e-12]],
  ['all faults on the longest line', [0, 0, 5], [1, 2, 3]],
  ['all faults on the shortest line', [1, 0, 0], [1, 2, 3]],
  ['no fault', [0, 0], [1, 2]],
])('with %s, a rate grows in proportion to the length', (_, counts, lengths) => {
  expect(fit(counts, lengths)).toMatchObject({ exponent: 1, isExponentFitted: false })
})
