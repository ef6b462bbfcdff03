import { expect, test } from 'vitest'
import { powerFlow } from '../../../src-main/engine/power/power-flow'
import { parseMatpower } from '../../../src-main/formats/matpower/matpower'
import { matpowerCaveat, matpowerText } from '../../../src-main/formats/matpower/write-matpower'
import { changedGrid } from '../../../src-main/grid/changes/changed-grid'
import { switchOff } from '../../../src-main/grid/changes/changes'
import { textAt } from '../../../src-main/grid/columns/text-column'
import type { Grid } from '../../../src-main/grid/grid'
import { electricalModel } from '../../../src-main/grid/supply/electrical-model'
import { withFlags } from '../../../src-main/messages'
import { gap } from '../../support/cases'
import { equippedCase } from '../../support/equipment'
import { survivesDamage } from '../../support/mutations'
import { caseWith, NINE_RATINGS, raw, read } from './raw'

function solve(grid: Grid) {
  const { network, admittances } = electricalModel(grid)
  return powerFlow(network, admittances)
}

test('equipment keeps the ids of the file', () => {
  const { sources, demand, dcLineIds, lines } = read(
    raw(33, { vsc: "'LINK A',1,2\n1,1,1,100\n2,2,2,10", branches: "1,2,'B ',0,0.1" }),
  )
  expect([
    textAt(sources!.id, 0),
    textAt(demand!.id, 1),
    textAt(dcLineIds!, 0),
    textAt(lines.circuit!, 0),
  ]).toEqual(['1-1', '2-2', 'LINK A', 'B'])
  expect([...demand!.inService]).toEqual([1, 0])
})

test('scaling or switching a load takes its dependence on voltage along, and a new line has no shunts', () => {
  const grid = read(raw(33))
  const doubled = changedGrid(grid, [{ type: 'scale-load', factor: 2 }]).electrical!.buses
  expect([doubled.pd[1], doubled.dependence!.currentMw[1], doubled.dependence!.admittanceMvar[1]]).toEqual([
    226, 200, 4,
  ])
  const changed = changedGrid(grid, [
    switchOff({ kind: 'load', id: '2-1' }),
    { type: 'add-line', id: 'new', from: '2', to: '3', x: 0.1 },
  ])
  const { buses, branches } = changed.electrical!
  expect([buses.pd[1], buses.dependence!.currentMw[1], [...branches.bTo!]]).toEqual([0, 0, [0.01, 0]])
})

test.each([
  [33, "3,'1',20,0,30,-20,1.04,2,100,0,1,0,0,1,1,40,80,10"],
  [35, "3,'1',20,0,30,-20,1.04,2,0,100,0,1,0,0,1,1,40,80,10"],
])('a generator of revision %i regulates a remote bus', (revision, generators) => {
  const { regulatedBus, reactiveShare, vg } = read(raw(revision, { generators })).electrical!.generators
  expect([regulatedBus![0], reactiveShare![0], vg[0]]).toEqual([1, 0.4, 1.04])
})

test.each([
  [2, 0.8, [0, -30, 30, undefined]],
  [3, -0.8, [-30, -30, -30, -1]],
])('a renewable unit in mode %i follows its power factor', (mode, factor, [qg, qmin, qmax, regulated]) => {
  const { generators } = caseWith({
    generators: `1,'1',40,0,99,-99,1,0,0,100,0,1,0,0,1,1,100,80,0,0,1,1,,,,,,,${mode},${factor}`,
  })
  expect(gap([generators.qg[0], generators.qmin[0], generators.qmax[0]], [qg!, qmin!, qmax!])).toBeLessThan(
    1e-9,
  )
  expect(generators.regulatedBus?.[0]).toBe(regulated)
})

test.each([
  [33, "2,1,0,1,1.05,1,0,100,'',10,1,-20,2,10", [-20, 0, 10, 20]],
  [35, "2,'1',1,1,1,1.05,1,0,0,100,'',10,1,1,-20,0,3,7,1,1,5", [-20, -15, 0, 5]],
  [36, "2,'1',1,0,1,1.05,1,0,0,100,'',10,'BANK',1,2,10", [0, 10, 20]],
])('a stepped shunt of revision %i has its settings', (revision, shunts, settings) =>
  expect(read(raw(revision, { shunts })).electrical!.controls).toMatchObject([
    { moves: 'shunt', item: 1, mvar: 10, low: 1, high: 1.05, settings },
  ]),
)

