// Times the electrical engines without the reading of the file, as their peers are timed: JOB CASE THREADS [unsplit]
import { readFileSync } from 'node:fs'
import { setTimeout } from 'node:timers/promises'
import { computeOn } from '../../src-main/compute/compute'
import { createPool } from '../../src-main/compute/pool'
import { assessOutages } from '../../src-main/compute/tasks/contingency'
import { admittancesOf } from '../../src-main/engine/power/network/admittances'
import { conditionsOf } from '../../src-main/engine/power/network/conditions'
import { withOutage, type Outage } from '../../src-main/engine/power/outages/outage'
import { powerFlow } from '../../src-main/engine/power/power-flow'
import { BlockLu } from '../../src-main/engine/sparse/block-lu'
import { parseMatpower } from '../../src-main/formats/matpower/matpower'

const [job, file, threads, unsplit] = process.argv.slice(2)
const { electrical, lines } = parseMatpower(readFileSync(file, 'utf8'), file)
const network = { ...electrical!, ...lines }
/** As in peers/power.py. */
const SAMPLED = 20
const REPEATS = job === 'cold' ? 1 : 21

async function timed<T>(run: () => T | Promise<T>) {
  const start = performance.now()
  const value = await run()
  return { value, seconds: (performance.now() - start) / 1000 }
}

async function solves() {
  const kept = job === 'repeated' ? admittancesOf(network) : undefined
  const solver = kept && new BlockLu(kept.pattern)
  const runs = []
  for (let i = 0; i < REPEATS; i++)
    runs.push(await timed(() => powerFlow(network, kept ?? admittancesOf(network), { solver }).vm))
  const { seconds, value } = runs.toSorted((a, b) => a.seconds - b.seconds)[REPEATS >> 1]
  return { seconds, values: [...value] }
}

async function outages() {
  const pool = createPool(Number(threads))
  // The commands start their threads while they read the file.
  await pool.warmUp?.()
  await setTimeout(500)
  const islandsAfter = (outage: Outage) => conditionsOf(withOutage(network, outage)).islands.length
  const isRealistic = job === 'realistic-n1'
  const chosen = Array.from(network.from, (_, branch) => ({ branches: [branch] }))
    .filter((_, branch) => !isRealistic || branch % SAMPLED === 0)
    .filter((outage) => !unsplit || islandsAfter(outage) === islandsAfter({}))
  const options = { dc: job === 'dc-n1', qLimits: isRealistic, distributedSlack: isRealistic }
  const { seconds, value } = await timed(() => {
    const admittances = admittancesOf(network)
    const { vm, va } = powerFlow(network, admittances, options)
    return assessOutages(computeOn(pool), { network, admittances, vm, va, options }, chosen)
  })
  await pool.close()
  const values = Array<number | null>(network.from.length).fill(null)
  value.forEach((row, i) => {
    if (row.islands === 1 && row.converged)
      values[chosen[i].branches[0]] = options.dc ? row.maxLoadingPct : row.minVm
  })
  return { seconds, solved: value.filter(({ converged }) => converged).length, values }
}

console.log(JSON.stringify(await (job.endsWith('n1') ? outages() : solves())))
