import { expect, test } from 'vitest'
import { gridscope, scratch } from '../../support/cli'
import { answerOf, box, polygons, refusalOf } from '../../support/tables'

const LINES = 'from,to\na,b\nb,c\nc,d\nc,d\n'
const matpower = (branches: string, generators = '') => `function mpc = three
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 220 1 1.1 0.9; 2 1 0 0 0 0 1 1 0 220 1 1.1 0.9; 3 1 150 0 0 0 1 1 0 220 1 1.1 0.9];
mpc.gen = [1 150 0 99 -99 1 100 1 200 0; ${generators}];
mpc.branch = [${branches}];
`
const branch = (from: number, to: number, x: number, rating: number) =>
  `${from} ${to} 0 ${x} 0 ${rating} 0 0 0 0 1 -360 360`
const folder = scratch({
  'grid/nodes.csv':
    'id,lon,lat,capacity_mw,load_mw,customers,region,priority\na,0,0,50,0,0,West,\nb,1,0,,10,100,West,\nc,2,0,6,20,400,East,\nd,3,0,,4,80,East,yes\n',
  'grid/lines.csv': LINES,
  'bare/lines.csv': LINES,
  'negative/nodes.csv': 'id,load_mw\na,-5\nb,10\nc,0\nd,0\n',
  'negative/lines.csv': LINES,
  'triangle.m': matpower([branch(1, 3, 0.1, 80), branch(1, 2, 0.1, 0), branch(2, 3, 0.1, 70)].join(';')),
  'circuits.m': matpower(
    [branch(1, 3, 0.01, 100), branch(1, 3, 0.01, 120), branch(2, 3, 0.01, 0)].join(';'),
    '2 0 0 99 -99 1 100 1 40 0',
  ),
  'singular.m': matpower([branch(1, 2, 0.1, 0), branch(2, 3, 0.1, 0), branch(2, 3, -0.1, 0)].join(';')),
  'districts.geojson': polygons(
    [{ name: 'Ring', people: 600 }, box(-1, -2, 4, 2), box(1.5, -1, 3.5, 1)],
    // A bow tie, which holds c and overlaps the ring at b.
    [
      { name: 'Tie', people: 900 },
      [
        [0.5, -1],
        [0.5, 1],
        [2.5, -1],
        [2.5, 1],
      ],
    ],
  ),
  'far.geojson': polygons([{ name: 'Far' }, box(50, 50, 51, 51)]),
  'counts.csv': 'region,customers\nWest,1000\nEast,2400\nNorth,7\n',
  'damage.csv': 'node,line,repair_h\n,3,9\n,2,4\n,1,2\n',
  'unknown.csv': 'node,line,repair_h\nb,,1\nz,,2\n',
  'twice.csv': 'node,line,repair_h\n,1,1\n,1,2\n',
  'no-time.csv': 'node,line,repair_h\nb,,\n',
})
const at = (name: string) => `${folder}/${name}`

test('an island is served as far as its capacity goes, and its priority site is named', () => {
  const answer = answerOf('supply', at('grid'), '--off-lines', '2', '--table', 'regions')
  expect(answer).toMatchObject({
    model: 'balance',
    unservedMw: 18,
    customersOut: 360,
    intact: { unservedMw: 0 },
  })
  expect(answer.rows[0]).toMatchObject({ region: 'East', load_mw: 24, unserved_mw: 18 })
  expect(gridscope('supply', at('grid'), '--off-lines', '2').stdout).toContain('node d (75% lost)')
  expect(answerOf('supply', at('grid'), '--off-lines', '2', '--model', 'connected').unservedMw).toBe(0)
})

test('an attack names the priority sites that it cuts off', () => {
  // Losing b leaves 6 MW for the 24 of c and d.
  const { stdout } = gridscope('attack', at('grid'), '--strategy', 'betweenness', '--threads', '1')
  expect(stdout).toMatch(/Priority sites affected, 1 of 1: node d \(75% lost\)/)
})

test('dispatch finds the rating that binds, and tells the intact grid’s shortfall apart', () => {
  // Two thirds of the flow take the direct line, so its 80 MW let 120 through.
  const intact = answerOf('supply', at('triangle.m'), '--table', 'binding')
  expect(intact).toMatchObject({ model: 'dispatch', unservedMw: expect.closeTo(30, 6) })
  expect(intact.rows).toMatchObject([{ line: 1, relief: expect.closeTo(1.5, 3) }])
  expect(answerOf('supply', at('triangle.m'), '--off-nodes', '2')).toMatchObject({
    unservedMw: expect.closeTo(70, 6),
    intact: { unservedMw: expect.closeTo(30, 6) },
  })
})

