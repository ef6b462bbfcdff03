import assert from 'node:assert'
import { appendFileSync, existsSync, renameSync, writeFileSync } from 'node:fs'
import { Random } from '../../../src-main/engine/random'
import { gridscope, peer, sample, WORK, type Job } from '../harness'

const NODES = 685_230
const EDGES = 7_600_595

/** A graph with skewed degrees, loops and parallel edges, written `copies` times over. */
function sparseGraph(copies = 1) {
  const path = `${WORK}/sparse-${copies}.csv`
  if (existsSync(path)) return path
  writeFileSync(`${path}.part`, 'from,to,weight\n')
  for (let copy = 0; copy < copies; copy++) {
    const random = new Random(1)
    for (let done = 0; done < EDGES; done += 50_000) {
      const row = () =>
        `${random.below(NODES)},${Math.floor(NODES * random.next() ** 2)},${1 + random.below(1e6)}\n`
      appendFileSync(`${path}.part`, Array.from({ length: Math.min(50_000, EDGES - done) }, row).join(''))
    }
  }
  renameSync(`${path}.part`, path)
  return path
}

const sameForest = (ours: Record<string, number>, other: Record<string, number>) =>
  assert.deepEqual([ours.edges, ours.weight], [other.edges, other.weight])

const forest: Job = {
  name: 'forest',
  title: 'Spanning forest, file to answer',
  target: '3 times faster',
  prepare() {
    const path = sparseGraph()
    const by = (tool: string) => () => peer('spanning_forest.py', tool, path)
    return {
      input: '7.6 million edges',
      ours: () => gridscope('mst', path),
      peers: { 'pandas with SciPy': by('scipy'), igraph: by('igraph'), NetworKit: by('networkit') },
      agree: sameForest,
    }
  },
}

const inBudget = (method: string, copies: number): Job => ({
  name: `memory-${method}-${copies}`,
  title: `Forest by ${method} with --memory 256MB`,
  target: 'under 600 MB',
  prepare() {
    const expected = gridscope('mst', sparseGraph()).answer
    return {
      input: `${(7.6 * copies).toFixed(1)} million edges`,
      ours: () => gridscope('mst', sparseGraph(copies), '--method', method, '--memory', '256MB'),
      peers: {},
      remark(ours) {
        sameForest(ours, expected)
        return `${ours.rounds} rounds`
      },
    }
  },
})

const sparsify = (method: string, epsilon: number, target: string): Job => ({
  name: `sparsify-${method}-${epsilon}`,
  title: `Sparsify by ${method} to ε = ${epsilon}`,
  target,
  prepare(grid) {
    const path = grid ?? sample('dense', 8700)
    return {
      input: grid ?? '9 million edges',
      ours: () => gridscope('sparsify', path, '--method', method, '--epsilon', String(epsilon)),
      peers: {},
      remark: (ours) =>
        `${((100 * ours.edgesAfter) / ours.edgesBefore).toFixed(1)}% kept, ε ${ours.measuredEpsilon.toFixed(3)}`,
    }
  },
})

export default [
  forest,
  ...['edge-partition', 'vertex-partition', 'parallel-prim'].flatMap((method) => [
    inBudget(method, 1),
    inBudget(method, 4),
  ]),
  sparsify('resistance', 0.25, 'at most 10% kept, in 30 s'),
  sparsify('partition', 0.25, 'under 30% kept'),
  sparsify('resistance', 0.1, ''),
  sparsify('partition', 0.1, ''),
]
