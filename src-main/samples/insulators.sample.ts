import { mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import { STAGES } from '../engine/insulator/classifier'
import { Random } from '../engine/random'
import { greatCircleKm } from '../engine/spatial/sphere'
import { readGrid } from '../formats/import/read-grid'
import { featureNames } from '../formats/insulator/training'
import { nodeId } from '../grid/lookup'
import type { Sample } from './sample'
import { writeSampleTable } from './sample-table'
import transmission from './transmission.sample'

/** The amplitude of the fundamental at each stage, in mA: invented, but in the range of published samples. */
const FUNDAMENTAL_MA = [20, 60, 115, 330, 1700]
const TRAINING_SAMPLES = 1000
const MOST_WAVEFORMS = 3000
const [SAMPLES, RATE_HZ] = [100, 2000]
const STORM = { lon: 10.5, lat: 48.7, km: 210 }

/** The amplitudes of harmonics 1, 3 and 5. Arcs distort the current more at each stage. */
function harmonics(stage: number, random: Random): number[] {
  const scattered = (value: number): number => value * Math.exp(0.22 * random.normal())
  const fundamental = scattered(FUNDAMENTAL_MA[stage])
  const distortion = 0.08 + 0.04 * stage
  return [fundamental, scattered(distortion * fundamental), scattered(0.3 * distortion * fundamental)]
}

/** All three harmonics crest together, so the peak is their sum. */
const featureCells = (amplitudes: number[]): string =>
  [amplitudes[0] + amplitudes[1] + amplitudes[2], ...amplitudes].map((value) => value.toFixed(3)).join()

const currentAt = (amplitudes: number[], seconds: number): number =>
  amplitudes.reduce(
    (sum, amplitude, at) => sum + amplitude * Math.cos(2 * Math.PI * 50 * (2 * at + 1) * (seconds - 0.005)),
    0,
  )

const insulators: Sample = {
  name: 'insulators',
  formerName: 'storm',
  title: 'Iced insulators',
  description: 'Leakage currents from insulators across the transmission grid, with a made-up training set.',
  order: 6,
  size: { of: 'readings', default: MOST_WAVEFORMS, min: 10, max: 50_000_000 },
  firstStudy: {
    study: 'classify',
    files: {
      readings: 'monitoring/readings.csv',
      train: 'monitoring/train.csv',
      waveforms: 'monitoring/waveforms.csv',
    },
  },
  async write(folder, { seed, size }) {
    const paths = await transmission.write(folder, { seed, size: transmission.size.default })
    const grid = await readGrid(paths)
    const { lon, lat, count } = grid.nodes
    const ids = Array.from({ length: count }, (_, node) => nodeId(grid, node))
    const icing = lon.map((_, node) =>
      Math.exp(-((greatCircleKm(lon[node], lat[node], STORM.lon, STORM.lat) / STORM.km) ** 2)),
    )
    // In a folder of their own, so that the grid's folder holds only the grid.
    const monitoring = join(folder, 'monitoring')
    await mkdir(monitoring, { recursive: true })
    const random = new Random(seed, 1)
    const names = featureNames(50).join()
    await writeSampleTable(monitoring, 'train.csv', `stage,${names}`, TRAINING_SAMPLES, (sample) => {
      const stage = sample % STAGES.length
      return `${STAGES[stage]},${featureCells(harmonics(stage, random))}`
    })
    const recorded: number[][] = []
    await writeSampleTable(monitoring, 'readings.csv', `id,node,${names}`, size, (reading) => {
      const node = random.below(count)
      const stage = Math.round(3.3 * icing[node] + 0.55 * random.normal())
      const amplitudes = harmonics(Math.max(0, Math.min(STAGES.length - 1, stage)), random)
      if (reading < MOST_WAVEFORMS) recorded.push(amplitudes)
      return `${reading + 1},${ids[node]},${featureCells(amplitudes)}`
    })
    await writeSampleTable(
      monitoring,
      'waveforms.csv',
      'id,time_s,current_ma',
      recorded.length * SAMPLES,
      (row) => {
        const [wave, seconds] = [Math.floor(row / SAMPLES), (row % SAMPLES) / RATE_HZ]
        return `${wave + 1},${seconds},${currentAt(recorded[wave], seconds).toFixed(3)}`
      },
    )
    return paths
  },
}

export default insulators
