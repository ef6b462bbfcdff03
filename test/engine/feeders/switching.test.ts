import { expect, test } from 'vitest'
import { indices, total } from '../../../src-main/engine/arrays'
import { feedersOf, LINE_ROLE } from '../../../src-main/engine/feeders/feeder-heads'
import { tiesToNowhere, tiesWithinSections } from '../../../src-main/engine/feeders/idle-ties'
import type { FeederNetwork } from '../../../src-main/engine/feeders/network'
import { outAfter, switchingRound } from '../../../src-main/engine/feeders/outage-switching'
import { Random } from '../../../src-main/engine/random'
import type { Jobs } from '../../../src-main/engine/repair/jobs'
import { RepairPlanner, THOROUGH } from '../../../src-main/engine/repair/restoration'
import { Ties } from '../../../src-main/engine/repair/ties'
import { supplySolver } from '../../../src-main/engine/supply/solver'
import { isAllowed, mostSupplied, radialFlows, randomFeeder } from '../../support/feeders'
import { randomOutage } from '../../support/supply'

const SEEDS = 40

test('switching round damage is radial at every step, overloads nothing, and brings back the most load', () => {
  let withTwoTies = 0
  for (let seed = 0; seed < 6 * SEEDS; seed++) {
    const { network } = randomFeeder(seed, {
      nodes: 13,
      sources: 3,
      ties: 5,
      unsupplied: seed % 2,
      rated: true,
      deviceShare: 0.4,
    })
    const out = randomOutage(seed, network, 0.08)
    const isOut = (node: number) => out.nodes[node] === 1
    const { before, most } = mostSupplied(network, (line) => out.lines[line] === 1, isOut)
    const { transfers, isBest } = switchingRound(network, out, { work: 1e6, savesTies: seed % 3 > 0 })
    let supplied = before.fed
    for (let done = 1; done <= transfers.length; done++) {
      const { lines } = outAfter(network, out, transfers.slice(0, done))
      const after = radialFlows(network, (line) => !lines[line], isOut)
      expect(after && isAllowed(network, before, after), `seed ${seed}`).toBe(true)
      expect([...after!.fed].filter((node) => !supplied.has(node)).sort()).toEqual(
        transfers[done - 1].nodes.toSorted((a, b) => String(a).localeCompare(String(b))),
      )
      supplied = after!.fed
    }
    expect(total([...supplied].map((node) => network.load[node])), `seed ${seed}`).toBe(most)
    expect(isBest).toBe(true)
    if (transfers.length > 1) withTwoTies++
  }
  expect(withTwoTies).toBeGreaterThan(SEEDS / 2)
})

/** A grid from rows of from, to, device at the from end, whether that is open, and rating. Nodes from 0 to `sources` feed it. */
function gridOf(sources: number, loads: number[], rows: number[][]): FeederNetwork {
  const load = Float64Array.from([...Array(sources).fill(0), ...loads])
  return {
    from: Int32Array.from(rows, (row) => row[0]),
    to: Int32Array.from(rows, (row) => row[1]),
    inService: Uint8Array.from(rows, (row) => 1 - (row[3] ?? 0)),
    rating: Float64Array.from(rows, (row) => row[4] ?? Infinity),
    off: new Uint8Array(load.length),
    load,
    capacity: load.map((_, node) => (node < sources ? Infinity : 0)),
    devices: {
      kind: Uint8Array.from(rows.flatMap((row) => [row[2] ?? 0, 0])),
      open: Uint8Array.from(rows.flatMap((row) => [row[3] ?? 0, 0])),
      switchHours: Float64Array.from(rows, () => 1),
    },
  }
}

const firstLineOut = ({ load, from }: FeederNetwork) => ({
  nodes: new Uint8Array(load.length),
  lines: Uint8Array.from(from, (_, line) => Number(line === 0)),
})

test('a long feeder with many laterals is shared whole between three ties that can only just carry it', () => {
  const random = new Random(3)
  const loads = Array.from({ length: 600 }, () => 1 + random.below(9))
  // Node 2 + 2k is on the trunk, and the next one hangs from it.
  const rows = loads.map((_, at) => [at === 0 ? 0 : at + 2 - (at % 2 ? 1 : 2), at + 2, 1])
  const shares = [loads.slice(0, 150), loads.slice(150, 420), loads.slice(420)].map((part) => total(part))
  const network = gridOf(2, loads, [
    ...rows,
    ...[20, 300, 600].map((node, tie) => [1, node, 1, 1, shares[tie]]),
  ])
  const { transfers } = switchingRound(network, firstLineOut(network), { work: 2e7, savesTies: true })
  expect(transfers.map(({ load }) => load).sort()).toEqual(shares.toSorted())
})

test('parallel cables share their ratings, and one tie is used where one is enough', () => {
  const rows = [
    [0, 3, 3],
    [3, 4, 1],
    [1, 2, 3, 0, 3],
    [1, 2, 3, 0, 3],
    [2, 4, 1, 1],
    [1, 3, 1, 1, 2],
  ]
  const network = gridOf(2, [1, 2, 3], rows)
  const { transfers } = switchingRound(network, firstLineOut(network), { work: 1e5, savesTies: true })
  expect(transfers).toMatchObject([{ tie: 4, load: 5, opens: [] }])
})

test('a ring that no device can open is fed whole, since its lines have no limit of their own', () => {
  const ring = [
    [2, 3, 0, 0, 2],
    [3, 4, 0, 0, 2],
    [4, 5, 0, 0, 2],
    [5, 2, 0, 0, 2],
  ]
  const planWith = (tieRating: number) => {
    const network = gridOf(2, [0, 0, 3, 0], [[0, 2, 3], ...ring, [1, 2, 1, 1, tieRating]])
    return switchingRound(network, firstLineOut(network), { work: 1e5 }).transfers
  }
  expect([planWith(10), planWith(2.5)]).toMatchObject([[{ load: 3 }], []])
})

