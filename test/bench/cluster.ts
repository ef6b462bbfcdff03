// Spark against the local pool on the same cores, on a cluster that this starts: npm run bench:cluster
import assert from 'node:assert/strict'
import { startCluster } from '../../build/local-cluster'
import { total } from '../../src-main/engine/arrays'
import { bundled, caseFile, gridscope, measure, sample } from './harness'
import type { WorkProfile } from './work-profile'

type Row = [title: string, study: string, grid: string]

/** Gigabit Ethernet. */
const BYTES_PER_SECOND = 1e8

const forest: Row = ['Four attacks, synthetic `national`', 'attack', sample('national')]
const outages: Row = ['AC N-1, case9241pegase', 'contingency', caseFile('case9241pegase')]
const betweenness: Row = ['Exact betweenness, case_ACTIVSg70k', 'centrality', caseFile('case_ACTIVSg70k')]

const inSeconds = (seconds: number) => `${seconds.toFixed(1)} s`
const print = (...cells: (string | number)[]) => console.log(`| ${cells.join(' | ')} |`)

function heading(...cells: string[]) {
  console.log()
  print(...cells)
  print(...cells.map(() => '---'))
}

/** Returns the seconds that Spark adds. */
function compare([title, ...command]: Row, master: string, cores: number) {
  const pool = gridscope(...command, '--threads', String(cores))
  const spark = gridscope(...command, '--cluster', master, '--conf', `spark.cores.max=${cores}`)
  assert.deepEqual(spark.answer, pool.answer)
  print(title, cores, inSeconds(spark.seconds - pool.seconds), (spark.seconds / pool.seconds).toFixed(2))
  return spark.seconds - pool.seconds
}

function estimate([title, ...command]: Row, overheadSeconds: number) {
  const profile: WorkProfile = measure(process.execPath, bundled('work-profile'), ...command).answer
  const { serialSeconds, stages, sentBytes, returnedBytes } = profile
  const fixed = overheadSeconds + serialSeconds + (sentBytes + returnedBytes) / BYTES_PER_SECOND
  const stageSeconds = (parts: number[], cores: number) => Math.max(total(parts) / cores, ...parts)
  const secondsOn = (cores: number) => fixed + total(stages.map((parts) => stageSeconds(parts, cores)))
  const whole = serialSeconds + total(stages.flat())
  print(
    title,
    `${((100 * serialSeconds) / whole).toFixed(1)}%`,
    [sentBytes, returnedBytes].map((bytes) => `${(bytes / 1e6).toFixed(1)} MB`).join(', '),
    ...[32, 256].map((cores) => `${Math.round(secondsOn(cores))} s`),
  )
}

async function compareAll() {
  const cluster = await startCluster()
  try {
    heading('Job', 'Cores', 'Spark adds', 'Spark ÷ pool')
    const idle: Row = ['Starting and stopping: `attack`, 100 nodes', 'attack', sample('transmission', 100)]
    const overheadSeconds = compare(idle, cluster.master, 2)
    for (const row of [forest, outages]) compare(row, cluster.master, 2)
    return overheadSeconds
  } finally {
    await cluster.stop()
  }
}

const overheadSeconds = await compareAll()
heading('Job', 'Serial share', 'Sent, returned', '32 cores, estimated', '256 cores, estimated')
for (const row of [forest, outages, betweenness]) estimate(row, overheadSeconds)
