import { expect, test } from 'vitest'
import { finding, read } from '../support'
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

test('a link is a DC line between AC buses, and a load where it feeds another carrier', async () => {
  const grid = await read({
    ...PYPSA,
    'buses.csv': 'name,v_nom,carrier\nNorth,200,AC\nSouth,200,AC\nHomes,1,heat\n',
    'links.csv': 'name,bus0,bus1,efficiency,p_nom\nCable,North,South,0.9,30\nPump,South,Homes,3,5\n',
    'links-p0.csv': ',Cable,Pump\n0,20,4\n1,0,0\n',
  })
  const { dcLines, buses } = grid.electrical!
  expect([dcLines.pf[0], dcLines.pt[0], dcLines.pmax[0], ...buses.pd]).toEqual([20, 18, 30, 0, 54])
  expect(finding(grid, 'optimised-dispatch')?.message).toMatch(/links-p0\.csv/)
  expect(finding(grid, 'records-left-out')?.message).toMatch(/carrier is not AC.*“Homes”/)
})

test.each([
  ['s_nom,x,tap_ratio', '50,0.1,1.05', 0.2, 1.05],
  ['type,tap_position', '100 MVA 220/110 kV,2', Math.sqrt(0.12 ** 2 - 0.0026 ** 2), 1.03],
])('a transformer given by %s has its reactance and ratio', async (columns, cells, x, tap) => {
  const { electrical } = await read({
    ...PYPSA,
    'buses.csv': 'name,v_nom\nNorth,200\nSouth,200\nTown,100\n',
    'transformers.csv': `name,bus0,bus1,model,${columns}\nT,North,Town,pi,${cells}\n`,
  })
  expect([electrical!.branches.x[1], electrical!.branches.tap[1]]).toEqual([
    expect.closeTo(x, 12),
    expect.closeTo(tap, 12),
  ])
})
