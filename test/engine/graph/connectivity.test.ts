import fc from 'fast-check'
import { expect, test } from 'vitest'
import { computeOn, thisThread } from '../../../src-main/compute/compute'
import { findIslands } from '../../../src-main/compute/tasks/islands'
import { bridgeEnd, cutOffs } from '../../../src-main/engine/graph/bridges'
import { simpleGraph } from '../../../src-main/engine/graph/graph'
import { earliestInIsland, ISLAND_METHODS } from '../../../src-main/engine/graph/islands'
import { countPaths, listPaths, shortestPathsTo } from '../../../src-main/engine/graph/paths'
import { weightedGraph } from '../../../src-main/engine/graph/weighted'
import { anyEdges, earliestByBruteForce, edgesFrom } from '../../support/edges'

const compute = computeOn(thisThread)
const settings = { seed: 1, numRuns: 200 }

test.each(ISLAND_METHODS)('%s names each island by its earliest node', (method) =>
  fc.assert(
    fc.asyncProperty(anyEdges(fc.constant(1), 80, 90), async (edges) => {
      const { earliest } = await findIslands(
        compute,
        simpleGraph(edges.nodeCount, edges.from, edges.to),
        method,
      )
      expect([...earliest]).toEqual(earliestByBruteForce(edges))
      expect(earliestInIsland(weightedGraph(edges), method)).toEqual(earliest)
    }),
    settings,
  ),
)

test('matrix squaring refuses a graph past its limit', () =>
  expect(findIslands(compute, weightedGraph(edgesFrom(15_001, [])), 'matrix')).rejects.toThrow('15,000'))

test('cut-offs are what removing each node or edge parts from the largest piece', () =>
  fc.assert(
    fc.property(anyEdges(fc.constant(1), 14, 20), (edges) => {
      const { from, to } = edges
      const found = cutOffs(weightedGraph(edges))
      const island = earliestByBruteForce(edges)
      function parted(node: number, removed: number, isUsed: (edge: number) => boolean) {
        const left = earliestByBruteForce(edges, isUsed).filter(
          (_, other) => other !== removed && island[other] === island[node],
        )
        return (
          left.length - Math.max(0, ...left.map((label) => left.filter((other) => other === label).length))
        )
      }
      island.forEach((_, node) =>
        expect(found.byNode[node]).toBe(
          parted(node, node, (edge) => from[edge] !== node && to[edge] !== node),
        ),
      )
      const pair = (edge: number) => [from[edge], to[edge]].sort().join()
      from.forEach((a, edge) =>
        expect(found.byBridge[bridgeEnd(found, a, to[edge])] ?? 0).toBe(
          parted(a, -1, (other) => pair(other) !== pair(edge)),
        ),
      )
    }),
    settings,
  ))

test('shortest paths are those of trying every simple path', () =>
  fc.assert(
    fc.property(anyEdges(fc.integer({ min: 1, max: 3 }), 8, 20), (edges) => {
      const graph = weightedGraph({ ...edges, weight: edges.weight.map((tenths) => tenths / 10) }, 'least')
      const end = edges.nodeCount - 1
      const step = (a: number, b: number) =>
        Math.min(
          ...edges.weight.filter(
            (_, edge) => [edges.from[edge], edges.to[edge]].sort().join() === [a, b].sort().join(),
          ),
        )
      const all: { path: number[]; length: number }[] = []
      function walk(path: number[], length: number) {
        if (path.at(-1) === end) {
          all.push({ path, length })
          return
        }
        for (let next = 0; next <= end; next++)
          if (!path.includes(next) && step(path.at(-1)!, next) < Infinity)
            walk([...path, next], length + step(path.at(-1)!, next))
      }
      walk([0], 0)
      const least = Math.min(...all.map(({ length }) => length))
      const best = all.filter(({ length }) => length === least).map(({ path }) => path)
      const tree = shortestPathsTo(graph, end)
      const { count, share } = countPaths(tree, 0)
      expect(listPaths(tree, 0, 1000, (a, b) => a - b)).toEqual(best)
      expect(count).toBe(best.length)
      share.forEach((value, node) =>
        expect(value * count).toBeCloseTo(best.filter((path) => path.includes(node)).length, 9),
      )
    }),
    settings,
  ))

test('a ring of lines of length 0 adds no paths', () => {
  const edges = edgesFrom(4, [
    [0, 1, 0],
    [1, 2, 0],
    [2, 0, 0],
    [2, 3, 5],
  ])
  expect(listPaths(shortestPathsTo(weightedGraph(edges, 'least'), 3), 0, 9, (a, b) => a - b)).toEqual([
    [0, 2, 3],
  ])
})
