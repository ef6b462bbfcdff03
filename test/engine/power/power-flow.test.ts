import fc from 'fast-check'
import { expect, test } from 'vitest'
import { solveAc, storedVoltages } from '../../../src-main/engine/power/ac/ac'
import { STARTS } from '../../../src-main/engine/power/ac/starts'
import { svdSolver } from '../../../src-main/engine/power/ac/svd-solver'
import { deenergisedMw, shortfallMw } from '../../../src-main/engine/power/network/conditions'
import { lossesMw } from '../../../src-main/engine/power/network/flows'
import { powerFlow, type FlowOptions } from '../../../src-main/engine/power/power-flow'
import { BlockLu } from '../../../src-main/engine/sparse/block-lu'
import { gap, modelOf, randomCase, triangle, twoBuses, type CaseRows } from '../../support/cases'

function solved(rows: CaseRows, options?: FlowOptions) {
  const { network, admittances } = modelOf(rows)
  return powerFlow(network, admittances, options)
}

const forCases = (check: (rows: CaseRows) => void) =>
  fc.assert(
    fc.property(fc.nat(), (seed) => check(randomCase(seed))),
    { seed: 3, numRuns: 20 },
  )

// Over a lossless line with no reactive load, V = cos δ and P = sin 2δ / 2x.
const DELTA = Math.asin(2 * 0.1 * 3) / 2

test('two buses match the closed form', () => {
  const { vm, va } = solved(twoBuses({ pd: 300 }))
  expect(gap([vm[1], va[1]], [Math.cos(DELTA), -DELTA])).toBeLessThan(1e-9)
})

test('tap and phase shift act on the from side', () => {
  const { vm, va } = solved(twoBuses({}, { tap: 1.05, shift: 10 }))
  expect(gap([vm[1], va[1]], [1 / 1.05, -Math.PI / 18])).toBeLessThan(1e-9)
})

test('the Jacobian matches finite differences', () => {
  const { network, admittances } = modelOf(randomCase(1))
  const { equations, conditions } = solveAc(network, admittances, storedVoltages(network))
  const lu = new BlockLu(admittances.pattern)
  equations.jacobian(lu.matrix)
  lu.factor()
  const wanted = equations.residual.map((_, i) =>
    conditions.role[i >> 1] <= 2 - (i % 2) ? Math.sin(i + 1) : 0,
  )
  const [before, step] = [equations.residual.slice(), wanted.slice()]
  lu.solve(step)
  equations.move(step, 1e-6)
  equations.mismatch()
  expect(
    gap(
      before.map((value, i) => (value - equations.residual[i]) / 1e-6),
      wanted,
    ),
  ).toBeLessThan(1e-5)
})

test('generation meets load, shunts and losses, in AC and DC', () =>
  forCases((rows) => {
    for (const dc of [false, true]) {
      const { pg, vm, flows } = solved(rows, { dc })
      const drawn = rows.buses.reduce((sum, { pd, gs }, bus) => sum + pd! + gs! * vm[bus] ** 2, 0)
      expect(pg.reduce((sum, mw) => sum + mw)).toBeCloseTo(drawn + lossesMw(flows), 4)
    }
  }))

test('every start, and the SVD solver, reach one solution', () =>
  forCases((rows) => {
    const { network, admittances } = modelOf(rows)
    const { vm } = powerFlow(network, admittances)
    for (const start of Object.values(STARTS)) {
      const { equations, conditions } = solveAc(network, admittances)
      expect(
        start({ network, admittances, conditions, equations, solver: new BlockLu(admittances.pattern) })
          .converged,
      ).toBe(true)
      expect(gap(equations.vm, vm)).toBeLessThan(1e-7)
    }
    expect(
      gap(powerFlow(network, admittances, { solver: svdSolver(admittances.graph) }).vm, vm),
    ).toBeLessThan(1e-9)
  }))

test('the low-voltage root is rejected for the next start', () => {
  const delta = Math.asin(2 * 0.1 * 1) / 2
  const { vm, attempts } = solved(twoBuses({ pd: 100, vm: Math.sin(delta), va: -84 }))
  expect(attempts.map(({ start, converged }) => [start, converged])).toEqual([
    ['stored', false],
    ['decoupled', true],
  ])
  expect(vm[1]).toBeCloseTo(Math.cos(delta), 8)
})

test('DC flow divides by reactance', () => {
  const { flows } = solved(triangle(), { dc: true })
  expect(gap([flows[0], flows[4], flows[8]], [30, 30, 60])).toBeLessThan(1e-9)
})

test('reactances that cancel have no DC solution', () => {
  const rows = twoBuses({ pd: 10 })
  rows.branches.push({ from: 1, to: 2, x: -0.1 })
  expect(solved(rows, { dc: true }).unsolved).toEqual([0])
})

test('a closed switch carries its load, and its buses share a set point', () => {
  const rows = twoBuses({ type: 2, pd: 50 }, { x: 0 })
  rows.generators.push({ bus: 2, vg: 1.05 })
  const { vm, flows } = solved(rows)
  expect(gap([vm[1], flows[0], flows[1]], [1, 50, 0])).toBeLessThan(1e-4)
})

test('each island is solved alone, even when another has no solution', () => {
  const flow = solved({
    buses: [{ type: 3 }, { pd: 900 }, { type: 2, va: 30 }, { pd: 300 }, { pd: 7 }, { type: 4, pd: 2 }],
    generators: [{ bus: 1 }, { bus: 3, pmax: 250 }, { bus: 6 }],
    branches: [
      { from: 1, to: 2 },
      { from: 3, to: 4 },
      { from: 4, to: 6 },
    ],
  })
  expect(flow.unsolved).toEqual([0])
  expect(flow.missingMva[1]).toBeGreaterThan(300)
  expect(flow.conditions.islands[1]).toMatchObject({ reference: 2, adopted: true })
  expect(gap([flow.vm[3], flow.va[3], flow.vm[4]], [Math.cos(DELTA), Math.PI / 6 - DELTA, 0])).toBeLessThan(
    1e-8,
  )
  expect([deenergisedMw(flow.conditions), shortfallMw(flow.conditions)]).toEqual([9, 50])
})

test('a generator at its reactive limit lets its voltage go', () => {
  const rows = twoBuses({ type: 2, qd: 50 })
  rows.generators.push({ bus: 2, qmax: 10 })
  expect(solved(rows).qg[1]).toBeCloseTo(50, 6)
  const { vm, qg } = solved(rows, { qLimits: true })
  // V (1 − V) / x = 0.4
  expect(gap([qg[1], vm[1]], [10, (1 + Math.sqrt(1 - 0.16)) / 2])).toBeLessThan(1e-6)
})

test('a distributed slack is shared by Pmax', () =>
  forCases((rows) => {
    const { pg } = solved(rows, { distributedSlack: true })
    const shares = rows.generators.map((unit, i) => (pg[i] - unit.pg!) / unit.pmax!)
    expect(Math.max(...shares) - Math.min(...shares)).toBeLessThan(1e-6)
  }))
