import { appendFileSync, existsSync, renameSync, statSync, writeFileSync } from 'node:fs'
import { pbfBlock, pbfHeader, type Node, type Tags, type Way } from '../../support/pbf'
import { gridscope, peer, WORK, type Job } from '../harness'

const WAYS = 10_800_000
const NODES_PER_WAY = 7
const WAYS_PER_LINE = 400
const BLOCK = 8000

/**
 * A synthetic map of buildings and streets, in which one way in 400 is a power line from a substation to the next. As in
 * a real extract, nearly every block holds some of the grid, so none can be passed over.
 */
function syntheticMap() {
  const path = `${WORK}/synthetic-${WAYS}.osm.pbf`
  if (existsSync(path)) return path
  let state = 1
  const random = () => {
    state = (state * 48271) % 2147483647
    return state / 2147483647
  }
  const isLine = (way: number) => way % WAYS_PER_LINE === 0
  const nodeTags = (node: number): Tags | undefined => {
    if (isLine(Math.floor(node / NODES_PER_WAY)))
      return { power: node % NODES_PER_WAY ? 'tower' : 'substation' }
    return random() < 0.03 ? { 'addr:housenumber': String(Math.floor(200 * random())) } : undefined
  }
  const nodeAt = (node: number): Node => {
    const town = Math.floor(node / NODES_PER_WAY / WAYS_PER_LINE)
    const row = Math.floor(town / 150)
    const column = row % 2 ? 149 - (town % 150) : town % 150
    return {
      id: node + 1,
      lon: 10 + column / 20 + random() / 50,
      lat: 45 + row / 20 + random() / 50,
      tags: nodeTags(node),
    }
  }
  const wayAt = (way: number): Way => {
    const nodes = Array.from({ length: NODES_PER_WAY }, (_, at) => way * NODES_PER_WAY + at + 1)
    const next = ((way + WAYS_PER_LINE) % WAYS) * NODES_PER_WAY + 1
    if (isLine(way))
      return { id: way + 1, nodes: [...nodes, next], tags: { power: 'line', voltage: '110000' } }
    const name = `Street ${Math.floor(500 * random())}`
    return {
      id: way + 1,
      nodes,
      tags: way % 3 ? { building: 'yes', 'addr:street': name } : { highway: 'residential', name },
    }
  }
  const part = `${path}.part`
  const blockOf = <T>(first: number, make: (item: number) => T) =>
    Array.from({ length: BLOCK }, (_, at) => make(first + at))
  writeFileSync(part, pbfHeader())
  for (let first = 0; first < WAYS * NODES_PER_WAY; first += BLOCK)
    appendFileSync(part, pbfBlock({ nodes: blockOf(first, nodeAt) }))
  for (let first = 0; first < WAYS; first += BLOCK)
    appendFileSync(part, pbfBlock({ ways: blockOf(first, wayAt) }))
  renameSync(part, path)
  return path
}

const jobs: Job[] = [
  {
    name: 'exchange-cgmes',
    title: 'Opening a CGMES model',
    target: 'faster than pypowsybl',
    prepare() {
      const path = `${WORK}/case9241pegase-cgmes.zip`
      if (!existsSync(path)) peer('exchange.py', 'export', path)
      return {
        input: 'case9241pegase, exported by pypowsybl',
        ours: () => gridscope('info', path),
        peers: { pypowsybl: () => peer('exchange.py', 'cgmes', path) },
        agree(ours, theirs) {
          if (ours.nodes !== theirs.buses || ours.lines !== theirs.branches)
            throw new Error('The buses or branches differ.')
        },
      }
    },
  },
  {
    name: 'exchange-pbf',
    title: 'Reading the grid from OpenStreetMap',
    target: 'no slower than pyosmium, in under 500 MB',
    prepare() {
      const path = syntheticMap()
      return {
        input: `a synthetic PBF of ${Math.round(statSync(path).size / 1e6)} MB`,
        ours: () => gridscope('info', path),
        peers: { 'pyosmium, only filtering': () => peer('exchange.py', 'pbf', path) },
        agree(ours, theirs) {
          if (ours.located !== theirs.substation || ours.lines !== theirs.line || ours.components !== 1)
            throw new Error('The substations or lines differ.')
        },
      }
    },
  },
]

export default jobs
