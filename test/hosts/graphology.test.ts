import Graph from 'graphology'
import { expect, test } from 'vitest'
import { fromGraphology, readGrid, runStudy, toGraphology } from '../../src-main/hosts/api'
import { scratch } from '../support/cli'

test('a graph becomes a grid, and comes back with what a study found', async () => {
  const graph = new Graph()
  graph.addNode('a', { lon: 35, lat: 34, capacity_mw: 9, owner: 'North' })
  graph.addNode('b', { x: 0.3, y: 0.7 })
  graph.addNode('c', { load_mw: 4 })
  graph.addEdgeWithKey('ab', 'a', 'b', { weight: 2 })
  graph.addEdge('b', 'c', { weight: 3 })
  const grid = await fromGraphology(graph)
  expect((await runStudy('supply', grid)).headline).toContain('4 MW')

  const again = await toGraphology(grid, await runStudy('centrality', grid, { threads: 1 }))
  expect([again.nodes(), again.size, again.type]).toEqual([['a', 'b', 'c'], 2, 'undirected'])
  expect(again.getNodeAttributes('a')).toMatchObject({
    lon: 35,
    lat: 34,
    owner: 'North',
    centrality_degree: 1,
  })
  expect(again.getNodeAttributes('b')).not.toHaveProperty('lon')
  expect(again.getEdgeAttributes(again.edges('a', 'b')[0])).toMatchObject({ line_id: 'ab', weight: 2 })
})

test('parallel lines stay, open ones go, and another grid’s result is refused', async () => {
  const folder = scratch({ 'lines.csv': 'from,to,in_service\na,b,1\na,b,1\nb,c,0\n' })
  const [grid, other] = [await readGrid(folder), await readGrid(folder)]
  const graph = await toGraphology(grid)
  expect([graph.edges('a', 'b').length, graph.degree('c')]).toEqual([2, 0])
  await expect(toGraphology(grid, await runStudy('info', other))).rejects.toThrow(/another grid/)
})
