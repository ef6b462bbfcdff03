import fc from 'fast-check'
import { expect, test } from 'vitest'
import { measuredBy, settingOf } from '../../../src-main/engine/power/controls/controls'
import { admittancesOf } from '../../../src-main/engine/power/network/admittances'
import { withOutage, type Outage } from '../../../src-main/engine/power/outages/outage'
import { outageSolver } from '../../../src-main/engine/power/outages/outage-solvers'
import { baseCaseOf, flowState } from '../../../src-main/engine/power/outages/outage-state'
import { powerFlow, type FlowOptions, type PowerFlow } from '../../../src-main/engine/power/power-flow'
import { CaseBuilder } from '../../../src-main/formats/electrical/case-builder'
import type { Grid } from '../../../src-main/grid/grid'
import { electricalModel } from '../../../src-main/grid/supply/electrical-model'
import { gap } from '../../support/cases'
import { equippedCase } from '../../support/equipment'

function solve(grid: Grid, options: FlowOptions = {}) {
  const { network, admittances } = electricalModel(grid)
  return powerFlow(network, admittances, options)
}

const forSeeds = (numRuns: number, check: (seed: number) => void) =>
  fc.assert(fc.property(fc.nat(1e6), check), { seed: 16, numRuns })

/** The greatest MVA by which a bus fails Kirchhoff's law, from the π model written out afresh. */
function imbalance({ network, vm, va, pg, qg, compensatorMvar }: PowerFlow) {
  const { buses, branches, from, to, generators, compensators = [], dcLines } = network
  const part = buses.dependence!
  const p = vm.map((v, i) => -buses.pd[i] - part.currentMw[i] * (v - 1) - part.admittanceMw[i] * (v * v - 1))
  const q = vm.map(
    (v, i) =>
      buses.bs[i] * v * v -
      buses.qd[i] -
      part.currentMvar[i] * (v - 1) -
      part.admittanceMvar[i] * (v * v - 1),
  )
  const inject = (bus: number, mw: number, mvar: number) => {
    p[bus] += mw
    q[bus] += mvar
  }
  generators.bus.forEach((bus, unit) => inject(bus, pg[unit], qg[unit]))
  compensators.forEach(({ bus }, at) => inject(bus, 0, compensatorMvar[at]))
  inject(dcLines.from[0], -dcLines.pf[0], dcLines.qf[0])
  inject(dcLines.to[0], dcLines.pt[0], 0)
  from.forEach((i, k) => {
    const j = to[k]
    const size = branches.r[k] ** 2 + branches.x[k] ** 2
    const [g, b] = [branches.r[k] / size, -branches.x[k] / size]
    const inner = vm[i] / (branches.tap[k] || 1)
    const angle = va[i] - va[j] - (branches.shift[k] * Math.PI) / 180
    for (const [bus, own, other, across] of [
      [i, inner, vm[j], angle],
      [j, vm[j], inner, -angle],
    ])
      inject(
        bus,
        -100 * (own * own * g - own * other * (g * Math.cos(across) + b * Math.sin(across))),
        100 *
          (own * own * (b + branches.b[k] / 2) + own * other * (g * Math.sin(across) - b * Math.cos(across))),
      )
    inject(i, -100 * branches.gFrom![k] * vm[i] ** 2, 0)
    inject(j, 0, 100 * branches.bTo![k] * vm[j] ** 2)
  })
  return Math.max(...p.map(Math.abs), ...q.map(Math.abs))
}

function regulators({ network: { generators, compensators = [] }, qg, compensatorMvar, vm }: PowerFlow) {
  const units = [...qg.keys()].slice(1).map((unit) => ({
    error: vm[generators.regulatedBus![unit]] - generators.vg[unit],
    mvar: qg[unit],
    least: generators.qmin[unit],
    most: generators.qmax[unit],
  }))
  const others = compensators.map(({ kind, bus, setPoint, qmin, qmax }, at) => {
    const growth = { svc: vm[bus] ** 2, statcom: vm[bus], converter: 1 }[kind]
    return { error: vm[bus] - setPoint, mvar: compensatorMvar[at], least: qmin * growth, most: qmax * growth }
  })
  return [...units, ...others]
}

test('without limits every regulator holds its bus, and plants share by their weights', () =>
  forSeeds(40, (seed) => {
    const flow = solve(equippedCase(seed))
    const { reactiveShare } = flow.network.generators
    expect(imbalance(flow)).toBeLessThan(1e-5)
    // A unit whose own voltage would have to leave all reason gives up, and says so.
    if (flow.unsettled.length > 0) return
    expect(Math.max(...regulators(flow).map(({ error }) => Math.abs(error)))).toBeLessThan(1e-7)
    expect(flow.qg[1] / reactiveShare![1]).toBeCloseTo(flow.qg[2] / reactiveShare![2], 3)
  }))

test('with limits, each regulator is at its set point, or at the limit that its error drives it to', () =>
  forSeeds(80, (seed) => {
    const flow = solve(equippedCase(seed), {
      qLimits: true,
      flat: seed % 2 === 0,
      distributedSlack: seed % 3 === 0,
    })
    expect([flow.unsolved, flow.unsettled]).toEqual([[], []])
    expect(imbalance(flow)).toBeLessThan(1e-5)
    for (const { error, mvar, least, most } of regulators(flow)) {
      let allowed = Math.min(most, Math.max(least, mvar))
      if (error < -1e-6) allowed = most
      if (error > 1e-6) allowed = least
      expect(mvar).toBeCloseTo(allowed, 4)
    }
  }))

