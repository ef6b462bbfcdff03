import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { computeOn, thisThread } from '../../../src-main/compute/compute'
import { searchWorkers } from '../../../src-main/compute/tasks/optimised'
import { searchLevels } from '../../../src-main/engine/attack/optimised/level-search'
import { loadCutsAround } from '../../../src-main/engine/attack/optimised/load-cuts'
import {
  limitFor,
  markedCapacities,
  type AttackProblem,
} from '../../../src-main/engine/attack/optimised/problem'
import { removableIn } from '../../../src-main/engine/attack/optimised/put-back'
import { lineTarget } from '../../../src-main/engine/attack/optimised/target'
import { gridscope, scratch } from '../../support/cli'
import { graphFrom, latticeEdges, neighboursOf, SEEDED, type Edge } from '../../support/graphs'

const settings = { workers: searchWorkers(computeOn(thisThread)), seed: 1 }

/** With `follows`, the capacities are plain ones, without marks. */
type PlainProblem = AttackProblem & { follows?: Uint8Array }

function plainValue(
  { graph, weight, capacity, objective, follows }: PlainProblem,
  removed: Iterable<number>,
) {
  const seen = new Set(removed)
  let value = 0
  for (let root = 0; root < graph.nodeCount; root++) {
    if (seen.has(root)) continue
    const piece = [root]
    seen.add(root)
    for (const node of piece)
      for (const next of neighboursOf(graph, node, seen)) {
        piece.push(next)
        seen.add(next)
      }
    const [size, supply] = [weight, capacity].map((values) =>
      piece.reduce((sum, node) => sum + values[node], 0),
    )
    if (follows && !piece.some((node) => capacity[node] > 0 && !follows[node])) continue
    value += { pairs: size * (size - 1), squared: size * size, load: Math.min(size, supply) }[objective]
  }
  return value
}

/** By size: the least value that any set leaves. */
function leastValues(problem: AttackProblem) {
  const removable = [...removableIn(problem)]
  const least = Array.from({ length: removable.length + 1 }, () => Infinity)
  for (let bits = 0; bits < 1 << removable.length; bits++) {
    const set = removable.filter((_, i) => (bits >> i) & 1)
    least[set.length] = Math.min(least[set.length], plainValue(problem, set))
  }
  return least
}

function problemOf(nodeCount: number, edges: Edge[]): AttackProblem {
  const weight = new Float64Array(nodeCount).fill(1)
  const hardened = new Uint8Array(nodeCount)
  return { graph: graphFrom(nodeCount, edges), hardened, weight, capacity: weight, objective: 'pairs' }
}

const edgesAmong = (nodes: number, most: number) =>
  fc.array(fc.tuple(fc.nat(nodes - 1), fc.nat(nodes - 1)), { minLength: 3, maxLength: most, size: 'max' })

const problems = (...objectives: AttackProblem['objective'][]) =>
  fc
    .tuple(
      edgesAmong(11, 26),
      fc.array(fc.tuple(fc.nat(7), fc.nat(9), fc.nat(40)), { minLength: 11, maxLength: 11 }),
      fc.constantFrom(...objectives),
    )
    .map(([edges, nodes, objective]): AttackProblem => ({
      ...problemOf(11, edges),
      hardened: Uint8Array.from(nodes, ([luck]) => Number(luck === 3)),
      objective,
      ...(objective === 'load' && {
        weight: Float64Array.from(nodes, ([, load]) => load),
        capacity: Float64Array.from(nodes, ([, , capacity]) => (capacity % 3 ? 0 : capacity)),
      }),
    }))

async function expectSmallest(problem: PlainProblem, levels: number[]) {
  const least = leastValues(problem)
  const requests = levels.map((level) => ({ level, limit: limitFor(least[0], level), starts: [] }))
  const marked = { ...problem, ...markedCapacities(problem.capacity, problem.follows) }
  const found = await searchLevels(marked, requests, { ...settings, effort: 0.5 })
  requests.forEach(({ limit }, i) => {
    expect(found[i].at(0)?.length ?? -1).toBe(least.findIndex((value) => value <= limit))
    for (const set of found[i]) {
      expect(plainValue(problem, set)).toBeLessThanOrEqual(limit)
      expect(set.some((vertex) => problem.hardened[vertex])).toBe(false)
    }
  })
}

test('on small graphs the sets are as small as brute force finds, for every objective and with hardened nodes', () =>
  fc.assert(
    fc.asyncProperty(problems('pairs', 'squared', 'load'), (problem) =>
      expectSmallest(problem, [0.25, 0.6, 0.8, 0.9]),
    ),
    { ...SEEDED, numRuns: 90 },
  ))

test('so are the sets that cut off load where some sources only follow the grid', () =>
  fc.assert(
    fc.asyncProperty(
      problems('load'),
      fc.array(fc.nat(12), { minLength: 11, maxLength: 11 }),
      (problem, solar) => {
        const follows = Uint8Array.from(solar, (mw, node) => Number(mw > 0 && problem.capacity[node] === 0))
        const capacity = problem.capacity.map((mw, node) => mw || solar[node])
        return expectSmallest({ ...problem, capacity, follows }, [0.25, 0.6, 0.9])
      },
    ),
    { ...SEEDED, numRuns: 40 },
  ))

test('so are sets of lines, of which each parallel circuit is one', () =>
  fc.assert(
    fc.asyncProperty(edgesAmong(7, 11), (edges) => {
      const [from, to] = [0, 1].map((end) => Int32Array.from(edges, (edge) => edge[end]))
      const lines = { from, to, inService: new Uint8Array(edges.length).fill(1) }
      return expectSmallest(
        lineTarget(problemOf(7, edges), lines, new Uint8Array(edges.length)).problem,
        [0.6, 0.9],
      )
    }),
    { ...SEEDED, numRuns: 30 },
  ))

