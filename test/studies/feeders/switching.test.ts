import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { BUS_TYPE } from '../../../src-main/engine/power/network/case'
import { powerFlow } from '../../../src-main/engine/power/power-flow'
import { Random } from '../../../src-main/engine/random'
import { CaseBuilder } from '../../../src-main/formats/electrical/case-builder'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { assetAt } from '../../../src-main/grid/changes/assets'
import { changedGrid } from '../../../src-main/grid/changes/changed-grid'
import { switchOff, type Change } from '../../../src-main/grid/changes/changes'
import type { Grid } from '../../../src-main/grid/grid'
import { electricalModel } from '../../../src-main/grid/supply/electrical-model'
import { withSupply } from '../../../src-main/grid/supply/supply'
import { componentsOf } from '../../../src-main/grid/topology'
import { jsonSchemas } from '../../../src-main/studies/json-schemas'
import restore from '../../../src-main/studies/restore/restore.study'
import { runInFull } from '../../../src-main/studies/run-study'
import { loadingPct } from '../../../src-main/studies/shared/power/solution'
import supply from '../../../src-main/studies/supply/supply.study'
import { gridscope, scratch } from '../../support/cli'

const schemas = await jsonSchemas()

/** Three feeders from one bus, with a switch on every line and four ties. The loads' power factor is 0.8. */
function electricalFeeders(seed: number): Grid {
  const random = new Random(seed)
  const builder = new CaseBuilder('feeders', 10)
  builder.addBus({ id: '0', kv: 20, type: BUS_TYPE.reference })
  builder.addGenerator({ id: 'grid', bus: 0, pmax: 1000 })
  const addLine = (from: number, to: number) =>
    builder.addBranch({ from, to, r: 0.004, x: 0.003, rateA: from === 0 ? 14 : 6 + random.below(8) })
  for (let bus = 1; bus <= 24; bus++) {
    builder.addBus({ id: String(bus), kv: 20 })
    const mw = 0.2 + random.next()
    builder.addLoad({ id: `load ${bus}`, bus, mw, mvar: 0.75 * mw })
    addLine(Math.max(0, bus - 3 * (bus > 9 ? 1 + random.below(2) : 1)), bus)
  }
  for (let tie = 0; tie < 4; tie++) addLine(1 + 3 * (2 + random.below(6)), 2 + (tie % 2) + 3 * (1 + tie))
  const grid = withSupply(builder.finish({ checkStored: false }))
  const changes = Array.from(grid.lines.from).flatMap((from, line): Change[] => {
    const end = { asset: assetAt(grid, 'line', line), at: String(from) }
    return [
      { type: 'set-device', device: 'switch', ...end },
      ...(line < 24 ? [] : [{ type: 'open-device', ...end } as const]),
    ]
  })
  return changedGrid(grid, changes)
}

function loadings(grid: Grid) {
  const { network, admittances } = electricalModel(grid)
  const flow = powerFlow(network, admittances)
  expect(flow.unsolved).toEqual([])
  return loadingPct(flow)
}

test('a switching plan, put through the power flow, is radial and overloads nothing new', async () => {
  let heldBack = 0
  for (let seed = 0; seed < 25; seed++) {
    const whole = electricalFeeders(seed)
    const grid = changedGrid(whole, [switchOff(assetAt(whole, 'line', 0))])
    const { result } = await runInFull(supply, { model: 'connected' }, { grid })
    const switched = changedGrid(grid, result.findings?.switching ?? [])
    const closed = switched.lines.inService.filter(Boolean).length
    expect(closed, `seed ${seed}`).toBe(switched.nodes.count - componentsOf(switched).count)
    const before = loadings(grid)
    loadings(switched).forEach((pct, line) =>
      expect(pct || 0).toBeLessThanOrEqual(before[line] > 100 ? before[line] + 1 : 100),
    )
    const left = (await runInFull(supply, { model: 'connected' }, { grid: switched })).result.summary
      .unservedMw
    expect(result.summary.afterSwitching).toMatchObject({ unservedMw: expect.closeTo(Number(left), 9) })
    const summary = JSON.parse(JSON.stringify(result.summary))
    expect(schemas.get('supply')?.parse(summary)).toEqual(summary)

    // The same grid without reactive load shows what MW alone would have allowed.
    const { buses } = grid.electrical!
    const active = {
      ...grid,
      electrical: { ...grid.electrical!, buses: { ...buses, qd: buses.qd.map(() => 0) } },
    }
    const inMw = (await runInFull(supply, { model: 'connected' }, { grid: active })).result.summary
    if (Number(left) > (inMw.afterSwitching as { unservedMw: number }).unservedMw + 0.01) heldBack++

    if (seed % 5 > 0) continue
    const repair = (await runInFull(restore, { model: 'connected', repairHours: 6 }, { grid })).result.summary
    expect(repair.energyNotServedMwh).toBeCloseTo(Number(result.summary.unservedMw) + 5 * Number(left), 9)
    expect(repair.switching).toMatchObject({ firstHour: 1, powerFlow: { converged: true, newOverloads: 0 } })
  }
  expect(heldBack).toBeGreaterThan(5)
})

