import { greatCircleKm, RADIANS } from '../engine/spatial/sphere'
import { textAt, type TextColumn } from './columns/text-column'

/** Real towns, the most populous first. */
export interface Towns {
  name: TextColumn
  /** ISO 3166 two-letter codes. */
  country: TextColumn
  population: Int32Array
  lon: Float32Array
  lat: Float32Array
}

/** Outline i is points `offsets[i]..offsets[i + 1]`. Longitudes run on past ±180 instead of jumping. */
export interface Outlines {
  credit?: string
  offsets: Int32Array
  lon: Float32Array
  lat: Float32Array
}

export interface Basemap {
  land: Outlines
  borders: Outlines
}

export const ATLAS_CREDIT = 'Coasts and borders: Natural Earth. Towns: GeoNames (CC BY 4.0).'

export function nearestTown(
  towns: Towns,
  lon: number,
  lat: number,
): { name: string; km: number; town: number } {
  let nearest = 0
  let least = Infinity
  for (let town = 0; town < towns.lon.length; town++) {
    // A degree of latitude is over 111 km, which rules most towns out without trigonometry.
    if (111 * Math.abs(towns.lat[town] - lat) > least) continue
    const km = greatCircleKm(lon, lat, towns.lon[town], towns.lat[town])
    if (km < least) {
      nearest = town
      least = km
    }
  }
  return { name: textAt(towns.name, nearest), km: least, town: nearest }
}

const COMPASS = ['north', 'north-east', 'east', 'south-east', 'south', 'south-west', 'west', 'north-west']

type Spot = { lon: number; lat: number }

function compassPoint(from: Spot, to: Spot): string | undefined {
  const east = Math.sin((to.lon - from.lon) * RADIANS) * Math.cos(to.lat * RADIANS)
  const north = (to.lat - from.lat) * RADIANS
  return COMPASS.at(Math.round((4 * Math.atan2(east, north)) / Math.PI))
}

/** The nearest town, and the place as "Danville" or "4 km north-east of Danville", which tells the places round one town apart. */
export function placeByTown(
  towns: Towns,
  lon: number,
  lat: number,
): { town: string; townKm: number; place: string } {
  const { name, km, town } = nearestTown(towns, lon, lat)
  if (km < 1.5) return { town: name, townKm: km, place: name }
  const direction = compassPoint({ lon: towns.lon[town], lat: towns.lat[town] }, { lon, lat })
  return { town: name, townKm: km, place: `${Math.round(km)} km ${direction} of ${name}` }
}

/**
 * Areas that are named after one town, each under a name of its own. The first keeps the town's, and the others add where
 * they lie from it: "Schwanau (north-east)".
 */
export function toldApart<Area extends Spot & { name: string }>(areas: Area[]): Area[] {
  const firstOf = new Map<string, Area>()
  const uses = new Map<string, number>()
  return areas.map((area) => {
    const first = firstOf.get(area.name)
    if (!first) {
      firstOf.set(area.name, area)
      return area
    }
    const direction = compassPoint(first, area)
    const key = `${area.name} ${direction}`
    const use = (uses.get(key) ?? 0) + 1
    uses.set(key, use)
    return { ...area, name: `${area.name} (${direction}${use > 1 ? ` ${use}` : ''})` }
  })
}
