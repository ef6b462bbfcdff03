import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { CaseBuilder } from '../../../src-main/formats/electrical/case-builder'
import { parseContingencies } from '../../../src-main/formats/psse/contingencies'
import { changedGrid } from '../../../src-main/grid/changes/changed-grid'
import type { Change } from '../../../src-main/grid/changes/changes'
import { loadStudy } from '../../../src-main/studies/catalogue'
import { caseText, gridOf, triangle, twoBuses } from '../../support/cases'
import { gridscope, scratch } from '../../support/cli'
import { survivesDamage } from '../../support/mutations'
import { near, run } from './run'

/** Bus 1 feeds bus 2 over two circuits and a DC line. Behind bus 2, a transformer of three windings feeds 3 and 4. */
function station() {
  const built = new CaseBuilder('station.raw', 100)
  const names = ['NORTH FORK 1 0', 'MILL CREEK 2', 'MILL CREEK 3', 'MILL CREEK 4']
  const [one, two, three, four] = names.map((name, at) =>
    built.addBus({
      id: String(at + 1),
      name,
      kv: [345, 345, 115, 20][at],
      type: at ? 1 : 3,
      emergencyVmin: 0.8,
    }),
  )
  built.addGenerator({ id: '1-G', bus: one, pmax: 500 })
  built.addBranch({ from: one, to: two, circuit: 'A', x: 0.1, rateA: 60, rateB: 90 })
  built.addBranch({ from: two, to: one, circuit: 'B', x: 0.1, rateA: 50 })
  built.addThreeWinding(
    { id: '5' },
    [two, three, four].map((from) => ({ from, circuit: '1', x: 0.05, tap: 1 })),
  )
  built.addDcLine({ id: 'LINK', from: one, to: two, pf: 20, pt: 20 })
  built.addLoad({ id: '3-1', bus: three, mw: 60, customers: 6000 })
  built.addLoad({ id: '4-1', bus: four, mw: 40, customers: 500 })
  return built.finish()
}

const grid = station()

test('a three-winding transformer goes out whole, and its star point is no island', async () => {
  const { column, headline, findings, summary } = await run('contingency', grid, {
    dc: true,
    elements: 'branches,dc-lines',
  })
  expect(column('outages', 'outage')).toEqual(['branch 1', 'branch 2', 'branch 3', 'dc line LINK'])
  expect([column('outages', 'islands'), column('outages', 'customers_out')]).toEqual([
    [1, 1, 3, 1],
    [0, 0, 6500, 0],
  ])
  expect(column('outages', 'max_loading_pct')).toEqual(near(160, 400 / 3, 20, 100))
  expect([column('outages', 'circuit'), column('irregularities', 'from')]).toEqual([
    ['A', 'B', '1', ''],
    ['2', '1'],
  ])
  expect(headline).toContain(
    'a 345/115/20 kV transformer at Mill Creek, leaves 100 MW (6,500 customers) without supply',
  )
  expect(summary.mostCustomersOut).toBe(6500)
  expect(['loss', 'harm', 'where'].map((key) => column('worst', key)[1])).toEqual([
    'A 345 kV line between North Fork and Mill Creek',
    'Loads a branch to 160% of its rating',
    'A 345 kV line between Mill Creek and North Fork',
  ])
  expect([...changedGrid(grid, findings!.failure!.changes).lines.inService]).toEqual([1, 1, 0, 0, 0])
})

test.each([
  ['1-2:b', 'branch 2'],
  ['2-1-A', 'branch 1'],
  ['line 1-2 ckt B', 'branch 2'],
  ['4-2-3', 'branch 3'],
  ['5', 'branch 3'],
  ['winding 5', 'winding 5'],
  ['gen 1-G + dc LINK + load 3-1', 'generator 1 + dc line LINK + load 3-1'],
])('“%s” is %s', async (outages, text) =>
  expect((await run('contingency', grid, { dc: true, outages })).column('outages', 'outage')).toEqual([text]),
)

test.each([
  ['1-2', /2 circuits between “1” and “2”/],
  ['1-2:C', /no circuit “C”/],
  ['dc 7', /“7” is no DC line/],
])('“%s” is refused', (outages, message) =>
  expect(run('contingency', grid, { outages })).rejects.toThrow(message),
)

const CON = `/ A comment
COM another
CONTINGENCY 'BOTH LINES'
  OPEN LINE FROM BUS 1 TO BUS 2 CIRCUIT 'A ' / north
  trip branch from bus 2 to bus 1 ckt b
END
CONTINGENCY UNIT
  REMOVE MACHINE G FROM BUS 1
  BLOCK TWOTERMDC 'LINK'
END
CONTINGENCY TERTIARY
  DISCONNECT THREEWINDING AT BUS 4 TO BUS 2 TO BUS 3
  REMOVE LOAD FROM BUS 3
END
CONTINGENCY WHOLE
  OPEN BRANCH FROM BUS 2 TO BUS 3 TO BUS 4 CKT 1
  DISCONNECT BUS 4
END
END
`

