// Storm tracks: HURDAT2, IBTrACS and typed tables.
import { AMBIENT_HPA, KNOT, NAUTICAL_MILE_KM, type Fix, type Track } from '../../engine/hazard/exposure/track'
import { InputError, type Location } from '../../errors'
import type { Source } from '../bytes/source'
import type { ReadContext } from '../import/read-context'
import { requireColumn } from '../side-tables/read-table'
import { findColumn } from '../table/column-names'
import type { Sheet } from '../table/sheet'
import { tableRows } from '../table/table-rows'
import { readText } from '../text/encoding'

/** As the file has it: the fixes are not yet checked, and one without a wind has NaN. */
export interface RecordedStorm extends Track {
  id: string
  name: string
  year?: number
  fixes: (Fix & { where: Location })[]
}

const HOUR_MS = 3_600_000

/** Archives write −99 or −999 for what they lack. */
const positive = (value: number | undefined, factor = 1): number | undefined =>
  value !== undefined && value > 0 ? value * factor : undefined

const titleCase = (name: string): string =>
  name === name.toUpperCase()
    ? name.toLowerCase().replace(/(^|[^\p{L}])\p{L}/gu, (start) => start.toUpperCase())
    : name

export async function readHurdat(source: Source, context: ReadContext): Promise<RecordedStorm[]> {
  const storms: RecordedStorm[] = []
  const degrees = (text = ''): number =>
    /^[\d.]+[NSEW]$/.test(text) ? parseFloat(text) * (/[SW]/.test(text) ? -1 : 1) : NaN
  let promised = 0
  function checkLength(): void {
    const last = storms.at(-1)
    if (!last || last.fixes.length >= promised) return
    const message = `${source.name}: ${last.name} ${last.year} has ${last.fixes.length} of the ${promised} fixes that its header announces. The file may be cut short.`
    context.report({ check: 'short-track', severity: 'warning', message })
  }
  ;(await readText(source, context)).split(/\r\n?|\n/).forEach((line, index) => {
    const cells = line.split(/[,;\t]/).map((cell) => cell.replaceAll('"', '').trim())
    const where = { file: source.name, row: index + 1 }
    if (/^[A-Z]{2}\d{6}$/.test(cells[0])) {
      checkLength()
      promised = Number(cells[2])
      storms.push({
        id: cells[0],
        name: titleCase(cells[1]),
        year: Number(cells[0].slice(4)),
        ambientHpa: AMBIENT_HPA,
        fixes: [],
      })
      return
    }
    if (storms.length === 0 || cells.every((cell) => !cell) || line.startsWith('#')) return
    const time = `${cells[0]}${cells[1]?.padStart(4, '0')}`.replace(
      /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)$/,
      '$1-$2-$3T$4:$5Z',
    )
    const fix = {
      hour: time.endsWith('Z') ? Date.parse(time) / HOUR_MS : NaN,
      lat: degrees(cells[4]),
      lon: degrees(cells[5]),
    }
    if (Number.isNaN(fix.hour + fix.lat + fix.lon + Number(cells[6]) + Number(cells[7])))
      throw new InputError(
        'This is no HURDAT2 fix, which starts with a date, a time, a mark, a status, a place, a wind and a pressure.',
        'Correct the line, or download the file again.',
        where,
      )
    storms[storms.length - 1].fixes.push({
      ...fix,
      wind: positive(Number(cells[6]), KNOT) ?? NaN,
      pressureHpa: positive(Number(cells[7])),
      radiusKm: positive(Number(cells[20]), NAUTICAL_MILE_KM),
      where,
    })
  })
  checkLength()
  return storms
}

/** The pressure far from a storm in each basin, as CLIMADA takes it. */
const AMBIENT_BY_BASIN: Record<string, number | undefined> = { NI: 1005, SI: 1005, WP: 1005, SP: 1004 }

/** Its second row gives units, so every cell is read as text. */
async function ibtracsStorms(sheet: Sheet): Promise<RecordedStorm[]> {
  const names = [
    'sid',
    'season',
    'name',
    'basin',
    'iso_time',
    'lat',
    'lon',
    'track_type',
    'usa_wind',
    'usa_pres',
    'usa_rmw',
    'wmo_wind',
    'wmo_pres',
  ] as const
  const columns = Object.fromEntries(names.map((name) => [name, [name]])) as Record<
    (typeof names)[number],
    string[]
  >
  const storms = new Map<string, RecordedStorm>()
  for (const row of await tableRows(sheet, columns, {})) {
    const { sid, where } = row
    if (!sid || /spur/i.test(row.track_type ?? '')) continue
    const number = (text?: string): number => Number(text?.replace(',', '.'))
    const storm = storms.get(sid) ?? {
      id: sid,
      name: titleCase(row.name ?? sid),
      year: Number(row.season) || undefined,
      ambientHpa: AMBIENT_BY_BASIN[row.basin ?? ''] ?? AMBIENT_HPA,
      fixes: [],
    }
    storms.set(sid, storm)
    // The WMO's winds are mostly means over ten minutes, which are about 0.88 of those over one.
    storm.fixes.push({
      hour: hourOf(row.iso_time, where),
      lon: number(row.lon),
      lat: number(row.lat),
      wind: positive(number(row.usa_wind), KNOT) ?? positive(number(row.wmo_wind), KNOT / 0.88) ?? NaN,
      pressureHpa: positive(number(row.usa_pres)) ?? positive(number(row.wmo_pres)),
      radiusKm: positive(number(row.usa_rmw), NAUTICAL_MILE_KM),
      where,
    })
  }
  return [...storms.values()]
}

