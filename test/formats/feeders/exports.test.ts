import { expect, test } from 'vitest'
import { gridTables } from '../../../src-main/formats/export/grid-tables'
import { writeGrid } from '../../../src-main/formats/export/write-grid'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { matpowerCaveat } from '../../../src-main/formats/matpower/write-matpower'
import { changedGrid } from '../../../src-main/grid/changes/changed-grid'
import type { Change } from '../../../src-main/grid/changes/changes'
import type { Grid } from '../../../src-main/grid/grid'
import { scratch } from '../../support/cli'
import { column, voltages } from '../exchange/answers'
import { pandapower } from '../exchange/models'
import { read } from '../support'
import { cableRing, RING, switchgear } from './support'

const line = (id: string) => ({ kind: 'line', id }) as const

test.each(['', '.zip', '.xlsx', '.geojson', '.gpkg', '.graphml'])(
  'grid%s keeps the devices as a scenario has left them',
  async (extension) => {
    const changes: Change[] = [
      { type: 'switch', asset: line('tie'), on: true },
      { type: 'open-device', asset: line('main'), at: 'a' },
      { type: 'set-device', asset: line('other'), at: 'c', device: 'recloser', switchHours: 0.1 },
      { type: 'add-line', id: 'new', from: 's', to: 'b', isTie: true },
    ]
    const grid = changedGrid(await read(RING), changes)
    const again = await readGrid(await writeGrid(`${scratch()}/grid${extension}`, grid))
    expect(switchgear(again)).toEqual(switchgear(grid))
    expect(again.devices).toEqual(grid.devices)
    expect(column(again.lines, 'failures_per_year')).toEqual(column(grid.lines, 'failures_per_year'))
    expect(gridTables(again, [])[1].columns.filter(({ key }) => /_2$/.test(key))).toEqual([])
  },
)

test('pandapower gets a table of switches and the same power flow, and MATPOWER a warning', async () => {
  const fused: Change = { type: 'set-device', asset: line('line_0'), at: '1', device: 'fuse' }
  const grid = changedGrid(await read({ 'net.json': cableRing([2]) }), [fused])
  const again = await readGrid(await writeGrid(`${scratch()}/out.json`, grid))
  expect(switchgear(again)).toEqual(switchgear(grid))
  expect(column(again.lines, 'failures_per_year')[0]).toBe(0.3)
  expect(again.devices!.switchHours![0]).toBe(0.5)
  for (const [bus, vm] of Object.entries(voltages(grid))) expect(voltages(again)[bus]).toBeCloseTo(vm, 8)
  expect(matpowerCaveat(grid)).toMatch(/no devices/)
})

test.each(['', '.gpkg'])(
  'grid%s keeps a table’s own titles, and reads back with the scenario’s devices',
  async (extension) => {
    const titles = ['From device', 'DEVICE_TO', 'Switching time (min)', 'Length (km)']
    const files = {
      ...RING,
      'lines.csv': `id,from,to,${titles.join()}\nhead,s,a,CB,fuse,30,2\nmain,a,b,LBS,,,1`,
    }
    const grid = changedGrid(await read(files), [
      { type: 'set-device', asset: line('head'), at: 'a', device: 'switch', switchHours: 2 },
      { type: 'set-device', asset: line('main'), at: 'a', device: 'recloser' },
    ])
    const keys = (of: Grid) => gridTables(of, [])[1].columns.map(({ key }) => key)
    expect(keys(grid).slice(4)).toEqual([...titles, 'length_km', 'device_from', 'open_at', 'switch_h'])
    const again = await readGrid(await writeGrid(`${scratch()}/grid${extension}`, grid))
    expect(again.devices).toEqual(grid.devices)
    expect(keys(again).filter((key) => key !== 'feature_id')).toEqual(keys(grid))
  },
)

test('the tables of a case with devices keep its ratings', async () => {
  const grid = await read({ 'net.json': cableRing([2]) })
  const again = await readGrid(await writeGrid(`${scratch()}/grid`, grid))
  const cable = expect.closeTo(Math.sqrt(3) * 20 * 0.3)
  expect(column(again.lines, 'rating_mw')).toEqual([cable, cable, cable, 25, NaN])
})

test('a switch that pandapower gets as a line reads back as a switch', async () => {
  const grid = await read({
    'c.dss':
      'New Circuit.c bus1=a basekv=11\nNew Line.A a b r1=0.2 x1=0.3 length=2 units=km\nNew Line.S b c switch=yes',
  })
  const again = await readGrid(await writeGrid(`${scratch()}/out.json`, grid))
  expect(column(again.lines, 'kind')).toEqual(['line', 'switch'])
})

test('an extended ward adds nothing that can fail, also after an export', async () => {
  const net = pandapower({
    bus: [{ vn_kv: 20, failures_per_year: 0.1 }],
    ext_grid: [{ bus: 0, vm_pu: 1 }],
    xward: [{ bus: 0, ps_mw: 1, qs_mvar: 0, pz_mw: 0, qz_mvar: 0, r_ohm: 1, x_ohm: 2, vm_pu: 1 }],
  })
  const again = await readGrid(await writeGrid(`${scratch()}/out.json`, await read({ 'net.json': net })))
  expect(column(again.nodes, 'failures_per_year')).toEqual([0.1, NaN])
  expect(column(again.lines, 'kind')).toEqual(['impedance'])
})
