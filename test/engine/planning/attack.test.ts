import { expect, test } from 'vitest'
import { indices } from '../../../src-main/engine/arrays'
import { searchLevels } from '../../../src-main/engine/attack/optimised/level-search'
import { limitFor, type AttackProblem } from '../../../src-main/engine/attack/optimised/problem'
import {
  findFirstSets,
  runSearch,
  type SearchWorkers,
} from '../../../src-main/engine/attack/optimised/search-runs'
import type { Graph } from '../../../src-main/engine/graph/graph'
import { AttackPool } from '../../../src-main/engine/planning/attack/attack-pool'
import { candidateLines, mayJoin, type LineRules } from '../../../src-main/engine/planning/attack/candidates'
import { reinforced, type PlanStep } from '../../../src-main/engine/planning/attack/plan'
import type { SearchLimits } from '../../../src-main/engine/planning/attack/planner'
import { searchPlan } from '../../../src-main/engine/planning/attack/search'
import { chordOfKm, unitVectors } from '../../../src-main/engine/spatial/sphere'
import { graphFrom, latticeEdges, plainBetweenness, type Edge } from '../../support/graphs'

const workers: SearchWorkers = {
  firstSets: async (problem, requests) => requests.map((request) => findFirstSets(problem, request)),
  searchRound: async (problem, runs) => runs.map((run) => runSearch(problem, run)),
  searchBriefly: async (problem, runs) => runs.map((run) => runSearch(problem, run)),
}

function problemOf(count: number, edges: Edge[]): AttackProblem {
  const weight = new Float64Array(count).fill(1)
  return {
    graph: graphFrom(count, edges),
    hardened: new Uint8Array(count),
    weight,
    capacity: weight,
    objective: 'pairs',
  }
}

const LEVEL = 0.5
const limitOf = ({ graph: { nodeCount } }: AttackProblem) => limitFor(nodeCount * (nodeCount - 1), LEVEL)

/** The ordered pairs of nodes that are still connected, by flooding. */
function pairsLeft({ nodeCount, offsets, neighbours }: Graph, removed: number[]) {
  const seen = new Set(removed)
  let pairs = 0
  for (let start = 0; start < nodeCount; start++) {
    if (seen.has(start)) continue
    const piece = new Set([start])
    for (const node of piece) {
      seen.add(node)
      for (const next of neighbours.subarray(offsets[node], offsets[node + 1]))
        if (!seen.has(next)) piece.add(next)
    }
    pairs += piece.size * (piece.size - 1)
  }
  return pairs
}

function subsets<Item>(items: Item[], size: number): Item[][] {
  if (size === 0) return [[]]
  return items.flatMap((item, at) => subsets(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]))
}

/** The fewest removals that reach the level, by trying every set. */
function removalsNeeded(problem: AttackProblem) {
  const { graph, hardened } = problem
  const removable = [...indices(graph.nodeCount)].filter((node) => !hardened[node])
  const breaks = (set: number[]) => pairsLeft(graph, set) <= limitOf(problem)
  return removable.findIndex((_, size) => subsets(removable, size).some(breaks))
}

const anyLine = ({ graph }: AttackProblem): LineRules => ({
  groupOf: new Int32Array(graph.nodeCount),
  chord: Infinity,
})

async function planFor(problem: AttackProblem, given: Partial<SearchLimits>, seed = 1) {
  const goals = [{ level: LEVEL, limit: limitOf(problem) }]
  const today = await searchLevels(problem, [{ ...goals[0], starts: [] }], { workers, seed, effort: 0.1 })
  const { lines = 0, nodes = 0 } = given
  const limits = {
    lines,
    nodes,
    mostMeasures: lines + nodes,
    budget: Infinity,
    rules: anyLine(problem),
    costOf: () => 0,
    seconds: 1,
    ...given,
  }
  const betweenness = async (graph: Graph) => Float64Array.from(plainBetweenness(graph))
  return searchPlan({ problem, goals, today }, limits, { workers, seed, betweenness, progress() {} })
}

const clique = (nodes: number[]) => subsets(nodes, 2) as Edge[]
/** Two cliques of six, which meet only through node 12. */
const dumbbell = () =>
  problemOf(13, [
    ...clique([0, 1, 2, 3, 4, 5]),
    ...clique([6, 7, 8, 9, 10, 11]),
    [0, 12],
    [1, 12],
    [6, 12],
    [7, 12],
  ])

test('the search for a level finds a set as small as any', async () => {
  for (const problem of [dumbbell(), problemOf(16, latticeEdges(4))]) {
    const request = { level: LEVEL, limit: limitOf(problem), starts: [] }
    const [[best]] = await searchLevels(problem, [request], { workers, seed: 1, effort: 0.1 })
    expect(pairsLeft(problem.graph, [...best])).toBeLessThanOrEqual(request.limit)
    expect(best.length).toBe(removalsNeeded(problem))
  }
})

test('a plan of new lines is as good as the best of all, whatever the seed', async () => {
  const problem = dumbbell()
  const missing = subsets([...indices(13)], 2).filter(([a, b]) =>
    mayJoin(problem.graph, anyLine(problem), a, b),
  ) as PlanStep[]
  const best = Math.max(...subsets(missing, 2).map((plan) => removalsNeeded(reinforced(problem, plan))))
  expect([removalsNeeded(problem), best]).toEqual([1, 3])
  for (const seed of [1, 2, 3]) {
    const { plan } = await planFor(problem, { lines: 2 }, seed)
    expect(removalsNeeded(reinforced(problem, plan))).toBe(best)
  }
})

test('hardening takes the neck, and the sets known against the plan pass it by', async () => {
  const { plan, tried, knownAgainst } = await planFor(dumbbell(), { nodes: 1 })
  expect(plan).toEqual([[12]])
  expect(tried).toBeGreaterThan(0)
  expect(knownAgainst(0)[0][0]).toEqual(Int32Array.of(12))
  expect(knownAgainst(1)[0].filter((set) => set.includes(12))).toEqual([])
})

test('a plan keeps within its budget, and is the same each time', async () => {
  const costOf = (step: PlanStep) => (step.length === 1 ? 7 : 3)
  const limits = { lines: 9, nodes: 9, budget: 6.5, costOf }
  const { plan } = await planFor(dumbbell(), limits)
  expect(plan.map(costOf)).toEqual([3, 3])
  expect((await planFor(dumbbell(), limits)).plan).toEqual(plan)
})

test('candidate lines join one group, within the greatest length, where no line is', () => {
  const path = graphFrom(5, [
    [0, 1],
    [1, 2],
    [2, 3],
    [3, 4],
  ])
  const xyz = unitVectors({ lon: Float64Array.of(0, 1, 2, 3, 4), lat: new Float64Array(5) })
  const rules = { groupOf: Int32Array.of(0, 0, 0, 1, 0), xyz, chord: chordOfKm(250) }
  const { ends, pairs } = candidateLines(path, rules, [0])
  expect(Array.from(pairs, (end) => ends[end])).toEqual([0, 2, 2, 4])
})

test('the pool prices a plan by the removals that it adds to the cheapest known set', () => {
  const problem = dumbbell()
  const pool = new AttackPool(
    problem,
    [limitOf(problem)],
    candidateLines(problem.graph, anyLine(problem), [12]),
  )
  pool.add(0, Int32Array.of(12))
  expect(pool.priceOf([])).toBe(1)
  expect(pool.priceOf([[2, 12]])).toBe(1)
  expect(pool.priceOf([[2, 8]])).toBe(2)
  expect(pool.cheapestAgainst([[2, 8]], 1)).toEqual([[Int32Array.of(12, 2)]])
})
