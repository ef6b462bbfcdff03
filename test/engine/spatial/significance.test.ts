import { expect, test } from 'vitest'
import {
  discoveryThreshold,
  getisOrd,
  hypergeometricTail,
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

test('Gi* follows the formula of Ord and Getis', () => {
  // Σwx = 4, x̄ = 0.1, s = 0.3, Σw = 10 and n = 100.
  expect(getisOrd(100, 10, 10, 4)).toBeCloseTo((4 - 1) / (0.3 * Math.sqrt((100 * 10 - 100) / 99)), 12)
})

test('Benjamini-Hochberg steps up past a p-value that fails by itself', () => {
  expect(discoveryThreshold([0.205, 0.001, 0.008, 0.039, 0.041, 0.042, 0.06, 0.074], 0.05)).toBe(0.008)
  expect(discoveryThreshold([0.03, 0.04], 0.05)).toBe(0.04)
  expect(discoveryThreshold([0.5], 0.05)).toBe(-1)
})