test('a tie within one section, and a chain of ties to nodes without supply, lead nowhere', () => {
  const rows = [
    [0, 2, 3],
    [2, 3],
    [2, 3, 1, 1],
    [3, 4, 1, 1],
    [4, 5, 1, 1],
    [3, 6, 1, 1],
    [6, 1, 1, 1],
  ]
  const network = gridOf(2, [1, 1, 1, 1, 1], rows)
  expect([tiesWithinSections(network), tiesToNowhere(network)]).toEqual([[2], [3, 4]])
})

test('feeders start behind a substation’s transformer and joints, and not at a customer’s transformer', () => {
  const rows = [
    [0, 1],
    [1, 2, 3],
    [2, 3],
    [2, 4],
    [4, 5, 3],
    [5, 6],
    [6, 7, 2],
    [3, 8],
    [8, 9, 3],
  ]
  const { line, joint, transformer } = LINE_ROLE
  const roles = Uint8Array.of(transformer, joint, line, line, line, transformer, line, transformer, line)
  const { heads, ofNode } = feedersOf(gridOf(1, Array(9).fill(1), rows), roles)
  expect(Array.from(heads)).toEqual([2, 3, 8])
  expect(Array.from(ofNode)).toEqual([-1, -1, -1, 0, 1, 1, 1, 1, 0, 2])
})

const permutations = (items: number[]): number[][] =>
  items.length < 2
    ? [items]
    : items.flatMap((first) =>
        permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]),
      )

/** One crew, hour by hour, with the best switching that each hour allows. */
function plainEnergy(network: FeederNetwork, jobs: Jobs, order: number[]) {
  let energy = 0
  let hour = 0
  order.forEach((job, done) => {
    const left = order.slice(done)
    for (const until = hour + jobs.hours[job]; hour < until; hour++) {
      const { kind, switchHours } = network.devices
      const operable = kind.map((device, end) => (switchHours[end >> 1] <= hour ? device : 0))
      const isLineOut = (line: number) =>
        left.some((other) => jobs.line[other] === line) ||
        (!network.inService[line] && network.devices.switchHours[line] > hour)
      energy +=
        total(network.load) -
        mostSupplied({ ...network, devices: { ...network.devices, kind: operable } }, isLineOut, (node) =>
          left.some((other) => jobs.node[other] === node),
        ).most
    }
  })
  return energy
}

test.each([false, true])(
  'repairs with ties lose what an hour-by-hour search finds, in the best order (ratings: %s)',
  async (rated) => {
    for (let seed = 0; seed < SEEDS / 2; seed++) {
      const feeder = randomFeeder(seed, { nodes: 9, ties: 3, times: [1, 3], rated }).network
      // Sources that run short would add a loss of their own, which the plain search does not know.
      const network = { ...feeder, capacity: feeder.capacity.map((mw) => mw && Infinity) }
      const random = new Random(seed, 5)
      const lines = random.shuffle(indices(10))
      const jobs = {
        node: Int32Array.of(2 + random.below(7), -1, -1),
        line: Int32Array.of(-1, lines[0], lines[1]),
        hours: Float64Array.of(2, 4, 1),
      }
      const [solve, ties] = [await supplySolver(network), await Ties.of(network)]
      const energies = permutations([0, 1, 2]).map((order) => {
        const { energy } = new RepairPlanner(network, solve, jobs, THOROUGH, ties).follow(
          Int32Array.from(order),
          1,
        )
        expect(energy, `seed ${seed}`).toBeCloseTo(plainEnergy(network, jobs, order), 9)
        return energy
      })
      const best = new RepairPlanner(network, solve, jobs, THOROUGH, ties).best(1)
      expect(best.energy).toBeCloseTo(Math.min(...energies), 9)
      expect(total(best.hoursOut.map((hours, node) => hours * network.load[node]))).toBeCloseTo(
        best.energy,
        9,
      )
      const searched = new RepairPlanner(network, solve, jobs, { ...THOROUGH, exhaustiveJobs: 0 }, ties).best(
        1,
      )
      expect(searched.energy).toBeCloseTo(plainEnergy(network, jobs, Array.from(searched.order)), 9)
    }
  },
)

test('with more jobs than solves, a restoration with ties stays near the one that solves every moment', async () => {
  const { network } = randomFeeder(4, { nodes: 120, sources: 4, ties: 12, rated: true })
  const line = new Random(4).shuffle(indices(116)).slice(0, 40)
  const jobs = {
    line,
    node: line.map(() => -1),
    hours: Float64Array.from(line, (own) => 0.3 + (own % 7) / 3),
  }
  const [solve, ties] = [await supplySolver(network), await Ties.of(network)]
  const [exact, held] = [300, 20].map(
    (solves) =>
      new RepairPlanner(network, solve, jobs, { ...THOROUGH, solves }, ties).follow(indices(40), 3).energy,
  )
  expect(held).not.toBe(exact)
  expect(Math.abs(held / exact - 1)).toBeLessThan(0.03)
})

test('a search that runs out of work says so, and still keeps within the rating', () => {
  const loads = Array.from({ length: 61 }, (_, at) => (at ? 2 + 2 * ((at * 7) % 11) : 0))
  const rows = loads.map((_, at) => [at ? 2 : 0, at + 2, 1])
  const network = gridOf(2, loads, [...rows, [1, 2, 1, 1, 301]])
  const { transfers, isBest } = switchingRound(network, firstLineOut(network), { work: 1e4 })
  // All loads are even, so 300 is the most that fits, which no bound of the search can tell.
  expect([transfers[0].load, isBest]).toEqual([300, false])
})
