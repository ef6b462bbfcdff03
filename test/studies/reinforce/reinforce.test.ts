import { readFileSync, writeFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { gridscope, scratch } from '../../support/cli'

/** A ring of twelve, in which every third node has a spur at a low voltage and two nodes have a higher one. */
const ring = Array.from({ length: 12 }, (_, i) => ({
  nodes: [
    [`r${i}`, 8 + Math.cos(i / 1.91), 50 + 0.64 * Math.sin(i / 1.91), i % 6 ? 220 : 380],
    ...(i % 3 ? [] : [[`s${i}`, 8 + 0.9 * Math.cos(i / 1.91), 50 + 0.58 * Math.sin(i / 1.91), 20]]),
  ],
  lines: [[`r${i}`, `r${(i + 1) % 12}`], ...(i % 3 ? [] : [[`r${i}`, `s${i}`]])],
}))
const folder = scratch({
  'star.csv': 'from,to\nhub,a\nhub,b\nhub,c\n',
  'own.csv': 'from,to,node\n9,3,\n,,5\n',
  'bad.csv': 'from,to\n1,2\n1,x\n',
  'outage.csv': 'change,node\noff,5\n',
  'hub.csv': 'change,node\nharden,hub\n',
  'leaf.csv': 'node\na\n',
  'ring/nodes.csv': `id,lon,lat,voltage_kv\n${ring.flatMap(({ nodes }) => nodes).join('\n')}\n`,
  'ring/lines.csv': `from,to\n${ring.flatMap(({ lines }) => lines).join('\n')}\n`,
  'feeder/nodes.csv': 'id,load_mw,capacity_mw\nplant,0,100\na,0,0\nb,0,0\nc,0,0\ntown,80,0\n',
  'feeder/lines.csv': 'from,to\nplant,a\na,b\nb,c\nc,town\n',
  'ends.csv': 'change,node\nharden,plant\nharden,town\n',
})
const [grid, plan] = [`${folder}/grid`, `${folder}/plan.csv`]
const reinforce = (input: string, ...flags: string[]) =>
  gridscope('reinforce', input, '--time', '1', '--out', plan, '--json', ...flags).json()
const attacks = (...args: string[]) =>
  gridscope('attack', grid, ...args, '--strategy', 'cascading,optimised', '--json').json().strategies
type State = { removedFor: object; sum: number; optimised: { removedFor: object; sum: number } }
const asStrategies = ({ removedFor, optimised }: State) => ({
  cascading: { removedFor },
  optimised: { removedFor: optimised.removedFor },
})
const bestSimple = ({ simplePlans }: { simplePlans: Record<string, State> }) =>
  Math.max(...Object.values(simplePlans).map(({ optimised }) => optimised.sum))
const column = ({ measures }: { measures: Record<string, number>[] }, key: string) =>
  measures.map((measure) => measure[key])
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0)

beforeAll(() => void gridscope('generate', 'transmission', '--size', '90', '--out', grid))

test('new lines keep to their length, beat the simple plans, and hold against a longer attack with another seed', () => {
  const result = reinforce(grid, '--lines', '3', '--max-km', '250', '--simple-plans')
  expect(attacks()).toEqual(asStrategies(result.before))
  expect(attacks('--changes', plan, '--seed', '5', '--effort', '3')).toEqual(asStrategies(result.after))
  expect(result.after.optimised.sum).toBeGreaterThan(bestSimple(result))
  expect(Math.max(...column(result, 'km'))).toBeLessThanOrEqual(250)
  expect(sum(column(result, 'gain'))).toBe(result.after.sum - result.before.sum)
  expect(sum(column(result, 'optimisedGain'))).toBe(result.after.optimised.sum - result.before.optimised.sum)
})

test('hardened nodes give `attack --harden` the same numbers, on one thread as on two', () => {
  const result = reinforce(grid, '--nodes', '3', '--threads', '1')
  expect(attacks('--harden', plan)).toEqual(asStrategies(result.after))
  expect(result.after.optimised.sum).toBeGreaterThan(result.before.optimised.sum)
  expect(reinforce(grid, '--nodes', '3', '--threads', '2')).toEqual(result)
})

