import fc from 'fast-check'
import { expect, test } from 'vitest'
import { computeOn, thisThread } from '../../../src-main/compute/compute'
import { splitRange } from '../../../src-main/engine/arrays'
import { kruskal } from '../../../src-main/engine/spanning/kruskal'
import { prim } from '../../../src-main/engine/spanning/prim'
import { PARTITIONED } from '../../../src-main/studies/mst/partitioned-forests'
import { anyEdges, earliestByBruteForce } from '../../support/edges'

test('all five methods keep exactly the edges whose ends no lighter edges join', () =>
  fc.assert(
    fc.asyncProperty(anyEdges(fc.integer({ min: -2, max: 3 }), 16, 120), async (edges) => {
      const { nodeCount, from, to, weight } = edges
      const expected = [...from.keys()].filter((edge) => {
        const label = earliestByBruteForce(
          edges,
          (other) => (weight[other] - weight[edge] || other - edge) < 0,
        )
        return label[from[edge]] !== label[to[edge]]
      })
      expect([...kruskal(edges)]).toEqual(expected)
      expect([...prim(edges)]).toEqual(expected)
      const splits = splitRange(from.length, 9).map((range) => ({
        ...range,
        table: 0,
        edges: range.end - range.start,
      }))
      for (const method of Object.values(PARTITIONED)) {
        const forest = await method(computeOn(thisThread), {
          source: { nodeCount, capacity: 2 * nodeCount + 2, edges },
          splits,
        })
        expect([...forest.edges.order]).toEqual(expected)
        expect(forest.left).toEqual(forest.left.toSorted((a, b) => b - a))
      }
    }),
    { seed: 1, numRuns: 150 },
  ))
