import { expect, test } from 'vitest'
import { withDevices } from '../../../src-main/grid/feeders/device-columns'
import { switchgear } from '../feeders/support'
import { gap } from '../../support/cases'
import { survivesDamage } from '../../support/mutations'
import { caseWith, NINE_RATINGS, raw, read } from './raw'

test.each([30, 31, 32, 33, 34, 35, 36])('reads revision %i', (revision) => {
  const { buses, generators, branches } = read(raw(revision)).electrical!
  expect([buses.pd[1], buses.qd[1], buses.gs[1], buses.bs[1], buses.va[1]]).toEqual([113, 56, 0, 5 + 7, -3])
  expect([buses.dependence!.currentMw[1], buses.dependence!.admittanceMvar[1], branches.bTo![0]]).toEqual([
    100, 2, 0.01,
  ])
  expect([generators.vg[0], generators.pmax[0], generators.pmin[0]]).toEqual([1.03, 80, 10])
  expect([branches.x[0], branches.rateA[0], branches.rateC[0]]).toEqual([0.1, 70, 90])
})

// One 50 MVA transformer with Z = 0.006 + 0.08j on its own base, tapped to 210 and 98 kV, in every set of units.
const RATIOS = [
  ['1.05,0', '0.98,0'],
  ['210,0', '98,0'],
  ['0.84,250', '1,98'],
]
const IMPEDANCES = ['0.012,0.16,50', '0.006,0.08,50', `300000,${Math.hypot(0.006, 0.08)},50`]

test.each([1, 2, 3].flatMap((cw) => [1, 2, 3].flatMap((cz) => [1, 2].map((cm) => [cw, cz, cm]))))(
  'CW %i, CZ %i and CM %i agree',
  (cw, cz, cm) => {
    const onNominal = cw === 3 ? 1.25 ** 2 : 1
    const magnetising = cm === 1 ? '0.003,-0.004' : `${300_000 * onNominal},${0.01 * onNominal}`
    const [first, second] = RATIOS[cw - 1]
    const { branches } = caseWith({
      transformers: `1,2,0,'1',${cw},${cz},${cm},${magnetising},2,'T',1\n${IMPEDANCES[cz - 1]}\n${first},30,55\n${second}`,
    })
    const found = [
      branches.r[1],
      branches.x[1],
      branches.tap[1],
      branches.shift[1],
      branches.rateA[1],
      branches.gFrom![1],
      branches.bFrom![1],
    ]
    expect(
      gap(found, [0.012 * 0.98 ** 2, 0.16 * 0.98 ** 2, 1.05 / 0.98, 30, 55, 0.003, -0.004]),
    ).toBeLessThan(1e-12)
  },
)

const THREE = (status: number) =>
  `1,2,3,'1',2,2,1,0,0,2,'T3',${status}\n0,0.3,100,0,0.25,50,0,0.1,25,1.01,-2\n210\n100\n19`

test.each([
  [1, [1, 1, 1]],
  [0, [0, 0, 0]],
  [2, [1, 0, 1]],
  [3, [1, 1, 0]],
  [4, [0, 1, 1]],
])('three windings of status %i become a star', (status, closed) => {
  const { electrical, lines } = read(raw(33, { transformers: THREE(status) }))
  expect([[...lines.to.slice(1)], [...lines.inService.slice(1)]]).toEqual([[3, 3, 3], closed])
  const { x, tap } = electrical!.branches
  expect(gap([...x.slice(1), ...tap.slice(1)], [0.1, 0.2, 0.3, 1.05, 1, 0.95])).toBeLessThan(1e-12)
})

test('a switching device is a branch, and an open one a tie', () => {
  const grid = read(raw(34, { switches: `2,3,'1',0.0001,40,0,0,${NINE_RATINGS},0,1,1,2,'CB'` }))
  const { lines, electrical } = grid
  expect(switchgear(withDevices(grid))[1]).toBe('breaker(open)-none')
  expect([lines.inService[1], electrical!.branches.rateA[1]]).toEqual([0, 40])
})

test.each([
  ['1,10,510', 510],
  ['1,10,-500', 510],
  ['2,10,1000', 510],
])('a DC line (%s) loses I²R', (setting, sent) => {
  const { dcLines } = caseWith({ twoTerminal: `'DC',${setting},500\n1,2,30,15,0,0\n2,2,30,45,0,0` })
  expect(gap([dcLines.pf[0], dcLines.pt[0], dcLines.qt[0]], [sent, 500, -500])).toBeLessThan(1e-9)
})

test('a VSC line takes its losses from the converter that holds the voltage', () => {
  const { dcLines } = caseWith({ vsc: "'V',1,2\n1,1,1,100,1,500,0\n2,2,2,100,0.8,500,0" })
  expect(gap([dcLines.pf[0], dcLines.pt[0], dcLines.qt[0]], [103, 100, 75])).toBeLessThan(1e-9)
})

test('says what was left out', () => {
  const { findings } = read(raw(33, { facts: "'F',1,2,1", multiTerminal: "'M',1,1,1,1\n1\n1\n1" }))
  expect(findings[0]).toMatchObject({
    severity: 'warning',
    message:
      'case.raw: Left out: series FACTS devices (“F” in row 41); multi-terminal DC lines (“M” in row 28).',
  })
})

test.each([
  [raw(29), /revision 29/],
  [raw(33, { loads: "9,'1',1" }), /row 9: .*bus 9/],
  [raw(33, { loads: "2,'1',1,1,1,abc" }), /row 9: The field PL is “abc”/],
  [raw(33).slice(0, 200), /cut short/],
])('refuses bad input (%#)', (text, message) => expect(() => read(text)).toThrow(message))

test('a damaged file gives a grid or an input error', () =>
  survivesDamage(raw(35, { transformers: THREE(1) }), [...",'/\n0-Q", '1e999'], read))
