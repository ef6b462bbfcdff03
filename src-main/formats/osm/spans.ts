// Ways, cut wherever they meet a station or another line.
import { RADIANS } from '../../engine/spatial/sphere'
import { eastward, PlaceIndex } from '../join/place-index'
import { voltagesAgree } from '../join/taps'
import { runsOf, type Extract, type Relation, type WayStretch, type Way } from './extract'
import type { Station, StationIndex } from './stations'
import { LINES, systemsOf, voltagesOf, type System } from './tags'

/** A point on a fence is inside it, despite rounding. */
const FENCE_METRES = 1

export interface SpanRules {
  /** How far from a station a line may end. */
  reachMetres: number
  /** How far apart two loose ends may be. */
  gapMetres: number
  endsOnly?: boolean
}

/** An unbroken stretch of a line's way. */
export interface Stretch extends WayStretch {
  way: Way
  systems: System[]
  /** The circuit relations that it is a member of. */
  relations: Relation[]
}

/** Where spans meet: in a station, or at a node in the open. */
export interface Junction {
  id: string
  lon: number
  lat: number
  station?: Station
}

/** The points `first..last` of a stretch. */
export interface Span {
  stretch: Stretch
  first: number
  last: number
  sites: [Junction, Junction]
}

const EQUATOR_KM = 6378.137
const ECCENTRICITY_SQUARED = 0.00669437999014

/** On the WGS 84 ellipsoid, as a GIS measures it. Between two towers, its curvature does not change. */
export function kmAlong({ lon, lat }: WayStretch, first = 0, last = lon.length - 1): number {
  let km = 0
  for (let at = first; at < last; at++) {
    const middle = ((lat[at] + lat[at + 1]) / 2) * RADIANS
    const flattening = 1 - ECCENTRICITY_SQUARED * Math.sin(middle) ** 2
    const east = eastward(lon[at + 1] - lon[at]) * Math.cos(middle)
    const north = ((lat[at + 1] - lat[at]) * (1 - ECCENTRICITY_SQUARED)) / flattening
    km += (EQUATOR_KM / Math.sqrt(flattening)) * RADIANS * Math.hypot(east, north)
  }
  return km
}

export const isLine = ({ tags }: Way): boolean => LINES.includes(tags.power ?? '')

/** A way has the voltages of its relations where it has none of its own, and at least one circuit for each. */
function systemsWith(way: Way, relations: Relation[]): System[] {
  const listed = relations.flatMap(({ tags }) => systemsOf(tags).filter(({ kv }) => kv))
  const own = systemsOf(way.tags)
  const distinct = listed.filter(({ kv }, at) => listed.findIndex((other) => other.kv === kv) === at)
  const systems =
    own.some(({ kv }) => kv) || listed.length === 0
      ? own
      : distinct.map((system) => ({ ...system, circuits: 1 }))
  if (way.tags.circuits ?? way.tags.cables)
    return systems.length === 1 ? [{ ...systems[0], circuits: own[0].circuits }] : systems
  return systems.map((system) => ({
    ...system,
    circuits: Math.max(system.circuits, listed.filter(({ kv }) => kv === system.kv).length),
  }))
}

export function stretchesOf({ ways, relations, places }: Extract): Stretch[] {
  const relationsOf = new Map<number, Relation[]>()
  for (const relation of relations.filter(({ tags }) => tags.route === 'power' || tags.power === 'circuit'))
    for (const id of new Set(relation.members.filter(({ type }) => type === 'way').map(({ id }) => id)))
      if (!relationsOf.get(id)?.push(relation)) relationsOf.set(id, [relation])
  return ways.filter(isLine).flatMap((way) => {
    const own = relationsOf.get(way.id) ?? []
    const shared = { way, relations: own, systems: systemsWith(way, own) }
    return runsOf(way, places)
      .filter(({ nodes }) => nodes.length > 1)
      .map((run) => ({ ...run, ...shared }))
  })
}

const mayJoin = (one: Stretch, other: Stretch): boolean =>
  one.systems.some(({ kv }) => other.systems.some((system) => voltagesAgree(kv, system.kv)))

/** A line that only passes over a substation of other voltages has nothing to do with it. */
function mayEnter({ systems, way }: Stretch, { isPlant, tags, fence }: Station): boolean {
  const voltages = voltagesOf(tags)
  if (isPlant) return false
  if (fence.every(({ lon }) => lon.length === 1) || voltages.length === 0)
    return !/minor/.test(tags.substation ?? '') || way.tags.power !== 'line'
  return systems.some(({ kv }) => voltages.some((own) => voltagesAgree(kv, own)))
}

interface End {
  stretch: Stretch
  point: number
  /** Shared by the ends at one place. */
  site: Junction
  /** No other line goes on from it. */
  isLoose: boolean
}

export class Cutter {
  private readonly ends: End[] = []
  /** By longitude, which is nearly a key. */
  private readonly endsAt = new Map<number, End[]>()
  private readonly cuts = new Map<Stretch, Map<number, Junction>>()
  private readonly stationSites = new Map<Station, Junction>()

