import fc from 'fast-check'
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix'
import { expect, test } from 'vitest'
import { computeOn, thisThread } from '../../../src-main/compute/compute'
import { importanceByPartition, importanceByResistance } from '../../../src-main/compute/tasks/sparsify'
import { edgesOf, weightedDegrees, weightedGraph, type Edges } from '../../../src-main/engine/graph/weighted'
import { Random } from '../../../src-main/engine/random'
import { sweepCut } from '../../../src-main/engine/spectral/cuts'
import { lowestModes } from '../../../src-main/engine/spectral/eigenvalues'
import { laplacianTimes, randomInjections } from '../../../src-main/engine/spectral/laplacian'
import { EdgeSampler } from '../../../src-main/engine/spectral/sampler'
import { factorLaplacian } from '../../../src-main/engine/spectral/solver'
import { trialsFor } from '../../../src-main/engine/spectral/sparsify'
import { spectralError } from '../../../src-main/engine/spectral/spectral-error'
import { largestIsland } from '../../../src-main/studies/shared/backbone/strengths'
import { anyEdges, earliestByBruteForce, edgesFrom } from '../../support/edges'

const compute = computeOn(thisThread)
const settings = { seed: 1, numRuns: 200 }
const simple = (weight: fc.Arbitrary<number>) =>
  anyEdges(weight, 25, 80).map((edges) => edgesOf(weightedGraph(edges)))
const eigenvalues = (matrix: Matrix) =>
  new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues

function laplacian({ nodeCount, from, to, weight }: Edges) {
  const rows = Matrix.zeros(nodeCount, nodeCount).to2DArray()
  weight.forEach((w, edge) => {
    for (const a of [from[edge], to[edge]])
      for (const b of [from[edge], to[edge]]) rows[a][b] += a === b ? w : -w
  })
  return new Matrix(rows)
}

function trueError(original: Edges, sparsifier: Edges) {
  const free = earliestByBruteForce(original).flatMap((earliest, node) => (earliest === node ? [] : [node]))
  if (free.length === 0) return 0
  const whiten = inverse(
    new CholeskyDecomposition(laplacian(original).selection(free, free)).lowerTriangularMatrix,
  )
  const ratios = eigenvalues(
    whiten.mmul(laplacian(sparsifier).selection(free, free)).mmul(whiten.transpose()),
  )
  return Math.max(...ratios.map((ratio) => Math.abs(ratio - 1)))
}

/** Cliques of these weights, the first two joined by a few weak edges, and one node on its own. */
function cliques(size: number, scales: number[], tie: number) {
  const random = new Random(3)
  const rows = [0, 1, 2].map((node) => [node, size + node, tie])
  scales.forEach((scale, clique) => {
    for (let a = 0; a < size; a++)
      for (let b = 0; b < a; b++)
        rows.push([clique * size + a, clique * size + b, scale * (0.5 + random.next())])
  })
  return edgesOf(weightedGraph(edgesFrom(scales.length * size + 1, rows)))
}

test('the solver balances the injections', () =>
  fc.assert(
    fc.property(simple(fc.constantFrom(1e-3, 1, 7, 1e3)), (edges) => {
      const injections = randomInjections(edges, new Random(1))
      laplacianTimes(edges, factorLaplacian(edges)(injections, 1e-12)).forEach((value, node) =>
        expect(value).toBeCloseTo(injections[node], 6),
      )
    }),
    settings,
  ))

test('the lowest eigenvalues are those of dense algebra, repeated ones included', () =>
  fc.assert(
    fc.property(fc.oneof(simple(fc.constant(1)), simple(fc.constantFrom(1e-3, 1, 1e3))), (edges) => {
      fc.pre(edges.from.length > 0)
      const island = largestIsland(edges)
      const expected = eigenvalues(laplacian(island)).slice(1, 7)
      const found = lowestModes(island, 6)
      expect(found).toHaveLength(expected.length)
      found.forEach(({ value }, rank) => expect(value / expected[rank]).toBeCloseTo(1, 4))
    }),
    settings,
  ))

test('a ring has its eigenvalues in pairs', () => {
  const ring = edgesFrom(
    300,
    Array.from({ length: 300 }, (_, node) => [node, (node + 1) % 300]),
  )
  lowestModes(ring, 6).forEach(({ value }, rank) =>
    expect(value).toBeCloseTo(2 - 2 * Math.cos((2 * Math.PI * ((rank >> 1) + 1)) / 300), 8),
  )
})

