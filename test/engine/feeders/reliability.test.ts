import { expect, test } from 'vitest'
import { total } from '../../../src-main/engine/arrays'
import { DEVICE } from '../../../src-main/engine/feeders/devices'
import { faultCourse } from '../../../src-main/engine/feeders/fault-course'
import type { FeederNetwork } from '../../../src-main/engine/feeders/network'
import { yearOfFaults } from '../../../src-main/engine/feeders/reliability'
import {
  faultsOf,
  mostSupplied,
  plainFault,
  plainTrip,
  plainYear,
  radialFlows,
  randomFeeder,
  type FeederShape,
} from '../../support/feeders'

const SEEDS = 40

function expectClose(found: ArrayLike<number>, wanted: ArrayLike<number>, what: string) {
  const wrong = Array.from(wanted).findIndex(
    (value, at) => !(Math.abs(found[at] - value) <= 1e-9 * (1 + value)),
  )
  expect(wrong < 0 ? '' : `${found[wrong]} for ${wanted[wrong]} at ${wrong}`, what).toBe('')
}

function expectAsPlain(seed: number, shape: FeederShape, change = (network: FeederNetwork) => network) {
  const { network, rates, weights } = randomFeeder(seed, shape)
  const { ledger } = yearOfFaults(change(network), rates, weights)
  const plain = plainYear(network, rates)
  const interruptions = ledger.interruptions.byNode()
  expectClose(interruptions, plain.interruptions, `interruptions, seed ${seed}`)
  expectClose(ledger.hours.byNode(), plain.hours, `hours, seed ${seed}`)
  const momentary = ledger.trips.byNode().map((trips, node) => trips - interruptions[node])
  expectClose(momentary, plain.momentary, `momentary, seed ${seed}`)
  const blame = [...ledger.blameOn('nodes')!.customerHours, ...ledger.blameOn('lines')!.customerHours]
  expectClose(blame, plain.blame, `blame, seed ${seed}`)
}

const SHAPES: Record<string, FeederShape> = {
  'no ties': { ties: 0, times: [0.1, 1] },
  'ties and two switching times': { ties: 4, times: [0.1, 1], nodes: 20 },
  'stuck devices and doubtful ties': { ties: 3, times: [0.1, 1], doubtful: 4 },
  'ties that chain through nodes without supply': { ties: 7, unsupplied: 3, times: [0.5, 1], doubtful: 3 },
  'switching within five minutes, and many times': {
    ties: 3,
    times: [0, 0.02, 0.2, 0.5, 1, 5],
    deviceShare: 0.6,
  },
  'closed loops and sources in parallel': {
    ties: 2,
    loops: 3,
    sources: 3,
    times: [0.1, 1],
    doubtful: 3,
    deviceShare: 0.5,
  },
}

test.each(Object.entries(SHAPES))(
  'every node’s year is that of a plain search for each fault: %s',
  (_, shape) => {
    for (let seed = 0; seed < SEEDS; seed++) expectAsPlain(seed, shape)
  },
)

test.each(Object.entries(SHAPES))(
  'the search within ratings that never bind gives the same: %s',
  (_, shape) => {
    const amplyRated = (network: FeederNetwork) => ({
      ...network,
      rating: Float64Array.from(network.from, () => 1e6),
    })
    // Loads this small exceed their ratings, which calls for the search, and yet fit within its tolerance.
    const barelyRated = (network: FeederNetwork) => ({
      ...network,
      load: network.load.map((mw) => 1e-12 * mw),
      rating: Float64Array.from(network.from, () => 1e-15),
    })
    for (let seed = 0; seed < SEEDS; seed++)
      for (const rated of [amplyRated, barelyRated]) expectAsPlain(seed, shape, rated)
  },
)

