// A storm moved or strengthened, as the options ask.
import type { Bounds } from '../../../engine/hazard/exposure/footprint'
import { lonNear } from '../../../engine/hazard/exposure/polygons'
import {
  changedTrack,
  NAUTICAL_DEGREE_METRES,
  stormOf,
  type Track,
} from '../../../engine/hazard/exposure/track'
import { greatCircleKm, RADIANS, type Places } from '../../../engine/spatial/sphere'
import { InputError } from '../../../errors'
import { plainName } from '../../../formats/table/column-names'
import { textAt } from '../../../grid/columns/text-column'
import { formatNumber, listed } from '../../../results/sentences/phrases'
import type { HazardChoices } from './parameters'

const KM_PER_DEGREE = NAUTICAL_DEGREE_METRES / 1000
const FARTHEST_TOWN_KM = 1500

/** The point of a path that is nearest to a box, and how far that is. */
export function nearestApproach(
  path: Places,
  { west, south, east, north }: Bounds,
): { lon: number; lat: number; km: number } {
  let nearest = { lon: NaN, lat: NaN, km: Infinity }
  path.lon.forEach((given, step) => {
    const lon = lonNear(given, (west + east) / 2)
    const lat = path.lat[step]
    const km = greatCircleKm(
      lon,
      lat,
      Math.min(east, Math.max(west, lon)),
      Math.min(north, Math.max(south, lat)),
    )
    if (km < nearest.km) nearest = { lon, lat, km }
  })
  return nearest
}

const pointBox = (lon: number, lat: number): Bounds => ({ west: lon, east: lon, south: lat, north: lat })

/** A typed place, or the largest town of that name that is near the grid. */
export async function placeCalled(text: string, bounds: Bounds): Promise<Bounds> {
  const [lon, lat, more] = text
    .trim()
    .split(/[\s,;]+/)
    .map(Number)
  if (Math.abs(lon) <= 360 && Math.abs(lat) < 90 && more === undefined) return pointBox(lon, lat)
  const towns = (await import('../../../formats/gis/atlas')).loadTowns()
  for (let town = 0; town < towns.lon.length; town++) {
    const place = { lon: Float64Array.of(towns.lon[town]), lat: Float64Array.of(towns.lat[town]) }
    if (
      plainName(textAt(towns.name, town)) === plainName(text) &&
      nearestApproach(place, bounds).km < FARTHEST_TOWN_KM
    )
      return pointBox(place.lon[0], place.lat[0])
  }
  throw new InputError(
    `No town called “${text}” lies near the grid.`,
    'Give its longitude and latitude instead.',
    { inOption: 'over' },
  )
}

/** The track as the options move and strengthen it. A shift in km is measured at the grid's latitude. */
export function whatIfTrack(track: Track, choices: HazardChoices, bounds: Bounds, target?: Bounds): Track {
  const { shiftEastKm = 0, shiftNorthKm = 0, strength = 1 } = choices
  if (!target && shiftEastKm === 0 && shiftNorthKm === 0 && strength === 1) return track
  const nearest = target && nearestApproach(stormOf(track, 5), target)
  const cosLat = Math.cos(((bounds.south + bounds.north) / 2) * RADIANS)
  return changedTrack(track, {
    east: shiftEastKm / (KM_PER_DEGREE * cosLat) + (nearest ? target.west - nearest.lon : 0),
    north: shiftNorthKm / KM_PER_DEGREE + (nearest ? target.south - nearest.lat : 0),
    strength,
  })
}

/** " (moved over Houston, at 1.1 times its strength)"; empty if it is as recorded. */
export function whatIfWords({ over, shiftEastKm, shiftNorthKm, strength = 1 }: HazardChoices): string {
  const shifted = (km: number | undefined, ahead: string, back: string): string[] =>
    km ? [`${formatNumber(Math.abs(km))} km ${km > 0 ? ahead : back}`] : []
  const moves = [
    ...(over ? [`over ${over}`] : []),
    ...shifted(shiftEastKm, 'east', 'west'),
    ...shifted(shiftNorthKm, 'north', 'south'),
  ]
  const changes = [
    ...(moves.length ? [`moved ${listed(moves)}`] : []),
    ...(strength === 1 ? [] : [`at ${strength} times its strength`]),
  ]
  return changes.length ? ` (${changes.join(', ')})` : ''
}
