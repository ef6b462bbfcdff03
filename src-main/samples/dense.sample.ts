import { Random } from '../engine/random'
import type { Sample } from './sample'
import { writeSampleTable } from './sample-table'
import { spacedSites, townsOf } from './town-mesh'

const REGIONS = 4
/** The chance that two nodes are joined, within a region and between two. */
const [WITHIN, BETWEEN] = [0.95, 0.003]

const dense: Sample = {
  name: 'dense',
  title: 'Dense equivalent',
  description:
    'Four tightly meshed regions with weak ties, as a network reduction leaves them. Most of its lines can go.',
  order: 5,
  size: { of: 'nodes', default: 320, min: 40, max: 12_000 },
  firstStudy: { study: 'sparsify', parameters: { epsilon: 0.7 } },
  async write(folder, { seed, size }) {
    const random = new Random(seed)
    const centres = spacedSites(townsOf(['FR', 'DE', 'AT']), REGIONS, 440)
    const pairs: number[] = []
    for (let a = 0; a < size; a++)
      for (let b = a + 1; b < size; b++) {
        const isWithin = (b - a) % REGIONS === 0
        if (random.next() < (isWithin ? WITHIN : BETWEEN) || (b === a + 1 && b < REGIONS))
          pairs.push(a * size + b)
      }
    return [
      await writeSampleTable(folder, 'nodes.csv', 'id,region,lon,lat', size, (node) => {
        const { lon, lat } = centres[node % REGIONS]
        const [radius, angle] = [Math.sqrt(random.next()), 2 * Math.PI * random.next()]
        return [
          node + 1,
          `Region ${1 + (node % REGIONS)}`,
          (lon + 2.8 * radius * Math.cos(angle)).toFixed(4),
          (lat + 1.9 * radius * Math.sin(angle)).toFixed(4),
        ].join()
      }),
      await writeSampleTable(folder, 'lines.csv', 'from,to,weight', pairs.length, (line) => {
        const [a, b] = [Math.floor(pairs[line] / size), pairs[line] % size]
        return `${a + 1},${b + 1},${(((b - a) % REGIONS ? 0.2 : 1) * Math.exp(0.5 * random.normal())).toFixed(4)}`
      }),
    ]
  },
}

export default dense
