import { expect, test } from 'vitest'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { scratch } from '../../support/cli'
import { run } from '../power/run'

const pairsAmong = (count: number) =>
  Array.from({ length: count }, (_, to) => Array.from({ length: to }, (_, from) => `${from},${to}`)).flat()
const diamonds = Array.from({ length: 7 }, (_, at) =>
  ['up', 'down'].map((side) => `${at},${side}${at}\n${side}${at},${at + 1}`),
).flat()
const folder = scratch({
  'pieces/nodes.csv': 'id\na\nb\nc\nd\ne\nlone\n',
  'pieces/lines.csv': 'from,to,weight\na,b,1\nb,c,2\nc,a,3\nd,e,4\n',
  'ring.csv': 'from,to\n1,2\n2,3\n3,1\n',
  'complete.csv': `from,to\n${pairsAmong(12).join('\n')}\n`,
  'diamonds.csv': `from,to\n${diamonds.join('\n')}\n`,
  'zero.csv': 'from,to,weight\na,b,0\n',
})
const [pieces, ring, complete, chain, zero] = await Promise.all(
  ['pieces', 'ring.csv', 'complete.csv', 'diamonds.csv', 'zero.csv'].map((name) =>
    readGrid([`${folder}/${name}`]),
  ),
)

test('a grid in pieces has its islands counted and ranked', async () => {
  const { headline, notes, column, layers } = await run('components', pieces)
  expect(headline).toBe('The grid is in 3 islands; the largest has 3 of its 6 nodes (50%).')
  expect(notes).toEqual(['1 node has no line to any other.'])
  expect(column('islands', 'component')).toEqual(['a', 'd', 'lone'])
  expect(Array.from(layers[0].nodes!.values)).toEqual([2, 2, 2, 1, 1, 0])
})

test('a ring has no single point of failure', async () => {
  expect(await run('bridges', ring)).toMatchObject({
    headline: 'Losing any one substation would cut off no other.',
    notes: ['The grid has 0 bridges and 0 cut vertices.'],
    charts: [],
  })
})

test('paths between islands do not exist, and seven diamonds give 2⁷', async () => {
  expect(await run('paths', pieces, { from: 'a', to: 'd' })).toMatchObject({
    headline: expect.stringContaining('different islands'),
    summary: { length: null, count: 0, paths: [] },
  })
  const { summary, notes } = await run('paths', chain, { from: '0', to: '7' })
  expect([summary.length, summary.count, (summary.paths as unknown[]).length]).toEqual([14, 128, 100])
  expect(notes).toEqual([expect.stringContaining('The first 100 are listed')])
})

test('an area without lines has no conductance', async () => {
  expect((await run('cut', pieces, { nodes: 'lone' })).summary).toEqual({
    nodes: 1,
    volume: 0,
    cut: 0,
    conductance: null,
  })
})

test.each(['kruskal', 'prim', 'edge-partition', 'vertex-partition', 'parallel-prim'])(
  '%s finds the lightest and the heaviest forest of a grid in memory',
  async (method) => {
    const weightOf = async (keep: string) => (await run('mst', pieces, { method, keep })).summary.weight
    expect([await weightOf('lightest'), await weightOf('heaviest')]).toEqual([1 + 2 + 4, 2 + 3 + 4])
  },
)

test('a streamed forest needs no weights, and warns of too little memory', async () => {
  const { summary, warnings, layers } = await run('mst', [`${folder}/complete.csv`], {
    method: 'edge-partition',
    memory: '1kb',
  })
  expect(summary).toMatchObject({ edges: 11, edgesBefore: 66, weight: 11, weightedBy: 'hops' })
  expect(warnings).toEqual([expect.stringContaining('too small for 12 nodes')])
  expect(Array.from(layers[0].lines!.values)).toEqual(Array(11).fill(0))
})

test.each(['resistance', 'partition'])(
  'sparsifying by %s keeps to a number of lines, or to an error',
  async (method) => {
    const { summary, column } = await run('sparsify', complete, { method, edges: 30 })
    expect(summary.edgesAfter).toBeLessThanOrEqual(30)
    expect(new Set([...column('sparsifier', 'from'), ...column('sparsifier', 'to')]).size).toBe(12)
    expect(
      (await run('sparsify', complete, { method, epsilon: 0.6 })).summary.measuredEpsilon,
    ).toBeLessThanOrEqual(0.6)
  },
)

test('one grid is added to the open grid', async () => {
  const { summary } = await run('sum', ring, { grids: `${folder}/ring.csv` })
  expect(summary).toEqual({ nodes: 3, edges: 3, merged: 3, weight: 6 })
})

test('what cannot be answered is refused', async () => {
  await expect(run('sum', [], { grids: `${folder}/ring.csv` })).rejects.toThrow(/needs two grids/)
  await expect(run('sparsify', ring, { edges: 2, epsilon: 0.5 })).rejects.toThrow(/both given/)
  await expect(run('spectrum', zero)).rejects.toThrow(/strength of 0/)
  await expect(run('paths', ring, { from: '1', landmarks: '2' })).rejects.toThrow(/two ends or landmarks/)
})
