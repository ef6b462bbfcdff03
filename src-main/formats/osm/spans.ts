// Ways, cut wherever they meet a station or another line.
import { addUnder } from '../../engine/group-by'
import { PlaceIndex } from '../join/place-index'
import { voltagesAgree } from '../join/taps'
import type { Station, StationIndex } from './stations'
import type { Stretch } from './stretches'
import { voltagesOf } from './tags'

/** A point on a fence is inside it, despite rounding. */
const FENCE_METRES = 1

export interface SpanRules {
  /** How far from a station a line may end. */
  reachMetres: number
  /** How far apart two loose ends may be. */
  gapMetres: number
  endsOnly?: boolean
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

const mayJoin = (one: Stretch, other: Stretch): boolean =>
  one.systems.some(({ kv }) => other.systems.some((system) => voltagesAgree(kv, system.kv)))

/** A line that only passes over a substation of other voltages has nothing to do with it. */
function mayEnter({ systems, way }: Stretch, { isPlant, tags, fence }: Station): boolean {
  const voltages = voltagesOf(tags)
  if (isPlant) return false
  // Without an area and a voltage to go by, only a major line over a minor substation is ruled out.
  const hasNoArea = fence.every(({ lon }) => lon.length === 1)
  if (hasNoArea || voltages.length === 0)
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

export class SpanCutter {
  private readonly ends: End[] = []
  /** The ends at each longitude. Few places share one, so it serves as a quick key. */
  private readonly endsAt = new Map<number, End[]>()
  /** For each stretch, the points at which it is cut, and the site at each. */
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

  /** The spans between the cuts, except those that lie within one station, such as busbars. */
  spans(): Span[] {
    const finalSite = (site: Junction): Junction => (site.station ? this.siteOf(site.station) : site)
    return [...this.cuts].flatMap(([stretch, cuts]) => {
      const points = [...cuts.keys()].sort((a, b) => a - b)
      return points.slice(1).flatMap((last, at): Span[] => {
        const [from, to] = [points[at], last].map((point) => finalSite(cuts.get(point) as Junction))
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
      addUnder(this.endsAt, lon[point], end)
    }
  }

  /** Cuts a stretch at its own ends, and wherever a line that may join it ends on one of its points. */
  private cutAtEnds(stretch: Stretch): void {
    const last = stretch.nodes.length - 1
    for (let point = 0; point <= last; point++)
      for (const end of this.endsBeside(stretch, point) ?? []) {
        const isOwn = end.stretch === stretch && end.point === point
        const isIgnoredTap = this.rules.endsOnly && point > 0 && point < last
        if (!isOwn && (isIgnoredTap || !mayJoin(stretch, end.stretch))) continue
        this.cuts.get(stretch)?.set(point, end.site)
        end.isLoose &&= isOwn
      }
  }

  /** An end within a substation's fence belongs to it, and a loose end to the nearest station within reach. */
  private attach({ stretch, point, site, isLoose }: End): void {
    const { lon, lat } = site
    site.station ??= this.stations.nearest(lon, lat, FENCE_METRES, ({ isPlant }) => !isPlant)
    if (site.station || !isLoose) return
    const near = (wanted?: (station: Station) => boolean): Station | undefined =>
      this.stations.nearest(lon, lat, this.rules.reachMetres, wanted)
    const station = near((one) => mayEnter(stretch, one)) ?? near()
    if (station) this.cuts.get(stretch)?.set(point, this.siteOf(station))
  }

  /** Joins each end that is still loose to the nearest earlier one across a small gap. */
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
        if (place >= at || metres >= nearest) return
        if (other.stretch === end.stretch || !mayJoin(end.stretch, other.stretch)) return
        nearest = metres
        this.cuts.get(end.stretch)?.set(end.point, siteAt(other) as Junction)
      })
    })
  }

  /** Cuts a line once in the middle of each station that it passes through, so that it keeps its whole length. */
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