test('within ratings, each fault leaves as little load dark as any setting of the devices does', () => {
  let binding = 0
  for (let seed = 0; seed < SEEDS; seed++) {
    const { network, rates } = randomFeeder(seed, { nodes: 11, ties: 3, rated: true, deviceShare: 0.4 })
    const { load } = network
    let energy = 0
    for (const { place, perYear, repairHours } of faultsOf(network, rates)) {
      const { interrupted, deadAt } = plainTrip(network, place)
      if (repairHours < 0.1 || interrupted.length === 0) continue
      const dead = deadAt(1)
      const { most } = mostSupplied(
        network,
        (line) => dead.has(load.length + line),
        (node) => dead.has(node),
      )
      const atFirst = total(interrupted.map((node) => load[node]))
      energy +=
        perYear * (atFirst * Math.min(1, repairHours) + (total(load) - most) * Math.max(0, repairHours - 1))
    }
    const rated = yearOfFaults(network, rates, load)
    expect(rated.ledger.customerHours, `seed ${seed}`).toBeCloseTo(energy, 8)
    expect(rated.isExact).toBe(true)
    if (energy > yearOfFaults({ ...network, rating: undefined }, rates, load).ledger.customerHours + 1e-6)
      binding++
  }
  expect(binding).toBeGreaterThan(SEEDS / 5)
})

/** Lines from a source at node 0 along a chain, and a tie from its end to a source at the last node. */
function chain(count: number, deviceAt: (line: number) => number, hoursAt: (line: number) => number) {
  const lines = Array.from({ length: count + 1 }, (_, line) => line)
  const kind = new Uint8Array(2 * lines.length)
  for (const line of lines) kind[2 * line] = deviceAt(line)
  const open = kind.map((_, end) => Number(end === 2 * count))
  const load = Float64Array.from({ length: count + 2 }, (_, node) => Number(node > 0 && node <= count))
  const network: FeederNetwork = {
    from: Int32Array.from(lines),
    to: Int32Array.from(lines, (line) => line + 1),
    inService: Uint8Array.from(lines, (line) => Number(line < count)),
    off: new Uint8Array(count + 2),
    load,
    capacity: load.map((mw) => (mw ? 0 : Infinity)),
    devices: { kind, open, switchHours: Float64Array.from(lines, hoursAt) },
  }
  const perYear = Float64Array.from(lines, (line) => Number(line < count) / count)
  return { network, rates: { lines: { perYear, repairHours: perYear.map(() => 5) } } }
}

test('one feeder of 50,000 switches in a row takes work in proportion to its length', () => {
  const count = 50_000
  const { network, rates } = chain(
    count,
    (line) => (line ? DEVICE.switch : DEVICE.breaker),
    (line) => (line % 1000 ? 1 : 0.25),
  )
  const { ledger, work } = yearOfFaults(network, rates, network.load)
  // Everybody waits a quarter of an hour, a fiftieth of them an hour, and one node for the repair.
  expect(ledger.customerHours / count).toBeCloseTo(0.25 + 0.75 / 50 + 4 / count, 9)
  expect(work).toBeLessThan(20 * count)
})

test('ratings that are far from binding need no search, however long the feeder', () => {
  const count = 20_000
  const { network, rates } = chain(
    count,
    (line) => (line ? DEVICE.switch : DEVICE.breaker),
    () => 1,
  )
  const rating = Float64Array.from(network.from, () => 2 * count)
  const { ledger, work } = yearOfFaults({ ...network, rating }, rates, network.load)
  expect(ledger.customerHours / count).toBeCloseTo(1 + 4 / count, 9)
  expect(work).toBeLessThan(20 * count)
})

