import { readFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { gridscope, scratch } from '../../support/cli'

const folder = scratch({
  'star.csv': 'from,to\nhub,a\nhub,b\nhub,c\n',
  'own.csv': 'from,to,node\n9,3,\n,,5\n',
  'bad.csv': 'from,to\n1,2\n1,x\n',
})
const [grid, plan] = [`${folder}/grid`, `${folder}/plan.csv`]
const reinforce = (...flags: string[]) =>
  gridscope('reinforce', grid, '--time', '30', '--out', plan, '--json', ...flags).json()
const attack = (...args: string[]) =>
  gridscope('attack', grid, ...args, '--scenario', 'cascading', '--json').json().scenarios.cascading
    .removedFor
const bestSimple = ({ simplePlans }: { simplePlans: Record<string, { sum: number }> }) =>
  Math.max(...Object.values(simplePlans).map(({ sum }) => sum))

beforeAll(() => void gridscope('generate', 'transmission', '--size', '90', '--out', grid))

test('new lines keep to their length, beat the simple plans, and give `attack` the same numbers', () => {
  const result = reinforce('--lines', '3', '--max-km', '250', '--simple-plans')
  expect(result.before.removedFor).toEqual(attack())
  expect(result.after.removedFor).toEqual(attack(plan))
  expect(result.after.sum).toBeGreaterThan(bestSimple(result))
  expect(Math.max(...result.measures.map(({ km }: { km: number }) => km))).toBeLessThanOrEqual(250)
  expect(
    result.measures.reduce((sum: number, { gain }: { gain: number }) => sum + gain, result.before.sum),
  ).toBe(result.after.sum)
})

test('hardened nodes give `attack --harden` the same numbers, on one thread as on two', () => {
  const result = reinforce('--nodes', '3', '--threads', '1', '--simple-plans')
  expect(result.after.removedFor).toEqual(attack('--harden', plan))
  expect(result.after.sum).toBeGreaterThanOrEqual(bestSimple(result))
  expect(reinforce('--nodes', '3', '--threads', '2').measures).toEqual(result.measures)
})

test('a budget is kept, and its mixed plan serves `attack` as lines and as hardened nodes', () => {
  const result = reinforce(
    '--budget',
    '400',
    '--cost-per-km',
    '1',
    '--cost-per-node',
    '100',
    '--max-km',
    '200',
    '--time',
    '3',
  )
  expect(result.cost).toBeLessThanOrEqual(400)
  expect(result.after.sum).toBeGreaterThan(result.before.sum)
  expect(result.after.removedFor).toEqual(attack(plan, '--harden', plan))
})

test('a plan of the user’s own is judged as it stands', () => {
  const result = reinforce('--plan', `${folder}/own.csv`)
  expect(result.measures).toMatchObject([{ from: '3', to: '9' }, { node: '5' }])
  expect(readFileSync(plan, 'utf8')).toMatch(/^from,to,node,/)
  expect(result.after.removedFor).toEqual(attack(plan, '--harden', plan))
})

test('the hub of a star is what to harden', () => {
  expect(gridscope('reinforce', `${folder}/star.csv`, '--nodes', '1', '--json').json()).toMatchObject({
    measures: [{ node: 'hub' }],
    after: { removedFor: { 0.6: 2, 0.8: 2, 0.9: 3 } },
  })
})

test.each([
  [[grid], /nothing to plan/],
  [[grid, '--budget', '5'], /needs costs/],
  [[`${folder}/star.csv`, '--lines', '1', '--max-km', '5'], /no places/],
  [[grid, '--plan', `${folder}/bad.csv`], /bad\.csv, row 3: “x”/],
])('what cannot be planned is explained (%#)', (args, message) => {
  expect(gridscope('reinforce', ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) })
})
