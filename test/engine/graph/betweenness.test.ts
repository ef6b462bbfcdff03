import fc from 'fast-check'
import Graphology from 'graphology'
import graphologyBetweenness from 'graphology-metrics/centrality/betweenness'
import { expect, test } from 'vitest'
import { computeOn, thisThread } from '../../../src-main/compute/compute'
import { pooledBetweenness } from '../../../src-main/compute/tasks/betweenness'
import { betweenness } from '../../../src-main/engine/graph/betweenness'
import {
  graphFrom,
  latticeEdges,
  plainBetweenness,
  SEEDED,
  smallGraphs,
  type Edge,
} from '../../support/graphs'

function expectClose(got: ArrayLike<number>, wanted: number[]) {
  const wrong = wanted.findIndex((value, node) => !(Math.abs(got[node] - value) <= 1e-11 * value))
  expect(wrong, `${got[wrong]} for ${wanted[wrong]}`).toBe(-1)
}

test('a path and a square have the betweenness that counting by hand gives', () => {
  const edges: Edge[] = [
    [0, 1],
    [1, 2],
    [2, 3],
    [4, 5],
    [5, 6],
    [6, 7],
    [7, 4],
  ]
  expect([...betweenness(graphFrom(9, edges))]).toEqual([0, 2, 2, 0, 0.5, 0.5, 0.5, 0.5, 0])
})

test('any graph, with any nodes removed, scores as the textbook method does, zeros exactly', () => {
  fc.assert(
    fc.property(smallGraphs, fc.uniqueArray(fc.nat(39), { maxLength: 5 }), (graph, removed) => {
      const flags = Uint8Array.from({ length: graph.nodeCount }, (_, node) => Number(removed.includes(node)))
      expectClose(betweenness(graph, flags), plainBetweenness(graph, new Set(removed)))
    }),
    SEEDED,
  )
})

test('graphology agrees on a ragged mesh', () => {
  const edges = latticeEdges(9, 0.75)
  const other = new Graphology({ type: 'undirected' })
  for (let node = 0; node < 81; node++) other.addNode(node)
  for (const [from, to] of edges) other.addEdge(from, to)
  expectClose(
    betweenness(graphFrom(81, edges)),
    Object.values(graphologyBetweenness(other, { normalized: false })),
  )
})

test('a mesh whose path counts pass 2^64 is right when its sources are split into parts', async () => {
  const graph = graphFrom(36 * 36, latticeEdges(36))
  expectClose(await pooledBetweenness(computeOn(thisThread), graph), plainBetweenness(graph))
})

test('ragged meshes and rings, whose sources start at different depths, score as the textbook method does', () => {
  const ring = Array.from({ length: 333 }, (_, node): Edge => [node, (node + 1) % 333])
  const graphs = [
    graphFrom(333, ring),
    graphFrom(333, [...ring, [0, 100], [50, 250], [51, 53]]),
    ...[0.6, 0.8].map((kept) => graphFrom(24 * 24, latticeEdges(24, kept))),
  ]
  for (const graph of graphs) expectClose(betweenness(graph), plainBetweenness(graph))
})

test('a ring of diamonds with more routes than a double can count is refused', () => {
  const count = 3 * 2100
  const edges = Array.from({ length: count / 3 }, (_, at) =>
    [1, 2].flatMap((side): Edge[] => [
      [3 * at, 3 * at + side],
      [3 * at + side, (3 * at + 3) % count],
    ]),
  )
  expect(() => betweenness(graphFrom(count, edges.flat()))).toThrow('too many shortest paths')
})

test('a path of 200,000 nodes does not exhaust the stack', () => {
  const edges = Array.from({ length: 199_999 }, (_, node): Edge => [node, node + 1])
  expect(betweenness(graphFrom(200_000, edges))[50_000]).toBe(50_000 * 149_999)
})
