import fc from 'fast-check'
import { expect, test } from 'vitest'
import { changedGrid, withoutOutages } from '../../../src-main/grid/changes/changed-grid'
import { switchOff, type Change } from '../../../src-main/grid/changes/changes'
import type { Grid } from '../../../src-main/grid/grid'
import { SEEDED } from '../../support/graphs'
import { column, voltages } from '../exchange/answers'
import { cgmes, cim, terminals } from '../exchange/models'
import { read } from '../support'
import { cableRing, switchgear } from './support'

const ring = (open: number[], isTieInService?: boolean) =>
  read({ 'net.json': cableRing(open, isTieInService) })
const TIE = { kind: 'line', id: 'line_1' } as const

function expectSameFlow(one: Grid, other: Grid) {
  const expected = voltages(other)
  for (const [bus, vm] of Object.entries(voltages(one))) expect(vm).toBeCloseTo(expected[bus], 8)
}

test('pandapower’s switches keep their kinds and ends', async () => {
  const grid = await ring([2, 6])
  expect(switchgear(grid)).toEqual([
    'breaker-none',
    'switch-switch(open)',
    'breaker-none',
    'none-breaker',
    'switch(open)-none',
  ])
  expect(column(grid.lines, 'kind')).toEqual(['line', 'line', 'line', 'transformer', 'switch'])
  expect(column(grid.lines, 'length_km')).toEqual([8, 8, 8, NaN, NaN])
  expect([column(grid.lines, 'repair_h')[0], grid.devices!.switchHours![0]]).toEqual([6, 0.5])
  expect(switchgear(await ring([2], false))[1]).toBe('switch-switch out')
})

test('a tie that scenarios open and close has the power flow of a file saved so', async () => {
  const ends = fc.subarray([1, 2])
  await fc.assert(
    fc.asyncProperty(ends, ends, async (before, after) => {
      const changes: Change[] = [
        { type: 'switch', asset: TIE, on: true },
        ...after.map((bus): Change => ({ type: 'open-device', asset: TIE, at: String(bus) })),
      ]
      const changed = changedGrid(await ring(before), changes)
      const saved = await ring(after)
      expect(switchgear(changed)).toEqual(switchgear(saved))
      expectSameFlow(changed, saved)
    }),
    { ...SEEDED, numRuns: 30 },
  )
})

test('a tie that is switched off draws no charging, and draws it again once it is back', async () => {
  const grid = await ring([2])
  const off = changedGrid(grid, [switchOff(TIE)])
  expectSameFlow(off, await ring([], false))
  expect(voltages(off)[1]).toBeLessThan(voltages(grid)[1] - 1e-3)
  expectSameFlow(withoutOutages(off), grid)
})

const nodes = (...ids: string[]) =>
  ids.map((id) => cim('ConnectivityNode', id, { ConnectivityNodeContainer: '#south200' })).join('')
const device = (type: string, id: string, from: string, to: string, values = {}) =>
  cim(type, id, values) + terminals(id, from, to)

function nodeBreaker(equipment: string, state = '') {
  const files = Object.entries(cgmes(equipment, state)).filter(([name]) => !name.includes('_TP'))
  return read(Object.fromEntries(files))
}

test('in CGMES, a branch has the device of the least protected route to its bus', async () => {
  expect(switchgear(await read(cgmes()))).toEqual(['none-breaker'])
  const bypass = device('Disconnector', 'bypass', 'b', 'c')
  expect(switchgear(await nodeBreaker(bypass))).toEqual(['none-switch'])
  expect(switchgear(await nodeBreaker(bypass, cim('Disconnector', '#bypass', { open: true })))).toEqual([
    'none-breaker',
  ])
  const bay =
    nodes('d', 'e') +
    device('ACLineSegment', 'second', 'a', 'e', { x: 40 }) +
    device('Fuse', 'fuse', 'd', 'c') +
    device('LoadBreakSwitch', 'isolator', 'e', 'd')
  expect(switchgear(await nodeBreaker(bay))).toEqual(['none-breaker', 'none-fuse'])
})

test('in CGMES, an open switch between two buses is a tie, unless it is out of service', async () => {
  const spur =
    nodes('d') + device('ACLineSegment', 'second', 'a', 'd', { x: 40 }) + device('Recloser', 'tie', 'd', 'c')
  const withState = async (values: Record<string, boolean>) =>
    switchgear(await nodeBreaker(spur, cim('Recloser', '#tie', values))).at(-1)
  expect(await withState({ open: true })).toBe('recloser(open)-none')
  expect(await withState({ open: true, inService: false })).toBe('recloser-none out')
})
