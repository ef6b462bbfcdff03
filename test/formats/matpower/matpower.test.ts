import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseMatpower } from '../../../src-main/formats/matpower/matpower'
import { evaluateCase } from '../../../src-main/formats/matpower/statements'
import { matpowerText } from '../../../src-main/formats/matpower/write-matpower'
import { nodeLabel } from '../../../src-main/grid/lookup'
import { caseText, randomCase, twoBuses } from '../../support/cases'
import { survivesDamage } from '../../support/mutations'

const TWO = caseText(twoBuses({ pd: 5000, qd: 1000 }, { r: 17.424, x: 34.848 }))
const NAMES = "mpc.bus_name = {\n'St John''s % 1';\n'Zürich'\n};\n"
const DC_LINE = 'mpc.dcline = [1 2 1 10 0 3 4 1.01 1 2 50 -20 30 4 4 0.25 0.025];\n'
const CONVERSIONS = `[PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD, GS, BS, BUS_AREA, VM, ...
  VA, BASE_KV] = idx_bus;
[~, ~, R, X] = idx_brch;
ohms = mpc.bus(1, BASE_KV)^2 / mpc.baseMVA;  % in ohms
mpc.branch(:, [R X]) = mpc.branch(:, [R X]) / ohms;
if 1, mpc.bus(:, PD:QD) = mpc.bus(:, [PD, QD]) / 1e3; end
`
const read = (text: string) => parseMatpower(text, 'case.m')

test.each([
  ['[1 -2, 3 - 1 4 -1]', [1, -2, 2, 4, -1]],
  ['[-2^2 2^-1 2^3^2 1.e1 .5 1d2]', [-4, 0.5, 64, 10, 0.5, 100]],
  ['[12/sqrt(4) (1+2)*3 -Inf]', [6, 9, -Infinity]],
  ['[1 2 ... more\n 3 % note\n 4 5 6]', [1, 2, 3, 4, 5, 6]],
  ['[1 2; 3 4]; mpc.x = [mpc.x; 5 6]; mpc.x(end, :) = 0', [1, 2, 3, 4, 0, 0]],
  ['[1 Inf; 2 3]; mpc.x(find(isinf(mpc.x(:, 2)) & 1), 2) = 7', [1, 7, 2, 3]],
  ['1\nif 0\n mpc.x = unknown(2);\nelseif 2 > 1\n mpc.x = 3;\nelse\n mpc.x = 4;\nend', [3]],
  ['1\n%{\nmpc.x = 2\n%}\nreturn\nmpc.x = 3', [1]],
  ['1\nif 1\n return\nend\nmpc.x = 3', [1]],
  ['1\n%{\n%{\n%}\nmpc.x = 2\n%}', [1]],
  ['1\nif 0\n mpc.x = 2\nelse\n mpc.x = 7:-3:0\nend', [7, 4, 1]],
  [
    '[1 2 3]; mpc.x = [mpc.x == 2; mpc.x ~= 2; mpc.x < 2 | mpc.x >= 3; ~(mpc.x <= 1)]',
    [0, 1, 0, 1, 0, 1, 1, 0, 1, 0, 1, 1],
  ],
  ['[1 5; 2 6; 3 7]; mpc.x(mpc.x(:, 1) > 1, 2) = [8 9]', [1, 5, 2, 8, 3, 9]],
  ['1; define_constants; mpc.x = [PD BR_X PMAX]', [3, 4, 9]],
])('evaluates %j', (text, values) => {
  expect(evaluateCase(`mpc.x = ${text}`, 'case.m')('x')).toMatchObject({ values: Float64Array.from(values) })
})

test('converts units, and reads names and DC lines', () => {
  const grid = read((TWO + NAMES + DC_LINE + CONVERSIONS).replaceAll('\n', '\r\n'))
  const { buses, branches, dcLines } = grid.electrical!
  expect([buses.pd[1], buses.qd[1], dcLines.pt[0]]).toEqual([5, 1, 9.5])
  expect(branches.x[0]).toBeCloseTo(0.2, 12)
  expect([0, 1].map((bus) => nodeLabel(grid, bus))).toEqual(["St John's % 1", 'Zürich'])
})

test('reads a version 1 case', () => {
  const text = TWO.replace('function mpc', 'function [baseMVA, bus, gen, branch]').replaceAll('mpc.', '')
  expect(read(text).electrical).toEqual(read(TWO).electrical)
})

test.each([
  [TWO + 'mpc = scale_load(2, mpc);', /row 13: “scale_load”/],
  [TWO + "system('ls');", /row 13: .*not understood/],
  [TWO + 'for k = 1:2\nend', /row 13: .*not understood/],
  [TWO + 'mpc.gen(1, :) = [];', /row 13: .*differ in size/],
  [TWO + 'x = 1:1e12;', /too large/],
  [TWO + 'x = mpc.bus * mpc.bus;', /“\*” between matrices/],
  [TWO + 'x = mpc.bus(3, 1);', /index 3 lies outside/],
  [TWO + 'mpc.baseMVA = 0;', /MVA base cannot be 0/],
  [TWO + `x = ${'('.repeat(9999)}`, /row 13/],
  [TWO.replace('5000', 'NaN'), /row 5: PD cannot be NaN/],
  [TWO.replace('1 2 17', '1 77 17'), /row 11: .*bus 77/],
  [TWO.replace('2 1 5000', '1 1 5000'), /row 5: Bus 1 is listed twice/],
  [TWO.replace(' 1000', ''), /row 5: This row has 12 values/],
  [TWO.slice(0, -3), /cut short/],
  ['', /mpc.baseMVA/],
])('refuses bad input (%#)', (text, message) => expect(() => read(text)).toThrow(message))

test('what is written reads back the same', () => {
  const property = fc.property(fc.nat(), (seed) => {
    const grid = read(caseText(randomCase(seed, 2)) + NAMES + DC_LINE + 'mpc.gen(1, 4) = Inf;')
    const again = read([...matpowerText(grid, '2 buses.m')].join(''))
    expect([again.electrical, again.nodes.name, again.lines.to]).toEqual([
      grid.electrical,
      grid.nodes.name,
      grid.lines.to,
    ])
  })
  fc.assert(property, { seed: 10, numRuns: 20 })
})

test('a damaged file gives a grid or an input error', () =>
  survivesDamage(TWO + NAMES + CONVERSIONS, [...'[](){};:,\'"%=-^\n', 'end', 'if ', '...', 'NaN'], read))
