import { expect, test } from 'vitest'
import { read } from '../support'
import { loadVoltage, voltages } from './answers'
import { PYPSA } from './models'

test.each([
  [undefined, 50],
  ['2', 120],
  ['2030-01-01T01:00', 120],
])('the snapshot %s draws %i MW', async (snapshot, mw) => {
  expect(voltages(await read(PYPSA, { snapshot })).South).toBeCloseTo(loadVoltage(mw), 8)
})

test('a line of a standard type has its values, shared among its circuits', async () => {
  const lines = 'name,bus0,bus1,type,length,num_parallel\nL,North,South,Al/St 240/40 2-bundle 220.0,100,2\n'
  expect((await read({ ...PYPSA, 'lines.csv': lines })).electrical!.branches.x[0]).toBeCloseTo(
    30.1 / 2 / 400,
    10,
  )
})

test('an unknown snapshot, series, type or bus is named', async () => {
  await expect(read({ ...PYPSA, 'loads-p_set.csv': ',L1\n0,50\n' })).rejects.toThrow(
    /column “L1” is not in loads/,
  )
  await expect(read(PYPSA, { snapshot: '3' })).rejects.toThrow(/no snapshot “3”.*from 1 to 2/)
  await expect(read({ ...PYPSA, 'lines.csv': 'name,bus0,bus1,type\nL,North,South,Rope\n' })).rejects.toThrow(
    /type “Rope”/,
  )
  await expect(read({ ...PYPSA, 'loads.csv': 'name,bus\n1,West\n' })).rejects.toThrow(/row 2.*bus “West”/)
})

test('with a role given to one of its columns, the folder is plain tables', async () => {
  const grid = await read(PYPSA, { columns: ['weight=s_nom'], skip: ['snapshots', 'loads-p_set'] })
  expect([grid.electrical, [...grid.lines.weight!]]).toEqual([undefined, [300]])
})
