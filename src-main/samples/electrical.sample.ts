import { join } from 'node:path'
import { branchMva } from '../engine/power/network/flows'
import { outageSolver } from '../engine/power/outages/outage-solvers'
import { powerFlow } from '../engine/power/power-flow'
import { Random } from '../engine/random'
import { greatCircleKm } from '../engine/spatial/sphere'
import { writeAtomically } from '../formats/bytes/write-file'
import { caseGrid } from '../formats/matpower/case-grid'
import type { Matrix } from '../formats/matpower/values'
import { matpowerText } from '../formats/matpower/write-matpower'
import type { Grid } from '../grid/grid'
import { electricalModel } from '../grid/supply/electrical-model'
import type { Sample } from './sample'
import { writeSampleTable } from './sample-table'
import {
  CUSTOMERS_PER_MW,
  loadsOf,
  meshOf,
  spacedSites,
  townsOf,
  type TownSite,
  type MeshLink,
} from './town-mesh'

const [BASE_MVA, KV, SPAN_OF_REGION_KM] = [100, 380, 480]
const [LOAD_PER_BUS_MW, MOST_LOAD_MW] = [140, 40_000]
/** A typical 380 kV overhead line, in pu a kilometre. */
const PER_KM = { r: 2e-5, x: 1.8e-4, b: 3e-3 }

const matrixOf = (rows: number[][]): Matrix => ({
  rows: rows.length,
  columns: rows[0]?.length ?? 0,
  values: Float64Array.from(rows.flat()),
})

const rounded = (value: number): number => Number(value.toPrecision(5))

/** Loads follow population. Plants are spread evenly, each sized for the towns nearest to it. */
function unratedCase(sites: TownSite[], spans: MeshLink[], random: Random): Grid {
  const loadMw = Math.min(MOST_LOAD_MW, LOAD_PER_BUS_MW * sites.length)
  const loads = loadsOf(sites, loadMw).map(rounded)
  const plants = spacedSites(
    sites.toReversed(),
    Math.ceil(sites.length / 4),
    SPAN_OF_REGION_KM / Math.sqrt(sites.length / 4),
  )
  const served = plants.map(() => 0)
  sites.forEach(({ lon, lat }, bus) => {
    const distances = plants.map((plant) => greatCircleKm(lon, lat, plant.lon, plant.lat))
    served[distances.indexOf(Math.min(...distances))] += loads[bus]
  })
  const shares = served.map((mw) => mw * (0.6 + 0.8 * random.next()))
  const scale = (1.01 * loadMw) / shares.reduce((sum, share) => sum + share, 0)
  const reference = plants[shares.indexOf(Math.max(...shares))]
  const typeOf = (site: TownSite): number => (site === reference ? 3 : plants.includes(site) ? 2 : 1)
  const tables = {
    baseMva: BASE_MVA,
    busNames: sites.map(({ name }) => name),
    bus: matrixOf(
      sites.map((site, i) => [
        i + 1,
        typeOf(site),
        loads[i],
        rounded(loads[i] / 4),
        0,
        0,
        1,
        1,
        0,
        KV,
        1,
        1.1,
        0.93,
      ]),
    ),
    gen: matrixOf(
      plants.map((site, i) => {
        const pmax = 50 * Math.ceil((1.4 * scale * shares[i]) / 50 + 1)
        return [
          sites.indexOf(site) + 1,
          rounded(scale * shares[i]),
          0,
          0.6 * pmax,
          -0.4 * pmax,
          1.02,
          pmax,
          1,
          pmax,
          0,
        ]
      }),
    ),
    branch: matrixOf(
      spans.map(({ from, to, km }) => [
        from + 1,
        to + 1,
        ...[PER_KM.r, PER_KM.x, PER_KM.b].map((perKm) => rounded(perKm * km)),
        0,
        0,
        0,
        0,
        0,
        1,
      ]),
    ),
    dcline: matrixOf([]),
  }
  return { ...caseGrid(tables, 'case.m'), synthetic: true }
}

/** Every line carries its base flow. Most are rated for any single outage; a few are not, to give the studies something to find. */
function setRatings(grid: Grid, random: Random): void {
  const { network, admittances } = electricalModel(grid)
  const flow = powerFlow(network, admittances)
  const base = branchMva(flow.flows)
  const worst = base.slice()
  const solver = outageSolver({ network, admittances, vm: flow.vm, va: flow.va, options: {} })
  base.forEach((_, lost) =>
    solver.solve({ branches: [lost] }).mva.forEach((mva, k) => (worst[k] = Math.max(worst[k], mva))),
  )
  base.forEach((mva, k) => {
    const needed = Math.max(1.15 * mva, (random.next() < 0.15 ? 0.8 : 1.1) * worst[k])
    network.branches.rateA[k] = Math.max(200, 50 * Math.ceil(needed / 50))
  })
}

const electrical: Sample = {
  name: 'electrical',
  title: 'Electrical case',
  description: 'A 380 kV network on German towns, with loads, plants and ratings, ready to solve.',
  order: 2,
  size: { of: 'buses', default: 160, min: 30, max: 3000 },
  firstStudy: { study: 'powerflow' },
  async write(folder, { seed, size }) {
    const random = new Random(seed)
    const sites = spacedSites(townsOf(['DE']), size, SPAN_OF_REGION_KM / Math.sqrt(size))
    const grid = unratedCase(sites, meshOf(sites, 1.55, random), random)
    setRatings(grid, random)
    const path = join(folder, 'electrical.m')
    await writeAtomically(path, matpowerText(grid, path))
    const { pd } = electricalModel(grid).network.buses
    const place = (i: number): string =>
      `${i + 1},${sites[i].lon.toFixed(4)},${sites[i].lat.toFixed(4)},${Math.round(CUSTOMERS_PER_MW * pd[i])}`
    return [path, await writeSampleTable(folder, 'places.csv', 'id,lon,lat,customers', sites.length, place)]
  },
}

export default electrical
