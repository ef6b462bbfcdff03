import fc from 'fast-check'
import { expect, test } from 'vitest'
import { runCascade } from '../../../src-main/compute/tasks/cascade'
import { withIslandsBalanced } from '../../../src-main/engine/cascade/balance'
import { overloadsOf, withOverloadsRelieved } from '../../../src-main/engine/cascade/relief'
import { betweenness } from '../../../src-main/engine/graph/betweenness'
import { simpleGraph } from '../../../src-main/engine/graph/graph'
import { DcSolver } from '../../../src-main/engine/power/dc/dc'
import { withOutage } from '../../../src-main/engine/power/outages/outage'
import { gap, modelOf, randomCase, triangle, twoBuses } from '../../support/cases'

test('opening a ring overloads the middle of the path that is left', () => {
  // Each node of a ring of six carries 2; those of a path of five carry 0, 3, 4, 3, 0.
  const graph = simpleGraph(6, Int32Array.of(0, 1, 2, 3, 4, 5), Int32Array.of(1, 2, 3, 4, 5, 0))
  const rounds = (tolerance: number) => [
    ...runCascade(
      { graph, capacity: betweenness(graph).map((load) => (1 + tolerance) * load) },
      { buses: [0] },
    ).round,
  ]
  expect(rounds(0.2)).toEqual([0, -1, 1, 1, 1, -1])
  expect(rounds(0.5)).toEqual([0, -1, -1, 1, -1, -1])
  expect(rounds(1)).toEqual([0, -1, -1, -1, -1, -1])
})

test('a DC cascade trips the overloaded detour and sheds its load', () => {
  const model = modelOf(triangle([100, 80, 100]))
  expect(runCascade(model, { branches: [2] })).toMatchObject({
    round: Int32Array.of(-1, 1, 0),
    rounds: 1,
    shedMw: [0, 90],
  })
  expect(runCascade(model, { buses: [1] })).toMatchObject({ failed: 2, rounds: 0, shedMw: [0] })
})

test('generation scales to its limits, idle units start, and then load is shed pro rata', () => {
  const balance = (pd: number) => {
    const generators = [
      { bus: 1, pg: 10, pmax: 100, pmin: 8 },
      { bus: 1, pg: 30, pmax: 45 },
      { bus: 2, pmax: 15 },
    ]
    const { network } = withIslandsBalanced(
      modelOf({ ...twoBuses({}), buses: [{ type: 3, pd }, { pd: 3 * pd }], generators }).network,
    )
    return [...network.generators.pg, ...network.buses.pd]
  }
  expect(gap(balance(1), [4, 0, 0, 1, 3])).toBeLessThan(1e-9)
  expect(gap(balance(5), [8, 12, 0, 5, 15])).toBeLessThan(1e-9)
  expect(gap(balance(20), [35, 45, 0, 20, 60])).toBeLessThan(1e-9)
  expect(gap(balance(50), [100, 45, 15, 40, 120])).toBeLessThan(1e-9)
})

test('an overload is relieved by the generators first, and then by shedding load', () => {
  const rows = twoBuses({ pd: 100 }, { rating: 60 })
  rows.generators = [
    { bus: 1, pg: 100 },
    { bus: 2, pmax: 10 },
  ]
  const { network, admittances } = modelOf(rows)
  const solver = new DcSolver(network, admittances)
  const after = withOverloadsRelieved(network, solver)
  // The line is brought down to 95% of 60 MW, and the local unit gives its 10 MW.
  expect(gap([...after.generators.pg, after.buses.pd[1]], [57, 10, 67])).toBeLessThan(1e-9)
  expect(overloadsOf(after, solver)).toEqual([])
})

test('every energised island balances', () => {
  const property = fc.property(fc.nat(), fc.array(fc.nat(19)), (seed, branches) => {
    const { network, conditions } = withIslandsBalanced(
      withOutage(modelOf(randomCase(seed)).network, { branches }),
    )
    const surplus = conditions.islands.map(() => 0)
    conditions.islandOf.forEach((island, bus) => {
      if (conditions.islands[island].reference >= 0)
        surplus[island] += 100 * conditions.power[2 * bus] - network.buses.gs[bus]
    })
    expect(Math.max(...surplus.map(Math.abs))).toBeLessThan(1e-6)
  })
  fc.assert(property, { seed: 8, numRuns: 40 })
})
