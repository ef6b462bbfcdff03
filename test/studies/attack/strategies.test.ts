import fc from 'fast-check'
import { expect, test } from 'vitest'
import { computeOn, thisThread } from '../../../src-main/compute/compute'
import { indices, nonZeroPositions } from '../../../src-main/engine/arrays'
import { CascadingAttack } from '../../../src-main/engine/attack/cascading'
import { lossCurve, removedFor } from '../../../src-main/engine/attack/loss-curve'
import { rankNodes } from '../../../src-main/engine/attack/ranking'
import { degrees } from '../../../src-main/engine/graph/graph'
import { Random } from '../../../src-main/engine/random'
import { PUBLISHED_STRATEGIES, runAttacks } from '../../../src-main/studies/shared/attack/strategies'
import {
  graphFrom,
  latticeEdges,
  plainAttack,
  plainBetweenness,
  plainConnectivity,
  SEEDED,
  smallGraphs,
  type Edge,
} from '../../support/graphs'

const settings = { compute: computeOn(thisThread), seed: 1 }

test('every strategy removes nodes in the order, and with the losses, that plain recomputation gives', async () => {
  await fc.assert(
    fc.asyncProperty(
      smallGraphs,
      fc.uniqueArray(fc.nat(39), { maxLength: 4 }),
      fc.boolean(),
      async (graph, picks, squared) => {
        const spared = new Set(picks.filter((node) => node < graph.nodeCount))
        const hardened = Uint8Array.from({ length: graph.nodeCount }, (_, node) => Number(spared.has(node)))
        const attacks = await runAttacks({ graph, hardened }, [...PUBLISHED_STRATEGIES], {
          ...settings,
          measure: squared ? 'squared' : 'pairs',
        })
        const [random, degree, between, cascading] = attacks.map(({ removals }) => [...removals])
        expect(cascading).toEqual(plainAttack(graph, spared))
        expect(degree).toEqual(plainAttack(graph, spared, [...degrees(graph)]))
        expect(between).toEqual(plainAttack(graph, spared, plainBetweenness(graph)))
        expect(random.toSorted()).toEqual(degree.toSorted())
        const intact = plainConnectivity(graph, new Set(), squared)
        for (const { removals, loss } of attacks) {
          const left = (step: number) =>
            plainConnectivity(graph, new Set(removals.subarray(0, step)), squared)
          expect([...loss]).toEqual(Array.from(loss, (_, step) => (intact ? 1 - left(step) / intact : 0)))
        }
      },
    ),
    { ...SEEDED, numRuns: 80 },
  )
})

test('a large mesh and small components take turns by their best node, and the attack stops at its level', async () => {
  const path = Array.from({ length: 249 }, (_, i): Edge => [484 + i, 485 + i])
  const graph = graphFrom(734, [...latticeEdges(22, 0.85), ...path])
  const [{ removals, loss }] = await runAttacks({ graph }, ['cascading'], { ...settings, stopAt: 0.9 })
  expect([...removals]).toEqual(plainAttack(graph, undefined, undefined, removals.length))
  expect(removals.some((node) => node >= 484)).toBe(true)
  expect(removedFor(loss, 0.9)).toBe(removals.length)
})

test('forests with hardened nodes fall in the order that plain recomputation gives', async () => {
  const nodes = fc.array(fc.tuple(fc.nat(6), fc.nat(7)), { minLength: 1, maxLength: 40, size: 'max' })
  await fc.assert(
    fc.asyncProperty(nodes, async (drawn) => {
      const edges = drawn.flatMap(([back], node): Edge[] =>
        back > 0 && back <= node ? [[node, node - back]] : [],
      )
      const graph = graphFrom(drawn.length, edges)
      const hardened = Uint8Array.from(drawn, ([, luck]) => Number(luck === 0))
      const [{ removals }] = await runAttacks({ graph, hardened }, ['cascading'], settings)
      expect([...removals]).toEqual(plainAttack(graph, new Set(nonZeroPositions(hardened))))
    }),
    { ...SEEDED, numRuns: 150 },
  )
})

test('many feeders, some with a loop, give in parts and zones what they give as a whole', async () => {
  const edges = Array.from({ length: 100_000 }, (_, node): Edge => [
    node,
    node - 1 - ((node * 7) % Math.max(1, node % 23)),
  ]).filter(([node]) => node % 23 > 0)
  for (let first = 0; first < 99_900; first += 46) edges.push([first + 3, first + 20])
  const graph = graphFrom(100_000, edges)
  const [random, cascading] = await runAttacks({ graph }, ['random', 'cascading'], settings)
  const whole = new CascadingAttack(
    graph,
    indices(100_000).filter((node) => node % 23 === 0),
  )
  while (whole.next >= 0) whole.removeNext()
  const { node } = whole.removals()
  expect([...cascading.removals.subarray(0, node.length)]).toEqual([...node])
  expect(lossCurve(graph, cascading.removals).every((loss, step) => loss === cascading.loss[step])).toBe(true)
  expect(lossCurve(graph, random.removals).every((loss, step) => loss === random.loss[step])).toBe(true)
})

test('the mean of many random runs is the exact expectation, inside its band', async () => {
  // On disjoint pairs, a pair outlives k removals with chance (n − k)(n − k − 1) / (n(n − 1)).
  const graph = graphFrom(
    40,
    Array.from({ length: 20 }, (_, pair): Edge => [2 * pair, 2 * pair + 1]),
  )
  const [{ loss, band }] = await runAttacks({ graph }, ['random'], { ...settings, runs: 500 })
  expect(loss[15]).toBeCloseTo(1 - (25 * 24) / (40 * 39), 1.8)
  expect(band!.low[15]).toBeLessThan(loss[15])
  expect(band!.high[15]).toBeGreaterThan(loss[15])
})

test('ranking by whole scores, by fractions and with a hub gives the order of a comparison sort', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(1, 1 / 3, 1e5), fc.constantFrom(5, 40), (seed, unit, most) => {
      const random = new Random(seed)
      const score = Float64Array.from({ length: 3000 }, () => unit * random.below(200))
      const degree = Int32Array.from(score, () => random.below(most))
      const wanted = [...score.keys()].sort((a, b) => score[b] - score[a] || degree[b] - degree[a])
      expect([...rankNodes(score, degree)]).toEqual(wanted)
    }),
    { ...SEEDED, numRuns: 30 },
  )
})