test('a .con file and a table give named outages', async () => {
  const folder = scratch({
    'list.con': CON,
    'bad.con': CON.replace('REMOVE LOAD FROM BUS 3', 'SET BUS 3 LOAD TO 5 MW'),
    'list.csv': 'contingency,from,to,ckt,dc_line\nWest,1,2,A,\nWest,,,,LINK\n,2,1,B,\n',
  })
  const listed = async (file: string, more = {}) => {
    const { column, warnings } = await run('contingency', grid, {
      dc: true,
      outageFile: `${folder}/${file}`,
      ...more,
    })
    return { names: column('outages', 'contingency'), texts: column('outages', 'outage'), warnings }
  }
  expect(await listed('list.con')).toMatchObject({
    names: ['BOTH LINES', 'UNIT', 'TERTIARY', 'WHOLE'],
    texts: ['branch 1 + branch 2', 'generator 1 + dc line LINK', 'winding 5 + load 3-1', 'branch 3 + bus 4'],
  })
  expect(await listed('list.csv')).toMatchObject({
    names: ['West', ''],
    texts: ['branch 1 + dc line LINK', 'branch 2'],
  })
  await expect(listed('bad.con')).rejects.toThrow(/row 13: “SET BUS 3 LOAD TO 5 MW” is not understood/)
  expect(await listed('bad.con', { skipBadRows: true })).toMatchObject({
    names: ['BOTH LINES', 'UNIT', 'WHOLE'],
    warnings: [expect.stringMatching(/Left out 1 contingency: “TERTIARY”/)],
  })
  survivesDamage(CON, [..."'/\n ", 'END', 'BUS'], (text) => parseContingencies(text, 'list.con', grid))
})

test('emergency limits apply after an outage, and a missing one falls back', async () => {
  const { column, warnings } = await run('contingency', grid, { dc: true, outages: '1,2', rating: 'b' })
  expect(column('outages', 'max_loading_pct')).toEqual(near(160, 8000 / 90))
  expect(warnings).toEqual([expect.stringMatching(/1 branch has no rating B/)])
  // V (1 − V) / 0.1 = 1.275 puts the bus at 0.85 pu.
  const sagging = { ...twoBuses({ qd: 127.5 }), branches: [1, 2].map(() => ({ from: 1, to: 2 })) }
  const broken = async (vmin?: number) =>
    (await run('contingency', gridOf(sagging), { vmin })).summary.breakingVoltage
  expect([await broken(), await broken(0.84)]).toEqual([2, 0])
})

/** Three plants on lines of their own. The slack's line cannot carry what the loss of the second leaves to it. */
const threePlants = gridOf({
  buses: [{ type: 3 }, { type: 2 }, { type: 2 }, { pd: 300, qd: 90 }],
  generators: [
    { bus: 1, pg: 50, pmax: 100 },
    { bus: 2, pg: 150, pmax: 200, qmax: 5 },
    { bus: 3, pg: 100, pmax: 600 },
  ],
  branches: [120, 400, 400].map((rating, at) => ({ from: at + 1, to: 4, x: 0.02, rating })),
})

test('says when the slack or a unit passes its limits, and the suggested values keep within them', async () => {
  const plain = await run('contingency', threePlants)
  expect(plain.warnings).toEqual([
    expect.stringMatching(/generator 2 at bus 2 .* limit 5\).*--q-limits/),
    expect.stringMatching(/passes its Pmax/),
    expect.stringMatching(/slack causes the overloads after 2 of the 2 worst.*--distributed-slack/),
  ])
  const suggested = (await loadStudy('contingency')).suggested!(threePlants)
  const shared = await run('contingency', threePlants, { ...suggested, outages: '2' })
  expect([shared.warnings, shared.summary.overloading]).toEqual([[], 0])
  const { warnings, layers } = await run('powerflow', threePlants, { outage: '2' })
  expect([warnings.join(), layers[0].id]).toEqual([
    expect.stringMatching(/gives 200 MW, above its Pmax of 100 MW/),
    'loading',
  ])
})

test('a cascade counts customers, takes a transformer whole, and leaves a scenario', async () => {
  const { summary, findings, column } = await run('cascade', grid, { trip: '1-2:A' })
  expect(summary).toMatchObject({ failed: 2, shedMw: 100, customersOut: 6500 })
  expect([column('branches', 'circuit'), findings!.failure!.changes.length]).toEqual([['A', 'B'], 2])
  expect((await run('cascade', grid, { trip: '4' })).summary.failed).toBe(3)
})

