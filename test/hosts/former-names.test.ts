// What a release called something else goes on working under that name.
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { readGrid, runStudy } from '../../src-main/hosts/api'
import { comparedStudies } from '../../src-main/report/inputs/run-sections'
import { loadGrid } from '../../src-main/studies/run-study'
import { gridscope, scratch } from '../support/cli'
import { openWorkspace } from '../support/routes'

const grid = `${scratch()}/grid`
gridscope('generate', 'transmission', '--size', '60', '--out', grid)

test.each(['attack', 'hotspots', 'spatial'])('%s takes --scenario for --strategy', (study) => {
  const answer = (...flags: string[]) => gridscope(study, grid, ...flags, '--threads', '1', '--json').json()
  const byDegree = answer('--strategy', 'degree')
  expect(answer('--scenario', 'degree')).toEqual(byDegree)
  expect(answer()).not.toEqual(byDegree)
})

test('an attack’s JSON and tables keep the word “scenario”', () => {
  const out = `${scratch()}/curves.csv`
  const { strategies, scenarios } = gridscope(
    'attack',
    grid,
    '--scenario',
    'degree',
    '--scenario',
    'random',
    '--json',
    '--out',
    out,
  ).json()
  expect(Object.keys(strategies)).toEqual(['random', 'degree'])
  expect(scenarios).toEqual(strategies)
  expect(readFileSync(out, 'utf8')).toMatch(/^scenario,step,node,loss/m)
})

test('both names at once are refused, and a bad value is reported under the new one', () => {
  expect(gridscope('attack', grid, '--strategy', 'degree', '--scenario', 'random')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('both are given'),
  })
  expect(gridscope('attack', grid, '--scenario', 'guess').stderr).toContain('(--strategy) cannot be “guess”')
})

test('a script may use either name', async () => {
  const read = await readGrid(grid)
  for (const name of ['strategy', 'scenario']) {
    const { summary } = await runStudy('attack', read, { [name]: ['degree'], threads: 1 })
    expect(Object.keys(summary.strategies!)).toEqual(['degree'])
  }
})

test('the sample “storm” is the insulators’', () => {
  const [former, present] = ['storm', 'insulators'].map((name) => {
    const folder = scratch()
    gridscope('generate', name, '--size', '20', '--out', folder)
    return readFileSync(`${folder}/monitoring/readings.csv`, 'utf8')
  })
  expect(former).toBe(present)
})

test.each(['strategy', 'scenario'])(
  'the window’s routes and a comparison take the name “%s”',
  async (name) => {
    const { workspace, open } = openWorkspace()
    await open(grid)
    const request = { study: 'attack', values: { [name]: ['degree'] } }
    const { outline, command } = await workspace.run(request)
    expect(Object.keys(outline.summary.strategies!)).toEqual(['degree'])
    expect(command).toContain('--strategy degree')
    const [repeated] = await comparedStudies(await loadGrid({ inputs: [grid] }), [request])
    expect(repeated.values.scenario).toEqual(['degree'])
  },
)
