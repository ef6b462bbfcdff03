import { expect, test } from 'vitest'
import { total } from '../../../src-main/engine/arrays'
import { DEVICE } from '../../../src-main/engine/feeders/devices'
import type { FeederNetwork } from '../../../src-main/engine/feeders/network'
import { yearOfFaults } from '../../../src-main/engine/feeders/reliability'
import { estimatesOf } from '../../../src-main/engine/planning/feeder/estimates'
import { withMeasures, type FeederMeasure } from '../../../src-main/engine/planning/feeder/measures'
import type { Case } from '../../../src-main/engine/planning/feeder/neighbourhood'
import { planFeeders, type FeederProblem } from '../../../src-main/engine/planning/feeder/search'
import { freeEnds } from '../../../src-main/engine/planning/feeder/shortlist'
import { Trials } from '../../../src-main/engine/planning/feeder/trials'
import { Random } from '../../../src-main/engine/random'
import { plainYear, randomFeeder } from '../../support/feeders'

const SEEDS = 8

const lossWith = ({ network, rates, weights }: Case, measures: FeederMeasure[]) =>
  yearOfFaults(withMeasures(network, measures), rates, weights).ledger.customerHours

const endsOf = ({ network }: Case) =>
  Array.from(freeEnds(network, 'switch', { lineCount: network.from.length }))

const plan = (feeder: Case, counts: Partial<FeederProblem['counts']>, more: Partial<FeederProblem> = {}) =>
  planFeeders({
    ...feeder,
    counts: { recloser: 0, switch: 0, tie: 0, ...counts },
    lineCount: feeder.network.from.length,
    costOf: () => 1,
    hoursPerCost: 0,
    loss: lossWith(feeder, []),
    work: 3e7,
    ...more,
  })

/** Equal lines in a row behind one breaker, with a customer at each node. Each line fails once a year, for 5 hours. */
function evenFeeder(count: number): Case {
  const ones = new Float64Array(count).fill(1)
  const load = Float64Array.of(0, ...ones)
  const kind = new Uint8Array(2 * count)
  kind[0] = DEVICE.breaker
  const network: FeederNetwork = {
    from: Int32Array.from(ones.keys()),
    to: Int32Array.from(ones.keys(), (line) => line + 1),
    inService: Uint8Array.from(ones),
    off: new Uint8Array(count + 1),
    load,
    capacity: load.map((mw) => (mw ? 0 : Infinity)),
    devices: { kind, open: kind.map(() => 0), switchHours: ones },
  }
  return { network, weights: load, rates: { lines: { perYear: ones, repairHours: ones.map(() => 5) } } }
}

test('one recloser halves an even feeder, but two cut it in thirds, where adding one at a time would not', () => {
  const feeder = evenFeeder(12)
  expect(plan(feeder, { recloser: 1 }).measures).toEqual([{ kind: 'recloser', end: 12 }])
  const two = plan(feeder, { recloser: 2 })
  expect(two.isBest).toBe(true)
  expect(two.measures.map((measure) => 'end' in measure && measure.end).sort()).toEqual([16, 8])
  const bestAfterTheMiddle = Math.min(
    ...endsOf(feeder).map((end) =>
      lossWith(feeder, [
        { kind: 'recloser', end: 12 },
        { kind: 'recloser', end },
      ]),
    ),
  )
  expect([lossWith(feeder, two.measures), bestAfterTheMiddle]).toEqual([5 * 96, 5 * 99])
})

test('where the plans are too many to try, exchanges still space the reclosers evenly', () => {
  const feeder = evenFeeder(120)
  for (const count of [2, 4]) {
    const { measures, isBest } = plan(feeder, { recloser: count }, { work: 4e6 })
    expect(isBest).toBe(false)
    // With k equal parts, a fault in part i cuts off all from part i on.
    const even = (5 * 120 ** 2 * (count + 2)) / (2 * (count + 1))
    // Adding one at a time ends over 1.5% worse.
    expect(lossWith(feeder, measures) / even).toBeLessThan(1.001)
  }
})

test('the plan is the best of all pairs by the plain search’s own figures', () => {
  for (let seed = 0; seed < SEEDS / 2; seed++) {
    const feeder = randomFeeder(seed, { nodes: 8, ties: 1, times: [0.1, 1], doubtful: 1, deviceShare: 0.15 })
    const plainLoss = (measures: FeederMeasure[]) =>
      total(plainYear(withMeasures(feeder.network, measures), feeder.rates).blame)
    const ends = endsOf(feeder)
    const pairs = ends.flatMap((first) =>
      ends
        .filter((end) => end !== first)
        .map((end): FeederMeasure[] => [
          { kind: 'recloser', end: first },
          { kind: 'switch', end },
        ]),
    )
    const { measures, isBest } = plan(feeder, { recloser: 1, switch: 1 })
    expect(isBest).toBe(true)
    expect(plainLoss(measures), `seed ${seed}`).toBeLessThanOrEqual(Math.min(...pairs.map(plainLoss)) + 1e-6)
  }
})

