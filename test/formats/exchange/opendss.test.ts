import { existsSync, symlinkSync } from 'node:fs'
import { expect, test } from 'vitest'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { scratch } from '../../support/cli'
import { finding, plain, read } from '../support'
import { FEEDER } from './models'

test('a feeder gives its topology, source, loads and places, from its master or its folder', async () => {
  const folder = scratch(FEEDER)
  for (const input of [folder, `${folder}/Master.dss`]) {
    const grid = await readGrid([input])
    expect(plain(grid)).toMatchObject({
      ids: ['source', 'mid', 'low'],
      inService: [1, 1, 0],
      lon: [35, 35.02, 35.02],
    })
    expect([...grid.nodes.voltageKv!]).toEqual([11, 11, 0.4])
    expect([grid.sources!.capacityMw[0], grid.demand!.loadMw[0], grid.demand!.loadMvar![0]]).toEqual([
      Infinity,
      0.03,
      expect.closeTo(0.0225, 9),
    ])
    expect(finding(grid, 'phases')?.message).toMatch(/Phases are not modelled/)
  }
})

test('Redirect stays within the master’s folder and its parent, or among the files given', async () => {
  const line = 'New Line.L bus1=sourcebus bus2=b\n'
  function project(redirect: string) {
    const folder = scratch({
      'far.dss': line,
      'work/Near.DSS': line,
      'work/feeder/master.dss': `New Circuit.c\nRedirect ${redirect}\n`,
    })
    symlinkSync(`${folder}/far.dss`, `${folder}/work/link.dss`)
    return [`${folder}/work/feeder/master.dss`, `${folder}/far.dss`]
  }
  expect((await readGrid([project('..\\near.dss')[0]])).lines.count).toBe(1)
  expect((await readGrid(project('../../far.dss'))).lines.count).toBe(1)
  for (const way of ['../../far.dss', '../link.dss'])
    await expect(readGrid([project(way)[0]])).rejects.toThrow(/row 2.*lies outside/)
  await expect(readGrid([project('master.dss')[0]])).rejects.toThrow(/redirects to itself/)
})

test('an estimated case does not generate for a load that is switched off', async () => {
  const script = `New Circuit.c basekv=11
New Line.L sourcebus b length=1 units=km
New Generator.G bus1=b kw=500
New Load.On bus1=b kw=100
New Load.Off bus1=b kw=300 enabled=no
`
  const { electrical } = await read({ 'c.dss': script }, { estimateImpedances: true })
  expect([...electrical!.generators.pg]).toEqual([0, expect.closeTo(0.1, 12)])
})

test('no other command is run', async () => {
  const made = `${scratch()}/made`
  const grid = await readGrid([
    scratch({ ...FEEDER, 'Master.dss': `${FEEDER['Master.dss']}DOScmd touch ${made}\n` }),
  ])
  expect([finding(grid, 'ignored-commands')?.message, existsSync(made)]).toEqual([
    expect.stringMatching(/not run: DOScmd/),
    false,
  ])
})

const THREE_LINES = `New Circuit.c
New Line.A sourcebus x length=1 units=km
New Line.B like=A bus1=x bus2=y
New Line.C like=A bus1=y bus2=z
`

test.each([
  ['Open Line.B 2', [1, 0, 1]],
  ['Open Line.B 1 3', [1, 1, 1]],
  ['Open Line.B 1\nClose Line.B 1', [1, 1, 1]],
  ['Edit Line.C enabled=no\nNew Load.L bus1=z', [1, 1, 0]],
  ['Disable Line.*\nEnable Line.A\nLine.B.enabled=yes\nSelect Line.C\n~ enabled=yes', [1, 1, 1]],
  ['New SwtControl.S SwitchedObj=Line.A Action=open', [0, 1, 1]],
  ['/* Not now:\nOpen Line.A 1\n*/\nOpen Line.C 1', [1, 1, 0]],
])('after %j, the lines in service are %j', async (commands, inService) =>
  expect(plain(await read({ 'c.dss': THREE_LINES + commands })).inService).toEqual(inService),
)

test('units have their sizes, and what is unread, lost or undefined is named', async () => {
  const units =
    'New Generator.G bus1=x kw=(3 sqr 1 + 20 *)\nNew PVSystem.P bus1=y pmpp=50\nNew Storage.S bus1=z\n'
  const grid = await read({
    'c.dss': `${THREE_LINES + units}New CapControl.F\nNew UPFC.U\nBusCoords gone.csv`,
  })
  expect([...grid.sources!.capacityMw]).toEqual([Infinity, 0.2, 0.05, 0.025])
  expect(finding(grid, 'records-unused')?.message).toMatch(/controls \(“capcontrol\.F”/)
  expect(finding(grid, 'records-left-out')?.message).toMatch(/class upfc/)
  expect(finding(grid, 'coordinates')?.message).toMatch(/gone\.csv are missing/)
  await expect(read({ 'c.dss': `${THREE_LINES}Open Line.D` })).rejects.toThrow(
    /row 5.*“Line\.D” has not been defined/,
  )
  await expect(read({ 'a.dss': THREE_LINES, 'b.dss': THREE_LINES })).rejects.toThrow(
    /Each of .* defines a circuit/,
  )
})

test('the master is the script that compiles the others, with or without their extension', async () => {
  const grid = await read({ 'lines.dss': THREE_LINES, 'run.dss': 'Compile (lines)\nOpen Line.C 1\n' })
  expect(plain(grid).inService).toEqual([1, 1, 0])
})

test.each([
  ['New Load.L bus1=z kVA=500 pf=0.9', [0.45]],
  ['New Load.L bus1=z kw=100\nNew Load.M like=L status=fixed\nSet LoadMult=0.5', [0.05, 0.1]],
  ['New Load.North1 bus1=z\nNew Load.South1 bus1=z\nBatchEdit Load.^north.* kw=50', [0.05, 0.01]],
])('after %j, the loads are %j MW', async (commands, mw) =>
  expect([...(await read({ 'c.dss': THREE_LINES + commands })).demand!.loadMw]).toEqual(mw),
)
