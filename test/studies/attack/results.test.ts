// The whole result, with the maps and findings that the command line never builds.
import { expect, test } from 'vitest'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { changedGrid } from '../../../src-main/grid/changes/changed-grid'
import { switchOff } from '../../../src-main/grid/changes/changes'
import { scratch } from '../../support/cli'
import { run } from '../power/run'

const folder = scratch({
  'path/nodes.csv':
    'id,lon,lat,is_source,customers\na,8,50,1,0\nb,8.1,50,0,10\nc,8.2,50,0,20\nd,8.3,50,0,30\ne,8.4,50,0,40\nf,,,0,0\n',
  'path/lines.csv': 'from,to\na,b\nb,c\nc,d\nd,e\ne,f\n',
  'all.csv': 'node\na\nb\nc\nd\ne\nf\n',
  'harden-all.csv': 'node\na\nb\nc\nd\ne\n',
})
const path = await readGrid([`${folder}/path`])

test('an attack on lines replays lines, and its critical nodes are their ends', async () => {
  const values = { strategy: ['optimised'], targets: 'lines', stopAt: 0.6, harden: `${folder}/all.csv` }
  const { headline, layers, findings, warnings } = await run('attack', path, values)
  // Cutting the middle line of six nodes in a row leaves 6 of their 15 pairs.
  expect(headline).toContain('1 of 5 lines is enough to cut 60% of connections')
  expect([...layers[0].replay!.lineStep!]).toEqual([-1, -1, 1, -1, -1])
  expect([...findings!.critical!.nodes]).toEqual([2, 3])
  expect(warnings).toEqual(['Hardened nodes play no part in an attack on lines.'])
})

test('a grid with customers and no MW is attacked, charted and tabled in customers', async () => {
  const onLoad = await run('attack', path, { strategy: ['optimised'], aim: 'load' })
  expect(onLoad.headline).toBe('An attack on 1 of 6 nodes could cut off about 100 customers.')
  const { charts, column } = await run('attack', path, { strategy: ['betweenness'] })
  expect(charts[1]).toMatchObject({ title: 'Customers without supply', y: { label: 'Customers' } })
  expect([column('targets', 'node')[0], column('targets', 'customers_out')[0]]).toEqual(['c', 90])
})

test('random failure alone gives no advice, and a level out of reach is said to be so', async () => {
  const random = await run('attack', path, { strategy: ['random'], runs: 20 })
  expect([random.notes![0], random.advice]).toEqual([
    expect.stringContaining('the mean curve of 20 runs'),
    undefined,
  ])
  const hardened = await run('attack', path, { strategy: ['degree'], harden: `${folder}/harden-all.csv` })
  expect(hardened.headline).toBe('Losing 1 of 6 nodes cuts 33.3% of connections.')
  expect(hardened.summary.strategies).toMatchObject({ degree: { removedFor: { 0.6: null } } })
})

test('listed nodes that have no place or are off are left out of the hotspots, by name', async () => {
  const grid = changedGrid(path, [switchOff({ kind: 'node', id: 'b' })])
  const { warnings, summary } = await run('hotspots', grid, { failed: `${folder}/all.csv` })
  expect(warnings).toEqual([
    'Nodes without a place are left out: f.',
    'Nodes that are switched off are left out: b.',
  ])
  expect(summary.failed).toBe(4)
})
