import { total } from '../engine/arrays'
import { Random } from '../engine/random'
import { RADIANS } from '../engine/spatial/sphere'
import type { Sample } from './sample'
import { writeSampleTable } from './sample-table'
import { CUSTOMERS_PER_MW, townsOf } from './town-mesh'

const KM_PER_DEGREE = 111.2
const SPAN_KM = 0.06
const LARGEST_FEEDER = 150
const MOST_CUSTOMERS = 14

interface Feeders {
  lon: Float64Array
  lat: Float64Array
  /** The node that each node is fed from; −1 for a feeder's source. */
  parent: Int32Array
}

/** Grows nodes `first..end` outwards from (lon, lat), mostly in runs, sometimes branching. */
function growFeeder(
  forest: Feeders,
  first: number,
  end: number,
  lon: number,
  lat: number,
  random: Random,
): void {
  const headings = [2 * Math.PI * random.next()]
  forest.lon[first] = lon
  forest.lat[first] = lat
  forest.parent[first] = -1
  for (let node = first + 1; node < end; node++) {
    const branches = random.next() < 0.4
    const parent = branches ? first + random.below(node - first) : node - 1
    const heading = headings[parent - first] + (branches ? 1.5 : 0.3) * random.normal()
    const degrees = (SPAN_KM * (0.5 + random.next())) / KM_PER_DEGREE
    headings.push(heading)
    forest.parent[node] = parent
    forest.lon[node] = forest.lon[parent] + (degrees * Math.sin(heading)) / Math.cos(lat * RADIANS)
    forest.lat[node] = forest.lat[parent] + degrees * Math.cos(heading)
  }
}

function growForest(size: number, random: Random): Feeders {
  const forest = { lon: new Float64Array(size), lat: new Float64Array(size), parent: new Int32Array(size) }
  const towns = townsOf(['CZ'])
  const shares = towns.map(({ population }) => population ** 0.7)
  const allShares = total(shares)
  let sharesSoFar = 0
  let node = 0
  towns.forEach((town, i) => {
    sharesSoFar += shares[i]
    const end = Math.round((size * sharesSoFar) / allShares)
    const spreadDegrees = (0.9 * town.population ** 0.12) / KM_PER_DEGREE
    // Some towns have longer feeders than others, which gives the hotspot study something to find.
    const tail = random.next() < 0.04 ? 0.85 : 0.55
    while (node < end) {
      const length = Math.min(end - node, LARGEST_FEEDER, Math.floor(2 * (1 - random.next()) ** -tail))
      const lon = town.lon + (spreadDegrees * random.normal()) / Math.cos(town.lat * RADIANS)
      growFeeder(forest, node, node + length, lon, town.lat + spreadDegrees * random.normal(), random)
      node += length
    }
  })
  return forest
}

const national: Sample = {
  name: 'national',
  title: 'National distribution grid',
  description: 'A forest of radial feeders, about 900,000 nodes, round the towns of Czechia.',
  order: 2,
  size: { of: 'nodes', default: 900_000, min: 2000, max: 10_000_000 },
  firstStudy: { study: 'attack' },
  async write(folder, { seed, size }) {
    const { lon, lat, parent } = growForest(size, new Random(seed))
    const fed = Int32Array.from(parent.keys()).filter((node) => parent[node] >= 0)
    const random = new Random(seed, 1)
    const supplyCells = (node: number): string => {
      const customers = parent[node] < 0 ? 0 : random.below(MOST_CUSTOMERS + 1)
      return `${Number(parent[node] < 0)},${customers},${customers / CUSTOMERS_PER_MW}`
    }
    return [
      await writeSampleTable(
        folder,
        'nodes.csv',
        'id,lon,lat,is_source,customers,load_mw',
        size,
        (i) => `${i + 1},${lon[i].toFixed(6)},${lat[i].toFixed(6)},${supplyCells(i)}`,
      ),
      await writeSampleTable(
        folder,
        'lines.csv',
        'from,to',
        fed.length,
        (i) => `${parent[fed[i]] + 1},${fed[i] + 1}`,
      ),
    ]
  },
}

export default national