test('a budget is kept, and its mixed plan serves `attack` as lines and as hardened nodes', () => {
  const result = reinforce(
    grid,
    ...'--budget 400 --cost-per-km 1 --cost-per-node 100 --max-km 200'.split(' '),
  )
  expect(result.cost).toBeLessThanOrEqual(400)
  expect(result.after.optimised.sum).toBeGreaterThan(result.before.optimised.sum)
  expect(attacks(plan, '--harden', plan)).toEqual(asStrategies(result.after))
})

test('a plan of the user’s own is judged as it stands', () => {
  const result = reinforce(grid, '--plan', `${folder}/own.csv`)
  expect(result.measures).toMatchObject([{ from: '3', to: '9' }, { node: '5' }])
  expect(readFileSync(plan, 'utf8')).toMatch(/^\uFEFF?from,to,node,/)
  expect(attacks('--changes', plan)).toEqual(asStrategies(result.after))
})

test('a new line joins one transmission voltage, and by default is no longer than the grid’s own', () => {
  const { measures } = reinforce(`${folder}/ring`, '--lines', '4', '--max-km', '500')
  const kv = (id: string) => ring.flatMap(({ nodes }) => nodes).find(([own]) => own === id)![3]
  expect(measures.length).toBeGreaterThan(0)
  for (const { from, to } of measures) expect([kv(from), kv(to) !== 20]).toEqual([kv(to), true])
  // Only neighbours on the ring are that close, and they are joined already.
  expect(reinforce(`${folder}/ring`, '--lines', '4')).toMatchObject({ maxKm: 38, measures: [] })
})

test('the hub of a star is what to harden, unless the scenario has done so', () => {
  const star = `${folder}/star.csv`
  expect(reinforce(star, '--nodes', '1')).toMatchObject({
    measures: [{ node: 'hub' }],
    after: { removedFor: { 0.6: 2, 0.8: 2, 0.9: 3 } },
  })
  expect(reinforce(star, '--nodes', '1', '--changes', `${folder}/hub.csv`)).toMatchObject({
    before: { optimised: { sum: 7 } },
    after: { optimised: { removedFor: { 0.9: null } } },
  })
  expect(gridscope('reinforce', star, '--plan', `${folder}/leaf.csv`).stdout).toMatch(
    /^1 hardened node would gain nothing: an attack would still need only 1 node to cut 60% of connections\./,
  )
})

test('aimed at load, the planner joins the plant to the town', () => {
  expect(
    reinforce(`${folder}/feeder`, '--lines', '1', '--aim', 'load', '--changes', `${folder}/ends.csv`),
  ).toMatchObject({
    measures: [{ from: 'plant', to: 'town' }],
    before: { optimised: { removedFor: { 0.5: 1 }, unservedMw: 80 } },
    after: { optimised: { removedFor: { 0.1: null }, unservedMw: 0 } },
  })
})

test('a line that overloads is put through the power flow, and the headline says so', () => {
  gridscope('generate', 'electrical', '--size', '30', '--out', `${folder}/case`)
  const thin = `${folder}/thin.csv`
  writeFileSync(thin, 'from,to,x_pu,rating_mva\n1,20,0.02,0.01\n')
  const { before, after, worse } = reinforce(`${folder}/case`, '--plan', thin).electrical
  const overloads = (...flags: string[]) =>
    gridscope('powerflow', `${folder}/case`, '--json', ...flags).json().overloads
  expect([before.overloads, after.overloads, worse]).toEqual([overloads(), overloads() + 1, true])
  expect(gridscope('reinforce', `${folder}/case`, '--plan', thin).stdout).toMatch(
    /^1 new line would make the power flow or single outages worse, so the plan is not advised/,
  )
  expect(overloads('--changes', plan)).toBe(after.overloads)
})

test.each([
  [[grid], /nothing to plan/],
  [[grid, '--budget', '5'], /needs costs/],
  [[`${folder}/star.csv`, '--lines', '1', '--max-km', '5'], /no places/],
  [[grid, '--plan', `${folder}/bad.csv`], /bad\.csv, row 3: “x”/],
  [[grid, '--plan', `${folder}/outage.csv`], /neither a new line nor a hardened node.*--changes/],
])('what cannot be planned is explained (%#)', (args, message) => {
  expect(gridscope('reinforce', ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) })
})
