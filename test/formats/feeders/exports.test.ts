import { expect, test } from 'vitest'
import { gridTables } from '../../../src-main/formats/export/grid-tables'
import { writeGrid } from '../../../src-main/formats/export/write-grid'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { matpowerCaveat } from '../../../src-main/formats/matpower/write-matpower'
import { changedGrid } from '../../../src-main/grid/changes/changed-grid'
import type { Change } from '../../../src-main/grid/changes/changes'
import { scratch } from '../../support/cli'
import { column, voltages } from '../exchange/answers'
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