test('a contingency says whether redispatch would clear its overload', () => {
  // Of 150 MW, the second plant can take 40: enough beside the circuit of 120, and 10 short beside that of 100.
  const { redispatch, rows } = answerOf('contingency', at('circuits.m'), '--redispatch')
  expect(redispatch).toEqual({ overloading: 2, cleared: 1, mostShedMw: expect.closeTo(10, 6) })
  expect(rows.map((row: Record<string, number>) => row.redispatch_shed_mw)).toEqual([
    0,
    expect.closeTo(10, 6),
    null,
  ])
})

test('no source, no demand, a negative load and a solver that fails are each explained', () => {
  expect(refusalOf('supply', at('bare'))).toMatch(/no source.*--sources/)
  const counted = answerOf('supply', at('bare'), '--sources', 'a', '--off-lines', '2')
  expect(counted).toMatchObject({
    unservedMw: null,
    nodesOut: 2,
    stderr: expect.stringContaining('nodes are counted'),
  })
  expect(answerOf('supply', at('negative'))).toMatchObject({
    unservedMw: 5,
    stderr: expect.stringContaining('counts as capacity'),
  })
  expect(refusalOf('supply', at('grid'), '--model', 'dispatch')).toMatch(
    /no electrical model.*--model balance/,
  )
  expect(refusalOf('supply', at('singular.m'))).toMatch(/solver found no dispatch.*--model balance/)
})

test('polygons with holes, crossings and overlaps give regions, over which people are spread', () => {
  const regions = ['--regions', at('districts.geojson'), '--population', 'people', '--table', 'regions']
  const { rows, stderr, customersEstimated } = answerOf('supply', at('grid'), '--off-lines', '2', ...regions)
  expect(rows.map(({ region, load_mw, customers_out }: never) => [region, load_mw, customers_out])).toEqual([
    ['Tie', 20, 675],
    ['(no region)', 4, 0],
    ['Ring', 10, 0],
  ])
  expect(stderr).toMatch(/1 node lies in no polygon[^]*overlap at 1 node/)
  expect(customersEstimated).toBe(true)
  expect(refusalOf('supply', at('grid'), '--regions', at('far.geojson'))).toContain('No node lies in any')
  const table = ['--regions', at('counts.csv'), '--population', 'customers']
  expect(answerOf('supply', at('grid'), '--off-lines', '2', ...table).customersOut).toBe(1800)
})

test('the repairs that bring power back come first', () => {
  const answer = answerOf('restore', at('grid'), '--damage', at('damage.csv'))
  // 28 MW for the 2 hours of line 1, and 18 MW for the 4 of line 2; with two crews, for 2 of them.
  expect(answer).toMatchObject({
    energyNotServedMwh: 128,
    hours: 15,
    hoursUntilSupplied: 6,
    savedByOneMoreCrewMwh: 36,
  })
  expect(answer.rows.map(({ line, end_h }: never) => [line, end_h])).toEqual([
    [1, 2],
    [2, 6],
    [3, 15],
  ])
  expect(answer.prioritySites).toMatchObject([{ node: 'd', hoursOut: 4.5 }])
  expect(answerOf('restore', at('grid'), '--off-nodes', 'b', '--repair-hours', '5').energyNotServedMwh).toBe(
    140,
  )
})

test('bad damage is refused by its row', () => {
  const refusal = (name: string) => refusalOf('restore', at('grid'), '--damage', at(name))
  expect(refusal('unknown.csv')).toContain('row 3: “z” is no node')
  expect(refusal('twice.csv')).toContain('row 3: This line is already listed in row 2')
  expect(refusal('no-time.csv')).toMatch(/row 2: There is no repair time.*--repair-hours/)
  expect(refusalOf('restore', at('grid'))).toContain('nothing to repair')
})

test('a double circuit is no single point of failure, and the others have their cost', () => {
  const { bridges, doubleCircuits, rows } = answerOf('bridges', at('grid'))
  expect([bridges, doubleCircuits]).toEqual([2, 1])
  expect(rows).toMatchObject([
    { from: 'b', to: 'c', unserved_mw: 18, customers_out: 360 },
    { from: 'a', to: 'b', unserved_mw: expect.closeTo(28, 9) },
  ])
})
