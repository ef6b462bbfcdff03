import fc from 'fast-check'
import { expect, test } from 'vitest'
import { connectedComponents } from '../../../src-main/engine/graph/components'
import { schematicLayout } from '../../../src-main/engine/graph/layout'
import { graphFrom, latticeEdges, SEEDED, smallGraphs } from '../../support/graphs'

test('every node of any graph gets a position', () => {
  fc.assert(
    fc.property(smallGraphs, (graph) => {
      const { x, y } = schematicLayout(graph, connectedComponents(graph))
      expect([...x, ...y].every(Number.isFinite)).toBe(true)
    }),
    SEEDED,
  )
})

test('a lattice unfolds: edges stay short and opposite corners lie far apart', () => {
  const edges = latticeEdges(20)
  const graph = graphFrom(400, edges)
  const { x, y } = schematicLayout(graph, connectedComponents(graph))
  const apart = (a: number, b: number) => Math.hypot(x[a] - x[b], y[a] - y[b])
  expect(Math.max(...edges.map(([a, b]) => apart(a, b)))).toBeLessThan(2.5)
  expect(Math.min(apart(0, 399), apart(19, 380))).toBeGreaterThan(25)
})
