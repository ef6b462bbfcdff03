import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { gridscope, scratch } from '../../support/cli'

const folder = scratch({
  'grid/nodes.csv': 'id,lon,lat\nd,0,0\nc,1,0\nb,1,1\na,0,1\nlone,5,5\n',
  'grid/lines.csv':
    'from,to,weight,cost,status\na,b,2,9,yes\nb,c,2,1,yes\nc,d,2,1,yes\nd,a,2,1,yes\na,c,0.5,1,no\n',
  'grid/more.csv': 'from,to,weight,cost\nb,a,1,8\nd,007,4,1\n',
  'bad.csv': 'from,to,weight\na,b,1\n\nb,c,NaN\n',
  'negative.csv': 'from,to,weight\na,b,1\nb,c,-3\n',
})
const [grid, out] = [`${folder}/grid`, `${folder}/out.csv`]

test.each(['kruskal', 'edge-partition', 'vertex-partition', 'parallel-prim'])(
  'mst by %s reads several tables, with statuses and text ids',
  (method) => {
    expect(gridscope('mst', grid, '--method', method, '--out', out, '--json').json()).toMatchObject({
      edges: 4,
      trees: 2,
      weight: 9,
      edgesBefore: 6,
    })
    expect(readFileSync(out, 'utf8')).toBe('from,to,weight\nc,b,2\nd,c,2\nb,a,1\nd,007,4\n')
  },
)

test('other studies of the same grid', () => {
  const json = (...args: string[]) => gridscope(...args, '--json').json()
  expect(json('mst', grid, '--weight', 'cost', '--method', 'edge-partition').weight).toBe(4)
  expect(json('paths', grid, '--from', 'a', '--to', 'c', '--weight', 'weight')).toMatchObject({
    length: 3,
    paths: [['a', 'b', 'c']],
  })
  expect(json('cut', grid, '--nodes', 'a,b')).toMatchObject({ volume: 10, cut: 4, conductance: 0.4 })
  expect(json('spectrum', grid).weakestCut).toMatchObject({ nodes: 2, cut: 4 })
  expect(json('bridges', grid)).toMatchObject({
    topBridges: [{ from: 'd', to: '007', cutOff: 1 }],
    topCutVertices: [{ node: 'd', cutOff: 1 }],
  })
  expect(json('sum', grid, `${grid}/more.csv`)).toMatchObject({ nodes: 6, edges: 5, weight: 18 })
  expect(json('sparsify', grid, '--epsilon', '0.1')).toMatchObject({
    edgesBefore: 5,
    edgesAfter: 5,
    measuredEpsilon: 0,
  })
})

test.each([
  [['mst', `${folder}/bad.csv`], /bad.csv, row 4: The weight/],
  [['mst', `${folder}/bad.csv`, '--method', 'parallel-prim'], /bad.csv, row 4: The weight/],
  [['mst', grid, '--weight', 'distance', '--method', 'edge-partition'], /d – 007 has an end without a place/],
  [['mst', grid, '--memory', 'lots'], /such as 256MB/],
  [['sparsify', `${folder}/negative.csv`], /row 3: The strength .* negative/],
  [['sparsify', grid, '--epsilon', '1'], /--epsilon.*below 1/],
  [['sparsify', grid, '--edges', '2'], /at least 4/],
  [['paths', grid, '--from', 'a', '--to', 'z'], /“z”, which is no node/],
])('%j is refused', (args, message) => {
  const { status, stderr } = gridscope(...args)
  expect(stderr).toMatch(message)
  expect(status).toBe(2)
})
