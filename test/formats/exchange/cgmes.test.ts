import { strToU8, zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { gap } from '../../support/cases'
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

const enumeration = (value: string) => `http://iec.ch/TC57/CIM100#Kind.${value}`

const nodeAt = (id: string, kv: number) =>
  cim('BaseVoltage', `${id}kv`, { nominalVoltage: kv }) +
  cim('VoltageLevel', `${id}level`, { BaseVoltage: `#${id}kv` }) +
  cim('ConnectivityNode', id, { ConnectivityNodeContainer: `#${id}level` })

/** A transformer with an end at each of these nodes. */
const transformer = (ends: Record<string, Record<string, number>>) =>
  cim('PowerTransformer', 'tr') +
  terminals('tr', ...Object.keys(ends)) +
  Object.values(ends)
    .map((values, at) =>
      cim('PowerTransformerEnd', `end${at + 1}`, {
        PowerTransformer: '#tr',
        Terminal: `#tr${at + 1}`,
        endNumber: at + 1,
        ...values,
      }),
    )
    .join('')

const voltageControl = (type: string, terminal: string, targetValue: number, targetDeadband = 0) =>
  cim(type, 'control', {
    Terminal: `#${terminal}`,
    mode: enumeration('voltage'),
    targetValue,
    targetDeadband,
  })

test.each([
  ['PhaseTapChangerLinear', { stepPhaseShiftIncrement: 2.5 }, 1, 5],
  ['PhaseTapChangerSymmetrical', { voltageStepIncrement: 100 }, 1, 90],
  ['PhaseTapChangerAsymmetrical', { voltageStepIncrement: 50, windingConnectionAngle: 90 }, Math.SQRT2, 45],
  ['PhaseTapChangerTabular', { PhaseTapChangerTable: '#table' }, 1.1, 7],
])('a %s two steps up has its ratio and angle', async (type, values, tap, shift) => {
  const equipment = [
    nodeAt('d', 200) + transformer({ a: { x: 20 }, d: {} }),
    cim(type, 'taps', { TransformerEnd: '#end1', lowStep: -2, highStep: 2, step: 2, ...values }),
    cim('PhaseTapChangerTable', 'table'),
    cim('PhaseTapChangerTablePoint', 'point', {
      PhaseTapChangerTable: '#table',
      step: 2,
      ratio: 1.1,
      angle: 7,
    }),
  ]
  const { branches } = (await read(cgmes(equipment.join('')))).electrical!
  expect(gap([branches.tap[1], branches.shift[1], branches.x[1]], [tap, shift, 20 / 400])).toBeLessThan(1e-12)
})

test('three windings meet at a star point, and a tap changer that regulates becomes a control', async () => {
  const equipment = [
    nodeAt('d', 100) + nodeAt('e', 20),
    transformer({ a: { x: 40 }, d: { ratedU: 105, x: 1 }, e: { x: 0.8 } }),
    cim('RatioTapChanger', 'taps', {
      TransformerEnd: '#end3',
      TapChangerControl: '#control',
      controlEnabled: true,
      lowStep: -1,
      highStep: 1,
      normalStep: 0,
      stepVoltageIncrement: 2,
    }),
    voltageControl('TapChangerControl', 'tr3', 21, 0.4),
  ]
  const grid = await read(cgmes(equipment.join('')))
  expect(voltages(grid)).toMatchObject({ d: expect.closeTo(1.05, 8), e: expect.closeTo(1, 8) })
  const { branches, controls } = grid.electrical!
  const [{ settings, low, high }] = controls!
  expect(
    gap([branches.x[1], branches.x[3], low, high, ...settings], [0.1, 0.2, 1.04, 1.06, 0.98, 1, 1.02]),
  ).toBeLessThan(1e-12)
})

test('temporary limits are ratings B and C, and a voltage limit bounds its bus', async () => {
  const limit = (type: string, kind: string, value: number) =>
    cim('OperationalLimitType', `type${value}`, { kind: enumeration(kind) }) +
    cim(type, `limit${value}`, {
      OperationalLimitSet: '#limits',
      OperationalLimitType: `#type${value}`,
      value,
    })
  const limits = [
    limit('ApparentPowerLimit', 'patl', 300),
    limit('ApparentPowerLimit', 'tatl', 450),
    limit('ApparentPowerLimit', 'tatl', 400),
    limit('VoltageLimit', 'highVoltage', 210),
  ]
  const { branches, buses } = (await read(cgmes(limits.join('')))).electrical!
  expect([
    branches.rateA[0],
    branches.rateB[0],
    branches.rateC[0],
    branches.ratedByCurrent,
    buses.vmax[0],
  ]).toEqual([300, 400, 450, undefined, 1.05])
})

test('a machine has the limits of its curve, an SVC those of its reactances, and an injection is a source or a load', async () => {
  const point = (xvalue: number, y1value: number, y2value: number) =>
    cim('CurveData', `point${xvalue}`, { Curve: '#curve', xvalue, y1value, y2value })
  const equipment = [
    cim('ReactiveCapabilityCurve', 'curve') + point(200, -20, 40) + point(0, -60, 80),
    cim('StaticVarCompensator', 'svc', {
      RegulatingControl: '#control',
      inductiveRating: -2000,
      capacitiveRating: 1000,
    }),
    terminals('svc', 'b') + voltageControl('RegulatingControl', 'svc1', 202),
    cim('EquivalentInjection', 'import', { p: -7, q: 0 }) + terminals('import', 'b'),
    cim('EquivalentInjection', 'export', { p: 9, q: 0 }) + terminals('export', 'b'),
  ]
  const grid = await read(
    cgmes(
      equipment.join(''),
      cim('SynchronousMachine', '#unit', { InitialReactiveCapabilityCurve: '#curve' }),
    ),
  )
  const { generators, compensators, buses } = grid.electrical!
  expect([generators.qmin[0], generators.qmax[0], generators.pg[1], buses.pd[1]]).toEqual([-50, 70, 7, 59])
  expect(compensators).toMatchObject([{ kind: 'svc', setPoint: 1.01, qmin: -20, qmax: 40 }])
})

test('a difference model and the states of two times are refused, and values for nothing are named', async () => {
  const files = cgmes()
  const difference = files['two_SSH.xml'].replaceAll('md:FullModel', 'md:DifferenceModel')
  await expect(read({ ...files, 'two_SSH.xml': difference })).rejects.toThrow(/difference model/)
  const stateAt = (hour: number) =>
    files['two_SSH.xml']
      .replace('urn:uuid:', `urn:uuid:${hour}`)
      .replace(
        '</md:FullModel>',
        `<md:Model.scenarioTime>2030-01-01T${hour}:00:00Z</md:Model.scenarioTime>$&`,
      )
  await expect(read({ ...files, 'two_SSH.xml': stateAt(10), 'later_SSH.xml': stateAt(11) })).rejects.toThrow(
    /several times/,
  )
  const grid = await read(cgmes('', cim('EnergyConsumer', '#ghost', { p: 1 })))
  expect(finding(grid, 'dangling-references')?.message).toMatch(/were not used: EnergyConsumer “ghost”/)
})
