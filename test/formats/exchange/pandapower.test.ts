import { expect, test } from 'vitest'
import { writeGrid } from '../../../src-main/formats/export/write-grid'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { scratch } from '../../support/cli'
import { finding, plain, read, TWO_BUS_CASE } from '../support'
import { loadVoltage, voltages } from './answers'
import { NET, pandapower } from './models'

const TRAFO = {
  hv_bus: 3,
  lv_bus: 9,
  sn_mva: 40,
  vn_hv_kv: 200,
  vn_lv_kv: 20,
  vk_percent: 10,
  vkr_percent: 0.3,
  shift_degree: 150,
}
const TAP = { tap_side: 'hv', tap_neutral: 0, tap_pos: -2, tap_step_percent: 2.5 }
const stepped = (trafo: object, more = {}) =>
  pandapower({
    ...NET,
    bus: [...NET.bus, { index: 9, vn_kv: 20 }],
    trafo: [{ ...TRAFO, ...TAP, ...trafo }],
    ...more,
  })

test('a network keeps its indices and places, and solves', async () => {
  const grid = await read({ 'net.json': pandapower(NET) })
  expect(plain(grid)).toMatchObject({ ids: ['3', '7'], names: ['North', 'South'], lat: [34.5, 33.6] })
  expect(voltages(grid)[7]).toBeCloseTo(loadVoltage(), 8)
})

test('version 2.0 is one text, with its places in a table', async () => {
  const tables = {
    ...NET,
    bus: NET.bus.map(({ index, vn_kv }) => ({ index, vn_kv })),
    bus_geodata: [{ index: 7, x: 8, y: 48 }],
  }
  const net = JSON.parse(pandapower(tables, { version: '2.0.1' }))
  expect(
    plain(await read({ 'net.json': JSON.stringify({ ...net, _object: JSON.stringify(net._object) }) })).lon,
  ).toEqual([NaN, 8])
})

test('taps, their characteristics and open switches count', async () => {
  expect(voltages(await read({ 'net.json': stepped({}) }))[9]).toBeCloseTo(1 / 0.95, 8)
  const characteristic = [
    { object: { _module: 'os', _class: 'system', _object: '{"x_vals":[-4,0,4],"y_vals":[8,10,12]}' } },
  ]
  const curved = await read({
    'net.json': stepped(
      { vkr_percent: 0, tap_dependent_impedance: true, vk_percent_characteristic: 0 },
      { characteristic },
    ),
  })
  expect(curved.electrical!.branches.x[1]).toBeCloseTo(0.09 / 0.4)
  expect(
    plain(
      await read({ 'net.json': stepped({}, { switch: [{ bus: 9, element: 0, et: 't', closed: false }] }) }),
    ).inService,
  ).toEqual([1, 0])
})

test('an unknown version, an unread table and a dangling bus are named', async () => {
  const grid = await read({
    'net.json': pandapower({ ...NET, vsc: [{ bus: 3, in_service: true }] }, { version: '4.1.0' }),
  })
  expect(finding(grid, 'unknown-version')?.message).toMatch(/pandapower 4\.1\.0/)
  expect(finding(grid, 'records-left-out')?.message).toMatch(/the table “vsc”/)
  await expect(read({ 'net.json': pandapower(NET, { version: '1.6.1' }) })).rejects.toThrow(
    /versions from 2\.0/,
  )
  await expect(read({ 'net.json': pandapower({ ...NET, load: [{ bus: 4, p_mw: 1 }] }) })).rejects.toThrow(
    /load “0” names bus 4/,
  )
})

test('what is written is read back with the same voltages', async () => {
  const loaded = stepped(
    { pfe_kw: 30, i0_percent: 0.4 },
    { load: [...NET.load, { bus: 9, p_mw: 20, q_mvar: 8 }] },
  )
  for (const files of [{ 'net.json': loaded }, { 'two.m': TWO_BUS_CASE }] as Record<string, string>[]) {
    const grid = await read(files)
    const again = voltages(await readGrid(await writeGrid(`${scratch()}/out.json`, grid)))
    for (const [bus, vm] of Object.entries(voltages(grid))) expect(again[bus]).toBeCloseTo(vm, 8)
  }
  await expect(
    writeGrid(`${scratch()}/out.json`, await read({ 'lines.csv': 'from,to\na,b\n' })),
  ).rejects.toThrow(/no electrical model/)
})
