import { expect, test } from 'vitest'
import { withIslandsBalanced } from '../../../src-main/engine/cascade/balance'
import { ISLAND_METHODS } from '../../../src-main/engine/graph/islands'
import { conditionsOf } from '../../../src-main/engine/power/network/conditions'
import { assessor } from '../../../src-main/engine/power/outages/assessment'
import { flowState } from '../../../src-main/engine/power/outages/outage-state'
import { powerFlow, type FlowOptions } from '../../../src-main/engine/power/power-flow'
import { CaseBuilder } from '../../../src-main/formats/electrical/case-builder'
import { electricalModel } from '../../../src-main/grid/supply/electrical-model'
import { gap } from '../../support/cases'

/** A reference bus 0 with a generator, and a bus 1 of this type. */
function twoBusCase(type: number) {
  const built = new CaseBuilder('two.raw', 100)
  built.addBus({ id: 'a', type: 3 })
  built.addBus({ id: 'b', type, vmax: 1.05 })
  built.addGenerator({ id: 'slack', bus: 0, pmax: 999 })
  return built
}

const networkOf = (built: CaseBuilder) => electricalModel(built.finish()).network

function solve(built: CaseBuilder, options?: FlowOptions) {
  const { network, admittances } = electricalModel(built.finish())
  return powerFlow(network, admittances, options)
}

test('the units of one bus stand at the same point of their reactive ranges', () => {
  const built = twoBusCase(2)
  built.addBranch({ from: 0, to: 1, x: 0.1 })
  built.addLoad({ id: 'L', bus: 1, mw: 0, mvar: 50 })
  built.addGenerator({ id: 'small', bus: 1, qmin: 0, qmax: 20 })
  built.addGenerator({ id: 'large', bus: 1, qmin: -40, qmax: 60 })
  // 50 MVAr is three quarters of the way from −40 to 80.
  expect(gap(solve(built).qg, [0, 15, 35])).toBeLessThan(1e-6)
})

test('a compensator that disagrees with the generator at its bus keeps its stored output', () => {
  const built = twoBusCase(2)
  built.addBranch({ from: 0, to: 1, x: 0.1 })
  built.addGenerator({ id: 'G', bus: 1, vg: 1.02 })
  built.addCompensator({ id: 'S', kind: 'svc', bus: 1, setPoint: 0.98, mvar: 10 })
  const { vm, qg, compensatorMvar, conditions } = solve(built)
  const svcMvar = 10 * 1.02 ** 2
  const sentMvar = (100 * 1.02 * 0.02) / 0.1
  expect(conditions.compensators.overruled).toEqual([0])
  expect(gap([vm[1], compensatorMvar[0], qg[1]], [1.02, svcMvar, sentMvar - svcMvar])).toBeLessThan(1e-6)
})

test('a bus above its limit is a high voltage, at a point for each 0.001 pu', () => {
  const built = twoBusCase(1)
  built.addBranch({ from: 0, to: 1, x: 0.1, tap: 0.9 })
  const flow = solve(built)
  expect(assessor(flow.network)(flowState(flow)).violations).toMatchObject([
    { kind: 'high voltage', item: 1, limit: 1.05, points: expect.closeTo(1000 * (1 / 0.9 - 1.05), 4) },
  ])
})

test('a tap changer’s impedance follows its table', () => {
  const built = twoBusCase(1)
  built.addLoad({ id: 'L', bus: 1, mw: 0, mvar: 50 })
  const item = built.addBranch({ from: 0, to: 1, x: 0.1, tap: 1 })
  const impedances = [
    { setting: 0.9, r: 0, x: 0.08 },
    { setting: 1, r: 0, x: 0.1 },
  ]
  built.addControl({
    id: 'T',
    moves: 'tap',
    item,
    settings: [0.9, 0.95, 1],
    holds: 'voltage',
    regulatedBus: 1,
    low: 0.99,
    high: 1.05,
    impedances,
  })
  // At a ratio of 0.95, x is 0.09, and V² − V / 0.95 + 0.045 = 0.
  expect(solve(built, { controls: true }).vm[1]).toBeCloseTo(
    (1 / 0.95 + Math.sqrt(1 / 0.95 ** 2 - 0.18)) / 2,
    7,
  )
})

test('a tap that would collapse the voltage stays at the last solution, and is reported', () => {
  const built = twoBusCase(1)
  built.addLoad({ id: 'L', bus: 1, mw: 0, mvar: 200 })
  const item = built.addBranch({ from: 0, to: 1, x: 0.1, tap: 1 })
  built.addControl({
    id: 'T',
    moves: 'tap',
    item,
    settings: [1, 1.2],
    holds: 'voltage',
    regulatedBus: 1,
    low: 0.5,
    high: 0.6,
  })
  // V² − V / t + 0.2 = 0 has no root at t = 1.2.
  const { vm, unsolved, stuck } = solve(built, { controls: true })
  expect([unsolved, stuck]).toEqual([[], [{ control: 0, reason: 'hunting' }]])
  expect(vm[1]).toBeCloseTo((1 + Math.sqrt(0.2)) / 2, 7)
})

test('a DC line that runs backwards is cut to what its sender can spare', () => {
  const built = twoBusCase(3)
  built.addGenerator({ id: 'G', bus: 1, pmax: 70 })
  built.addLoad({ id: 'L', bus: 1, mw: 20 })
  built.addDcLine({ id: 'D', from: 0, to: 1, pf: -90, pt: -100 })
  expect(conditionsOf(networkOf(built)).transfers).toMatchObject({ sentMw: [-45], deliveredMw: [-50] })
})

test('balancing cuts a DC line to what its receiver can use', () => {
  const built = twoBusCase(3)
  built.addGenerator({ id: 'G', bus: 1, pmax: 70 })
  built.addLoad({ id: 'L', bus: 1, mw: 45 })
  built.addDcLine({ id: 'D', from: 0, to: 1, pf: 100, pt: 90 })
  const { dcLines, generators } = withIslandsBalanced(networkOf(built)).network
  expect(gap([dcLines.pf[0], dcLines.pt[0], ...generators.pg], [50, 45, 50, 0])).toBeLessThan(1e-9)
})

test.each(ISLAND_METHODS)('%s finds a case’s islands', (islandMethod) => {
  const built = twoBusCase(1)
  built.addBranch({ from: 0, to: built.addBus({ id: 'c' }), x: 0.1 })
  expect([...conditionsOf({ ...networkOf(built), islandMethod }).islandOf]).toEqual([0, 1, 0])
})
