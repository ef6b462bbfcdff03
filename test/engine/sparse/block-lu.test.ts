import fc from 'fast-check'
import { Matrix, solve } from 'ml-matrix'
import { expect, test } from 'vitest'
import { simpleGraph } from '../../../src-main/engine/graph/graph'
import { Random } from '../../../src-main/engine/random'
import { BlockLu } from '../../../src-main/engine/sparse/block-lu'
import { analyse } from '../../../src-main/engine/sparse/pattern'
import { gap } from '../../support/cases'

test('solves as a dense LU does, also after some rows change', () => {
  const property = fc.property(
    fc.integer({ min: 1, max: 30 }),
    fc.nat(90),
    fc.nat(),
    (count, edges, seed) => {
      const random = new Random(seed)
      const ends = () => Int32Array.from({ length: edges }, () => random.below(count))
      const graph = simpleGraph(count, ends(), ends())
      const lu = new BlockLu(analyse(graph))
      const dense = new Matrix(2 * count, 2 * count)
      const fillRow = (node: number) => {
        const put = (block: number, column: number) => {
          for (let i = 0; i < 4; i++) {
            lu.matrix[4 * block + i] = random.normal() + (column === node && i % 3 === 0 ? 40 : 0)
            dense.set(2 * node + (i >> 1), 2 * column + (i & 1), lu.matrix[4 * block + i])
          }
        }
        put(graph.neighbours.length + node, node)
        for (let arc = graph.offsets[node]; arc < graph.offsets[node + 1]; arc++)
          put(arc, graph.neighbours[arc])
      }
      const check = () => {
        const values = Float64Array.from({ length: 2 * count }, () => random.normal())
        const expected = solve(dense, Matrix.columnVector([...values])).getColumn(0)
        lu.solve(values)
        expect(gap(values, expected)).toBeLessThan(1e-12)
      }
      for (let node = 0; node < count; node++) fillRow(node)
      lu.factor()
      check()
      const changed = [random.below(count), random.below(count)]
      changed.forEach(fillRow)
      lu.refactor(changed)
      check()
    },
  )
  fc.assert(property, { seed: 1, numRuns: 60 })
})

test('orders a tree with no fill', () => {
  const random = new Random(2)
  const children = Int32Array.from({ length: 499 }, (_, i) => i + 1)
  const graph = simpleGraph(
    500,
    children,
    children.map((child) => random.below(child)),
  )
  expect(analyse(graph).row.length).toBe(499)
})

test('solves on a random graph, whose fill outgrows the first room given to it', () => {
  const random = new Random(3)
  const ends = () => Int32Array.from({ length: 1200 }, () => random.below(400))
  const graph = simpleGraph(400, ends(), ends())
  const pattern = analyse(graph)
  expect(pattern.row.length).toBeGreaterThan(4 * graph.neighbours.length)
  // The Laplacian plus the identity leaves a constant as it is.
  const lu = new BlockLu(pattern)
  graph.neighbours.forEach((_, arc) => lu.matrix.set([-1, 0, 0, -1], 4 * arc))
  for (let node = 0; node < 400; node++) {
    const own = 1 + graph.offsets[node + 1] - graph.offsets[node]
    lu.matrix.set([own, 0, 0, own], 4 * (graph.neighbours.length + node))
  }
  lu.factor()
  const values = new Float64Array(800).fill(1)
  lu.solve(values)
  expect(Math.max(...values.map((value) => Math.abs(value - 1)))).toBeLessThan(1e-12)
})
