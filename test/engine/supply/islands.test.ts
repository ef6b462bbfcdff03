import { expect, test } from 'vitest'
import { contract } from '../../../src-main/engine/supply/contract'
import { Islands, supplyCurve } from '../../../src-main/engine/supply/islands'
import { masksOf, nothingOut } from '../../../src-main/engine/supply/network'
import { singleLosses } from '../../../src-main/engine/supply/single-losses'
import { plainLoss, randomNetwork, randomOutage, unlimited } from '../../support/supply'

const networks = Array.from({ length: 30 }, (_, seed) => {
  const network = randomNetwork(seed, 14, seed % 6)
  return seed % 3 ? network : unlimited(network)
})

test('islands lose what flooding from each node says, also when contracted', () => {
  networks.forEach((network, seed) => {
    const out = randomOutage(seed, network)
    const islands = new Islands(network).apply(out)
    expect(islands.unserved).toBeCloseTo(plainLoss(network, out), 8)
    expect(islands.customersOut).toBeCloseTo(plainLoss(network, out, network.customers), 6)
    const { network: small, partOf, lineOf } = contract(network, out)
    const masks = masksOf(
      small,
      partOf.filter((_, node) => out.nodes[node]),
      lineOf.filter((kept, line) => kept >= 0 && out.lines[line]),
    )
    expect(new Islands(small).apply(masks).unserved).toBeCloseTo(islands.unserved, 8)
    expect(new Islands(small).apply().unserved).toBeCloseTo(plainLoss(network, nothingOut(network)), 8)
  })
})

test('the curve gives the loss after each removal', () => {
  const removals = Int32Array.of(3, 0, 9, 5, 1)
  for (const network of networks)
    supplyCurve(network, removals).unserved.forEach((mw, step) =>
      expect(mw).toBeCloseTo(plainLoss(network, masksOf(network, removals.subarray(0, step))), 8),
    )
})

test('single losses are what taking out each node or line adds', () => {
  for (const network of networks) {
    const { nodes, lines } = singleLosses(network)
    for (const key of ['unserved', 'customersOut'] as const) {
      const weights = key === 'unserved' ? network.load : network.customers
      const added = (node: number[], line: number[]) =>
        plainLoss(network, masksOf(network, node, line), weights) -
        plainLoss(network, nothingOut(network), weights)
      nodes[key].forEach((lost, node) => expect(lost).toBeCloseTo(added([node], []), 6))
      lines[key].forEach((lost, line) => expect(lost).toBeCloseTo(added([], [line]), 6))
    }
  }
})
