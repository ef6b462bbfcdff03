// Every engine that works out supply, on random grids with following sources, against a plain search.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { indices, total } from '../../../src-main/engine/arrays'
import { radialGrid, radialRisk } from '../../../src-main/engine/hazard/risk/radial'
import { Sampler } from '../../../src-main/engine/hazard/risk/sampler'
import { contract } from '../../../src-main/engine/supply/contract'
import { Islands } from '../../../src-main/engine/supply/islands'
import { lossAt, masksOf, nothingOut } from '../../../src-main/engine/supply/network'
import { returnGain } from '../../../src-main/engine/supply/return-gain'
import { singleLosses } from '../../../src-main/engine/supply/single-losses'
import { SEEDED } from '../../support/graphs'
import { enumeratedLoss, riskProblem, smallRisk } from '../../support/risk'
import { plainLoss, plainShares, randomNetwork, randomOutage, withFollowers } from '../../support/supply'

const cases = fc.nat(1e6).map((seed) => {
  const network = withFollowers(seed, { ...randomNetwork(seed, 12, seed % 5, 2), flows: undefined })
  return { network, out: randomOutage(seed, network, 0.2) }
})
type Case = typeof cases extends fc.Arbitrary<infer Value> ? Value : never
const forAll = (check: (given: Case) => void) =>
  fc.assert(fc.property(cases, check), { ...SEEDED, numRuns: 60 })
const marked = (marks: Uint8Array) => [...marks.keys()].filter((item) => marks[item])

test('the random grids are ones in which following matters', () => {
  const differing = fc
    .sample(cases, { ...SEEDED, numRuns: 60 })
    .filter(
      ({ network, out }) => plainLoss(network, out) > plainLoss({ ...network, follows: undefined }, out) + 1,
    )
  expect(differing.length).toBeGreaterThan(30)
})

test('islands serve what flooding says, as each node and line comes back', () =>
  forAll(({ network, out }) => {
    const islands = new Islands(network).apply().apply(out)
    const expectPlain = () => {
      expect([...islands.shares()]).toEqual(
        plainShares(network, out).map((share) => expect.closeTo(share, 9)),
      )
      expect(islands.unserved).toBeCloseTo(plainLoss(network, out), 8)
    }
    expectPlain()
    for (const node of marked(out.nodes)) {
      islands.restoreNode(node)
      out.nodes[node] = 0
      expectPlain()
    }
    for (const line of marked(out.lines)) {
      islands.restoreLine(line)
      out.lines[line] = 0
      expectPlain()
    }
  }))

test('a contracted network loses what the whole does', () =>
  forAll(({ network, out }) => {
    const { network: small, partOf, lineOf } = contract(network, out)
    const nodes = marked(out.nodes).slice(1)
    const lines = marked(out.lines).slice(1)
    const inSmall = masksOf(
      small,
      nodes.map((node) => partOf[node]),
      lines.map((line) => lineOf[line]).filter((line) => line >= 0),
    )
    expect(new Islands(small).apply(inSmall).unserved).toBeCloseTo(
      plainLoss(network, masksOf(network, nodes, lines)),
      8,
    )
  }))

test('single losses are what taking out each node or line adds', () =>
  forAll(({ network }) => {
    const { nodes, lines } = singleLosses(network)
    const added = (node: number[], line: number[]) =>
      plainLoss(network, masksOf(network, node, line)) - plainLoss(network, nothingOut(network))
    nodes.unserved.forEach((lost, node) => expect(lost).toBeCloseTo(added([node], []), 6))
    lines.unserved.forEach((lost, line) => expect(lost).toBeCloseTo(added([], [line]), 6))
  }))

test('the gain of bringing several assets back is the fall in the loss', () =>
  forAll(({ network, out }) => {
    const [nodes, lines] = [marked(out.nodes), marked(out.lines)]
    const after = masksOf(network, nodes.slice(2), lines.slice(2))
    const gain = returnGain(new Islands(network).apply(out), nodes.slice(0, 2), lines.slice(0, 2))
    expect(gain).toBeCloseTo(plainLoss(network, out) - plainLoss(network, after), 8)
  }))

test('a feeder with solar units is still radial, and its exact and sampled risks are those of all outcomes', async () => {
  for (const seed of indices(6)) {
    const plain = smallRisk(seed, false)
    const risk = { ...plain, network: withFollowers(seed, plain.network) }
    const { network, groups, exposure } = risk
    const expected = enumeratedLoss(risk)
    const { share } = radialRisk(network, radialGrid(network)!, groups, exposure)
    expect(lossAt(network, share).unserved).toBeCloseTo(expected, 9)

    const sampler = await Sampler.of(riskProblem(network, groups, exposure, seed).sampling, exposure)
    const runs = 4000
    const { values } = sampler.run({ start: 0, end: runs, event: 0 })
    const tolerance = (2 * total(network.load)) / Math.sqrt(runs)
    expect(Math.abs(total(values.unserved) / runs - expected)).toBeLessThan(tolerance)
  }
})