/** A feeder of five loads whose head is out, and a tie to its far end from a bus that `giverLines` feed. */
function behindOneTie(giverLines: { x: number; rateA?: number; via?: boolean }[]): Grid {
  const builder = new CaseBuilder('feeder', 10)
  for (let bus = 0; bus < 8; bus++)
    builder.addBus({ id: String(bus), kv: 20, type: bus ? undefined : BUS_TYPE.reference })
  builder.addGenerator({ id: 'grid', bus: 0, pmax: 1000 })
  for (let bus = 1; bus <= 6; bus++) builder.addBranch({ from: bus - 1, to: bus, r: 0, x: 0.001 })
  for (let bus = 1; bus <= 5; bus++) builder.addLoad({ id: `load ${bus}`, bus, mw: 2, mvar: 0 })
  builder.addBranch({ from: 7, to: 6, r: 0, x: 0.001 })
  for (const { via, ...line } of giverLines) builder.addBranch({ from: 0, to: via ? 7 : 6, r: 0, ...line })
  const grid = withSupply(builder.finish({ checkStored: false }))
  const endOf = (line: number) => ({ asset: assetAt(grid, 'line', line), at: String(line) })
  return changedGrid(grid, [
    ...[1, 2, 3, 4, 5].map((line): Change => ({ type: 'set-device', device: 'switch', ...endOf(line) })),
    { type: 'open-device', ...endOf(5) },
    switchOff(assetAt(grid, 'line', 0)),
  ])
}

test.each([
  [
    'overloads a line in a loop',
    [
      { x: 0.01, rateA: 3.5 },
      { x: 0.01, via: true },
    ],
    4,
  ],
  // A lossless line of 0.7 pu carries at most 1 / (2 × 0.7) pu, which is 7.1 MW.
  ['has no power flow', [{ x: 0.7 }], 4],
])('a tie takes less where all the load %s', async (_, giverLines, left) => {
  const { result } = await runInFull(supply, { model: 'connected' }, { grid: behindOneTie(giverLines) })
  expect(result.summary).toMatchObject({
    unservedMw: 10,
    afterSwitching: { unservedMw: left },
    switching: { powerFlow: { converged: true, newOverloads: 0 } },
  })
})

// The tie can carry the last two nodes' 3 MW, and not the first one's too.
const FEEDER = {
  'grid/nodes.csv':
    'id,lon,lat,load_mw,is_source\nsub,8,50,0,1\na,8.1,50,2,0\nb,8.2,50,2,0\nc,8.3,50,1,0\nother,8.4,50,0,1\n',
  'grid/lines.csv': `from,to,device_from,status,switch_h,rating_mw
sub,a,breaker,closed,,9
a,b,switch,closed,,9
b,c,,closed,,9
c,other,switch,open,2,4
`,
}

test('supply lists the switching in order, as a scenario that supplies what it says', () => {
  const folder = scratch(FEEDER)
  const outage = [`${folder}/grid`, '--off-lines', '1']
  const { json } = gridscope(
    'supply',
    ...outage,
    '--json',
    '--table',
    'scenario',
    '--out',
    `${folder}/switched.csv`,
  )
  expect(json()).toMatchObject({
    unservedMw: 5,
    afterSwitching: { unservedMw: 2 },
    switching: { best: true, transfers: [{ open: [{ line: 2, at: 'a' }], close: 4, restoredMw: 3 }] },
  })
  expect(
    gridscope('supply', `${folder}/grid`, '--changes', `${folder}/switched.csv`, '--json').json().unservedMw,
  ).toBe(2)
  const { stdout } = gridscope('supply', ...outage, '--table', 'switching', '--out', `${folder}/steps.csv`)
  expect(stdout).toContain('closing 1 tie brings back 3 MW')
  expect(gridscope('supply', ...outage, '--changes', `${folder}/steps.csv`, '--json').json().unservedMw).toBe(
    2,
  )
  expect(
    gridscope('supply', `${folder}/grid`, '--off-lines', '1,4', '--json').json().afterSwitching.unservedMw,
  ).toBe(5)
})