test('the shared slack moves every unit by the same share of Pmax, up to its limits', () =>
  forSeeds(40, (seed) => {
    const { network, pg } = solve(equippedCase(seed), { distributedSlack: true, dc: seed % 2 === 0 })
    const { pg: stored, pmin, pmax } = network.generators
    const share = pg[0] / pmax[0]
    if (share <= 0 || share >= 1) return
    expect(
      gap(
        pg,
        stored.map((mw, unit) => Math.min(pmax[unit], Math.max(pmin[unit], mw + share * pmax[unit]))),
      ),
    ).toBeLessThan(1e-4)
  }))

test.each([
  {},
  { qLimits: true },
  { qLimits: true, distributedSlack: true },
  { qLimits: true, controls: true },
  { dc: true, distributedSlack: true },
])('the outage solver agrees with a whole power flow of each outage: %o', (options: FlowOptions) =>
  forSeeds(4, (seed) => {
    const base = solve(equippedCase(seed, { controls: true }), options)
    const solver = outageSolver(baseCaseOf(base, options))
    const outages: Outage[] = [
      ...Array.from(base.network.from.keys(), (branch) => ({ branches: [branch] })),
      ...[0, 1, 3].map((unit) => ({ generators: [unit] })),
      ...[{ buses: [5] }, { dcLines: [0] }, { loads: [4, 6] }, {}],
    ]
    for (const outage of outages) {
      const network = withOutage(base.network, outage)
      const full = flowState(
        powerFlow(network, admittancesOf(network), { ...options, from: base }),
        options.dc,
      )
      const fast = solver.solve(outage)
      expect(fast.unsolved).toEqual(full.unsolved)
      if (full.unsolved.length > 0 || full.unsettledDevices) continue
      expect(gap(fast.vm ?? [], full.vm ?? []), JSON.stringify(outage)).toBeLessThan(1e-6)
      expect(gap([...fast.mva, fast.pastPmaxMw], [...full.mva, full.pastPmaxMw])).toBeLessThan(1e-3)
    }
  }),
)

test('each control ends in its band, or says why not, at a setting that it has', () =>
  forSeeds(40, (seed) => {
    const flow = solve(equippedCase(seed, { controls: true }), { controls: true, qLimits: true })
    expect(imbalance(flow)).toBeLessThan(1e-5)
    flow.network.controls!.forEach((control, at) => {
      const value = measuredBy(flow.network, control, { ...flow, closed: flow.conditions.closed })
      const setting = settingOf(flow.network, control)
      const reason = flow.stuck.find((stuck) => stuck.control === at)?.reason
      const margin = control.holds === 'mw' ? 0.01 : 1e-5
      expect(value >= control.low - margin && value <= control.high + margin).toBe(reason === undefined)
      if (reason === 'at its limit') expect([control.settings[0], control.settings.at(-1)]).toContain(setting)
      if (!control.continuous) expect(control.settings).toContain(setting)
    })
  }))

/** 50 MVAr of load behind a transformer of 0.1 pu. With a ratio t, V² − V / t + 0.05 = 0. */
function tapped(low: number, high: number) {
  const built = new CaseBuilder('tapped.raw', 100)
  const [from, to] = [3, 1].map((type) => built.addBus({ id: String(type), type }))
  built.addGenerator({ id: 'G', bus: from })
  built.addLoad({ id: 'L', bus: to, mw: 0, mvar: 50 })
  const item = built.addBranch({ from, to, x: 0.1, tap: 1 })
  built.addControl({
    id: 'T',
    moves: 'tap',
    item,
    settings: [0.9, 0.925, 0.95, 0.975, 1, 1.025],
    holds: 'voltage',
    regulatedBus: to,
    low,
    high,
  })
  return solve(built.finish(), { controls: true })
}

test('a tap changer stops at the first step inside its band', () => {
  const { network, vm, stuck } = tapped(0.99, 1.05)
  expect([network.branches.tap[0], stuck]).toEqual([0.95, []])
  expect(vm[1]).toBeCloseTo((1 / 0.95 + Math.sqrt(1 / 0.95 ** 2 - 0.2)) / 2, 7)
})

test.each([
  [0.985, 0.99, 'hunting'],
  [1.2, 1.25, 'at its limit'],
])('a band of %f to %f that no step meets leaves it %s', (low, high, reason) =>
  expect(tapped(low, high).stuck).toEqual([{ control: 0, reason }]),
)

test('a unit that cannot affect its remote bus is named', () => {
  const built = new CaseBuilder('far.raw', 100)
  const [slack, near, far] = [3, 2, 1].map((type) => built.addBus({ id: String(type), type }))
  built.addGenerator({ id: 'slack', bus: slack })
  built.addGenerator({ id: 'blind', bus: near, regulatedBus: far, vg: 1.05 })
  for (const to of [near, far]) built.addBranch({ from: slack, to, x: 0.1 })
  expect(solve(built.finish()).unsettled).toEqual([{ bus: near, reason: 'out of reach' }])
})

test('an outage is solved where only a higher terminal voltage can carry the load', () => {
  const built = new CaseBuilder('weak.raw', 100)
  const [plant, town] = [3, 1].map((type) => built.addBus({ id: String(type), type }))
  built.addGenerator({ id: 'G', bus: plant, regulatedBus: town, vg: 0.9, pmax: 500 })
  built.addLoad({ id: 'L', bus: town, mw: 140 })
  for (const circuit of 'AB') built.addBranch({ from: plant, to: town, circuit, x: 0.4 })
  // At the base case's terminal voltage of 0.952 pu, one circuit carries at most 0.952² / 0.8 = 113 MW.
  const { unsolved, vm } = outageSolver(baseCaseOf(solve(built.finish()), {})).solve({ branches: [0] })
  expect(unsolved).toEqual([])
  expect([...vm!]).toEqual([expect.closeTo(Math.hypot(0.9, (1.4 * 0.4) / 0.9), 6), expect.closeTo(0.9, 6)])
})
