import { expect, test } from 'vitest'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { scratch } from '../../support/cli'
import { run } from '../power/run'

/** A lattice of 30 by 30 nodes over France, 0.2° apart. */
const nodes = Array.from({ length: 900 }, (_, id) => ({ id, column: id % 30, row: Math.floor(id / 30) }))
const listOf = (fails: (node: (typeof nodes)[0]) => boolean) =>
  `node\n${nodes
    .filter(fails)
    .map(({ id }) => id)
    .join('\n')}\n`
const inBlock = (node: (typeof nodes)[0], first: number, side: number) =>
  [node.column, node.row].every((at) => at >= first && at < first + side)
const folder = scratch({
  'grid/nodes.csv': `id,lon,lat\n${nodes.map(({ id, column, row }) => [id, 0.2 * column, 44 + 0.2 * row]).join('\n')}\n`,
  'grid/lines.csv': 'from,to\n0,1\n',
  'block.csv': listOf((node) => inBlock(node, 11, 8)),
  'two-blocks.csv': listOf((node) => inBlock(node, 2, 5) || inBlock(node, 22, 4)),
  'all.csv': listOf(() => true),
  'none.csv': 'node\n',
})
const grid = await readGrid([`${folder}/grid`])

test('a block of failures clusters over about its own size, and the fit is drawn', async () => {
  // The block is 110 by 155 km.
  const { headline, summary, charts } = await run('spatial', grid, { failed: `${folder}/block.csv` })
  expect(headline).toMatch(/^The listed nodes lie closer together than chance/)
  expect(summary.clusteredUpToKm).toBeGreaterThan(60)
  expect(summary.clusteredUpToKm).toBeLessThan(200)
  expect(summary.gamma).toBeGreaterThan(0)
  expect(charts[0].series.at(-1)!.name).toBe(`Fit, γ = ${(summary.gamma as number).toFixed(2)}`)
})

test('a bin beyond the antipode holds every pair, and a list of every node is refused', async () => {
  const { column } = await run('spatial', grid, { failed: `${folder}/block.csv`, bins: '0,30000' })
  expect([column('bins', 'pairs'), column('bins', 'failed_pairs')]).toEqual([
    [(900 * 899) / 2],
    [(64 * 63) / 2],
  ])
  await expect(run('spatial', grid, { failed: `${folder}/all.csv` })).rejects.toThrow(/Every located node/)
})

test('two blocks are two hotspots, in the tables and on the map', async () => {
  const { headline, column, layers, findings } = await run('hotspots', grid, {
    failed: `${folder}/two-blocks.csv`,
    cellKm: 25,
  })
  expect(headline).toMatch(/^The strongest of 2 hotspots/)
  expect(column('hotspots', 'failed').toSorted()).toEqual([16, 25])
  expect(layers.map(({ title }) => title)).toEqual(['Hotspots', 'Density'])
  expect(findings).toMatchObject({ nothingFound: false, hotspotLabel: 'Hotspot' })
})

test('without failures there is nothing to draw', async () => {
  const { layers, findings } = await run('hotspots', grid, { failed: `${folder}/none.csv` })
  expect([layers[0].areas, findings!.nothingFound]).toEqual([undefined, true])
})
