import { strToU8, zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { finding, plain, read, texts } from '../support'
import { loadVoltage, voltages } from './answers'
import { cgmes, cim, profile, terminals } from './models'

const without = (files: Record<string, string>, ...profiles: string[]) =>
  Object.fromEntries(Object.entries(files).filter(([name]) => !profiles.some((one) => name.includes(one))))

const zipped = (files: Record<string, string>) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])))

test('a model solves, loose or zipped, in either version, with its limits', async () => {
  const older = Object.fromEntries(
    Object.entries(cgmes()).map(([name, text]) => [
      name,
      text.replaceAll('TC57/CIM100#', 'TC57/2013/CIM-schema-cim16#'),
    ]),
  )
  for (const files of [cgmes(), older, { 'two.zip': zipped(cgmes()) }]) {
    const grid = await read(files)
    expect(voltages(grid)).toEqual({ A: 1, B: expect.closeTo(loadVoltage(), 8) })
    expect(grid.electrical!.branches.rateA[0]).toBeCloseTo(200 * Math.sqrt(3))
    expect([texts(grid.sources!.id), texts(grid.demand!.id)]).toEqual([['unit'], ['load']])
  }
})

test('without TP, closed switches make the buses', async () => {
  expect(voltages(await read(without(cgmes(), 'TP')))).toEqual({ a: 1, b: expect.closeTo(loadVoltage(), 8) })
  const opened = await read(without(cgmes('', cim('Breaker', '#breaker', { open: true })), 'TP'))
  expect(plain(opened)).toMatchObject({ ids: ['a', 'b', 'c'], inService: [1, 0] })
})

test('a tap changer and a shunt stand at their SSH steps', async () => {
  const end = (number: number, ratedU: number) =>
    cim('PowerTransformerEnd', `end${number}`, {
      PowerTransformer: '#tr',
      Terminal: `#tr${number}`,
      endNumber: number,
      ratedU,
      x: number === 1 ? 20 : 0,
    })
  const equipment = [
    cim('BaseVoltage', 'low', { nominalVoltage: 20 }) +
      cim('VoltageLevel', 'north20', { BaseVoltage: '#low' }),
    cim('ConnectivityNode', 'd', { ConnectivityNodeContainer: '#north20' }),
    cim('PowerTransformer', 'tr') + terminals('tr', 'a', 'd') + end(1, 200) + end(2, 21),
    cim('RatioTapChanger', 'taps', {
      TransformerEnd: '#end1',
      neutralStep: 5,
      normalStep: 5,
      stepVoltageIncrement: 2,
    }),
    cim('LinearShuntCompensator', 'bank', { bPerSection: 1e-4, normalSections: 0 }) + terminals('bank', 'a'),
  ]
  const state =
    cim('RatioTapChanger', '#taps', { step: 7 }) + cim('LinearShuntCompensator', '#bank', { sections: 3 })
  const grid = await read(cgmes(equipment.join(''), state))
  expect(voltages(grid).d).toBeCloseTo(21 / 20 / 1.04, 8)
  expect(grid.electrical!.buses.bs[0]).toBeCloseTo(12)
})

test('GL gives places, and SV is compared with our solution', async () => {
  const spur =
    cim('TopologicalNode', 'S', { BaseVoltage: '#kv' }) +
    cim('ACLineSegment', 'spur', { x: 9 }) +
    terminals('spur', 'a') +
    cim('Terminal', 'far', { ConductingEquipment: '#spur', TopologicalNode: '#S' })
  const voltage = (bus: string, v: number, angle = 0) =>
    cim('SvVoltage', `v${bus}`, { TopologicalNode: `#${bus}`, v, angle })
  const places = profile(
    'GeographicalLocation',
    cim('Location', 'at', { PowerSystemResources: '#south' }),
    cim('PositionPoint', 'point', { Location: '#at', xPosition: 35.5, yPosition: 33.6 }),
  )
  const solvedAt = (kv: number) =>
    read({
      ...cgmes(spur),
      'two_GL.xml': places,
      'two_SV.xml': profile(
        'StateVariables',
        voltage('A', 200),
        voltage('S', 200),
        voltage('B', kv, -2.8696),
      ),
    })
  const grid = await solvedAt(200 * loadVoltage())
  expect(plain(grid)).toMatchObject({ ids: ['S', 'A', 'B'], lon: [NaN, NaN, 35.5], lat: [NaN, NaN, 33.6] })
  expect(finding(grid, 'stored-solution')?.message).toMatch(/matches its stored voltages/)
  expect(finding(await solvedAt(190), 'stored-solution')?.message).toMatch(/differs .* 0\.049 pu/)
})

test('a line that PowSyBl wrote between two voltage levels is a branch of the nominal ratio', async () => {
  const siemens = -((200 - 50) ** 2) / (200 * 50) / 10
  const equipment = [
    cim('BaseVoltage', 'low', { nominalVoltage: 50 }) +
      cim('VoltageLevel', 'north50', { BaseVoltage: '#low' }),
    cim('ConnectivityNode', 'd', { ConnectivityNodeContainer: '#north50' }),
    cim('ACLineSegment', 'step', { r: 0, x: 10, bch: siemens }) + terminals('step', 'a', 'd'),
  ]
  const grid = await read(cgmes(equipment.join('')))
  expect([voltages(grid).d, grid.electrical!.branches.x[1]]).toEqual([
    expect.closeTo(1, 8),
    expect.closeTo(0.1, 8),
  ])
})

test('what is missing, dangling, unknown or unmodelled is named', async () => {
  await expect(read(without(cgmes(), 'EQ'))).rejects.toThrow(/The EQ profile.* is missing/)
  await expect(read(without(cgmes(), 'BD'))).rejects.toThrow(/BaseVoltage “kv”.*boundary set is missing/)
  await expect(
    read({ 'x.xml': cgmes()['two_EQ.xml'].replace('CIM100#', '2009/CIM-schema-cim14#') }),
  ).rejects.toThrow(/cim14#”, is not known/)
  expect(finding(await read(without(cgmes(), 'SSH')), 'missing-profile')?.message).toMatch(
    /The SSH profile is missing/,
  )
  const odd =
    cim('FrequencyConverter', 'f', { name: 'Rail' }) +
    terminals('f', 'a') +
    cim('EnergyConsumer', 'e', { LoadResponse: '#gone' }) +
    terminals('e', 'a')
  const grid = await read(cgmes(odd))
  expect(finding(grid, 'records-left-out')?.message).toMatch(/class FrequencyConverter \(“Rail”\)/)
  expect(finding(grid, 'dangling-references')?.message).toMatch(
    /LoadResponse “gone” of the EnergyConsumer “e”/,
  )
})
