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

/** The nearest town, and the place as "Danville" or "4 km north-east of Danville", which tells the places round one town apart. */
export function placeByTown(
  towns: Towns,
  lon: number,
  lat: number,
): { town: string; townKm: number; place: string } {
  const { name, km, town } = nearestTown(towns, lon, lat)
  if (km < 1.5) return { town: name, townKm: km, place: name }
  const east = Math.sin((lon - towns.lon[town]) * RADIANS) * Math.cos(lat * RADIANS)
  const north = (lat - towns.lat[town]) * RADIANS
  const eighths = Math.round((4 * Math.atan2(east, north)) / Math.PI)
  return { town: name, townKm: km, place: `${Math.round(km)} km ${COMPASS.at(eighths)} of ${name}` }
}