test('continuous shunts, STATCOMs and VSC converters hold voltages', () => {
  const { compensators } = caseWith({
    shunts: "2,'1',2,0,1,1.01,1.01,3,0,100,'',5,1,1,-20,1,1,40",
    facts: "'S',3,0,1,0,0,1.03,50",
    vsc: "'V',1,2\n1,1,2,100,1\n2,2,1,10,0.99,0,0,0,0,0,1,15,-25",
  })
  expect(compensators).toMatchObject([
    { kind: 'converter', bus: 1, setPoint: 0.99, qmin: -25, qmax: 15, dcLine: 0 },
    { kind: 'statcom', bus: 2, setPoint: 1.03, qmin: -50, qmax: 50 },
    { kind: 'svc', bus: 1, regulatedBus: 2, setPoint: 1.01, mvar: 5, qmin: -20, qmax: 40 },
  ])
})

test.each([
  [33, '7,0.9,0.8,1.1,1.2', [0.011, 0.11]],
  [35, '7,0.5,1,0,0.6,1,0,0.7,1,0,0.8,1,0,0.85,1,0,0.9,0.8,0.1\n1.1,1.2,0.1,0,0,0', [0.001, 0.111]],
])(
  'impedance correction of revision %i scales a transformer, which keeps its taps',
  (revision, corrections, impedance) => {
    const winding = revision >= 35 ? `0,0,0,${NINE_RATINGS},1,-2,0` : '0,0,0,1,-2'
    const transformers = `1,2,0,'1'\n0.01,0.1\n1.05,0,0,${winding},1.1,0.9,1.03,1.01,5,7\n1`
    const { branches, controls } = read(raw(revision, { transformers, corrections })).electrical!
    expect(gap([branches.r[1], branches.x[1]], impedance)).toBeLessThan(1e-12)
    expect(controls).toMatchObject([{ moves: 'tap', item: 1, regulatedBus: 1, low: 1.01, high: 1.03 }])
    expect(gap(controls![0].settings, [0.9, 0.95, 1, 1.05, 1.1])).toBeLessThan(1e-12)
  },
)

test('a switching device of revision 36 takes the ratings of its set', () => {
  const { electrical } = read(
    raw(36, { ratingSets: `'SET',40,50,60,${NINE_RATINGS}`, switches: "2,3,'1',0.0001,'SET',1" }),
  )
  expect([electrical!.branches.rateA[1], electrical!.branches.rateC[1]]).toEqual([40, 60])
})

test('a case marked as changes is read if it is complete', () => {
  const marked = (own = {}) => raw(33, own).replace(/^0/, '1')
  expect(read(marked()).electrical).toEqual(read(raw(33)).electrical)
  expect(() => read(marked({ loads: "9,'1',1" }))).toThrow(/changes to another case/)
})

const RAWX = JSON.stringify({
  network: {
    caseid: { fields: ['ic', 'sbase', 'rev'], data: [0, 100, 35] },
    bus: {
      fields: ['ide', 'ibus', 'baskv', 'vm', 'va'],
      data: [
        [3, 1, 200, 1.02, -3],
        [1, 2, 100, 1.02, -3],
        [null, 3, 20, 1.02, -3],
      ],
    },
    load: {
      fields: ['ibus', 'loadid', 'stat', 'pl', 'ql', 'ip', 'iq', 'yp', 'yq'],
      data: [
        [2, '1', 1, 10, 4, 100, 50, 3, -2],
        [2, '2', 0, 999, 999],
      ],
    },
    fixshunt: { fields: ['ibus', 'bl'], data: [[2, 12]] },
    generator: {
      fields: ['ibus', 'pg', 'qt', 'qb', 'vs', 'pt', 'pb'],
      data: [[1, 50, 30, -20, 1.03, 80, 10]],
    },
    acline: {
      fields: ['ibus', 'jbus', 'rpu', 'xpu', 'bpu', 'rate1', 'rate2', 'rate3', 'bj'],
      data: [[1, 2, 0.01, 0.1, 0.02, 70, 80, 90, 0.01]],
    },
  },
})

