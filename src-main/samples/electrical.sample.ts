import { join } from 'node:path'
import { total } from '../engine/arrays'
import { BUS_TYPE } from '../engine/power/network/case'
import { branchMva } from '../engine/power/network/flows'
import { outageSolver } from '../engine/power/outages/outage-solvers'
import { powerFlow } from '../engine/power/power-flow'
import { Random } from '../engine/random'
import { greatCircleKm } from '../engine/spatial/sphere'
import { writeAtomically } from '../formats/bytes/write-file'
import { caseGrid } from '../formats/matpower/case-grid'
import { COLUMNS, type TableName } from '../formats/matpower/columns'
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
  type MeshLine,
} from './town-mesh'

const BASE_MVA = 100
const KV = 380
const SPAN_OF_REGION_KM = 480
const LOAD_PER_BUS_MW = 140
const MOST_LOAD_MW = 40_000
/** A typical 380 kV overhead line, in pu a kilometre. */
const PER_KM = { r: 2e-5, x: 1.8e-4, b: 3e-3 }

/** One of MATPOWER's tables, from rows that name their columns. The other columns are 0. */
const tableOf = (name: TableName, rows: Record<string, number>[]): Matrix => ({
  rows: rows.length,
  columns: rows.length > 0 ? COLUMNS[name].length : 0,
  values: Float64Array.from(rows.flatMap((row) => COLUMNS[name].map((column) => row[column] ?? 0))),
})

const fiveDigits = (value: number): number => Number(value.toPrecision(5))

/** Loads follow population. Plants are spread evenly, each sized for the towns nearest to it. */
function unratedCase(sites: TownSite[], spans: MeshLine[], random: Random): Grid {
  const loadMw = Math.min(MOST_LOAD_MW, LOAD_PER_BUS_MW * sites.length)
  const loads = loadsOf(sites, loadMw).map(fiveDigits)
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
  const scale = (1.01 * loadMw) / total(shares)
  const reference = plants[shares.indexOf(Math.max(...shares))]
  const typeOf = (site: TownSite): number => {
    if (site === reference) return BUS_TYPE.reference
    return plants.includes(site) ? BUS_TYPE.pv : BUS_TYPE.pq
  }
  const buses = sites.map((site, i) => ({
    BUS_I: i + 1,
    BUS_TYPE: typeOf(site),
    PD: loads[i],
    QD: fiveDigits(loads[i] / 4),
    BUS_AREA: 1,
    VM: 1,
    BASE_KV: KV,
    ZONE: 1,
    VMAX: 1.1,
    VMIN: 0.93,
  }))
  const generators = plants.map((site, i) => {
    const pmax = 50 * Math.ceil((1.4 * scale * shares[i]) / 50 + 1)
    return {
      GEN_BUS: sites.indexOf(site) + 1,
      PG: fiveDigits(scale * shares[i]),
      QMAX: 0.6 * pmax,
      QMIN: -0.4 * pmax,
      VG: 1.02,
      MBASE: pmax,
      GEN_STATUS: 1,
      PMAX: pmax,
    }
  })
  const branches = spans.map(({ from, to, km }) => ({
    F_BUS: from + 1,
    T_BUS: to + 1,
    BR_R: fiveDigits(PER_KM.r * km),
    BR_X: fiveDigits(PER_KM.x * km),
    BR_B: fiveDigits(PER_KM.b * km),
    BR_STATUS: 1,
  }))
  const tables = {
    baseMva: BASE_MVA,
    busNames: sites.map(({ name }) => name),
    bus: tableOf('bus', buses),
    gen: tableOf('gen', generators),
    branch: tableOf('branch', branches),
    dcline: tableOf('dcline', []),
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
  for (let lost = 0; lost < base.length; lost++) {
    const { mva } = solver.solve({ branches: [lost] })
    for (let k = 0; k < mva.length; k++) worst[k] = Math.max(worst[k], mva[k])
  }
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
