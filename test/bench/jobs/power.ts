import assert from 'node:assert/strict'
import { basename } from 'node:path'
import { bundled, caseFile, gridscope, measure, peer, type Contest, type Job } from '../harness'

type Values = (number | null)[]
type Rival = [tool: string, threads: number]

const ours = (job: string, file: string, threads: number, ...flags: string[]) =>
  measure(process.execPath, bundled('power-timing'), job, file, String(threads), ...flags)

/** Voltages, or each outage's lowest voltage or highest loading, wherever both tools have one. */
function agree(
  { values: own }: { values: Values },
  theirs: { values?: Values; tolerance?: number; sampled?: number },
) {
  const { values: other, tolerance = 1e-5, sampled = 1 } = theirs
  if (!other) return
  const both = [...own.keys()].filter((i) => own[i] !== null && other[i] !== null)
  assert.ok(both.length > own.length / 2 / sampled, 'Too few answers to compare.')
  for (const i of both)
    assert.ok(Math.abs(own[i]! / other[i]! - 1) < tolerance, `Row ${i + 1}: ${own[i]} against ${other[i]}.`)
}

function contest(job: string, name: string, threads: number, rivals: Rival[], ...flags: string[]) {
  return (grid?: string): Contest => {
    const file = grid?.endsWith('.m') ? grid : caseFile(name)
    const run = ([tool, count]: Rival) =>
      tool === 'Gridscope' ? ours(job, file, count) : peer('power.py', tool, job, file, String(count))
    const label = ([tool, count]: Rival) => (count < threads ? `${tool} on one thread` : tool)
    return {
      input: basename(file, '.m'),
      ours: () => ours(job, file, threads, ...flags),
      peers: Object.fromEntries(rivals.map((rival) => [label(rival), () => run(rival)])),
      agree,
      // After each outage the peers keep every voltage or flow, and Gridscope what breaks a limit.
      keepsOtherResults: job.endsWith('n1') && rivals.some(([tool]) => tool !== 'Gridscope'),
      remark: ({ solved }) => (solved ? `${solved} solved` : ''),
    }
  }
}

const LARGE = 'case9241pegase'

const jobs: Job[] = [
  {
    name: 'power-solve-cold',
    title: 'AC solve, as the first call of each tool’s process',
    target: 'as fast',
    prepare: contest('cold', LARGE, 1, [['lightsim2grid', 1]]),
  },
  {
    name: 'power-solve-first',
    title: 'AC solve, with ordering and analysis',
    target: 'as fast',
    prepare: contest('first', LARGE, 1, [
      ['lightsim2grid', 1],
      ['pandapower', 1],
    ]),
  },
  {
    name: 'power-solve-repeated',
    title: 'AC solve, repeated',
    target: 'as fast',
    prepare: contest('repeated', LARGE, 1, [['lightsim2grid', 1]]),
  },
  ...['case1354pegase', LARGE].map((name) => ({
    name: `power-n1-${name}`,
    title: 'AC N-1, two threads each',
    target: '2 times',
    prepare: contest('ac-n1', name, 2, [['lightsim2grid', 2]]),
  })),
  {
    name: 'power-n1-unsplit',
    title: 'AC N-1, two threads each, only the outages that the peer solves',
    target: '2 times',
    prepare: contest('ac-n1', 'case1354pegase', 2, [['lightsim2grid', 2]], 'unsplit'),
  },
  {
    name: 'power-n1-realistic',
    title: 'AC N-1 with reactive limits and shared slack, every 20th outage, two threads each',
    target: 'faster',
    prepare: contest('realistic-n1', 'case_ACTIVSg2000', 2, [['pypowsybl', 2]]),
  },
  {
    name: 'power-dc-n1',
    title: 'DC N-1, two threads each',
    target: 'faster than both',
    prepare: contest('dc-n1', LARGE, 2, [
      ['lightsim2grid', 2],
      ['pandapower', 2],
    ]),
  },
  {
    name: 'power-threads',
    title: 'AC N-1, two threads against one',
    target: '1.7 times',
    prepare: contest('ac-n1', LARGE, 2, [['Gridscope', 1]]),
  },
  {
    name: 'power-largest',
    title: 'AC solve, file to answer',
    target: 'solves',
    prepare: () => ({
      input: 'case_ACTIVSg70k',
      ours: () => gridscope('powerflow', caseFile('case_ACTIVSg70k')),
      peers: {},
      remark: ({ iterations }) => `${iterations} iterations`,
    }),
  },
]

export default jobs