/** From year-month-day and a time, which is UTC unless it has an offset. */
function hourOf(text: string | undefined, where: Location): number {
  const parts =
    /^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[T ]+(\d\d?)(:\d\d(?::\d\d(?:\.\d+)?)?)?)? ?(?:Z|UTC|([+-]\d\d:?\d\d))?$/.exec(
      text ?? '',
    )
  const two = (part = '0'): string => part.padStart(2, '0')
  const hour = parts
    ? Date.parse(
        `${parts[1]}-${two(parts[2])}-${two(parts[3])}T${two(parts[4])}${parts[5] ?? ':00'}${parts[6] ?? 'Z'}`,
      ) / HOUR_MS
    : NaN
  if (!Number.isNaN(hour)) return hour
  throw new InputError(
    text ? `The time “${text}” cannot be read without doubt.` : 'The fix has no time.',
    'Write it as 2024-07-08 06:00, or give hours from the start under “hour”.',
    { ...where, field: 'time' },
  )
}

const TEXTS = { time: ['time', 'iso_time', 'datetime', 'date'], storm: ['storm', 'name'] }
const NUMBERS = {
  hour: ['hour', 'hours', 'time_h'],
  lon: ['lon', 'longitude', 'long'],
  lat: ['lat', 'latitude'],
  windMs: ['wind_ms', 'wind_mps', 'vmax_ms'],
  windKt: ['wind_kt', 'wind_kts', 'wind_knots', 'vmax_kt'],
  windKmh: ['wind_kmh', 'wind_kph'],
  windMph: ['wind_mph'],
  pressure: ['pressure_hpa', 'pressure_mb', 'pressure'],
  radiusKm: ['radius_km', 'rmw_km'],
  radiusNm: ['radius_nm', 'rmw_nm'],
}
export const TRACK_COLUMNS = [...Object.values({ ...TEXTS, ...NUMBERS }).flat(), 'sid', 'season']

export const isTrackSheet = ({ header }: Sheet): boolean =>
  findColumn(header, NUMBERS.lat) >= 0 && header.some((name) => /wind|vmax/i.test(name))

/** IBTrACS, or a typed table, in which a `storm` column tells several apart. `name` is for one that has none. */
export async function tableStorms(sheet: Sheet, name: string): Promise<RecordedStorm[]> {
  if (findColumn(sheet.header, ['sid']) >= 0 && findColumn(sheet.header, ['iso_time']) >= 0)
    return ibtracsStorms(sheet)
  requireColumn(sheet, [...TEXTS.time, ...NUMBERS.hour])
  requireColumn(sheet, NUMBERS.lon)
  if (findColumn(sheet.header, [NUMBERS.windMs, NUMBERS.windKt, NUMBERS.windKmh, NUMBERS.windMph].flat()) < 0)
    throw new InputError(
      'The column of winds does not say its unit.',
      'Call it wind_ms, wind_kt, wind_kmh or wind_mph.',
      {
        file: sheet.name,
        code: 'missing-column',
      },
    )
  const storms = new Map<string, RecordedStorm>()
  for (const row of await tableRows(sheet, TEXTS, NUMBERS)) {
    const { storm: id = name, lon = NaN, lat = NaN, where } = row
    const hour = row.hour ?? hourOf(row.time, where)
    const year = row.hour === undefined ? new Date(hour * HOUR_MS).getUTCFullYear() : undefined
    const storm = storms.get(id) ?? { id, name: id, year, ambientHpa: AMBIENT_HPA, fixes: [] }
    storms.set(id, storm)
    storm.fixes.push({
      hour,
      lon,
      lat,
      wind:
        positive(row.windMs) ??
        positive(row.windKt, KNOT) ??
        positive(row.windKmh, 1 / 3.6) ??
        positive(row.windMph, 0.44704) ??
        NaN,
      pressureHpa: positive(row.pressure),
      radiusKm: positive(row.radiusKm) ?? positive(row.radiusNm, NAUTICAL_MILE_KM),
      where,
    })
  }
  return [...storms.values()]
}