test('whoever has been fed back keeps supply when slower switching opens more choices', () => {
  // The tie can carry 3. A quick switch frees the last node, which a slow one would swap for a greater load.
  const { network, rates } = chain(
    3,
    (line) => (line ? DEVICE.switch : DEVICE.breaker),
    (line) => (line === 1 ? 1 : 0.25),
  )
  network.load.set([0, 1, 3, 1])
  rates.lines.perYear.set([1, 0, 0])
  const rating = Float64Array.of(Infinity, Infinity, Infinity, 3)
  const hours = yearOfFaults({ ...network, rating }, rates, network.load).ledger.hours.byNode()
  expect(Array.from(hours)).toEqual([0, 5, 5, 0.25, 0])
})

test('branches that have been fed back are all kept, though a later choice would carry more', () => {
  // Nodes 2, 3 and 4 hang from node 5, where the tie comes in. Node 2 is freed last, and fits only in node 3's place.
  const { network, rates } = chain(
    5,
    (line) => (line ? DEVICE.switch : DEVICE.breaker),
    (line) => (line === 1 ? 1 : 0.25),
  )
  network.from.set([0, 1, 2, 5, 5, 5])
  network.to.set([1, 2, 5, 3, 4, 6])
  network.load.set([0, 9, 3.5, 1, 0, 0])
  rates.lines.perYear.set([1, 0, 0, 0, 0])
  const rating = Float64Array.of(Infinity, Infinity, Infinity, Infinity, Infinity, 4)
  const hours = yearOfFaults({ ...network, rating }, rates, network.load).ledger.hours.byNode()
  expect(Array.from(hours)).toEqual([0, 5, 5, 0.25, 0.25, 0.25, 0])
})

test('in a mesh where every breaker may stick, the cases left out are rare, and their chance is given', () => {
  const { network, rates, weights } = randomFeeder(2, { nodes: 14, loops: 22, ties: 0, deviceShare: 1 })
  network.devices.kind.fill(DEVICE.breaker)
  network.devices.success?.fill(0.98)
  const { neglectedChance } = yearOfFaults(
    network,
    { lines: { ...rates.lines, perYear: rates.lines.perYear.map((_, line) => Number(line === 5)) } },
    weights,
  )
  expect(neglectedChance).toBeGreaterThan(0)
  expect(neglectedChance).toBeLessThan(1e-5)
})

test('one fault’s operations, carried out in order, supply just the nodes that the plain search brings back', () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { network, rates } = randomFeeder(seed, {
      nodes: 16,
      ties: 4,
      times: [0.1, 0.5, 1],
      deviceShare: 0.4,
    })
    const nodeCount = network.load.length
    for (const { place, repairHours } of faultsOf(network, rates)) {
      const fault = place < nodeCount ? { node: place } : { line: place - nodeCount }
      const stages = faultCourse(network, fault, repairHours)
      const back = plainFault(network, place, repairHours)
      const open = network.devices.open.slice()
      for (const [at, { hours, operations, isDark }] of stages.entries()) {
        for (const { end, action } of operations) {
          expect(open[end]).toBe(Number(action === 'closes'))
          open[end] = Number(action !== 'closes')
        }
        if (at === stages.length - 1) break
        const isLoaded = (node: number) => network.load[node] > 0
        const dark = [...back].filter(([node, hour]) => hour > hours && isLoaded(node)).map(([node]) => node)
        expect(
          [...isDark.keys()].filter((node) => isDark[node] && isLoaded(node)),
          `seed ${seed}`,
        ).toEqual(dark)
        const flows = radialFlows(
          network,
          (line) => !open[2 * line] && !open[2 * line + 1],
          (node) => network.capacity[node] > 0 && isDark[node] === 1,
        )!
        expect([...isDark.keys()].filter((node) => !flows.fed.has(node))).toEqual(
          [...isDark.keys()].filter((node) => isDark[node]),
        )
        const touchesFault = (end: number) =>
          !open[end] && flows.fed.has((end & 1 ? network.to : network.from)[end >> 1])
        if ('line' in fault) expect([2 * fault.line!, 2 * fault.line! + 1].some(touchesFault)).toBe(false)
      }
      expect(open).toEqual(network.devices.open)
    }
  }
})
