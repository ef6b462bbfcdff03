// Substations and plants, and which of them a point belongs to.
import Flatbush from 'flatbush'
import { extent } from '../../engine/arrays'
import { RADIANS, type Places } from '../../engine/spatial/sphere'
import { isInside } from '../join/line-ends'
import { eastward, metresBetween, METRES_PER_DEGREE } from '../join/place-index'
import { runsOf, type OsmExtract, type WayStretch, type Tags, type Way } from './extract'
import { STATIONS } from './tags'

const WIDEST_PLANT_METRES = 1000

export interface Station {
  /** Such as `way/386898986`. */
  id: string
  tags: Tags
  isPlant: boolean
  lon: number
  lat: number
  /** Its outline, in as many parts as it was drawn in; or single points. */
  parts: Places[]
  /** The parts that close an area together. */
  fence: Places[]
  /** For a switchyard, the plant that it is a part of. */
  plant?: Station
  box: [west: number, south: number, east: number, north: number]
}

/** Whether every end of these runs meets another. */
function formRings(runs: WayStretch[]): boolean {
  const loose = new Set<string>()
  for (const { lon, lat } of runs)
    for (const end of [0, lon.length - 1].map((at) => `${lon[at]} ${lat[at]}`))
      if (loose.has(end)) loose.delete(end)
      else loose.add(end)
  return loose.size === 0
}

const placesOf = ({ lon, lat }: WayStretch): Places => ({
  lon: Float64Array.from(lon),
  lat: Float64Array.from(lat),
})

function stationOf(id: string, tags: Tags, runs: WayStretch[]): Station[] {
  if (runs.length === 0) return []
  const parts = runs.map(placesOf)
  const origin = runs[0].lon[0]
  const [west, east] = extent(
    runs.flatMap(({ lon }) => lon.map((degrees) => origin + eastward(degrees - origin))),
  )
  const [south, north] = extent(runs.flatMap(({ lat }) => lat))
  const fence = formRings(runs) ? parts : parts.filter((_, at) => formRings([runs[at]]))
  const centre = { lon: eastward((west + east) / 2), lat: (south + north) / 2 }
  return [
    { id, tags, isPlant: tags.power === 'plant', ...centre, parts, fence, box: [west, south, east, north] },
  ]
}

const isStation = ({ tags }: { tags: Tags }): boolean => STATIONS.includes(tags.power ?? '')

/** The stations of a map, except those that the file gives no place for. */
export function stationsOf({ nodes, ways, relations, places }: OsmExtract): Station[] {
  const wayById = new Map(ways.map((way) => [way.id, way]))
  const asWay = (id: number): Way => ({ id, tags: {}, nodes: [id] })
  // A way that is tagged like its relation is the same station, and counts once.
  const repeated = new Set<Way>()
  const ofRelations = relations.filter(isStation).flatMap(({ id, tags, members }) => {
    const parts = members.flatMap((member) => {
      if (member.type === 'node') return asWay(member.id)
      return member.type === 'way' ? (wayById.get(member.id) ?? []) : []
    })
    for (const way of parts) if (way.tags.power === tags.power) repeated.add(way)
    // A site lists its lines too, which lead far away.
    const own = parts.filter((way) => !/line|cable/.test(way.tags.power ?? ''))
    return stationOf(
      `relation/${id}`,
      tags,
      own.flatMap((way) => runsOf(way, places)),
    )
  })
  return [
    ...ways
      .filter((way) => isStation(way) && !repeated.has(way))
      .flatMap((way) => stationOf(`way/${way.id}`, way.tags, runsOf(way, places))),
    ...ofRelations,
    ...nodes
      .filter(isStation)
      .flatMap(({ id, tags }) => stationOf(`node/${id}`, tags, runsOf(asWay(id), places))),
  ]
}

/** The distance from a point to a station's outline; 0 inside its fence. */
function metresTo({ parts, fence }: Station, lon: number, lat: number): number {
  if (isInside(fence, lon, lat)) return 0
  const squeeze = Math.cos(lat * RADIANS)
  let least = Infinity
  for (const part of parts)
    for (let at = 0; at < part.lon.length; at++) {
      const before = Math.max(0, at - 1)
      const x = eastward(part.lon[at] - lon) * squeeze
      const y = part.lat[at] - lat
      const east = eastward(part.lon[before] - part.lon[at]) * squeeze
      const north = part.lat[before] - part.lat[at]
      const share = Math.max(0, Math.min(1, -(x * east + y * north) / (east * east + north * north) || 0))
      least = Math.min(least, Math.hypot(x + share * east, y + share * north))
    }
  return least * METRES_PER_DEGREE
}

const areaOf = ({ box: [west, south, east, north] }: Station): number => (east - west) * (north - south)

/** The substations within a wind farm's wide outline need not be connected to each other. */
const isCompactPlant = ({ isPlant, box: [west, south, east, north] }: Station): boolean =>
  isPlant && metresBetween(west, south, east, north) <= WIDEST_PLANT_METRES

export class StationIndex {
  private readonly tree?: Flatbush

  constructor(private readonly stations: Station[]) {
    if (stations.length === 0) return
    this.tree = new Flatbush(stations.length)
    for (const { box } of stations) this.tree.add(...box)
    this.tree.finish()
    for (const yard of stations.filter(({ isPlant }) => !isPlant))
      yard.plant = this.nearest(yard.lon, yard.lat, 0, isCompactPlant)
  }

  /** The nearest `wanted` station within `metres`. In a tie, a substation goes before a plant, and then the smallest. */
  nearest(
    lon: number,
    lat: number,
    metres: number,
    wanted: (station: Station) => boolean = () => true,
  ): Station | undefined {
    const north = metres / METRES_PER_DEGREE
    const east = north / Math.cos(lat * RADIANS)
    const near = this.tree?.search(lon - east, lat - north, lon + east, lat + north) ?? []
    if (near.length === 0) return undefined
    return near
      .map((at) => ({
        at,
        station: this.stations[at],
        gap: wanted(this.stations[at]) ? metresTo(this.stations[at], lon, lat) : Infinity,
      }))
      .filter(({ gap }) => gap <= metres)
      .sort(
        (a, b) =>
          a.gap - b.gap ||
          Number(a.station.isPlant) - Number(b.station.isPlant) ||
          areaOf(a.station) - areaOf(b.station) ||
          a.at - b.at,
      )
      .at(0)?.station
  }
}
