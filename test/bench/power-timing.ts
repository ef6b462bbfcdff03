// Times the electrical engines without the reading of the file, as their peers are timed: JOB CASE THREADS
import { readFileSync } from 'node:fs'
import { setTimeout } from 'node:timers/promises'
import { computeOn } from '../../src-main/compute/compute'
import { createPool } from '../../src-main/compute/pool'
import { assessOutages } from '../../src-main/compute/tasks/contingency'
import { circuitOf } from '../../src-main/engine/power/circuit'
import { powerFlow } from '../../src-main/engine/power/power-flow'
import { BlockLu } from '../../src-main/engine/sparse/block-lu'
import { parseMatpower } from '../../src-main/formats/matpower/matpower'

const [job, file, threads] = process.argv.slice(2)
const { electrical, lines } = parseMatpower(readFileSync(file, 'utf8'), file)
const network = { ...electrical!, ...lines }
const REPEATS = 21

async function timed<T>(run: () => T | Promise<T>) {
  const start = performance.now()
  const value = await run()
  return { value, seconds: (performance.now() - start) / 1000 }
}

async function solves() {
  const kept = job === 'repeated' ? circuitOf(network) : undefined
  const solver = kept && new BlockLu(kept.pattern)
  const runs = []
  for (let i = 0; i < REPEATS; i++)
    runs.push(await timed(() => powerFlow(network, kept ?? circuitOf(network), { solver }).vm))
  const { seconds, value } = runs.toSorted((a, b) => a.seconds - b.seconds)[REPEATS >> 1]
  return { seconds, coldSeconds: runs[0].seconds, values: [...value] }
}

async function outages() {
  const pool = createPool(Number(threads))
  // The commands start their threads while they read the file.
  await pool.warmUp?.()
  await setTimeout(500)
  const options = { dc: job === 'dc-n1' }
  const { seconds, value } = await timed(() => {
    const circuit = circuitOf(network)
    const { vm, va } = powerFlow(network, circuit, options)
    const all = Array.from(network.from, (_, branch) => ({ branches: [branch] }))
    return assessOutages(computeOn(pool), { network, circuit, vm, va, options }, all)
  })
  await pool.close()
  const values = value.map((row) =>
    row.islands === 1 && row.converged ? (options.dc ? row.maxLoadingPct : row.minVm) : null,
  )
  return { seconds, solved: value.filter(({ converged }) => converged).length, values }
}

console.log(JSON.stringify(await (job.endsWith('n1') ? outages() : solves())))