test('the search by exchanges comes within half a per cent of the best of all plans', () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const feeder = randomFeeder(seed, {
      nodes: 16,
      ties: 2,
      times: [0.1, 1],
      deviceShare: 0.08,
      rated: seed % 3 === 0,
    })
    const counts = seed % 2 ? { switch: 3 } : { recloser: 3 }
    const [searched, best] = [plan(feeder, counts, { work: 3e5 }), plan(feeder, counts, { work: 1e9 })]
    expect([searched.isBest, best.isBest]).toEqual([false, true])
    expect(
      lossWith(feeder, searched.measures) / lossWith(feeder, best.measures),
      `seed ${seed}`,
    ).toBeLessThan(1.005)
  }
})

test('on a radial feeder with one switching time, the estimates of devices are the exact savings', () => {
  for (let seed = 0; seed < 2 * SEEDS; seed++) {
    const feeder = randomFeeder(seed, { nodes: 16, ties: 0, deviceShare: 0.15 })
    for (const rates of [feeder.rates.lines, feeder.rates.nodes!])
      rates.repairHours = rates.repairHours.map((hours) => hours + 1)
    const estimates = estimatesOf(feeder.network, feeder.rates, feeder.weights)
    for (const end of endsOf(feeder))
      for (const kind of ['switch', 'recloser'] as const)
        expect(estimates[kind][end], `seed ${seed}`).toBeCloseTo(
          lossWith(feeder, []) - lossWith(feeder, [{ kind, end }]),
          7,
        )
  }
})

test('a trial on the touched feeders alone saves what it does on the whole grid', () => {
  for (let seed = 0; seed < 4 * SEEDS; seed++) {
    const shape = {
      nodes: 30,
      sources: 6,
      ties: 7,
      unsupplied: 2,
      times: [0.1, 1],
      doubtful: 2,
      rated: seed % 2 === 0,
    }
    const feeder = randomFeeder(seed, shape)
    const random = new Random(seed)
    const ends = random.shuffle(Int32Array.from(endsOf(feeder)))
    const measures: FeederMeasure[] = [
      { kind: 'recloser', end: ends[0] },
      { kind: 'switch', end: ends[1] },
      { kind: 'tie', from: random.below(14), to: 14 + random.below(14), km: 1, rating: 6, switchHours: 1 },
    ]
    // Where ratings leave equal loads to choose from, only the load itself is sure to be the same.
    const byLoad = { ...feeder, weights: feeder.network.load }
    if (shape.rated) feeder.network.devices.switchHours.fill(1)
    const supplied = { ...byLoad, network: { ...feeder.network, load: byLoad.weights.fill(0, 28) } }
    expect(new Trials(supplied).saving(measures), `seed ${seed}`).toBeCloseTo(
      lossWith(supplied, []) - lossWith(supplied, measures),
      7,
    )
  }
})

test('a budget is kept, and with costs counted only what pays is taken', () => {
  const feeder = evenFeeder(12)
  const costOf = ({ kind }: FeederMeasure) => (kind === 'recloser' ? 3 : 1)
  const kinds = (more: Partial<FeederProblem>) =>
    plan(feeder, { recloser: 2, switch: 2 }, { costOf, work: 3e5, ...more }).measures.map(({ kind }) => kind)
  expect(kinds({ budget: 3 })).toEqual(['switch', 'switch'])
  // The first switch saves 144 customer-hours a year, a second 48 more, and a recloser in the first one's place 180.
  expect(kinds({ hoursPerCost: 50 })).toEqual(['switch'])
  expect(kinds({ hoursPerCost: 150 })).toEqual([])
})

test('a new tie joins the far end of a feeder to the nearest other one of its voltage', () => {
  const feeder = randomFeeder(1, { nodes: 12, sources: 3, ties: 0 })
  const { network } = feeder
  // Three feeders of three nodes run north side by side, a kilometre apart, with a device on every line.
  network.from.forEach((_, line) => {
    network.from[line] = line
    network.to[line] = line + 3
    network.devices.kind.set([line < 3 ? DEVICE.breaker : DEVICE.switch, 0], 2 * line)
  })
  feeder.weights.fill(1, 3)
  feeder.rates.lines.perYear.fill(1)
  feeder.rates.lines.repairHours.fill(5)
  const places = {
    lon: network.load.map((_, node) => 0.009 * (node % 3)),
    lat: network.load.map((_, node) => 0.02 * Math.floor(node / 3)),
  }
  const nodeKv = network.load.map((_, node) => (node % 3 === 0 ? 20 : 11))
  const ties = { places, nodeKv, maxKm: 1.5, switchHours: 1 }
  const [tie] = plan(feeder, { tie: 1 }, { ties }).measures
  expect(tie.kind === 'tie' && [tie.from, tie.to].sort()).toEqual([10, 11])
  expect(plan(feeder, { tie: 1 }, { ties: { ...ties, maxKm: 0.5 } }).measures).toEqual([])
})
