// Runs Gridscope and its peers in turn on the same inputs: npm run bench -- [JOB...] [--grid PATH] [--repeats N]
import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { availableParallelism, cpus, totalmem } from 'node:os'
import { parseArgs } from 'node:util'
import type { Job, Run } from './harness'

/** A tool that takes longer than this is run once. */
const SLOW_SECONDS = 20

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { grid: { type: 'string' }, repeats: { type: 'string', default: '3' }, list: { type: 'boolean' } },
})

const median = (numbers: number[]) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1]
const seconds = (runs: Run[]) => median(runs.map((run) => run.seconds))

function summary(runs: Run[], withMemory: boolean) {
  const time = seconds(runs)
  const shown = time < 1 ? `${Number((1000 * time).toPrecision(3))} ms` : `${Number(time.toPrecision(3))} s`
  return withMemory ? `${shown}, ${Math.round(Math.max(...runs.map((run) => run.megabytes)))} MB` : shown
}

function row({ title, target, prepare }: Job) {
  const { input, ours, peers, agree, remark, keepsOtherResults } = prepare(values.grid)
  const tools = [ours, ...Object.values(peers)]
  const runs = tools.map((): Run[] => [])
  for (let round = 0; round < Number(values.repeats); round++)
    for (const [i, tool] of tools.entries())
      if (round === 0 || runs[i][0].seconds < SLOW_SECONDS) runs[i].push(tool())
  const [own, ...others] = runs
  for (const [first] of others) agree?.(own[0].answer, first.answer)
  const fastest = Math.min(...others.map(seconds))
  return [
    `${title}: ${input}`,
    [summary(own, !keepsOtherResults), remark?.(own[0].answer)].filter(Boolean).join('; '),
    Object.keys(peers)
      .map((name, i) => `${name} ${summary(others[i], !keepsOtherResults)}`)
      .join('; '),
    others.length ? `${Number((fastest / seconds(own)).toPrecision(3))}` : '',
    target,
  ]
}

const jobs: Job[] = []
for (const file of readdirSync('test/bench/jobs')) jobs.push(...(await import(`./jobs/${file}`)).default)
const chosen = jobs.filter(
  ({ name }) => positionals.length === 0 || positionals.some((prefix) => name.startsWith(prefix)),
)

/** These print tables of their own. */
const SUITES = { window: 'The window on a national grid', cluster: 'Spark beside the local pool' }
const suites = Object.keys(SUITES).filter((name) => positionals.length === 0 || positionals.includes(name))

if (values.list || chosen.length + suites.length === 0)
  for (const [name, title] of [...jobs.map(({ name, title }) => [name, title]), ...Object.entries(SUITES)])
    console.log(name.padEnd(24), title)
else {
  console.log(
    `${cpus()[0].model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}\n`,
  )
  console.log('| Job | Gridscope | Peers | Times as fast | Target |\n| --- | --- | --- | --- | --- |')
  for (const job of chosen)
    try {
      console.log(`| ${row(job).join(' | ')} |`)
    } catch (error) {
      console.error(`${job.name} failed: ${(error as Error).message}`)
      process.exitCode = 1
    }
  for (const name of suites) {
    console.log()
    const script = [...process.execArgv, `test/bench/${name}.ts`]
    if (spawnSync(process.execPath, script, { stdio: 'inherit' }).status !== 0) process.exitCode = 1
  }
}
