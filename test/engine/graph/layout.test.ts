import fc from 'fast-check'
import { expect, test } from 'vitest'
import { connectedComponents } from '../../../src-main/engine/graph/components'
import { schematicLayout } from '../../../src-main/engine/graph/layout'
import { graphFrom, latticeEdges, SEEDED, smallGraphs, type Edge } from '../../support/graphs'

test('every node of any graph gets a position', () => {
  fc.assert(
    fc.property(smallGraphs, (graph) => {
      const { x, y } = schematicLayout(graph, connectedComponents(graph))
      expect([...x, ...y].every(Number.isFinite)).toBe(true)
    }),
    SEEDED,
  )
})

test('the leaves of a hub at the end of a long line fan out round it', () => {
  const edges = Array.from({ length: 319 }, (_, i): Edge => [Math.min(i, 299), i + 1])
  for (let hub = 0; hub < 100; hub++) edges.push([2 * hub, 320 + hub])
  const graph = graphFrom(420, edges)
  const { x, y } = schematicLayout(graph, connectedComponents(graph))
  const leaves = Array.from({ length: 20 }, (_, i) => 300 + i)
  const spread = (values: Float64Array) =>
    Math.max(...leaves.map((a) => values[a])) - Math.min(...leaves.map((a) => values[a]))
  expect(spread(y)).toBeGreaterThan(1)
  expect(Math.abs(x[299] - x[0])).toBeGreaterThan(10 * Math.abs(y[299] - y[0]))
})

test('a lattice unfolds: edges stay short and opposite corners lie far apart', () => {
  const edges = latticeEdges(20)
  const graph = graphFrom(400, edges)
  const { x, y } = schematicLayout(graph, connectedComponents(graph))
  const apart = (a: number, b: number) => Math.hypot(x[a] - x[b], y[a] - y[b])
  expect(Math.max(...edges.map(([a, b]) => apart(a, b)))).toBeLessThan(2.5)
  expect(Math.min(apart(0, 399), apart(19, 380))).toBeGreaterThan(25)
})
