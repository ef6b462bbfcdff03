import { expect, test } from 'vitest'
import {
  binomialTail,
  discoveryThreshold,
  getisOrd,
  hypergeometricTail,
  poissonTail,
} from '../../../src-main/engine/spatial/significance'

// The expected values are those of SciPy's hypergeom.sf.
test.each([
  [8807, 105, 60, 7, 6.436432821031749e-6],
  [1000, 500, 100, 20, 0.9999999999837711],
  [50, 5, 10, 1, 0.6894372179954313],
  [900000, 150000, 3000, 700, 4.218078737096564e-21],
  [50, 5, 10, 0, 1],
])('the tail for %d nodes, %d failed, %d drawn and %d found', (total, failed, drawn, found, wanted) => {
  expect(hypergeometricTail(total, failed)(drawn, found) / wanted).toBeCloseTo(1, 5)
})

// Those of its binom.sf.
test.each([
  [1000, 0.01, 25, 4.202920844836726e-5],
  [1000, 0.01, 4, 0.9899273452279858],
  [300000, 0.001, 420, 3.595181730205485e-11],
  [12, 0.5, 12, 0.000244140625],
  [12, 0.5, 0, 1],
])('the tail for %d failures, a share of %d and %d found', (failures, share, found, wanted) => {
  expect(binomialTail(failures)(share, found) / wanted).toBeCloseTo(1, 5)
})

// Those of its poisson.sf.
test.each([
  [3.5, 9, 0.009873658056104816],
  [3.5, 1, 0.9698026165776815],
  [400, 350, 0.9949533361439191],
  [400, 470, 0.00035056782327637587],
  [0.01, 1, 0.009950166250831952],
])('the tail for a mean of %d and %d found', (mean, found, wanted) => {
  expect(poissonTail(mean, found) / wanted).toBeCloseTo(1, 8)
})

test('Gi* follows the formula of Ord and Getis', () => {
  // Σwx = 4, x̄ = 0.1, s = 0.3, Σw = 10 and n = 100.
  expect(getisOrd(100, 10, 10, 4)).toBeCloseTo((4 - 1) / (0.3 * Math.sqrt((100 * 10 - 100) / 99)), 12)
})

test('Benjamini-Hochberg steps up past a p-value that fails by itself', () => {
  expect(discoveryThreshold([0.205, 0.001, 0.008, 0.039, 0.041, 0.042, 0.06, 0.074], 0.05)).toBe(0.008)
  expect(discoveryThreshold([0.03, 0.04], 0.05)).toBe(0.04)
  expect(discoveryThreshold([0.5], 0.05)).toBe(-1)
})
