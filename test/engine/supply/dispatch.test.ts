import loadHighs from 'highs'
import { expect, test } from 'vitest'
import { forcedShed } from '../../../src-main/compute/tasks/redispatch'
import { nothingOut, type OutageMasks, type SupplyNetwork } from '../../../src-main/engine/supply/network'
import { SolverFailure } from '../../../src-main/engine/supply/redispatch-programme'
import { supplySolver } from '../../../src-main/engine/supply/solver'
import { plainShares, randomNetwork, randomOutage, unlimited, withFollowers } from '../../support/supply'

const highs = await loadHighs()

/** The whole programme in angles, as the textbooks write it. */
function leastShed({ from, to, load, capacity, flows }: SupplyNetwork, out: OutageMasks) {
  const { susceptance, rating, leastTransfer, mostTransfer } = flows!
  const closed = [...from.keys()].filter(
    (k) => from[k] !== to[k] && !(out.lines[k] || out.nodes[from[k]] || out.nodes[to[k]]),
  )
  const nodes = [...load.keys()]
  const ac = closed.filter((k) => k < susceptance.length)
  const term = (k: number, i: number) => {
    if (to[k] === i) return `+ f${k}`
    return from[k] === i ? `- f${k}` : ''
  }
  const net = (i: number) => closed.map((k) => term(k, i)).join(' ')
  const limits = (k: number) =>
    k >= rating.length
      ? `${leastTransfer[k - rating.length]} <= f${k} <= ${mostTransfer[k - rating.length]}`
      : `-${rating[k] || 1e6} <= f${k} <= ${rating[k] || 1e6}`
  const text = [
    `Minimize\n ${nodes.map((i) => `s${i}`).join(' + ')}\nSubject To`,
    ...nodes.map((i) => `g${i} + s${i} ${net(i)} = ${load[i]}`),
    ...ac.map((k) => `f${k} - ${susceptance[k]} a${from[k]} + ${susceptance[k]} a${to[k]} = 0`),
    'Bounds',
    ...nodes.map(
      (i) => `0 <= s${i} <= ${load[i]}\n0 <= g${i} <= ${out.nodes[i] ? 0 : capacity[i]}\na${i} free`,
    ),
    ...closed.map(limits),
    'End',
  ]
  return highs.solve(text.join('\n')).ObjectiveValue
}

/** The last two lines become DC lines, one of them one-way. */
function withDcLines(network: SupplyNetwork): SupplyNetwork {
  const flows = network.flows!
  return {
    ...network,
    flows: {
      ...flows,
      susceptance: flows.susceptance.slice(0, -2),
      rating: flows.rating.slice(0, -2),
      leastTransfer: Float64Array.of(-15, 0),
      mostTransfer: Float64Array.of(10, 25),
      transfer: Float64Array.of(4, 30),
    },
  }
}

test('dispatch sheds what the whole programme does, and connected ≤ balance ≤ dispatch', async () => {
  for (let seed = 0; seed < 60; seed++) {
    const plain = randomNetwork(seed, 25, seed % 12, 5)
    const network = seed % 2 ? withDcLines(plain) : plain
    const out = randomOutage(seed, network, 0.08)
    const { unserved, dispatch } = (await supplySolver(network))(out)
    expect(unserved).toBeCloseTo(leastShed(network, out), 4)
    network.flows!.rating.forEach((mw, line) =>
      expect(Math.abs(dispatch!.flow[line])).toBeLessThan((mw || Infinity) + 1e-4),
    )
    const balance = (await supplySolver({ ...network, flows: undefined }))(out).unserved
    expect(balance).toBeLessThanOrEqual(unserved + 1e-6)
    expect((await supplySolver(unlimited(network)))(out).unserved).toBeLessThanOrEqual(balance + 1e-9)
  }
})

test('with following sources, it sheds what the programme does without those that no forming source reaches', async () => {
  for (let seed = 0; seed < 40; seed++) {
    const plain = withFollowers(seed, randomNetwork(seed, 20, seed % 6, 2))
    const network = seed % 2 ? withDcLines(plain) : plain
    const solve = await supplySolver(network)
    for (const out of [randomOutage(seed, network), nothingOut(network)]) {
      const isDead = plainShares(network, out).map((share) => share === 1)
      const capacity = network.capacity.map((mw, node) => (isDead[node] ? 0 : mw))
      expect(solve(out).unserved).toBeCloseTo(leastShed({ ...network, capacity }, out), 4)
    }
  }
})

test('an answer does not depend on what was solved before', async () => {
  const network = randomNetwork(7, 120, 50, 15)
  const solve = await supplySolver(network)
  const outages = Array.from({ length: 12 }, (_, seed) => randomOutage(seed, network, 0.05))
  const forwards = outages.map((out) => solve(out).share)
  expect(
    outages
      .toReversed()
      .map((out) => solve(out).share)
      .reverse(),
  ).toEqual(forwards)
})

test('a binding rating’s relief is what one more MW of it saves', async () => {
  const network = randomNetwork(3, 30, 10, 4)
  const { unserved, dispatch } = (await supplySolver(network))()
  const { line, relief } = dispatch!.binding.reduce((a, b) => (b.relief > a.relief ? b : a))
  const rating = network.flows!.rating.map((mw, k) => mw + (k === line ? 0.001 : 0))
  const eased = leastShed({ ...network, flows: { ...network.flows!, rating } }, nothingOut(network))
  expect((unserved - eased) / 0.001).toBeCloseTo(relief, 2)
})

/** 100 MW of load at node 1, fed from node 0 by two lines, and with 30 MW of capacity of its own. */
function twoLines(susceptance: number[], rating: number[]): SupplyNetwork {
  const network = randomNetwork(1, 2, 1, 1)
  return {
    ...network,
    from: Int32Array.of(0, 0),
    to: Int32Array.of(1, 1),
    load: Float64Array.of(0, 100),
    capacity: Float64Array.of(500, 30),
    flows: {
      ...network.flows!,
      susceptance: Float64Array.from(susceptance),
      rating: Float64Array.from(rating),
    },
  }
}

test('a rating is kept even where each MW of it costs a thousand of shed', async () => {
  // The weak line carries a thousandth of the transfer, which it therefore limits to 50 MW.
  const solve = await supplySolver(twoLines([999, 1], [0, 0.05]))
  expect(solve().unserved).toBeCloseTo(20, 4)
})

test('the shed that ratings force follows the capacity and load that an outage takes', async () => {
  const shed = await forcedShed.run(twoLines([1, 1], [25, 25]), [
    { lostCapacity: [], lostLoad: [] },
    { lostCapacity: [[1, 10]], lostLoad: [] },
    { lostCapacity: [], lostLoad: [[1, 15]] },
  ])
  expect([...shed]).toEqual([20, 30, 5].map((mw) => expect.closeTo(mw, 4)))
})

test('reactances that cancel are a failure, not a zero', async () => {
  const network = randomNetwork(1, 2, 1, 1)
  const flows = { ...network.flows!, susceptance: Float64Array.of(5, -5) }
  const [from, to] = [Int32Array.of(0, 0), Int32Array.of(1, 1)]
  const solve = await supplySolver({ ...network, from, to, load: Float64Array.of(1, 1), flows })
  expect(solve).toThrow(SolverFailure)
})
