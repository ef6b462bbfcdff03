import { expect, test } from 'vitest'
import { writeGrid } from '../../../src-main/formats/export/write-grid'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { pandapowerCaveat } from '../../../src-main/formats/pandapower/write-pandapower'
import { gap } from '../../support/cases'
import { scratch } from '../../support/cli'
import { equippedCase } from '../../support/equipment'
import { finding, plain, read, TWO_BUS_CASE } from '../support'
import { column, loadVoltage, voltages } from './answers'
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

test.each([1, 2])(
  'written for pandapower, a case with all its equipment has the same voltages (seed %i)',
  async (seed) => {
    const grid = equippedCase(seed)
    const again = await readGrid(await writeGrid(`${scratch()}/out.json`, grid))
    expect(gap(Object.values(voltages(again)), Object.values(voltages(grid)))).toBeLessThan(1e-7)
    expect(pandapowerCaveat(grid)).toMatch(
      /a DC line is a static generator at each end; buses are numbered from 0/,
    )
  },
)

test('motors, storage, wards, unbalanced loads and DC lines draw and give their power', async () => {
  const grid = await read({
    'net.json': pandapower({
      ...NET,
      load: [],
      asymmetric_load: [{ bus: 7, p_a_mw: 1, p_b_mw: 2, p_c_mw: 3, q_a_mvar: 1 }],
      motor: [{ bus: 7, pn_mech_mw: 9, efficiency_percent: 90, loading_percent: 80, cos_phi: 0.8 }],
      storage: [
        { bus: 7, p_mw: 2 },
        { bus: 7, p_mw: -3 },
      ],
      ward: [{ bus: 7, ps_mw: 4, qs_mvar: 2, pz_mw: 1, qz_mvar: 5 }],
      dcline: [
        { from_bus: 3, to_bus: 7, p_mw: -10, loss_percent: 2, loss_mw: 0.3, vm_from_pu: 1, vm_to_pu: 1 },
      ],
    }),
  })
  const { buses, generators, dcLines } = grid.electrical!
  expect(gap(grid.demand!.loadMw, [6, 8, 2, 4])).toBeLessThan(1e-12)
  expect(gap(grid.demand!.loadMvar!, [1, 6, 0, 2])).toBeLessThan(1e-12)
  expect([generators.pg[1], buses.gs[1], buses.bs[1], dcLines.from[0], dcLines.pt[0]]).toEqual([
    3, 1, -5, 1, 9.5,
  ])
  expect(finding(grid, 'records-simplified')?.message).toMatch(/summed over its phases/)
})

test('three windings become a star, and a tap on the middle one raises only its bus', async () => {
  const windings = { hv: [3, 200], mv: [8, 100], lv: [9, 20] }
  const trafo = Object.entries(windings).flatMap(([side, [bus, kv]]) => [
    [`${side}_bus`, bus],
    [`vn_${side}_kv`, kv],
    [`sn_${side}_mva`, 50],
    [`vk_${side}_percent`, 10],
    [`vkr_${side}_percent`, 0],
  ])
  const grid = await read({
    'net.json': pandapower({
      ...NET,
      bus: [...NET.bus, { index: 8, vn_kv: 100 }, { index: 9, vn_kv: 20 }],
      trafo3w: [{ ...Object.fromEntries(trafo), ...TAP, tap_side: 'mv', tap_pos: 2 }],
    }),
  })
  expect(voltages(grid)).toMatchObject({ 8: expect.closeTo(1.05, 8), 9: expect.closeTo(1, 8) })
  expect(grid.electrical!.branches.x[1]).toBeCloseTo(0.05 / 0.5, 12)
})

test.each([
  [5000, /are not degrees/],
  [10, /seem to be a drawing/],
])('coordinates that lie %i apart over a line of 1 km are kept as a drawing', async (x, doubt) => {
  const grid = await read({
    'net.json': pandapower({
      ...NET,
      bus_geodata: [
        { index: 3, x: 0, y: 1 },
        { index: 7, x, y: 1 },
      ],
      line: [{ ...NET.line[0], length_km: 1 }],
    }),
  })
  expect([plain(grid).lon, column(grid.nodes, 'drawn_x')]).toEqual([
    [NaN, NaN],
    [0, x],
  ])
  expect(finding(grid, 'no-coordinate-system')?.message).toMatch(doubt)
})
