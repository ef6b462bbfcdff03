import { execFileSync } from 'node:child_process'
import { appendFileSync, cpSync, existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { bundled, gridscope, measure, peer, python, WORK, type Contest, type Job } from '../harness'

/** The IEEE 8,500-node feeder has this many buses; its name counts their phases. */
const IEEE_BUSES = 4876
const FEEDER_NODES = 1000
const TRUNK_NODES = 100

/** A copy of the user's feeder with assumed protection and rates, or else a synthetic one. */
function dssFeeder(master?: string) {
  if (!master?.toLowerCase().endsWith('.dss')) {
    const path = `${WORK}/synthetic-feeder.dss`
    execFileSync(python(), ['test/conformance/synthetic_feeder.py', path, String(IEEE_BUSES)])
    return { path, input: 'a synthetic feeder of 4,900 buses' }
  }
  const folder = `${WORK}/given-feeder`
  rmSync(folder, { recursive: true, force: true })
  cpSync(dirname(master), folder, { recursive: true })
  peer('reliability.py', 'protect', `${folder}/${basename(master)}`)
  return {
    path: `${folder}/protected.dss`,
    input: `${basename(dirname(master))}, with assumed fuses and rates`,
  }
}

/** RelCalc opens no switch and closes no tie, so its SAIDI is the most that ours can be. */
const agree: Contest['agree'] = (ours, theirs) => {
  if (Math.abs(ours.saifi / theirs.saifi - 1) > 1e-3 || ours.saidiHours > 1.001 * theirs.saidiHours)
    throw new Error(
      `SAIFI and SAIDI differ: ${[ours, theirs].map((one) => `${one.saifi}, ${one.saidiHours}`).join(' against ')}`,
    )
}

const calculationJob = (name: string, title: string, repeats: string): Job => ({
  name,
  title,
  target: 'faster than OpenDSS',
  prepare(grid) {
    const { path, input } = dssFeeder(grid)
    const script = bundled('reliability-timing')
    return {
      input,
      ours: () => measure(process.execPath, script, path, repeats),
      peers: {
        '`RelCalc`': () => peer('reliability.py', 'alone', path, repeats),
        'with its tracing': () => peer('reliability.py', 'traced', path, repeats),
      },
      agree,
      keepsOtherResults: true,
    }
  },
})

/** The device at the start of the line into a feeder's node, and the hours that it takes. */
function deviceBefore(node: number, startsLateral: boolean) {
  if (node === 1) return 'breaker,0.1'
  if (node >= TRUNK_NODES) return startsLateral ? 'fuse,1' : ','
  if (node % 25 === 0) return 'recloser,0.1'
  if (node % 5 !== 0) return ','
  return node % 10 === 0 ? 'switch,0.1' : 'switch,1'
}

/** Synthetic feeders, each a trunk with fused laterals, tied to the next at its middle and at its end. */
function tiedFeeders(count: number) {
  const folder = `${WORK}/tied-feeders-${count}`
  if (existsSync(folder)) return folder
  const [nodesFile, linesFile] = ['nodes', 'lines'].map((table) => `${folder}.part/${table}.csv`)
  mkdirSync(`${folder}.part`, { recursive: true })
  writeFileSync(nodesFile, 'id,is_source,customers,load_mw\n')
  writeFileSync(linesFile, 'from,to,status,failures_per_year,repair_h,device_from,switch_h\n')
  let state = 1
  const below = (limit: number) => {
    state = (state * 48271) % 2147483647
    return state % limit
  }
  for (let feeder = 0; feeder < count; feeder++) {
    const source = feeder * FEEDER_NODES
    const nodes = [`${source},1,0,0\n`]
    const lines: string[] = []
    for (let node = 1; node < FEEDER_NODES; node++) {
      const customers = below(10)
      const startsLateral = node === TRUNK_NODES || (node > TRUNK_NODES && below(15) === 0)
      const parent = startsLateral ? 1 + below(TRUNK_NODES - 1) : node - 1
      const failures = `${(1 + below(9)) / 1000},${2 + below(6)}`
      nodes.push(`${source + node},0,${customers},${customers / 1000}\n`)
      lines.push(
        `${source + parent},${source + node},closed,${failures},${deviceBefore(node, startsLateral)}\n`,
      )
    }
    const next = ((feeder + 1) % count) * FEEDER_NODES
    for (const node of [TRUNK_NODES / 2, TRUNK_NODES - 1])
      lines.push(`${source + node},${next + node},open,0,4,switch,${below(2) ? 1 : 0.1}\n`)
    appendFileSync(nodesFile, nodes.join(''))
    appendFileSync(linesFile, lines.join(''))
  }
  renameSync(`${folder}.part`, folder)
  return folder
}

const scaleJob = (name: string, feeders: number): Job => ({
  name,
  title: '`reliability`, against `info`',
  target: 'at least a third as fast',
  prepare() {
    const folder = tiedFeeders(feeders)
    return {
      input: `${feeders} synthetic feeders of ${FEEDER_NODES} nodes`,
      ours: () => gridscope('reliability', folder),
      peers: { '`info`': () => gridscope('info', folder) },
      remark: ({ saidiHours }) => `SAIDI ${saidiHours.toFixed(2)} h`,
    }
  },
})

const jobs: Job[] = [
  calculationJob('reliability-opendss-first', 'SAIFI and SAIDI, as the first call of a process', '1'),
  calculationJob('reliability-opendss-repeated', 'SAIFI and SAIDI, repeated', '21'),
  {
    name: 'reliability-opendss-whole',
    title: 'SAIFI and SAIDI, from file to answer',
    target: 'faster than OpenDSS',
    prepare(grid) {
      const { path, input } = dssFeeder(grid)
      return {
        input,
        ours: () => gridscope('reliability', path),
        peers: { OpenDSS: () => peer('reliability.py', 'whole', path) },
        agree,
      }
    },
  },
  scaleJob('reliability-scale-quarter', 250),
  scaleJob('reliability-scale-million', 1000),
]

export default jobs
