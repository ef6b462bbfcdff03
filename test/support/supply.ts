import { Random } from '../../src-main/engine/random'
import type { OutageMasks, SupplyNetwork } from '../../src-main/engine/supply/network'

/** A random tree with `extra` more lines, among them parallel ones and loops, and with ratings that often bind. */
export function randomNetwork(seed: number, count: number, extra: number, sources = 3): SupplyNetwork {
  const random = new Random(seed)
  const lines = count - 1 + extra
  const from = Int32Array.from({ length: lines }, (_, k) => (k < count - 1 ? k + 1 : random.below(count)))
  const to = Int32Array.from({ length: lines }, (_, k) => random.below(k < count - 1 ? k + 1 : count))
  const load = Float64Array.from({ length: count }, () => (random.next() < 0.7 ? 1 + random.below(20) : 0))
  const capacity = new Float64Array(count)
  for (let i = 0; i < sources; i++) capacity[random.below(count)] = ((4 + random.below(12)) * count) / sources
  return {
    from,
    to,
    inService: new Uint8Array(lines).fill(1),
    off: new Uint8Array(count),
    load,
    capacity,
    customers: load.map((mw) => mw * (100 + random.below(400))),
    flows: {
      susceptance: Float64Array.from(from, () => 1 + 20 * random.next()),
      rating: Float64Array.from(from, () => (random.next() < 0.2 ? 0 : 5 + random.below(40))),
      leastTransfer: new Float64Array(),
      mostTransfer: new Float64Array(),
      output: capacity.map((mw) => mw * random.next()),
      transfer: new Float64Array(),
    },
  }
}

export const unlimited = (network: SupplyNetwork): SupplyNetwork => ({
  ...network,
  capacity: network.capacity.map((mw) => (mw > 0 ? Infinity : 0)),
  flows: undefined,
})

/** With a source that follows the grid at about half of the nodes that have none. */
export function withFollowers(seed: number, network: SupplyNetwork): SupplyNetwork {
  const random = new Random(seed, 4)
  const follows = Uint8Array.from(network.capacity, (mw) => Number(mw === 0 && random.next() < 0.5))
  return {
    ...network,
    follows,
    capacity: network.capacity.map((mw, node) => (follows[node] ? 1 + random.below(25) : mw)),
  }
}

export function randomOutage(seed: number, { load, from }: SupplyNetwork, chance = 0.15): OutageMasks {
  const random = new Random(seed, 1)
  const draw = () => Number(random.next() < chance)
  return { nodes: Uint8Array.from(load, draw), lines: Uint8Array.from(from, draw) }
}

/** Each node's share that is not served, by flooding from it. */
export function plainShares(network: SupplyNetwork, out: OutageMasks) {
  const { from, to, load, capacity } = network
  return Array.from(load, (_, start) => {
    if (out.nodes[start]) return 1
    const island = new Set([start])
    for (const node of island)
      from.forEach((a, k) => {
        if (out.lines[k] || out.nodes[a] || out.nodes[to[k]] || (a !== node && to[k] !== node)) return
        island.add(a).add(to[k])
      })
    const sum = (values: Float64Array) => [...island].reduce((sum, node) => sum + values[node], 0)
    const isFormed = [...island].some((node) => capacity[node] > 0 && !network.follows?.[node])
    return !isFormed ? 1 : Math.max(0, 1 - sum(capacity) / sum(load))
  })
}

export const plainLoss = (network: SupplyNetwork, out: OutageMasks, weights = network.load) =>
  plainShares(network, out).reduce((sum, share, node) => sum + share * weights[node], 0)