test('the normalised eigenvalues of a star are 1, but for the last, which is 2', () => {
  const star = edgesFrom(
    5,
    [1, 2, 3, 4].map((leaf) => [0, leaf, leaf]),
  )
  expect(lowestModes(star, 4, true).map(({ value }) => value)).toEqual(
    [1, 1, 1, 2].map((value) => expect.closeTo(value, 6)),
  )
})

test('the partition parts two cliques, and keeps the few edges between them', async () => {
  const edges = cliques(30, [1, 1], 1)
  const { importance, parts } = await importanceByPartition(compute, edges)
  const between = [...edges.from.keys()].filter((edge) => edges.from[edge] < 30 && edges.to[edge] >= 30)
  expect(parts).toBe(2)
  expect([...importance.keys()].filter((edge) => importance[edge] === 1)).toEqual(between)
})

test('the solver is right on a dense graph that is too long for its diagonal', () => {
  const rows = Array.from({ length: 3000 * 9 }, (_, i) => [i % 3000, (i + 1 + Math.floor(i / 3000)) % 3000])
  const ring = edgesFrom(3000, rows)
  const injections = randomInjections(ring, new Random(1))
  const currents = laplacianTimes(ring, factorLaplacian(ring)(injections, 1e-12))
  expect(Math.max(...currents.map((value, node) => Math.abs(value - injections[node])))).toBeLessThan(1e-6)
})

test('the sweep finds a cut 10¹⁴ times weaker than the edges beside it', () => {
  const island = largestIsland(cliques(30, [1e6, 1e6], 1e-8))
  const { cut, inside } = sweepCut(island, lowestModes(island, 1)[0].vector)
  expect(cut / 3e-8).toBeCloseTo(1, 9)
  expect(inside.reduce((sum, flag) => sum + flag)).toBe(30)
})

test('the measured error is the true one', () =>
  fc.assert(
    fc.property(simple(fc.constantFrom(0.01, 1, 50)), fc.constantFrom(0.5, 1, 2), (edges, rate) => {
      const kept = new EdgeSampler(
        edges,
        edges.weight.map(() => 0.4),
        new Random(1),
      ).sample(rate)
      const expected = trueError(edges, kept)
      expect(Math.abs(spectralError(edges, kept) - expected)).toBeLessThan(0.003 * (1 + expected))
    }),
    settings,
  ))

test('a change to a very weak tie between dense parts is measured', () => {
  const edges = cliques(40, [1e5, 1e5], 1e-9)
  expect(
    spectralError(edges, {
      ...edges,
      weight: edges.weight.map((weight) => (weight < 1 ? 1.4 * weight : weight)),
    }),
  ).toBeCloseTo(0.4, 3)
})

test('leverages are weight × effective resistance', async () => {
  const edges = cliques(30, [1, 100], 0.01)
  const { importance } = await importanceByResistance(compute, edges, 1)
  const solve = factorLaplacian(edges)
  for (const edge of [0, 29, 100, 800]) {
    const [a, b] = [edges.from[edge], edges.to[edge]]
    const x = solve(
      new Float64Array(edges.nodeCount).map((_, node) => Number(node === a) - Number(node === b)),
    )
    expect(Math.abs(Math.log(importance[edge] / (edges.weight[edge] * (x[a] - x[b]))))).toBeLessThan(0.4)
  }
})

test.each([importanceByResistance, importanceByPartition])(
  '%o thins islands whose weights span ten orders of magnitude',
  async (method) => {
    const edges = cliques(70, [1e3, 1, 1e-6], 1e-4)
    const sampler = new EdgeSampler(edges, (await method(compute, edges, 1)).importance, new Random(1))
    const { kept, error } = [...trialsFor(sampler, 0.5, { first: 5, least: 5 })].findLast(
      ({ passes }) => passes,
    )!
    expect(kept.from.length).toBeLessThan(0.45 * edges.from.length)
    expect(error).toBeLessThan(0.5)
    expect(error).toBeCloseTo(trueError(edges, kept), 2)
    const degree = weightedDegrees(edges)
    weightedDegrees(kept)
      .subarray(0, -1)
      .forEach((value, node) => expect(value / degree[node]).toBeCloseTo(1, 4))
    expect(sampler.sample(sampler.rateFor(1234)).from).toHaveLength(1234)
  },
)