  constructor(
    stretches: Stretch[],
    private readonly stations: StationIndex,
    private readonly rules: SpanRules,
  ) {
    for (const stretch of stretches) this.addEnds(stretch)
    for (const stretch of stretches) this.cutAtEnds(stretch)
    for (const end of this.ends) this.attach(end)
    this.closeGaps()
    if (!rules.endsOnly) for (const stretch of stretches) this.cutInStations(stretch)
  }

  siteOf(station: Station): Junction {
    if (station.plant) return this.siteOf(station.plant)
    const { id, lon, lat } = station
    if (!this.stationSites.has(station)) this.stationSites.set(station, { id, lon, lat, station })
    return this.stationSites.get(station) as Junction
  }

  /** Without those that lie within one station, such as busbars. */
  spans(): Span[] {
    const current = (site: Junction): Junction => (site.station ? this.siteOf(site.station) : site)
    return [...this.cuts].flatMap(([stretch, cuts]) => {
      const points = [...cuts.keys()].sort((a, b) => a - b)
      return points.slice(1).flatMap((last, at): Span[] => {
        const [from, to] = [points[at], last].map((point) => current(cuts.get(point) as Junction))
        return from === to ? [] : [{ stretch, first: points[at], last, sites: [from, to] }]
      })
    })
  }

  private endsBeside({ lon, lat }: Stretch, point: number): End[] | undefined {
    return this.endsAt.get(lon[point])?.filter(({ site }) => site.lat === lat[point])
  }

  private addEnds(stretch: Stretch): void {
    const { nodes, lon, lat } = stretch
    this.cuts.set(stretch, new Map())
    for (const point of [0, nodes.length - 1]) {
      const site = this.endsBeside(stretch, point)?.at(0)?.site ?? {
        id: `node/${nodes[point]}`,
        lon: lon[point],
        lat: lat[point],
      }
      const end = { stretch, point, site, isLoose: true }
      this.ends.push(end)
      if (!this.endsAt.get(lon[point])?.push(end)) this.endsAt.set(lon[point], [end])
    }
  }

  private cutAtEnds(stretch: Stretch): void {
    const last = stretch.nodes.length - 1
    for (let point = 0; point <= last; point++)
      for (const end of this.endsBeside(stretch, point) ?? []) {
        const isOwn = end.stretch === stretch && end.point === point
        if (!isOwn && (!mayJoin(stretch, end.stretch) || (this.rules.endsOnly && point > 0 && point < last)))
          continue
        this.cuts.get(stretch)?.set(point, end.site)
        end.isLoose &&= isOwn
      }
  }

  private attach({ stretch, point, site, isLoose }: End): void {
    const { lon, lat } = site
    site.station ??= this.stations.nearest(lon, lat, FENCE_METRES, ({ isPlant }) => !isPlant)
    if (site.station || !isLoose) return
    const near = (wanted?: (station: Station) => boolean): Station | undefined =>
      this.stations.nearest(lon, lat, this.rules.reachMetres, wanted)
    const station = near((one) => mayEnter(stretch, one)) ?? near()
    if (station) this.cuts.get(stretch)?.set(point, this.siteOf(station))
  }

  private closeGaps(): void {
    const siteAt = ({ stretch, point }: End): Junction | undefined => this.cuts.get(stretch)?.get(point)
    const loose = this.ends.filter((end) => end.isLoose && !siteAt(end)?.station)
    const index = new PlaceIndex({
      lon: Float64Array.from(loose, ({ site }) => site.lon),
      lat: Float64Array.from(loose, ({ site }) => site.lat),
    })
    loose.forEach((end, at) => {
      let nearest = Infinity
      index.near(end.site.lon, end.site.lat, this.rules.gapMetres, (place, metres) => {
        const other = loose[place]
        if (
          place >= at ||
          metres >= nearest ||
          other.stretch === end.stretch ||
          !mayJoin(end.stretch, other.stretch)
        )
          return
        nearest = metres
        this.cuts.get(end.stretch)?.set(end.point, siteAt(other) as Junction)
      })
    })
  }

  /** One cut for each passage, so that the line keeps its whole length. */
  private cutInStations(stretch: Stretch): void {
    const cuts = this.cuts.get(stretch) as Map<number, Junction>
    const inside = stretch.lon.map((lon, point) =>
      this.stations.nearest(lon, stretch.lat[point], FENCE_METRES, (station) => mayEnter(stretch, station)),
    )
    inside.forEach((station, first) => {
      if (!station || station === inside[first - 1]) return
      let next = first
      let isCut = cuts.get(first - 1)?.station === station
      for (; inside[next] === station; next++) isCut ||= cuts.has(next)
      if (!isCut && cuts.get(next)?.station !== station)
        cuts.set((first + next - 1) >> 1, this.siteOf(station))
    })
  }
}
