import fc from 'fast-check'
import { expect, test } from 'vitest'
import { computeOn, thisThread } from '../../../src-main/compute/compute'
import { removedFor } from '../../../src-main/engine/attack/loss-curve'
import { degrees } from '../../../src-main/engine/graph/graph'
import { judge } from '../../../src-main/engine/planning/measure'
import { runAttacks, SCENARIO_NAMES } from '../../../src-main/studies/attack/scenarios'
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

test('every scenario removes nodes in the order, and with the losses, that plain recomputation gives', async () => {
  await fc.assert(
    fc.asyncProperty(
      smallGraphs,
      fc.uniqueArray(fc.nat(39), { maxLength: 4 }),
      fc.boolean(),
      async (graph, picks, squared) => {
        const spared = new Set(picks.filter((node) => node < graph.nodeCount))
        const hardened = Uint8Array.from({ length: graph.nodeCount }, (_, node) => Number(spared.has(node)))
        const attacks = await runAttacks({ graph, hardened }, [...SCENARIO_NAMES], {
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
  expect([...judge(graph, []).removals]).toEqual([...removals])
})

test('a forest split into several parts gives the order of the whole', async () => {
  const edges = Array.from({ length: 100_000 }, (_, node): Edge => [
    node,
    node - 1 - ((node * 7) % Math.max(1, node % 23)),
  ]).filter(([node]) => node % 23 > 0)
  const graph = graphFrom(100_000, edges)
  const [{ removals }] = await runAttacks({ graph }, ['cascading'], { ...settings, stopAt: 0.9 })
  expect(removals).toEqual(judge(graph, []).removals)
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
