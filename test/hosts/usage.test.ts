import { expect, test } from 'vitest'
import { fromGraphology, readGrid, runStudy, toGraphology } from '../../src-main/hosts/api'
import { parseStudy } from '../../src-main/hosts/cli/parse-study'
import { gridscope, scratch } from '../support/cli'

const folder = scratch({
  'pair.csv': 'from,to\na,b\n',
  'overloaded.m': `mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 220 1 1.1 0.9; 2 1 9000 0 0 0 1 1 0 220 1 1.1 0.9];
mpc.gen = [1 100 0 99 -99 1 100 1 200 0];
mpc.branch = [1 2 0 0.1 0 0 0 0 0 0 1 -360 360];
`,
})
const pair = `${folder}/pair.csv`

test('a flow with no solution exits with 1, gives its reason on standard error, and still prints JSON', () => {
  const { status, stderr, json } = gridscope('powerflow', `${folder}/overloaded.m`, '--json')
  expect([status, json().converged]).toEqual([1, false])
  expect(stderr).toContain('The power flow does not converge')
})

test.each([
  [['schema', 'serve'], 'No command “serve” prints JSON'],
  [['training', pair, pair], 'training takes one file, not 2'],
  [['info', pair, '--in-scenario', 'x'], '--in-scenario takes one project'],
  [['report', pair, '--kept', 'all', '--out', `${folder}/report.html`], '--kept takes one project'],
  [['cut', pair], 'is missing'],
])('%j is refused', (args, message) => {
  expect(gridscope(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) })
})

test('a study in quotes is refused for an unknown name or flag', async () => {
  await expect(parseStudy('atack')).rejects.toThrow('There is no study named “atack”')
  await expect(parseStudy('attack --fast')).rejects.toThrow('--study “attack --fast” is not understood')
})

test('a script is told of an unknown option, a missing grid and an object of the wrong kind', async () => {
  const grid = await readGrid(pair)
  await expect(runStudy('attack', grid, { stratgy: 'degree' })).rejects.toThrow(
    'has no option “stratgy”. Choose from strategy,',
  )
  await expect(runStudy('info', undefined, { threads: 1 })).rejects.toThrow('No grid is given')
  await expect(toGraphology({ ...grid })).rejects.toThrow('This is no grid')
  await expect(fromGraphology({} as never)).rejects.toThrow('This is no graphology graph')
})
