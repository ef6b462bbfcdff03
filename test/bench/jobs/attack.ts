import assert from 'node:assert/strict'
import { existsSync, rmSync } from 'node:fs'
import { basename } from 'node:path'
import {
  caseFile,
  gridscope,
  measure,
  peer,
  sample,
  WORK,
  type Contest,
  type Job,
  type Run,
} from '../harness'

const LIBRARIES = ['igraph', 'networkit', 'rustworkx']
const forest = (grid?: string) => grid ?? sample('national')
const mesh = (grid?: string) => grid ?? sample('transmission', 8800)

/** The grid as two plain tables, which is all that the peers' script reads. */
function tablesOf(grid: string) {
  if (existsSync(`${grid}/nodes.csv`)) return grid
  const folder = `${WORK}/tables-${basename(grid).replaceAll('.', '-')}`
  rmSync(folder, { recursive: true, force: true })
  gridscope('export', grid, '--out', folder)
  return folder
}

function sameRemovals(ours: Run['answer'], other: Run['answer']) {
  for (const name of Object.keys(other.scenarios).filter((name) => name !== 'random'))
    assert.deepEqual(ours.scenarios[name].removedFor, other.scenarios[name].removedFor, name)
}

function centrality(grid: string): Contest {
  const tables = tablesOf(grid)
  return {
    input: basename(grid),
    ours: () => gridscope('centrality', grid),
    peers: Object.fromEntries(
      LIBRARIES.map((tool) => [tool, () => peer('topology.py', tool, 'centrality', tables)]),
    ),
    agree: (ours, other) =>
      other.top.forEach((score: number, i: number) =>
        assert.ok(Math.abs(ours.top[i].betweenness / score - 1) < 1e-9),
      ),
  }
}

const jobs: Job[] = [
  {
    name: 'attack-forest',
    title: 'Four attacks, file to answer',
    target: '40 times, under 600 MB',
    prepare: (grid) => ({
      input: basename(forest(grid)),
      ours: () => gridscope('attack', forest(grid)),
      peers: { igraph: () => peer('topology.py', 'igraph', 'attacks', tablesOf(forest(grid))) },
      agree: sameRemovals,
    }),
  },
  {
    name: 'attack-mesh',
    title: 'Full cascading attack, file to answer',
    target: '10 times',
    prepare(grid) {
      // A full attack takes each library minutes, so only the quickest at one betweenness runs it.
      const [[tool]] = Object.entries(centrality(mesh(grid)).peers)
        .map(([name, run]) => [name, run().seconds] as const)
        .sort((a, b) => a[1] - b[1])
      return {
        input: basename(mesh(grid)),
        ours: () => gridscope('attack', mesh(grid), '--strategy', 'cascading'),
        peers: { [tool]: () => peer('topology.py', tool, 'cascading', tablesOf(mesh(grid))) },
        agree: sameRemovals,
      }
    },
  },
  ...Object.entries({ mesh, forest }).map(([kind, input]): Job => ({
    name: `optimised-${kind}`,
    title: 'Optimised attack, against the cascading one',
    target: `under ${kind === 'mesh' ? 20 : 10} s, and no more nodes`,
    prepare: (grid) => ({
      input: basename(input(grid)),
      ours: () => gridscope('attack', input(grid), '--strategy', 'optimised'),
      peers: { cascading: () => gridscope('attack', input(grid), '--strategy', 'cascading') },
      agree({ scenarios: { optimised } }, { scenarios: { cascading } }) {
        for (const level in cascading.removedFor)
          assert.ok(optimised.removedFor[level] <= cascading.removedFor[level], level)
      },
    }),
  })),
  {
    name: 'attack-scale',
    title: 'Four attacks, against ten times the nodes',
    target: 'at most 13 times, in time and memory',
    prepare: () => ({
      input: 'national',
      ours: () => gridscope('attack', sample('national')),
      peers: { '9 million nodes': () => gridscope('attack', sample('national', 9_000_000)) },
    }),
  },
  {
    name: 'betweenness-mesh',
    title: 'Exact betweenness, file to answer',
    target: '3 times',
    prepare: (grid) => centrality(mesh(grid)),
  },
  {
    name: 'betweenness-case',
    title: 'Exact betweenness, file to answer',
    target: '3 times',
    prepare: () => centrality(caseFile('case13659pegase')),
  },
  {
    name: 'betweenness-threads',
    title: 'Exact betweenness, two threads against one',
    target: '1.7 times',
    prepare() {
      const run = (threads: string) => () =>
        gridscope('centrality', caseFile('case_ACTIVSg70k'), '--threads', threads)
      return {
        input: 'case_ACTIVSg70k',
        ours: run('2'),
        peers: { 'one thread': run('1') },
        agree: assert.deepEqual,
      }
    },
  },
  ...['spatial', 'hotspots'].map((study): Job => ({
    name: study,
    title: `\`${study}\`, file to answer`,
    target: 'under 10 s',
    prepare: (grid) => ({
      input: basename(forest(grid)),
      ours: () => gridscope(study, forest(grid)),
      peers: {},
    }),
  })),
  {
    name: 'start',
    title: '`info`',
    target: 'within 150 ms',
    prepare: () => ({
      input: '100 nodes',
      ours: () => gridscope('info', sample('transmission', 100)),
      peers: { 'empty Node': () => measure(process.execPath, '-e', '') },
    }),
  },
]

export default jobs
