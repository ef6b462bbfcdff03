// Which sources follow the grid, and what a slack without a capacity gives, in each format.
import { expect, test } from 'vitest'
import { writeGrid } from '../../src-main/formats/export/write-grid'
import { readGrid } from '../../src-main/formats/import/read-grid'
import { matpowerCaveat } from '../../src-main/formats/matpower/write-matpower'
import { changedGrid } from '../../src-main/grid/changes/changed-grid'
import type { Grid } from '../../src-main/grid/grid'
import { nodeSupply } from '../../src-main/grid/supply/supply-network'
import { withFollowersInferred } from '../../src-main/project/unmarked-sources'
import { scratch } from '../support/cli'
import { cgmes, cim, NET, pandapower, PYPSA, terminals } from './exchange/models'
import { finding, read, texts, TWO_BUS_CASE, type Files } from './support'

const followersOf = ({ sources }: Grid) =>
  texts(sources!.id)!.filter((_, source) => sources!.follows?.[source])

const TABLES = { 'nodes.csv': 'id,load_mw\na,0\nb,5\nc,5\n', 'lines.csv': 'from,to\na,b\nb,c\n' }
const SOLAR_NET = {
  'net.json': pandapower({
    ...NET,
    gen: [{ bus: 3, p_mw: 1, vm_pu: 1 }],
    sgen: [
      { bus: 7, p_mw: 2, grid_forming: null },
      { bus: 3, p_mw: 3, grid_forming: true },
    ],
    storage: [{ bus: 7, p_mw: -1 }],
  }),
}

test.each<[string, Files, string[]]>([
  ['pandapower', SOLAR_NET, ['sgen_0', 'storage_0']],
  [
    'PyPSA',
    {
      ...PYPSA,
      'generators.csv':
        'name,bus,control,p_nom,carrier\nRoof,South,PQ,5,solar rooftop\nSea,South,PQ,5,offwind-dc\nGas,South,PV,9,CCGT\nHill,North,Slack,300,Wind Onshore\n',
    },
    ['Roof', 'Sea'],
  ],
  [
    'CGMES',
    cgmes(cim('PowerElectronicsConnection', 'solar', { p: -4, q: 0 }) + terminals('solar', 'b')),
    ['solar'],
  ],
  ['a node table', { ...TABLES, 'nodes.csv': 'id,capacity_mw,Grid forming\na,9,\nb,2,no\nc,2,yes\n' }, ['b']],
  [
    'a shapefile’s ten letters',
    { ...TABLES, 'nodes.csv': 'id,capacity_mw,GRID_FORMI\na,9,\nb,2,F\nc,2,T\n' },
    ['b'],
  ],
  [
    'a table of generators',
    { ...TABLES, 'generators.csv': 'name,bus,capacity_mw,grid_forming\nG,a,9,\nRoof,a,2,False\n' },
    ['Roof'],
  ],
  [
    'pandapower’s tables',
    {
      ...TABLES,
      'ext_grid.csv': 'name,bus\nGrid,a\n',
      'sgen.csv': 'name,bus,p_mw,grid_forming\nRoof,b,2,\nBattery,c,2,yes\n',
    },
    ['Roof'],
  ],
  [
    'SimBench’s tables',
    { ...TABLES, 'ExternalNet.csv': 'id;node\nGrid;a\n', 'RES.csv': 'id;node;type;pRES\nRoof;b;PV;0.5\n' },
    ['Roof'],
  ],
  [
    'a node table beside a case',
    { 'two.m': TWO_BUS_CASE, 'nodes.csv': 'id,grid_forming\n1,no\n2,\n' },
    ['1-1'],
  ],
  ['MATPOWER', { 'two.m': TWO_BUS_CASE }, []],
])('the followers in %s', async (_, files, followers) =>
  expect(followersOf(await read(files))).toEqual(followers),
)

test('PyPSA’s first generator is no slack if it follows', async () => {
  const generators = 'name,bus,p_nom,carrier\nRoof,South,5,solar\nGas,North,300,gas\n'
  expect([...(await read({ ...PYPSA, 'generators.csv': generators })).electrical!.buses.type]).toEqual([3, 1])
})

test.each(['json', 'zip', 'xlsx', 'gpkg', 'geojson', 'graphml'])(
  'a .%s file keeps who follows',
  async (extension) => {
    const asRead = await read(SOLAR_NET)
    const overruled = changedGrid(asRead, [{ type: 'set-forming', source: 'sgen_0', forms: true }])
    for (const [grid, follows] of [
      [asRead, [0, 1]],
      [overruled, undefined],
    ] as const) {
      const again = await readGrid(await writeGrid(`${scratch()}/grid.${extension}`, grid))
      expect(nodeSupply(again).follows).toEqual(follows && Uint8Array.from(follows))
    }
  },
)

test('a MATPOWER file says that it cannot', async () =>
  expect(matpowerCaveat(await read(SOLAR_NET))).toMatch(
    /sources that follow the grid are generators like the others/,
  ))

const matpowerWithout = (mBase: number) => TWO_BUS_CASE.replace('1 100 1 99 0', `1 ${mBase} 1 0 0`)

test.each<[string, Files, number]>([
  ['MATPOWER, with a machine base', { 'two.m': matpowerWithout(80) }, 80],
  ['MATPOWER, without', { 'two.m': matpowerWithout(100) }, Infinity],
  ['CGMES', cgmes('', cim('SynchronousMachine', '#unit', { ratedS: 120 })), 120],
  ['PyPSA', { ...PYPSA, 'generators.csv': 'name,bus,control\nG,North,Slack\n' }, Infinity],
  [
    'pandapower',
    { 'net.json': pandapower({ ...NET, ext_grid: [{ bus: 3, vm_pu: 1, max_p_mw: 0 }] }) },
    Infinity,
  ],
  ['a table', { ...TABLES, 'gen.csv': 'name,bus,p_mw,sn_mva,slack\nG,a,0,40,True\nH,b,0,40,False\n' }, 40],
])('a slack without a capacity is a source in %s', async (_, files, capacityMw) => {
  const grid = await read(files)
  expect([...nodeSupply(grid).capacityMw].filter(Boolean)).toEqual([capacityMw])
  expect(finding(grid, 'slack-capacity')?.message).toMatch(
    capacityMw < Infinity ? /its rated power/ : /unlimited/,
  )
})

test('an external grid without limits needs no warning', async () =>
  expect(finding(await read(SOLAR_NET), 'slack-capacity')).toBeUndefined())

test('in a project from before such marks, ids tell who follows, and a warning says so', async () => {
  const unmarked = (grid: Grid): Grid => ({ ...grid, sources: { ...grid.sources!, follows: undefined } })
  const byIds = withFollowersInferred(unmarked(await read(SOLAR_NET)))
  expect(followersOf(byIds)).toEqual(['sgen_0', 'sgen_1', 'storage_0'])
  expect(finding(byIds, 'unmarked-sources')?.message).toMatch(/each of 3 sources is taken to follow/)

  const generators = 'name,bus,p_nom,carrier\nGas,North,300,gas\nRoof,South,5,solar\n'
  const unknown = withFollowersInferred(unmarked(await read({ ...PYPSA, 'generators.csv': generators })))
  expect(finding(unknown, 'unmarked-sources')?.message).toMatch(/open its source files again/)
  expect(
    finding(withFollowersInferred(await read({ 'two.m': TWO_BUS_CASE })), 'unmarked-sources'),
  ).toBeUndefined()
})
