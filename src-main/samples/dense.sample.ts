import { Random } from '../engine/random'
import type { Sample } from './sample'
import { writeSampleTable } from './sample-table'
import { spacedSites, townsOf } from './town-mesh'

const REGIONS = 4
/** The chance that two nodes are joined. */
const CHANCE = { withinRegion: 0.95, betweenRegions: 0.003 }

/** The nodes are dealt to the regions in turn. */
const inSameRegion = (a: number, b: number): boolean => (b - a) % REGIONS === 0

/** The pairs of nodes that are joined, each as `a * size + b`. */
function drawPairs(size: number, random: Random): number[] {
  const pairs: number[] = []
  for (let a = 0; a < size; a++)
    for (let b = a + 1; b < size; b++) {
      const isDrawn = random.next() < (inSameRegion(a, b) ? CHANCE.withinRegion : CHANCE.betweenRegions)
      // A chain through the first node of each region keeps the regions connected.
      const isInChain = b === a + 1 && b < REGIONS
      if (isDrawn || isInChain) pairs.push(a * size + b)
    }
  return pairs
}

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
    const pairs = drawPairs(size, random)
    return [
      await writeSampleTable(folder, 'nodes.csv', 'id,region,lon,lat', size, (node) => {
        const { lon, lat } = centres[node % REGIONS]
        const radius = Math.sqrt(random.next())
        const angle = 2 * Math.PI * random.next()
        return [
          node + 1,
          `Region ${1 + (node % REGIONS)}`,
          (lon + 2.8 * radius * Math.cos(angle)).toFixed(4),
          (lat + 1.9 * radius * Math.sin(angle)).toFixed(4),
        ].join()
      }),
      await writeSampleTable(folder, 'lines.csv', 'from,to,weight', pairs.length, (line) => {
        const a = Math.floor(pairs[line] / size)
        const b = pairs[line] % size
        const weight = (inSameRegion(a, b) ? 1 : 0.2) * Math.exp(0.5 * random.normal())
        return `${a + 1},${b + 1},${weight.toFixed(4)}`
      }),
    ]
  },
}

export default dense
