import { describe, expect, test } from 'vitest'
import { writeGrid } from '../../src-main/formats/export/write-grid'
import { readGrid } from '../../src-main/formats/import/read-grid'
import type { Grid } from '../../src-main/grid/grid'
import { totalsByNode } from '../../src-main/grid/supply/supply'
import { scratch } from '../support/cli'
import { collection, feature } from '../support/geojson'
import { finding, read, texts, TWO_BUS_CASE } from './support'

const GRID = { 'buses.csv': 'id,lon,lat\na,1,2\nb,2,2\nc,3,2\n', 'lines.csv': 'from,to\na,b\nb,c\n' }
const SIDE_TABLES = {
  'generators.csv': 'name,bus,p_nom,status\nGas,a,120,on\nCoal,a,80,off\nGas,c,5,on\n',
  'Loads.csv': 'Node,P (kW),Customers\nb,1500,30\nb,500,10\n',
  'ext_grid.csv': 'name,bus\nInfeed,b\n',
}

function supplyOf({ nodes, sources, demand }: Grid) {
  const ids = texts(nodes.id)!
  const rows = (items: typeof sources | typeof demand, ...values: (Float64Array | undefined)[]) =>
    texts(items?.id)?.map((id, i) => [
      id,
      ids[items!.node[i]],
      items!.inService[i],
      ...values.flatMap((column) => column?.[i] ?? []),
    ])
  return {
    sources: rows(sources, sources?.capacityMw),
    demand: rows(demand, demand?.loadMw, demand?.customers),
  }
}

describe('sources and demand', () => {
  test('side tables list them, each with its own id', async () => {
    const grid = await read({ ...GRID, ...SIDE_TABLES })
    expect(grid.nodes.count).toBe(3)
    expect(supplyOf(grid)).toEqual({
      sources: [
        ['Gas', 'a', 1, 120],
        ['Coal', 'a', 0, 80],
        ['Gas-2', 'c', 1, 5],
        ['Infeed', 'b', 1, Infinity],
      ],
      demand: [
        ['b-1', 'b', 1, 1.5, 30],
        ['b-2', 'b', 1, 0.5, 10],
      ],
    })
  })

  test('so does a layer of points with a bus column, whatever its name', async () => {
    const units = collection([
      feature('Point', [1.1, 2], { id: 'u1', bus: 'a', 'Capacity [GW]': 1.2 }),
      feature('Point', [9, 9], { id: 'u2', bus: 'far', 'Capacity [GW]': 1 }),
    ])
    const grid = await read({ ...GRID, 'fleet.geojson': units })
    expect(supplyOf(grid).sources).toEqual([['u1', 'a', 1, 1200]])
    expect(finding(grid, 'unknown-buses')?.message).toContain('“far”')
  })

  test.each([
    ['Installed capacity (kW),Peak Load [kW],No. of customers', '2000,300,7'],
    ['p_nom,MW Load,consumers', '2,0.3,7'],
    ['Pmax,demand_gw,customers', '2,0.0003,7'],
    ['capacity_mw,load_mw,customers', '2 MW,300 kW,7'],
  ])('node columns may be called %s', async (header, cells) => {
    const grid = await read({ ...GRID, 'buses.csv': `id,${header}\na,${cells}\nb,,,\nc,,,\n` })
    expect(supplyOf(grid)).toEqual({
      sources: [['a', 'a', 1, 2]],
      demand: [['a', 'a', 1, expect.closeTo(0.3, 12), 7]],
    })
    expect(grid.findings).toEqual([])
  })

  test('grouped thousands are read, with a warning where they could be decimals', async () => {
    const grid = await read({ ...GRID, 'buses.csv': 'id,load_mw,customers\na,"2,500","12,000"\nb,,\nc,,\n' })
    expect(supplyOf(grid).demand).toEqual([['a', 'a', 1, 2500, 12_000]])
    expect(grid.findings.map(({ check }) => check)).toEqual(['assumed-thousands'])
  })

  test('a cell that is no number, a header with no unit and a total given twice are named', async () => {
    const grid = await read({
      ...GRID,
      'buses.csv': 'id,load,capacity (MVA),customers\na,1,40,5\nb,ask,40,6\nc,3,40,\n',
      'loads.csv': 'bus,load_mw\na,2\n',
    })
    expect(supplyOf(grid)).toEqual({
      demand: [
        ['a-1', 'a', 1, 2, 5],
        ['b', 'b', 1, 0, 6],
        ['c', 'c', 1, 3, 0],
      ],
    })
    expect(finding(grid, 'unreadable-numbers')?.message).toMatch(/row 3: “ask” under load/)
    expect(finding(grid, 'assumed-unit')?.message).toContain('“load”')
    expect(finding(grid, 'supply-given-twice')?.nodes).toEqual([0])
  })

  test.each(['buses.csv', 'customers.csv'])('customers in %s add to an electrical case', async (name) => {
    const grid = await read({ 'two.m': TWO_BUS_CASE, [name]: 'bus,customers\n1,4\n2,900\n' })
    expect([...totalsByNode(2, grid.demand!, grid.demand!.customers!)]).toEqual([4, 900])
    expect([...totalsByNode(2, grid.demand!, grid.demand!.loadMw)]).toEqual([0, 50])
    expect(grid.findings).toEqual([])
  })

  test.each(['zip', 'xlsx', 'csv'])('they come back from %s as they were', async (format) => {
    const grid = await read({ ...GRID, ...SIDE_TABLES })
    const files = await writeGrid(`${scratch()}/grid.${format}`, grid)
    expect(supplyOf(await readGrid(files))).toEqual(supplyOf(grid))
  })

  test.each(['geojson', 'graphml'])('they come back from %s as totals by node', async (format) => {
    const files = await writeGrid(`${scratch()}/grid.${format}`, await read({ ...GRID, ...SIDE_TABLES }))
    expect(supplyOf(await readGrid(files))).toEqual({
      sources: [
        ['a', 'a', 1, 120],
        ['b', 'b', 1, Infinity],
        ['c', 'c', 1, 5],
      ],
      demand: [['b', 'b', 1, 2, 40]],
    })
  })
})
