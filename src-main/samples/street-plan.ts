// An invented town: two families of winding streets, whose blocks grow towards the outskirts.
import type { Random } from '../engine/random'
import { EARTH_RADIUS_KM, RADIANS } from '../engine/spatial/sphere'

/** Open farmland in the east of England. */
const CENTRE = { lon: -0.27, lat: 53.27 }
const CENTRAL_BLOCK_KM = 0.24
/** The town's width over its height. */
const ELONGATION = 1.9
const MAIN_STREET_EVERY = 3

const STEMS =
  'Alder Barley Chapel Dovecote Elder Forge Granary Heron Ivy Juniper Kiln Linnet Mill Nettle Orchard Plover Quarry Rowan Saddler Teasel Upland Vine Willow Yarrow'.split(
    ' ',
  )
const ENDINGS = {
  across: ['Road', 'Street', 'Way', 'Avenue'],
  down: ['Lane', 'Row', 'Drove', 'Walk'],
}
/** Anticlockwise from the east. */
const DISTRICTS = ['Eastfield', 'Fen End', 'North Heath', 'Westcroft', 'Brookside', 'South Meadows']

interface Place {
  lon: number
  lat: number
}

/** Where two streets cross, in blocks east and north of the centre. */
export interface Corner {
  column: number
  row: number
  /** 0 at the centre, and about 1 at the edge of the town. */
  remoteness: number
  district: string
  /** The blocks that lead to the next corners. */
  blocks: StreetBlock[]
}

/** A street from one corner to the next. */
export interface StreetBlock {
  from: number
  to: number
  street: string
  isMain: boolean
}

export interface StreetPlan {
  /** The most central first. */
  corners: Corner[]
  /** The blocks from the centre to the eastern edge. */
  halfWidth: number
  placeAt(column: number, row: number): Place
}

function streetName(endings: string[], number: number): string {
  const position = number < 0 ? -2 * number - 1 : 2 * number
  return `${STEMS[(7 * position) % STEMS.length]} ${endings[(position + Math.floor(position / STEMS.length)) % endings.length]}`
}

function districtAt(east: number, north: number): string {
  if (Math.hypot(east, north) < 0.35) return 'Old Town'
  const turns = Math.atan2(north, east) / (2 * Math.PI)
  return DISTRICTS[Math.round(DISTRICTS.length * (turns + 1)) % DISTRICTS.length]
}

/** The `count` corners nearest to the centre, within a ragged outline. */
function cornersOf(count: number, halfWidth: number, phase: number): Corner[] {
  const reach = Math.ceil(1.3 * halfWidth)
  const corners: Corner[] = []
  for (let row = -reach; row <= reach; row++)
    for (let column = -reach; column <= reach; column++) {
      const east = column / halfWidth
      const north = (ELONGATION * row) / halfWidth
      const bulge = 1 + 0.12 * Math.sin(5 * Math.atan2(north, east) + phase)
      const remoteness = Math.hypot(east, north) / bulge
      corners.push({ column, row, remoteness, district: districtAt(east, north), blocks: [] })
    }
  return corners.sort((a, b) => a.remoteness - b.remoteness).slice(0, count)
}

function addBlocks(corners: Corner[]): void {
  const cornerAt = new Map(corners.map(({ column, row }, corner) => [`${column},${row}`, corner]))
  corners.forEach(({ column, row, blocks }, from) => {
    for (const step of [1, -1]) {
      const ways = [
        { to: cornerAt.get(`${column + step},${row}`), endings: ENDINGS.across, number: row },
        { to: cornerAt.get(`${column},${row + step}`), endings: ENDINGS.down, number: column },
      ]
      for (const { to, endings, number } of ways) {
        const isMain = number % MAIN_STREET_EVERY === 0
        if (to !== undefined) blocks.push({ from, to, street: streetName(endings, number), isMain })
      }
    }
  })
}

export function streetPlan(count: number, random: Random): StreetPlan {
  const halfWidth = Math.sqrt((ELONGATION * count) / Math.PI)
  const phases = Array.from({ length: 5 }, () => 2 * Math.PI * random.next())
  const corners = cornersOf(count, halfWidth, phases[4])
  addBlocks(corners)

  function placeAt(column: number, row: number): Place {
    const blockKm = CENTRAL_BLOCK_KM * (1 + (0.6 * Math.hypot(column, ELONGATION * row)) / halfWidth)
    const bend = (along: number, across: number, phase: number): number =>
      0.55 * Math.sin(0.45 * along + 0.2 * across + phases[phase]) +
      0.13 * Math.sin(1.7 * along - 0.9 * across + phases[phase + 1])
    const eastKm = blockKm * (column + bend(row, column, 0))
    const northKm = blockKm * (row + bend(column, row, 2))
    const kmPerDegree = EARTH_RADIUS_KM * RADIANS
    return {
      lon: CENTRE.lon + eastKm / kmPerDegree / Math.cos(CENTRE.lat * RADIANS),
      lat: CENTRE.lat + northKm / kmPerDegree,
    }
  }
  return { corners, halfWidth, placeAt }
}
