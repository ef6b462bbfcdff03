import { expect, test } from 'vitest'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { changedGrid } from '../../../src-main/grid/changes/changed-grid'
import { switchOff } from '../../../src-main/grid/changes/changes'
import { locatedNodes } from '../../../src-main/grid/topology'
import sample from '../../../src-main/samples/electrical.sample'
import { gridOf, randomCase, triangle, twoBuses } from '../../support/cases'
import { scratch } from '../../support/cli'
import { near, run } from './run'

const grid = gridOf(triangle())

test('divergence names the bus, and leaves no empty cell', async () => {
  const { noAnswer, headline, column } = await run('powerflow', gridOf(twoBuses({ pd: 900 })))
  expect([noAnswer, headline]).toEqual([true, expect.stringMatching(/does not converge.*bus 2/)])
  expect([...column('mismatches', 'mismatch_mva'), ...column('iterations', 'mismatch_pu')]).not.toContain(
    null,
  )
})

test('a missing reference bus is chosen, with a warning', async () => {
  const { warnings, column } = await run(
    'powerflow',
    gridOf({ ...triangle(), buses: [{ type: 2 }, {}, { pd: 90 }] }),
  )
  expect(warnings).toEqual([expect.stringMatching(/no reference bus.*: 1\./)])
  expect(column('buses', 'type')).toEqual(['reference', 'PQ', 'PQ'])
})

test('the SVD solver refuses a large case', () =>
  expect(run('powerflow', gridOf(randomCase(1, 400)), { solver: 'svd' })).rejects.toThrow(/up to 300 buses/))

test('after an edit, says and draws what changed', async () => {
  const before = await run('powerflow', grid, { dc: true })
  const after = await run(
    'powerflow',
    changedGrid(grid, [switchOff({ kind: 'node', id: '2' })]),
    { dc: true },
    before,
  )
  expect(after.notes![0]).toBe('Since the last run, flow rises most on 1 – 3, by 30 MW.')
  expect(after.layers.map(({ id }) => id)).toContain('changes')
  expect(after.column('changes', 'rise_mw')).toEqual(near(30, -30, -30))
})

test('ranks outages of every kind, and each row leads to its power flow', async () => {
  const { column, summary, tables } = await run('contingency', grid, {
    dc: true,
    elements: 'branches,generators,buses',
  })
  expect(column('outages', 'severity')).toEqual(near(0, 0, 25, 90, 90, 0, 90))
  expect(summary).toMatchObject({ outages: 7, insecure: 4, overloading: 1, losingLoad: 3 })
  const { study, parameters } = tables[0].drill!
  for (const [row, outage] of column('outages', 'outage').entries())
    expect((await run(study, grid, { ...parameters, outage })).summary.deenergisedMw).toBe(
      column('outages', 'deenergised_mw')[row],
    )
})

test('tells new overloads from those of the base case', async () => {
  const { column } = await run('contingency', gridOf(triangle([80, 80, 50])), { dc: true, outages: '1' })
  expect([
    column('outages', 'overloads'),
    column('outages', 'new_overloads'),
    column('irregularities', 'new'),
  ]).toEqual([[1], [0], [false]])
  expect(column('limits', 'value')).toEqual(near(120))
})

test('an outage with no solution is a row', async () => {
  const rows = twoBuses({ pd: 700 })
  const { column } = await run(
    'contingency',
    gridOf({ ...rows, branches: [...rows.branches, ...rows.branches] }),
  )
  expect([column('outages', 'converged'), column('outages', 'severity')]).toEqual([
    [false, false],
    [700, 700],
  ])
})

test('takes multiple outages from a flag, a file and the pair screen', async () => {
  const folder = scratch({
    'list.csv': 'Contingency;Branch;Node\nstorm;1;\nstorm;3;\n;;2\n',
    'bad.csv': 'branch\n1\n9\n',
  })
  const { column } = await run('contingency', grid, {
    outages: '1+generator 1',
    outageFile: `${folder}/list.csv`,
  })
  expect(column('outages', 'outage')).toEqual(['branch 1 + generator 1', 'branch 1 + branch 3', 'bus 2'])
  expect((await run('contingency', grid, { pairs: true })).summary).toMatchObject({
    pairs: 3,
    splitting: 3,
    losingLoad: 2,
  })
  await expect(run('contingency', grid, { outageFile: `${folder}/bad.csv` })).rejects.toThrow(
    /row 3: “9” is no branch/,
  )
})

test('a sweep ranks trips, and a cascade lists nodes for the spatial studies', async () => {
  const sweep = await run('cascade', grid)
  expect([sweep.column('trips', 'branch'), sweep.column('trips', 'shed_mw')]).toEqual([
    [3, 1, 2],
    [90, 0, 0],
  ])
  const worst = await run('cascade', grid, sweep.actions![0].parameters)
  expect([worst.column('branches', 'round'), worst.column('nodes', 'node')]).toEqual([
    [0, 1, 1],
    ['1', '3', '2'],
  ])
})

test('a trip that says what it is means the same in both models', async () => {
  expect((await run('cascade', grid, { trip: 'node 2' })).column('branches', 'branch')).toEqual([1, 2])
  const { column } = await run('cascade', grid, { model: 'betweenness', trip: 'branch 3' })
  expect(column('nodes', 'node')).toEqual(['1', '3'])
})

test('an attack on a case gives the MW not served', async () => {
  const { column } = await run('attack', grid, { scenario: 'degree' })
  expect(column('curves', 'unserved_mw')).toEqual([90, 90, 90])
})

test.each([
  [1, 160],
  [2, 30],
  [3, 600],
])('the sample (seed %i, %i buses) is located and within its limits', async (seed, size) => {
  const grid = await readGrid(await sample.write(scratch(), { seed, size }))
  expect([grid.synthetic, locatedNodes(grid).length]).toEqual([true, size])
  expect((await run('powerflow', grid)).summary).toMatchObject({
    converged: true,
    overloads: 0,
    voltageViolations: 0,
  })
})
