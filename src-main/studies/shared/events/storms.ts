// Storms as events: drawn, moved, and rated.
import type { Bounds } from '../../../engine/hazard/exposure/footprint'
import { lonNear } from '../../../engine/hazard/exposure/polygons'
import {
  AMBIENT_HPA,
  changedTrack,
  NAUTICAL_DEGREE_METRES,
  stormOf,
  type Track,
} from '../../../engine/hazard/exposure/track'
import { greatCircleKm, RADIANS, type Places } from '../../../engine/spatial/sphere'
import { InputError } from '../../../errors'
import { stormsCalled } from '../../../formats/hazard/storm-choice'
import type { RecordedStorm } from '../../../formats/hazard/tracks'
import { openTable, requireColumn, type TableSettings } from '../../../formats/side-tables/read-table'
import { plainName } from '../../../formats/table/column-names'
import { tableRows } from '../../../formats/table/table-rows'
import { textAt } from '../../../grid/columns/text-column'
import { option, phrase } from '../../../messages'
import { formatNumber, listed } from '../../../results/sentences/phrases'
import type { HazardChoices } from '../../hazard/parameters'

const KM_PER_DEGREE = NAUTICAL_DEGREE_METRES / 1000
const FARTHEST_TOWN_KM = 1500

/** A storm of even strength and speed through these places. */
export function drawnStorm({ lon, lat }: Places, wind: number, kmPerHour: number): RecordedStorm {
  let hour = 0
  const fixes = Array.from(lon, (_, at) => {
    if (at > 0) hour += greatCircleKm(lon[at - 1], lat[at - 1], lon[at], lat[at]) / kmPerHour
    return { hour, lon: lon[at], lat: lat[at], wind, where: { inOption: 'drawn' } }
  })
  return { id: 'drawn', name: 'the drawn storm', ambientHpa: AMBIENT_HPA, fixes }
}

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
  const squeeze = Math.cos(((bounds.south + bounds.north) / 2) * RADIANS)
  return changedTrack(track, {
    east: shiftEastKm / (KM_PER_DEGREE * squeeze) + (nearest ? target.west - nearest.lon : 0),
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

/** How often a year each storm comes, and a sentence on where that is from. */
export async function stormRates(
  storms: RecordedStorm[],
  { rates, years }: HazardChoices,
  settings: TableSettings,
): Promise<{ rates: number[]; note: string }> {
  if (rates)
    return {
      rates: await listedRates(rates, storms, settings),
      note: 'The storms’ rates are those of the given table.',
    }
  const known = storms.flatMap(({ year }) => year ?? [])
  if (!years && known.length < storms.length)
    throw new InputError(
      'The storms have no dates, so their rates are not known.',
      phrase`Give ${option('years')} or ${option('rates')}, or choose one with ${option('storm')}.`,
    )
  const first = known.reduce((a, b) => Math.min(a, b), Infinity)
  const last = known.reduce((a, b) => Math.max(a, b), -Infinity)
  const covered = years ?? last - first + 1
  return {
    rates: storms.map(() => 1 / covered),
    note: `Each storm is taken to come once in ${formatNumber(covered)} years${years ? '' : `, from ${first} to ${last}`}. The record says nothing of rarer storms.`,
  }
}

async function listedRates(
  path: string,
  storms: RecordedStorm[],
  settings: TableSettings,
): Promise<number[]> {
  const names = { storm: ['storm', 'id', 'name', 'event'] }
  const sheet = await openTable(path, [...names.storm, 'rate'], settings)
  requireColumn(sheet, names.storm)
  requireColumn(sheet, ['rate'])
  const rateOf = new Map<RecordedStorm, number>()
  for (const { storm = '', rate = -1, where } of await tableRows(sheet, names, { rate: ['rate'] })) {
    const found = stormsCalled(storms, storm)
    if (found.length !== 1)
      throw new InputError(
        `“${storm}” names ${found.length} storms of the event file.`,
        'Give a storm’s id, or its name and year.',
        { ...where, code: 'unknown-id' },
      )
    if (rate < 0)
      throw new InputError(
        'The rate is missing or negative.',
        'Give how many times a year such a storm comes.',
        { ...where, field: 'rate' },
      )
    rateOf.set(found[0], rate)
  }
  if (rateOf.size < storms.length)
    settings.warn?.(
      `${sheet.name}: It gives no rate for ${storms.length - rateOf.size} of the storms, which are left out.`,
    )
  return storms.map((storm) => rateOf.get(storm) ?? 0)
}
