import { expect, test } from 'vitest'
import { indices } from '../../../src-main/engine/arrays'
import { Random } from '../../../src-main/engine/random'
import { damageOf, markRepaired, type Jobs } from '../../../src-main/engine/repair/jobs'
import { RepairPlanner, THOROUGH } from '../../../src-main/engine/repair/restoration'
import type { OutageMasks, SupplyNetwork } from '../../../src-main/engine/supply/network'
import { supplySolver } from '../../../src-main/engine/supply/solver'
import { plainLoss, randomNetwork, unlimited, withFollowers } from '../../support/supply'

function randomJobs(seed: number, { load, from }: SupplyNetwork, count: number): Jobs {
  const random = new Random(seed, 2)
  const assets = random.shuffle(indices(load.length + from.length)).slice(0, count)
  return {
    node: assets.map((asset) => (asset < load.length ? asset : -1)),
    line: assets.map((asset) => (asset < load.length ? -1 : asset - load.length)),
    hours: Float64Array.from(assets, () => random.below(9)),
  }
}

/** Hour by hour, since the jobs take whole hours. */
function simulate(
  network: SupplyNetwork,
  jobs: Jobs,
  end: ArrayLike<number>,
  loss: (out: OutageMasks) => number,
) {
  let energy = 0
  for (let hour = 0; hour < Math.max(...Array.from(end)); hour++) {
    const out = damageOf(network, jobs)
    for (let job = 0; job < end.length; job++) if (end[job] <= hour) markRepaired(out, jobs, job)
    energy += loss(out)
  }
  return energy
}

function endsOf(order: number[], hours: Float64Array, crews: number) {
  const free = Array(crews).fill(0)
  const end: number[] = []
  for (const job of order) {
    const crew = free.indexOf(Math.min(...free))
    free[crew] += hours[job]
    end[job] = free[crew]
  }
  return end
}

const permutations = (items: number[]): number[][] =>
  items.length < 2
    ? [items]
    : items.flatMap((first) =>
        permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]),
      )

const byModel = (seed: number, count: number) => {
  const network = randomNetwork(seed, count, seed % 5)
  const inModel = [unlimited(network), { ...network, flows: undefined }, network][seed % 3]
  return seed % 2 ? withFollowers(seed, inModel) : inModel
}

test('a schedule’s energy is that of a plain simulation, and no crew does two jobs at once', async () => {
  for (let seed = 0; seed < 18; seed++) {
    const network = byModel(seed, 24)
    const solve = await supplySolver(network)
    const jobs = randomJobs(seed, network, 14)
    const crews = 1 + (seed % 4)
    const planner = new RepairPlanner(network, solve, jobs, { ...THOROUGH, work: 1e5 })
    const { order, crew, start, end, energy, hoursOut } = planner.best(crews, [planner.shortestFirst])
    const loss = (out: OutageMasks) => (network.flows ? solve(out).unserved : plainLoss(network, out))
    expect(Array.from(end)).toEqual(endsOf([...order], jobs.hours, crews))
    expect(energy).toBeCloseTo(simulate(network, jobs, end, loss), 5)
    expect(hoursOut.reduce((sum, hours, node) => sum + hours * network.load[node], 0)).toBeCloseTo(energy, 5)
    expect(energy).toBeLessThanOrEqual(planner.follow(planner.shortestFirst, crews).energy + 1e-6)
    for (const a of order)
      for (const b of order)
        if (a < b && crew[a] === crew[b]) expect(end[a] <= start[b] || end[b] <= start[a]).toBe(true)
  }
})

test('small schedules match brute force', async () => {
  for (let seed = 0; seed < 9; seed++) {
    const network = byModel(seed, 9)
    const solve = await supplySolver(network)
    const jobs = randomJobs(seed, network, 5)
    const crews = 1 + Math.floor(seed / 3)
    const known = new Map<string, number>()
    const loss = (out: OutageMasks) => {
      const key = `${out.nodes}${out.lines}`
      if (!known.has(key)) known.set(key, network.flows ? solve(out).unserved : plainLoss(network, out))
      return known.get(key)!
    }
    const energies = permutations([0, 1, 2, 3, 4]).map((order) =>
      simulate(network, jobs, endsOf(order, jobs.hours, crews), loss),
    )
    expect(new RepairPlanner(network, solve, jobs, THOROUGH).best(crews).energy).toBeCloseTo(
      Math.min(...energies),
      5,
    )
  }
})

test('on a tree with one forming source and one crew, the rule for large schedules is exact without any search', async () => {
  for (let seed = 0; seed < 10; seed++) {
    const tree = unlimited(randomNetwork(seed, 14, 0, 1))
    const network = seed % 2 ? withFollowers(seed, tree) : tree
    const solve = await supplySolver(network)
    const jobs = randomJobs(seed, network, 7)
    const energy = (effort: typeof THOROUGH) => new RepairPlanner(network, solve, jobs, effort).best(1).energy
    expect(energy({ exhaustiveJobs: 0, work: 0, solves: 1 })).toBeCloseTo(energy(THOROUGH), 8)
  }
})
