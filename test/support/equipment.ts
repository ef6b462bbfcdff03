import { Random } from '../../src-main/engine/random'
import { CaseBuilder } from '../../src-main/formats/electrical/case-builder'
import { randomCase } from './cases'

/** `randomCase` with every kind of equipment that MATPOWER lacks, and limits tight enough to be met. */
export function equippedCase(seed: number, { count = 16, controls = false } = {}) {
  const { buses, branches } = randomCase(seed, count)
  const random = new Random(seed + 1)
  const upTo = (most: number) => most * random.next()
  const built = new CaseBuilder('equipped.raw', 100)
  buses.forEach(({ pd = 0, qd = 0 }, at) => {
    const bus = built.addBus({ id: `B-${at}`, kv: 132, type: at === 0 ? 3 : undefined })
    const parts = {
      currentMw: upTo(pd / 2),
      currentMvar: upTo(qd / 2),
      admittanceMw: upTo(pd / 2),
      admittanceMvar: upTo(qd / 2),
    }
    built.addLoad({ id: `L${at}`, bus, mw: pd, mvar: qd, customers: 100, ...parts })
  })
  for (const { from, to, x = 0.1, rating, ...rest } of branches)
    built.addBranch({
      ...rest,
      from: from - 1,
      to: to - 1,
      x,
      rateA: rating,
      gFrom: upTo(0.002),
      bTo: -upTo(0.02),
      ratedByCurrent: random.next() < 0.5,
    })
  built.addGenerator({ id: 'slack', bus: 0, vg: 1.01, pmax: 120 })

  /** A unit behind its own transformer. */
  function plant(id: string, high: number, remote: boolean, vg: number) {
    const bus = built.addBus({ id, kv: 20 })
    built.addBranch({ from: high, to: bus, x: 0.05 + upTo(0.1), tap: 1 })
    const range = { qmin: -2 - upTo(20), qmax: 2 + upTo(20), pmin: 2, pmax: 20 + upTo(20) }
    built.addGenerator({
      id,
      bus,
      pg: 2 + upTo(18),
      vg,
      regulatedBus: remote ? high : bus,
      reactiveShare: 0.5 + upTo(1),
      ...range,
    })
  }
  const shared = 1 + upTo(0.02)
  plant('first', 5, true, shared)
  plant('second', 5, true, shared)
  plant('alone', 9, true, 1 + upTo(0.02))
  plant('local', 12, false, 1 + upTo(0.03))
  built.addCompensator({
    id: 'svc',
    kind: 'svc',
    bus: 7,
    setPoint: 1 + upTo(0.02),
    qmin: -upTo(20),
    qmax: upTo(20),
  })
  built.addCompensator({
    id: 'statcom',
    kind: 'statcom',
    bus: 14,
    setPoint: 1 + upTo(0.02),
    qmin: -10,
    qmax: 10,
  })
  const dcLine = built.addDcLine({ id: 'link', from: 2, to: 11, pf: 10, pt: 9.7, qf: -1, fixedLossMw: 0.1 })
  built.addCompensator({ id: 'link', kind: 'converter', bus: 11, dcLine, setPoint: 1.005, qmin: -8, qmax: 8 })

  const [middle, low] = ['middle', 'low'].map((id) => built.addBus({ id, kv: 33 }))
  for (const bus of [middle, low]) built.addLoad({ id: `at ${bus}`, bus, mw: upTo(20), mvar: upTo(12) })
  const windings = built.addThreeWinding(
    { id: 'star' },
    [3, middle, low].map((from) => ({ from, x: 0.05 + upTo(0.1), tap: 1 })),
  )
  if (controls) {
    const band = { holds: 'voltage' as const, low: 1.01, high: 1.03 }
    const settings = Array.from({ length: 33 }, (_, step) => 0.9 + step / 160)
    built.addControl({ id: 'tap', moves: 'tap', item: windings[1], settings, regulatedBus: middle, ...band })
    built.addControl({
      id: 'bank',
      moves: 'shunt',
      item: low,
      mvar: 0,
      settings: [0, 4, 8, 12],
      regulatedBus: low,
      ...band,
    })
    built.addControl({
      id: 'shifter',
      moves: 'shift',
      item: count,
      settings: [-20, 20],
      continuous: true,
      holds: 'mw',
      low: 4,
      high: 6,
    })
  }
  return built.finish()
}
