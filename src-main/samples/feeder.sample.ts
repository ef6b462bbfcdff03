import { mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import { total } from '../engine/arrays'
import type { DeviceKind } from '../engine/feeders/devices'
import { Random } from '../engine/random'
import { greatCircleKm } from '../engine/spatial/sphere'
import type { Sample } from './sample'
import { writeSampleTable } from './sample-table'
import { streetPlan, type StreetBlock, type Corner, type StreetPlan } from './street-plan'
import { townFeeders, type FeederLine, type TownFeeders } from './town-feeders'
import { CUSTOMERS_PER_MW } from './town-mesh'

// Every figure here is invented, and of the size that is usual at medium voltage.
const VOLTAGE_KV = 11
const CONSTRUCTIONS = {
  cable: { failuresPerKm: 0.04, repairHours: 8 },
  overhead: { failuresPerKm: 0.16, repairHours: 4 },
}
/** Lines are buried up to this remoteness from the centre. */
const BURIED_WITHIN = 0.4
const SWITCH_HOURS = { remote: 0.25, byHand: 1 }
const SWITCH_EVERY = 4
const SOLAR_SHARE_OF_NODES = 0.06
/** Ratings, as multiples of the load of the largest feeder. A weak tie can take only a part of a feeder. */
const RATINGS = { substation: 5, trunk: 2, lateral: 1, weakTie: 0.25 }

const SUBSTATION_NAMES = ['West substation', 'East substation']
const NODE_HEADER = 'id,name,region,voltage_kv,lon,lat,capacity_mw,grid_forming,load_mw,customers'
const LINE_HEADER =
  'from,to,name,kind,status,device_from,device_to,open_at,switch_h,length_km,failures_per_year,repair_h,rating_mw,geometry'

interface Town extends StreetPlan, TownFeeders {
  /** By corner. */
  customers: number[]
  largestFeederMw: number
}

interface Equipment {
  /** At the line's `from` end. */
  device?: DeviceKind
  switchHours?: number
  rating: keyof typeof RATINGS
  isOpen?: boolean
}

function townOf(size: number, random: Random): Town {
  const plan = streetPlan(size, random)
  const feeders = townFeeders(plan, random)
  const customers = plan.corners.map(({ remoteness }, corner) =>
    feeders.lines.has(corner) ? Math.ceil(70 * Math.exp(0.5 * random.normal() - 1.5 * remoteness)) : 0,
  )
  const byFeeder: number[] = []
  for (const { feeder, to } of feeders.lines.values())
    byFeeder[feeder] = (byFeeder[feeder] ?? 0) + customers[to]
  return { ...plan, ...feeders, customers, largestFeederMw: Math.max(...byFeeder) / CUSTOMERS_PER_MW }
}

const ratingOf = (town: Town, rating: Equipment['rating']): string =>
  (RATINGS[rating] * town.largestFeederMw).toFixed(1)

function nodeRow(town: Town, corner: number, random: Random): string {
  const { column, row, district } = town.corners[corner]
  const { lon, lat } = town.placeAt(column, row)
  const place = [district, VOLTAGE_KV, lon.toFixed(5), lat.toFixed(5)]
  const line = town.lines.get(corner)
  if (!line) {
    const name = SUBSTATION_NAMES[town.substations.indexOf(corner)]
    return [corner + 1, name, ...place, ratingOf(town, 'substation'), 'yes', 0, 0].join()
  }
  const along = town.corners[line.from].row === row ? column : row
  const houseNumber = along < 0 ? -10 * along + 5 : 10 * along + 2
  const loadMw = town.customers[corner] / CUSTOMERS_PER_MW
  const solar = random.next() < SOLAR_SHARE_OF_NODES ? [(loadMw / 2).toFixed(3), 'no'] : ['', '']
  return [
    corner + 1,
    `${houseNumber} ${line.street}`,
    ...place,
    ...solar,
    loadMw,
    town.customers[corner],
  ].join()
}

/** A breaker at the head, a switch every few blocks of the trunk, and a fuse where a lateral leaves it. */
function equipmentOf({ lines }: Town, { from, depth, isTrunk, feeder }: FeederLine): Equipment {
  if (depth === 1) return { device: 'breaker', switchHours: SWITCH_HOURS.remote, rating: 'trunk' }
  if (!isTrunk) return { device: lines.get(from)?.isTrunk ? 'fuse' : undefined, rating: 'lateral' }
  if (depth % SWITCH_EVERY !== 0) return { rating: 'trunk' }
  const isRemote = depth === 2 * SWITCH_EVERY && feeder % 2 === 0
  return { device: 'switch', switchHours: isRemote ? SWITCH_HOURS.remote : undefined, rating: 'trunk' }
}

const tieEquipment = (tie: number): Equipment => ({
  device: 'switch',
  switchHours: tie % 2 === 0 ? SWITCH_HOURS.remote : undefined,
  rating: tie % 3 === 1 ? 'weakTie' : 'trunk',
  isOpen: true,
})

function headingOf(start: Corner, end: Corner): string {
  if (start.row === end.row) return end.column > start.column ? 'East' : 'West'
  return end.row > start.row ? 'North' : 'South'
}

function lineRow(town: Town, { from, to, street }: StreetBlock, equipment: Equipment): string {
  const { device, switchHours = SWITCH_HOURS.byHand, rating, isOpen } = equipment
  const [start, end] = [town.corners[from], town.corners[to]]
  const route = [0, 0.25, 0.5, 0.75, 1].map((share) =>
    town.placeAt(
      start.column + share * (end.column - start.column),
      start.row + share * (end.row - start.row),
    ),
  )
  const km = total(
    route.slice(1).map(({ lon, lat }, i) => greatCircleKm(route[i].lon, route[i].lat, lon, lat)),
  )
  // A feeder is known by its first line, and two may leave a substation along one street.
  const name = device === 'breaker' ? `${street} ${headingOf(start, end)}` : street
  const kind = end.remoteness < BURIED_WITHIN ? 'cable' : 'overhead'
  const { failuresPerKm, repairHours } = CONSTRUCTIONS[kind]
  return [
    ...[from + 1, to + 1, name, kind, isOpen ? 'open' : 'closed'],
    ...[device ?? '', '', isOpen ? 'from' : '', device ? switchHours : ''],
    ...[km.toFixed(3), (failuresPerKm * km).toFixed(4), repairHours, ratingOf(town, rating)],
    `"LINESTRING(${route.map(({ lon, lat }) => `${lon.toFixed(5)} ${lat.toFixed(5)}`).join()})"`,
  ].join()
}

const feeder: Sample = {
  name: 'feeder',
  title: 'Town feeders',
  description:
    'Six 11 kV feeders of a made-up town, with breakers, fuses and ties: which streets lose how many minutes a year.',
  order: 1.7,
  size: { of: 'nodes', default: 320, min: 60, max: 5000 },
  firstStudy: { study: 'reliability' },
  async write(folder, { seed, size }) {
    const random = new Random(seed)
    const town = townOf(size, random)
    const lineRows = [
      ...Array.from(town.lines.values(), (line) => lineRow(town, line, equipmentOf(town, line))),
      ...town.ties.map((block, tie) => lineRow(town, block, tieEquipment(tie))),
    ]
    const gridFiles = [
      await writeSampleTable(folder, 'nodes.csv', NODE_HEADER, size, (node) => nodeRow(town, node, random)),
      await writeSampleTable(folder, 'lines.csv', LINE_HEADER, lineRows.length, (line) => lineRows[line]),
    ]
    // In a folder of its own, so that the sample's folder holds only the grid.
    const logFolder = join(folder, 'log')
    await mkdir(logFolder, { recursive: true })
    const { writeTownLog } = await import('./town-log')
    await writeTownLog(gridFiles, logFolder, seed)
    return gridFiles
  },
}

export default feeder
