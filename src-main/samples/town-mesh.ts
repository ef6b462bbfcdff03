import Delaunator from 'delaunator'
import { UnionFind } from '../engine/graph/union-find'
import type { Random } from '../engine/random'
import { greatCircleKm, RADIANS } from '../engine/spatial/sphere'
import { loadTowns } from '../formats/gis/atlas'
import { textAt } from '../grid/columns/text-column'

export interface TownSite {
  name: string
  country: string
  population: number
  lon: number
  lat: number
}

export interface MeshLink {
  from: number
  to: number
  km: number
}

/** Invented: each customer draws 2 kW. */
export const CUSTOMERS_PER_MW = 500

const kmBetween = (a: TownSite, b: TownSite): number => greatCircleKm(a.lon, a.lat, b.lon, b.lat)

/** The towns of these countries, the most populous first. */
export function townsOf(countries: string[]): TownSite[] {
  const { name, country, population, lon, lat } = loadTowns()
  const sites: TownSite[] = []
  for (let town = 0; town < lon.length; town++) {
    const code = textAt(country, town)
    if (countries.includes(code))
      sites.push({
        name: textAt(name, town),
        country: code,
        population: population[town],
        lon: lon[town],
        lat: lat[town],
      })
  }
  return sites
}

/** The leading `count` sites that keep their distance, so that suburbs do not crowd out the countryside. */
export function spacedSites(sites: TownSite[], count: number, km: number): TownSite[] {
  const kept: TownSite[] = []
  for (const site of sites) {
    if (kept.every((other) => 111 * Math.abs(other.lat - site.lat) > km || kmBetween(site, other) > km))
      kept.push(site)
    if (kept.length === count) return kept
  }
  return km < 0.1 ? kept : spacedSites(sites, count, 0.7 * km)
}

/** MW at each site that add up to `totalMw`, more where more people live. */
export function loadsOf(sites: TownSite[], totalMw: number): number[] {
  const weights = sites.map(({ population }) => population ** 0.6)
  const total = weights.reduce((sum, weight) => sum + weight, 0)
  return weights.map((weight) => (totalMw * weight) / total)
}

/** A connected planar mesh: the shortest spanning tree, and short spans that close loops until `perSite` is reached. */
export function meshOf(sites: TownSite[], perSite: number, random: Random): MeshLink[] {
  const squeeze = Math.cos(sites[0].lat * RADIANS)
  const { triangles, halfedges } = Delaunator.from(
    sites,
    ({ lon }) => lon * squeeze,
    ({ lat }) => lat,
  )
  const candidates: (MeshLink & { cost: number })[] = []
  triangles.forEach((from, edge) => {
    if (halfedges[edge] > edge) return
    const to = triangles[edge % 3 === 2 ? edge - 2 : edge + 1]
    const km = kmBetween(sites[from], sites[to])
    candidates.push({ from, to, km, cost: km * (0.5 + random.next()) })
  })
  const joined = new UnionFind(sites.length)
  let loops = Math.round((perSite - 1) * sites.length)
  return candidates
    .sort((a, b) => a.cost - b.cost)
    .filter(({ from, to }) => joined.union(from, to) || (random.next() < 0.45 && loops-- > 0))
}
