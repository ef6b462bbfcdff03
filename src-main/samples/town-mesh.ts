import Delaunator from 'delaunator'
import { total } from '../engine/arrays'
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

export interface MeshLine {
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
  // A degree of latitude is over 111 km, which settles most pairs quickly.
  const areApart = (a: TownSite, b: TownSite): boolean =>
    111 * Math.abs(b.lat - a.lat) > km || kmBetween(a, b) > km
  for (const site of sites) {
    if (kept.every((other) => areApart(site, other))) kept.push(site)
    if (kept.length === count) return kept
  }
  return km < 0.1 ? kept : spacedSites(sites, count, 0.7 * km)
}

/** MW at each site that add up to `totalMw`, more where more people live. */
export function loadsOf(sites: TownSite[], totalMw: number): number[] {
  const weights = sites.map(({ population }) => population ** 0.6)
  const totalWeight = total(weights)
  return weights.map((weight) => (totalMw * weight) / totalWeight)
}

/** A connected planar mesh: a short spanning tree, and short lines that close loops until there are `perSite` for each site. */
export function meshOf(sites: TownSite[], perSite: number, random: Random): MeshLine[] {
  const squeeze = Math.cos(sites[0].lat * RADIANS)
  const { triangles, halfedges } = Delaunator.from(
    sites,
    ({ lon }) => lon * squeeze,
    ({ lat }) => lat,
  )
  const candidates: (MeshLine & { cost: number })[] = []
  triangles.forEach((from, edge) => {
    if (halfedges[edge] > edge) return
    const to = triangles[edge % 3 === 2 ? edge - 2 : edge + 1]
    const km = kmBetween(sites[from], sites[to])
    candidates.push({ from, to, km, cost: km * (0.5 + random.next()) })
  })
  candidates.sort((a, b) => a.cost - b.cost)
  const pieces = new UnionFind(sites.length)
  const lines: MeshLine[] = []
  let loopsLeft = Math.round((perSite - 1) * sites.length)
  for (const line of candidates) {
    const joinsPieces = pieces.union(line.from, line.to)
    if (joinsPieces) lines.push(line)
    else if (random.next() < 0.45 && loopsLeft > 0) {
      lines.push(line)
      loopsLeft--
    }
  }
  return lines
}