test('what is hardened never trips', async () => {
  const harden = (asset: Extract<Change, { type: 'harden' }>['asset']): Change[] => [
    { type: 'harden', asset },
  ]
  const stronger = changedGrid(grid, harden({ kind: 'line', from: '1', to: '2', circuit: 'B' }))
  expect((await run('cascade', stronger, { trip: '1' })).summary).toMatchObject({ failed: 1, shedMw: 0 })
  expect((await run('cascade', stronger)).column('trips', 'branch')).not.toContain(2)
  await expect(run('cascade', stronger, { trip: '2' })).rejects.toThrow(/hardened/)
  const ring = gridOf({
    ...triangle(),
    buses: Array(6).fill({}),
    branches: [1, 2, 3, 4, 5, 6].map((from) => ({ from, to: (from % 6) + 1 })),
  })
  const { column } = await run('cascade', changedGrid(ring, harden({ kind: 'node', id: '4' })), {
    model: 'betweenness',
    trip: '1',
  })
  expect(column('nodes', 'node')).toEqual(['1', '3', '5'])
})

test('a branch that is overloaded already can trip, be exempt or be relieved', async () => {
  // Branch 3 carries 60 of its 50 MW. Each MW moved to bus 3 takes two thirds of a MW off it.
  const rows = triangle([80, 80, 50])
  const overloaded = gridOf({
    buses: [...rows.buses, { pd: 0 }],
    generators: [...rows.generators, { bus: 3, pmax: 30 }],
    branches: [...rows.branches, { from: 2, to: 4 }],
  })
  const cascade = (baseOverloads: string) => run('cascade', overloaded, { trip: '4', baseOverloads })
  expect((await cascade('trip')).summary).toMatchObject({ shedMw: 60, addedShedMw: 0 })
  expect((await cascade('exempt')).summary).toMatchObject({ shedMw: 0, failed: 1 })
  const { summary, notes } = await cascade('relieve')
  expect([summary.failed, notes!.join()]).toEqual([1, expect.stringMatching(/Moving 18.75 MW/)])
})

test('a DC line sends no more than its island can spare, less its losses', async () => {
  const built = new CaseBuilder('link.m', 100)
  const [plant, sender, receiver] = [3, 2, 3].map((type, at) => built.addBus({ id: String(at + 1), type }))
  built.addBranch({ from: plant, to: sender, x: 0.1 })
  for (const [bus, pmax] of [200, 50, 20].entries()) built.addGenerator({ id: `G${bus}`, bus, pg: 10, pmax })
  built.addLoad({ id: 'near', bus: sender, mw: 10 })
  built.addLoad({ id: 'far', bus: receiver, mw: 110 })
  built.addDcLine({ id: 'LINK', from: sender, to: receiver, pf: 100, pt: 97, fixedLossMw: 1 })
  const linked = built.finish()
  const delivered = 40 - 1 - 0.02 * 40
  expect((await run('powerflow', linked, { outage: '1' })).column('dc-lines', 'delivered_mw')).toEqual(
    near(delivered),
  )
  expect((await run('cascade', linked, { trip: '1' })).summary.shedMw).toBeCloseTo(110 - 20 - delivered)
  expect((await run('cascade', linked, { trip: 'dc LINK' })).summary.shedMw).toBeCloseTo(90)
})

test('a plan reaches the power flow, contingencies, cascades and a written case', () => {
  const folder = scratch({
    'case.m': caseText(triangle()),
    'plan.csv': 'change,from,to,x_pu,rating_mva\nadd,1,3,0.1,100\n',
  })
  const planned = (...args: string[]) =>
    gridscope(args[0], `${folder}/case.m`, '--changes', `${folder}/plan.csv`, '--json', ...args.slice(1))
  expect(planned('powerflow', '--dc').json().maxLoadingPct).toBeCloseTo(36)
  expect(planned('contingency', '--dc').json()).toMatchObject({ outages: 4, insecure: 0 })
  expect(planned('cascade', '--trip', 'new-1').json()).toMatchObject({ failed: 1, shedMw: 0 })
  planned('export', '--out', `${folder}/planned.m`)
  expect(readFileSync(`${folder}/planned.m`, 'utf8')).toContain('\t1\t3\t0\t0.1\t0\t100\t100\t100\t0\t0\t1\t')
})

test('the map of an outage is framed on it and on what it overloads', async () => {
  const { layers } = await run('powerflow', gridOf(triangle()), { outage: 'branch 3' })
  expect(new Set(layers[0].focus)).toEqual(new Set([0, 1, 2]))
  expect((await run('powerflow', gridOf(triangle()))).layers[0].focus).toBeUndefined()
})