test('the cuts for an attack on load leave the least that any set of their size can', () =>
  fc.assert(
    fc.property(problems('load'), (problem) => {
      const least = leastValues(problem)
      const limit = (least[0] + least.at(-1)!) / 2
      fc.pre(limit < least[0])
      const cuts = loadCutsAround(problem, limit, removableIn(problem))
      expect(cuts.map((set) => plainValue(problem, set))).toEqual(cuts.map(({ length }) => least[length]))
      expect(cuts.map((set) => plainValue(problem, set) <= limit)).toEqual([true, false])
    }),
    { ...SEEDED, numRuns: 40 },
  ))

test('three meshes in a ring of narrow necks are parted at the necks', async () => {
  const meshes = [0, 144, 288].flatMap((first) => latticeEdges(12, 1, first))
  const necks = [0, 1, 2].flatMap((mesh) =>
    [30, 65, 100].map((node): Edge => [144 * mesh + node, ((144 * (mesh + 1)) % 432) + node + 9]),
  )
  const request = { level: 0.66, limit: limitFor(432 * 431, 0.66), starts: [] }
  const [[best]] = await searchLevels(problemOf(432, [...meshes, ...necks]), [request], {
    ...settings,
    effort: 0.2,
  })
  expect(best).toHaveLength(9)
})

describe('the command', () => {
  // Two triangles, joined through the site of m1 and m2 by two routes.
  const folder = scratch({
    'twin/nodes.csv':
      'id,lon,lat,load_mw,capacity_mw,customers\na,8,50,0,100,0\nb,8,51,0,0,0\nc,8.5,50,0,0,0\nm1,9,50,0,0,0\nm2,9,50,0,0,0\nx,10,50,30,0,3000\ny,10,51,30,0,3000\nz,10.5,50,40,0,4000\n',
    'twin/lines.csv': 'from,to\na,b\nb,c\nc,a\nb,m1\nc,m2\nm1,m2\nm1,x\nm2,y\nx,y\ny,z\nz,x\n',
    'hard.csv': 'change,node,line\nharden,m1,\nharden,,7\n',
    'off.csv': 'change,node\noff,m1\n',
  })
  const twin = `${folder}/twin`
  const out = `${folder}/sets.csv`
  const attack = (grid: string, ...flags: string[]) => {
    const json = gridscope(
      'attack',
      grid,
      '--strategy',
      'optimised',
      '--table',
      'sets',
      '--out',
      out,
      '--json',
      ...flags,
    ).json()
    const rows = readFileSync(out, 'utf8')
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((row) => row.split(','))
    const setFor = (level: string) => rows.flatMap(([own, asset]) => (own === level ? [asset] : [])).sort()
    return { ...json, counts: json.strategies.optimised.removedFor, setFor }
  }

  test('gives the same sets on one thread as on two, and needs no more than the cascading attack', () => {
    const grid = `${folder}/grid`
    gridscope('generate', 'transmission', '--size', '200', '--out', grid)
    const [one, two] = ['1', '2'].map((threads) => attack(grid, '--threads', threads, '--effort', '0.3'))
    const cascading = gridscope('attack', grid, '--json').json().strategies
    expect(Object.keys(cascading)).toEqual(['random', 'degree', 'betweenness', 'cascading'])
    for (const level of ['0.6', '0.8', '0.9']) {
      expect(one.setFor(level)).toEqual(two.setFor(level))
      expect(one.setFor(level)).toHaveLength(one.counts[level])
      expect(one.counts[level]).toBeLessThanOrEqual(cascading.cascading.removedFor[level])
    }
  })

  test('a site falls whole, and costs what lies behind it', () => {
    const result = attack(twin, '--targets', 'sites')
    expect([result.counts[0.6], result.setFor('0.6')]).toEqual([1, ['m1', 'm2']])
    expect(result).toMatchObject({ unservedMw: 100, customersOut: 10_000 })
    expect(gridscope('attack', twin, '--targets', 'sites').stdout).toMatch(
      /^Losing 1 of 7 sites .* about 10,000 customers and at least 100 MW \(100% of the load\)/,
    )
  })

  test('an attack on load takes the one source, and an attack on lines two lines', () => {
    expect(attack(twin, '--aim', 'load').setFor('0.5')).toEqual(['a'])
    expect(attack(twin, '--aim', 'load', '--targets', 'lines').counts).toEqual({ 0.1: 2, 0.25: 2, 0.5: 2 })
  })

  test('what a scenario hardens or switches off is never taken', () => {
    const taken = (...flags: string[]) =>
      ['0.6', '0.8', '0.9'].flatMap(attack(twin, '--changes', ...flags).setFor)
    expect(taken(`${folder}/hard.csv`)).not.toContain('m1')
    expect(taken(`${folder}/hard.csv`, '--targets', 'lines')).not.toContain('7')
    gridscope('attack', twin, '--changes', `${folder}/off.csv`, '--out', out)
    expect(readFileSync(out, 'utf8')).not.toContain('m1')
  })

  test.each([
    [['--aim', 'load'], /sources and demand/],
    [['--targets', 'sites'], /no places/],
  ])('a grid that lacks what %s needs is refused', (flags, message) =>
    expect(gridscope('attack', `${twin}/lines.csv`, ...flags)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    }),
  )
})
