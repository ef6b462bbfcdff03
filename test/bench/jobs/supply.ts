// For the storm jobs, --grid names a folder with places.csv for case_ACTIVSg2000, and storm.txt and storms.txt in HURDAT2.
import assert from 'node:assert'
import { writeFileSync } from 'node:fs'
import { indices } from '../../../src-main/engine/arrays'
import { Random } from '../../../src-main/engine/random'
import { caseFile, gridscope, peer, sample, WORK, type Job, type Run } from '../harness'

function writeInput(name: string, text: string) {
  writeFileSync(`${WORK}/${name}`, text)
  return `${WORK}/${name}`
}

const someRows = (count: number, among: number) =>
  Array.from(new Random(1).shuffle(indices(among), count).subarray(0, count), (line) => line + 1)

const sameLoss = (ours: Run['answer'], other: Run['answer']) =>
  assert(Math.abs(ours.unservedMw - other.unservedMw) < 0.05)

/** A synthetic storm that moves north-east through this place. */
function hurdatStorm(year: number, lon: number, lat: number, knots: number) {
  const fixes = Array.from({ length: 12 }, (_, fix) => {
    const time = `${year}090${1 + (fix >> 2)}, ${String(600 * (fix % 4)).padStart(4, '0')}`
    const east = lon + 1.1 * (fix - 6)
    const place = `${(lat + 0.7 * (fix - 6)).toFixed(1)}N, ${Math.abs(east).toFixed(1)}${east < 0 ? 'W' : 'E'}`
    return `${time},  , HU, ${place}, ${knots}, ${Math.round(1030 - 0.75 * knots)},${' 0,'.repeat(12)} -999\n`
  })
  return `AL01${year}, SYNTHETIC, ${fixes.length},\n${fixes.join('')}`
}

function stormInputs(folder?: string) {
  const curves = writeInput(
    'wind-curves.csv',
    'asset,median,beta,span_km,repair_h\nnode,60,0.2,,48\nline,55,0.16,0.25,24\n',
  )
  if (folder)
    return {
      input: 'case_ACTIVSg2000',
      grid: [caseFile('case_ACTIVSg2000'), `${folder}/places.csv`],
      one: `${folder}/storm.txt`,
      set: `${folder}/storms.txt`,
      curves,
    }
  const random = new Random(1)
  const set = Array.from({ length: 44 }, (_, storm) =>
    hurdatStorm(1981 + storm, 4 + 12 * random.next(), 51, 35 + random.below(60)),
  )
  return {
    input: 'a synthetic case of 2,000 buses',
    grid: ['electrical.m', 'places.csv'].map((name) => `${sample('electrical', 2000)}/${name}`),
    one: writeInput('storm.txt', hurdatStorm(2000, 10, 51, 80)),
    set: writeInput('storms.txt', set.join('')),
    curves,
  }
}

const stormSamplingJob = (
  model: string,
  runs: number,
  peerName: string,
  target: string,
  ...flags: string[]
): Job => ({
  name: `hazard-${model}`,
  title: `${runs.toLocaleString('en-GB')} samples of a storm by ${model}, file to answer`,
  target,
  prepare(folder) {
    const { input, grid, one, curves } = stormInputs(folder)
    const options = [
      '--event',
      one,
      '--fragility',
      curves,
      '--model',
      model,
      '--runs',
      String(runs),
      '--no-curve-range',
      ...flags,
    ]
    return {
      input,
      ours: () => gridscope('hazard', ...grid, ...options),
      peers: { [peerName]: () => peer('supply.py', 'storm', ...grid, one, curves, model, String(runs)) },
      agree(ours, other) {
        assert(Math.abs(ours.expected.failedLines / other.expected.failedLines - 1) < 1e-6)
        const error = Math.hypot(ours.standardError.unservedMw, other.standardError.unservedMw)
        assert(Math.abs(ours.expected.unservedMw - other.expected.unservedMw) < 4 * error)
      },
    }
  },
})

const FOREST = 'a synthetic forest of 900,000 nodes'
/** The forest has more lines than this. */
const FOREST_LINES = 600_000

export default [
  {
    name: 'supply-forest',
    title: 'Supply with 1,000 lines out',
    target: 'under 2 s',
    prepare() {
      const off = someRows(1000, FOREST_LINES).join()
      return {
        input: FOREST,
        ours: () => gridscope('supply', sample('national'), '--off-lines', off),
        peers: { 'pandas with SciPy': () => peer('supply.py', 'forest', sample('national'), off) },
        agree: sameLoss,
      }
    },
  },
  {
    name: 'supply-dispatch',
    title: 'Dispatch with 300 lines out, file to answer',
    target: 'at most twice the time',
    prepare() {
      const file = caseFile('case9241pegase')
      const off = someRows(300, 16_049).join()
      return {
        input: 'case9241pegase',
        ours: () => gridscope('supply', file, '--off-lines', off, '--model', 'dispatch'),
        peers: { highspy: () => peer('supply.py', 'dispatch', file, off) },
        agree: sameLoss,
      }
    },
  },
  {
    name: 'supply-restore',
    title: '5,000 repairs for 50 crews',
    target: 'under 10 s',
    prepare() {
      const rows = someRows(5000, FOREST_LINES).map((line) => `${line},${1 + (line % 12)}`)
      const damage = writeInput('damage.csv', `line,repair_h\n${rows.join('\n')}\n`)
      return {
        input: FOREST,
        ours: () => gridscope('restore', sample('national'), '--damage', damage, '--crews', '50'),
        peers: {},
        remark: (ours) =>
          `${(ours.energyNotServedMwh / ours.shortestFirstMwh).toFixed(2)} of the energy of shortest first`,
      }
    },
  },
  stormSamplingJob('balance', 10_000, 'NumPy with SciPy', '8 times faster'),
  stormSamplingJob(
    'dispatch',
    300,
    'highspy with warm starts',
    'twice as fast, on one thread',
    '--threads',
    '1',
  ),
  {
    name: 'hazard-set',
    title: '44 storms, with the default model, samples and range of curves',
    target: 'under 30 s',
    prepare(folder) {
      const { input, grid, set } = stormInputs(folder)
      return {
        input,
        ours: () => gridscope('hazard', ...grid, '--event', set),
        peers: {},
        remark: ({ model, runs }) => `${model}, ${runs} samples a storm`,
      }
    },
  },
  {
    name: 'hazard-forest',
    title: 'A storm, with the default samples and range of curves',
    target: 'under 10 s and 1 GB',
    prepare() {
      const storm = writeInput('forest-storm.txt', hurdatStorm(2000, 15.5, 49.8, 100))
      return {
        input: FOREST,
        ours: () => gridscope('hazard', sample('national'), '--event', storm),
        peers: {},
      }
    },
  },
] satisfies Job[]
