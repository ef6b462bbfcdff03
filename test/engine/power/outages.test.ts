import fc from 'fast-check'
import { expect, test } from 'vitest'
import { computeOn, thisThread } from '../../../src-main/compute/compute'
import { screenedPairs } from '../../../src-main/compute/tasks/contingency'
import { admittancesOf } from '../../../src-main/engine/power/network/admittances'
import { branchMva } from '../../../src-main/engine/power/network/flows'
import { withOutage, type Outage } from '../../../src-main/engine/power/outages/outage'
import { outageSolver } from '../../../src-main/engine/power/outages/outage-solvers'
import { powerFlow } from '../../../src-main/engine/power/power-flow'
import { gap, modelOf, randomCase } from '../../support/cases'

function baseOf(seed: number, dc: boolean) {
  const { network, admittances } = modelOf(randomCase(seed))
  const flow = powerFlow(network, admittances, { dc })
  const afresh = (outage: Outage) => {
    const changed = withOutage(network, outage)
    return powerFlow(changed, admittancesOf(changed), { dc, from: flow })
  }
  return { base: { network, admittances, vm: flow.vm, va: flow.va, options: { dc } }, flow, afresh }
}

test.each([false, true])('updated factors give what a fresh solve gives (dc: %s)', (dc) => {
  const property = fc.property(fc.nat(), (seed) => {
    const { base, afresh } = baseOf(seed, dc)
    const solver = outageSolver(base)
    const outages: Outage[] = [
      ...Array.from(base.network.from, (_, k) => ({ branches: [k] })),
      ...[0, 1, 2, 3].flatMap((i) => [{ generators: [i] }, { buses: [i] }, { branches: [i, i + 4, i + 13] }]),
    ]
    for (const outage of outages) {
      const [state, expected] = [solver.solve(outage), afresh(outage)]
      expect(state.conditions.islands).toEqual(expected.conditions.islands)
      expect(gap(state.mva, branchMva(expected.flows))).toBeLessThan(1e-4)
      if (!dc) expect(gap(state.vm!, expected.vm)).toBeLessThan(1e-7)
    }
  })
  fc.assert(property, { seed: 4, numRuns: 6 })
})

test('an outage’s answer does not depend on those solved before it', () => {
  const { base } = baseOf(5, false)
  const used = outageSolver(base)
  for (const outage of [{ buses: [0] }, { branches: [3] }]) used.solve(outage)
  expect(used.solve({ branches: [15] }).mva).toEqual(outageSolver(base).solve({ branches: [15] }).mva)
})

test('the pair screen finds every cut, and scores overloads as brute force does', async () => {
  const { base, flow, afresh } = baseOf(6, true)
  const { rateA } = base.network.branches
  const found = await screenedPairs(
    computeOn(thisThread),
    base,
    rateA.map((_, k) => flow.flows[4 * k]),
    1000,
  )
  const after = (...branches: number[]) => {
    const { flows, conditions } = afresh({ branches })
    return {
      splits: conditions.islands.length > 1,
      loading: branchMva(flows).map((mva, k) => mva / rateA[k]),
    }
  }
  const singles = Array.from(rateA, (_, k) => after(k))
  const meshed = [...rateA.keys()].filter((k) => !singles[k].splits)
  for (const first of meshed)
    for (const second of meshed.filter((k) => k > first)) {
      const { splits, loading } = after(first, second)
      const pair = found.find((pair) => pair.first === first && pair.second === second)
      const score = Math.max(
        0,
        ...loading.map(
          (both, k) => both - Math.max(0.9, singles[first].loading[k], singles[second].loading[k]),
        ),
      )
      expect(pair?.splits ?? false).toBe(splits)
      if (!splits) expect(Math.abs((pair?.score ?? 0) - score)).toBeLessThan(0.05)
    }
  expect(new Set(found.map(({ splits }) => splits)).size).toBe(2)
})
