// Units that follow the grid, in the power flow, its outage solvers and the cascade's balance.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { withIslandsBalanced } from '../../../src-main/engine/cascade/balance'
import { admittancesOf } from '../../../src-main/engine/power/network/admittances'
import type { Network } from '../../../src-main/engine/power/network/case'
import { deenergisedMw } from '../../../src-main/engine/power/network/conditions'
import { branchMva } from '../../../src-main/engine/power/network/flows'
import { withOutage, type Outage } from '../../../src-main/engine/power/outages/outage'
import { outageSolver } from '../../../src-main/engine/power/outages/outage-solvers'
import { baseCaseOf } from '../../../src-main/engine/power/outages/outage-state'
import { powerFlow, type ModelOptions } from '../../../src-main/engine/power/power-flow'
import { gap, modelOf, randomCase } from '../../support/cases'

/** Two forming units, the slack among them. The others follow, one of them at the slack's own bus and listed first. */
function caseWithFollowers(seed: number): Network {
  const { buses, generators, branches } = randomCase(seed)
  const [slack, ...others] = generators
  const units = [{ bus: 1, pg: 2, pmax: 500 }, { ...slack, pmax: 200 }, ...others]
  const { network } = modelOf({ buses, generators: units, branches: branches.slice(0, -5) })
  return { ...network, follows: Uint8Array.of(1, 0, 1, 0, 1) }
}

/** The buses that a forming unit reaches. */
function reached({ generators, follows, from, to, inService, buses }: Network) {
  const stands = (bus: number) => buses.type[bus] !== 4
  const found = new Set(
    generators.bus.filter((bus, unit) => generators.inService[unit] && !follows![unit] && stands(bus)),
  )
  for (const bus of found)
    from.forEach((start, k) => {
      if (inService[k] && stands(start) && stands(to[k]) && (start === bus || to[k] === bus))
        found.add(start).add(to[k])
    })
  return found
}

const outagesOf = ({ from }: Network): Outage[] => [
  ...Array.from(from, (_, k) => ({ branches: [k] })),
  ...[[1], [3], [1, 3]].map((generators) => ({ generators })),
  { buses: [0] },
]

test.each<ModelOptions>([{}, { dc: true }, { distributedSlack: true }, { dc: true, distributedSlack: true }])(
  'only what a forming unit reaches is energised, and no follower takes up the slack: %o',
  (options) =>
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const network = caseWithFollowers(seed)
        const base = powerFlow(network, admittancesOf(network), options)
        const solver = outageSolver(baseCaseOf(base, options))
        for (const outage of outagesOf(network)) {
          const changed = withOutage(network, outage)
          const flow = powerFlow(changed, admittancesOf(changed), { ...options, from: base })
          const live = reached(changed)
          const deadMw = network.buses.pd.reduce((sum, mw, bus) => sum + (live.has(bus) ? 0 : mw), 0)
          const state = solver.solve(outage)
          expect(deenergisedMw(flow.conditions)).toBeCloseTo(deadMw, 9)
          expect(deenergisedMw(state.conditions)).toBeCloseTo(deadMw, 9)
          if (flow.unsolved.length > 0) continue
          expect(gap(state.mva, branchMva(flow.flows))).toBeLessThan(1e-3)
          const { bus, pg } = network.generators
          for (const unit of [0, 2, 4]) expect(flow.pg[unit]).toBe(live.has(bus[unit]) ? pg[unit] : 0)
        }
      }),
      { seed: 5, numRuns: 5 },
    ),
)

test('a cascade sheds all the load that no forming unit reaches', () =>
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const network = caseWithFollowers(seed)
      for (const outage of outagesOf(network)) {
        const changed = withOutage(network, outage)
        const live = reached(changed)
        const { pd } = withIslandsBalanced(changed).network.buses
        expect(Array.from(pd, (mw) => mw > 0)).toEqual(Array.from(pd, (_, bus) => live.has(bus)))
      }
    }),
    { seed: 5, numRuns: 10 },
  ))
