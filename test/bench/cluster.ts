// Spark against the local pool on the same cores, on a cluster that this starts: npm run bench:cluster
import assert from 'node:assert/strict'
import { startCluster } from '../../build/local-cluster'
import { caseFile, gridscope, sample } from './harness'

const forests = [900_000, 1_800_000, 3_600_000].map((size, i) => [
  `Four attacks, ${size / 1e6} million nodes`,
  'attack',
  sample('national', i ? size : undefined),
])
const JOBS = [
  ['Starting and stopping: `attack`, 100 nodes', 'attack', sample('transmission', 100)],
  ...forests,
  ['AC N-1, case9241pegase', 'contingency', caseFile('case9241pegase')],
]

const wanted = process.argv[2] ?? ''
const cluster = await startCluster()
console.log('| Job | Cores | Pool | Spark | Spark ÷ pool |\n| --- | --- | --- | --- | --- |')
try {
  for (const [title, ...command] of JOBS.filter(([title]) => title.includes(wanted)))
    for (const cores of title.startsWith('Starting') ? ['2'] : ['2', '1']) {
      const pool = gridscope(...command, '--threads', cores)
      const spark = gridscope(...command, '--cluster', cluster.master, '--conf', `spark.cores.max=${cores}`)
      assert.deepEqual(spark.answer, pool.answer)
      console.log(
        `| ${title} | ${cores} | ${pool.seconds.toFixed(1)} s | ${spark.seconds.toFixed(1)} s | ${(spark.seconds / pool.seconds).toFixed(2)} |`,
      )
    }
} finally {
  await cluster.stop()
}