test('RAWX gives the same case as RAW, and names a bad record', () => {
  expect(read(RAWX).electrical).toEqual(read(raw(35)).electrical)
  expect(() => read(RAWX.replace('[2,12]', '[8,12]'))).toThrow(/Record 1 of “fixshunt”: .*bus 8/)
  survivesDamage(RAWX, [...'[]{},"', 'null', '1e999'], read)
})

test('a solved file is compared with our solution, and what is left out is blamed for a difference', () => {
  const own = {
    branches: "1,2,'1',0.01,0.1\n2,3,'1',0.01,0.1",
    loads: "3,'1',1,1,1,30,10",
    fixedShunts: '',
    shunts: '',
  }
  const { vm, va } = solve(read(raw(33, own)))
  const buses = [3, 1, 1]
    .map(
      (type, at) =>
        `${at + 1},'',100,${type},1,1,1,${vm[at].toFixed(5)},${((va[at] * 180) / Math.PI).toFixed(4)}`,
    )
    .join('\n')
  const check = (text: string) => read(text).findings.find(({ check }) => check === 'stored-solution')
  expect(check(raw(33, own))).toBeUndefined()
  expect(check(raw(33, { ...own, buses }))).toMatchObject({ severity: 'note' })
  const motor = raw(33, { ...own, buses, loads: '' }).replace(/Q\n$/, "0 / END OF GNE\n3,'1',1\n0 / END\nQ\n")
  expect(withFlags(check(motor)!.message)).toMatch(
    /differs .* at 3 by 31.6\d MVA.* not modelled there: induction machines \(“bus 3”/,
  )
})

test.each([1, 2, 3])(
  'written for MATPOWER, a case with all its equipment has the same power flow (seed %i)',
  (seed) => {
    const grid = equippedCase(seed)
    const again = parseMatpower([...matpowerText(grid, 'case.m')].join(''), 'case.m')
    const [before, after] = [solve(grid), solve(again)]
    expect(gap([...before.vm, ...before.va], [...after.vm, ...after.va])).toBeLessThan(1e-7)
    expect([textAt(again.nodes.id, 2), textAt(again.nodes.name!, 2)]).toEqual(['3', 'B-2'])
    expect(matpowerCaveat(grid)).toMatch(/remote bus.*numbered from 1/)
  },
)

test('a phase shifter holds its flow, and its impedance follows a table of angles', () => {
  const { branches, controls } = caseWith({
    transformers: `1,2,0,'1'\n0,0.1\n1,0,15,0,0,0,${NINE_RATINGS},3,0,0,30,-30,60,40,33,7\n1`,
    corrections: '7,-30,2,0,0,1,0,30,2,0,0,0,0',
  })
  expect(branches.x[1]).toBeCloseTo(0.15, 12)
  expect(controls).toMatchObject([{ moves: 'shift', holds: 'mw', settings: [-30, 30], low: 40, high: 60 }])
})

test.each([
  [{ generators: "1,'1',50\n2,'1',5,0,9,-9,1,77" }, /regulate a bus that is not in the case/],
  [{ shunts: "2,'1',3,0,1,1.05,1,0,0,100,'',7" }, /follow another device/],
  [{ vsc: "'V',1,2\n1,1,1,100\n2,0,2,10" }, /VSC lines with one converter in service \(“V”/],
  [
    { transformers: `1,2,0,'1'\n0,0.1\n1,0,0,0,0,0,${NINE_RATINGS},0,0,0,1.1,0.9,1.1,0.9,33,4\n1` },
    /a table that the file lacks/,
  ],
])('what is not modelled as the file means it is named (%#)', (own, message) =>
  expect(read(raw(35, own)).findings.map(({ message }) => withFlags(message))).toContainEqual(
    expect.stringMatching(message),
  ),
)