test('restore closes the tie after its own time, and opens it again once the line is repaired', () => {
  const folder = scratch(FEEDER)
  const flags = [
    '--off-lines',
    '1',
    '--repair-hours',
    '10',
    '--json',
    '--table',
    'switching',
    '--out',
    `${folder}/out.csv`,
  ]
  const json = gridscope('restore', `${folder}/grid`, ...flags).json()
  expect(json).toMatchObject({
    energyNotServedMwh: 5 * 2 + 2 * 8,
    hoursUntilSupplied: 10,
    switching: { firstHour: 2 },
  })
  expect(schemas.get('restore')?.parse(json)).toEqual(json)
  expect(readFileSync(`${folder}/out.csv`, 'utf8').trim().split(/\r?\n/).slice(1)).toEqual([
    '2,switch,opens,2,a',
    '2,switch,closes,4,c',
    '10,switch,opens,4,c',
    '10,switch,closes,2,a',
  ])
})

test('a hazard’s repairs close the tie as restore does', () => {
  const folder = scratch({ ...FEEDER, 'curve.csv': 'asset,median,beta,span_km,repair_h\nline,0.5,0,1,10\n' })
  const area = 'POLYGON((8.02 49.9, 8.08 49.9, 8.08 50.1, 8.02 50.1, 8.02 49.9))'
  const { json } = gridscope(
    'hazard',
    `${folder}/grid`,
    '--drawn',
    area,
    '--fragility',
    `${folder}/curve.csv`,
    '--crews',
    '1',
    '--json',
  )
  expect(json().expected).toMatchObject({ unservedMw: 5, energyNotServedMwh: 26 })
})

// X has no supply until its tie is closed, and no tie reaches A.
const WITH_DARK_NODE = {
  'nodes.csv': 'id,load_mw,is_source\nS,0,1\nA,1,0\nX,2,0\n',
  'lines.csv': 'from,to,device_from,status\nS,A,breaker,closed\nS,X,switch,open\n',
}

test('feeding what was dark before an outage makes up for none of it', () => {
  const outage = [scratch(WITH_DARK_NODE), '--off-lines', '1']
  expect(gridscope('supply', ...outage).stdout).toMatch(
    /^With 1 line out, supply is lost to 1 MW, 33.3% of the load\.\n/,
  )
  expect(gridscope('restore', ...outage, '--repair-hours', '4', '--json').json()).toMatchObject({
    energyNotServedMwh: 6,
    added: { unservedMw: 1, energyNotServedMwh: 4 },
  })
})

test('the switched scenario keeps the run’s other changes', () => {
  const folder = scratch({ ...FEEDER, 'more.csv': 'change,from,to,factor\ntie,sub,a,\nscale,,,2\n' })
  const changed = ['--changes', `${folder}/more.csv`, '--off-lines', '1']
  gridscope('supply', `${folder}/grid`, ...changed, '--table', 'scenario', '--out', `${folder}/switched.csv`)
  const { json } = gridscope('supply', `${folder}/grid`, '--changes', `${folder}/switched.csv`, '--json')
  expect(json()).toMatchObject({ unservedMw: 0, loadMw: 10 })
})

test('the replay of a restoration moves the devices at their hours', async () => {
  const whole = await readGrid([`${scratch(FEEDER)}/grid`])
  const grid = changedGrid(whole, [switchOff(assetAt(whole, 'line', 0))])
  const { result } = await runInFull(restore, { repairHours: 10 }, { grid })
  const moves = result.layers[0].replay?.operations?.map(({ step, action }) => `${step} ${action}`)
  expect(moves).toEqual(['2 opens', '2 closes', '10 opens', '10 closes'])
})
