// From the options to the events, each with its footprint and its rate.
import { existsSync } from 'node:fs'
import { basename } from 'node:path'
import type { Bounds, Footprint } from '../../../engine/hazard/exposure/footprint'
import { stormOf } from '../../../engine/hazard/exposure/track'
import { REACH_M } from '../../../engine/hazard/exposure/wind'
import { InputError } from '../../../errors'
import { parseWkt } from '../../../formats/gis/wkt'
import { readEvent, type EventFile } from '../../../formats/hazard/read-event'
import { checkedTrack, chosenStorm, stormTitle } from '../../../formats/hazard/storm-choice'
import type { RecordedStorm } from '../../../formats/hazard/tracks'
import type { IntensityUnit } from '../../../formats/hazard/units'
import { toPolygons } from '../../../formats/regions/polygon-sheets'
import { contextFor } from '../../../formats/side-tables/read-table'
import { textColumn } from '../../../grid/columns/text-builder'
import { option, phrase, type Message } from '../../../messages'
import { counted, formatNumber } from '../../../results/sentences/phrases'
import type { HazardChoices } from '../../hazard/parameters'
import { tableSettings, type StudyContext } from '../../study'
import { drawnStorm, nearestApproach, placeCalled, stormRates, whatIfTrack, whatIfWords } from './storms'

export interface HazardEvent {
  title: string
  footprint: Footprint
  /** What its loss counts for in the yearly loss of a set; 1 for an event on its own. */
  rate: number
  returnPeriod?: number
}

export interface Events {
  /** As a sentence names it: "Ike 2008", "the 44 storms". */
  title: string
  events: HazardEvent[]
  isSet: boolean
  /** Undefined where it is the user's own. */
  unit?: IntensityUnit
  isPerimeter?: boolean
  notes: string[]
}

const DRAWN_WIND = 50
const DRAWN_SPEED_KMH = 20
const MOST_WARNINGS = 3
/** Flat distances differ a little from great circles. */
const REACH_KM = (1.05 * REACH_M) / 1000
const UNIT_OF = { depth: 'm', level: 'm', wind: 'm/s', pga: 'g' } as const
const STORM_OPTIONS = ['storm', 'over', 'shiftEastKm', 'shiftNorthKm', 'strength', 'years', 'rates'] as const

async function drawnEvent(
  text: string,
  { intensity, trackSpeed = DRAWN_SPEED_KMH }: HazardChoices,
): Promise<EventFile> {
  const refusal = new InputError(
    'This is neither a track of two points or more nor an area of three.',
    'Write LINESTRING(lon lat, lon lat, …) or POLYGON((lon lat, lon lat, …)), in degrees.',
    { inOption: 'drawn' },
  )
  const { shapes } = parseWkt(textColumn([text]), 'points', () => {
    throw refusal
  })
  if (shapes.x.some((lon, point) => Math.abs(lon) > 360 || Math.abs(shapes.y[point]) >= 90)) throw refusal
  if (/^\s*LINESTRING/i.test(text) && shapes.x.length > 1)
    return { storms: [drawnStorm({ lon: shapes.x, lat: shapes.y }, intensity ?? DRAWN_WIND, trackSpeed)] }
  const polygons =
    /POLYGON/i.test(text) && (await toPolygons(shapes, undefined, undefined, contextFor({}, [])))
  if (!polygons) throw refusal
  return {
    title: 'the drawn area',
    footprint: { kind: 'polygons', polygons, intensity: Float64Array.of(intensity ?? 1) },
    isPerimeter: intensity === undefined,
  }
}

async function stormEvents(
  context: StudyContext,
  all: RecordedStorm[],
  file: string | undefined,
  choices: HazardChoices,
  bounds: Bounds,
): Promise<Events> {
  const storms = choices.storm && file ? [chosenStorm(all, choices.storm, file)] : all
  const isSet = storms.length > 1 || !!(choices.years || choices.rates)
  const { rates, note } = isSet
    ? await stormRates(storms, choices, tableSettings(context))
    : { rates: [1], note: undefined }
  const target = choices.over ? await placeCalled(choices.over, bounds) : undefined
  const warnings: Message[] = []
  const events: HazardEvent[] = []
  const notes = note ? [note] : []
  let tooShort = 0
  storms.forEach((recorded, at) => {
    const own: Message[] = []
    const track = checkedTrack(recorded, (message) => own.push(message))
    const storm = track && stormOf(whatIfTrack(track, choices, bounds, target), choices.stepMinutes)
    if (!storm?.hour.length) return void tooShort++
    const { km } = nearestApproach(storm, bounds)
    if (isSet && (km > REACH_KM || rates[at] === 0)) return
    if (km > REACH_KM)
      notes.push(
        `Its eye comes no nearer to the grid than ${formatNumber(km, 0)} km, and its wind is taken to reach ${REACH_M / 1000}.`,
      )
    if (file) warnings.push(...own)
    events.push({ title: stormTitle(recorded), footprint: { kind: 'storm', storm }, rate: rates[at] })
  })
  if (tooShort === storms.length)
    throw new InputError(
      'A track needs at least two fixes that have a wind and lie a time step apart, since the storm’s motion is part of its wind.',
      'Add a fix.',
      file ? { file } : { inOption: 'drawn' },
    )
  if (tooShort > 0)
    context.warn(
      `${file}: ${counted(tooShort, 'storm')} with fewer than two usable fixes ${tooShort === 1 ? 'is' : 'are'} left out.`,
    )
  warnings.slice(0, MOST_WARNINGS).forEach(context.warn)
  if (warnings.length > MOST_WARNINGS)
    context.warn(`${file}: There are ${warnings.length - MOST_WARNINGS} more such flaws in its tracks.`)
  if (!file)
    notes.push(
      `The drawn storm keeps a top wind of ${choices.intensity ?? `an assumed ${DRAWN_WIND}`} m/s and a speed of ${choices.trackSpeed ?? `an assumed ${DRAWN_SPEED_KMH}`} km/h, over land too.`,
    )
  const title = storms.length > 1 ? `the ${formatNumber(storms.length)} storms` : stormTitle(storms[0])
  return { title: title + whatIfWords(choices), events, isSet, unit: 'm/s', notes }
}

/** Weights that integrate loss over the yearly chance by trapezoids, with the rarest loss held for all rarer chances. */
export function weightsOfPeriods(periods: number[]): number[] {
  const chances = periods.map((years) => 1 / years).sort((a, b) => a - b)
  return periods.map((years) => {
    const at = chances.indexOf(1 / years)
    const rarer = at > 0 ? (chances[at] - chances[at - 1]) / 2 : chances[at]
    return rarer + ((chances[at + 1] ?? chances[at]) - chances[at]) / 2
  })
}

/** A flag parts its list at commas, which a file's name may hold too. */
function pathsIn(event: string[]): string[] {
  const whole = [event.join(', '), event.join(',')].find((path) => existsSync(path))
  return whole ? [whole] : event
}

export async function eventsOf(
  context: StudyContext,
  choices: HazardChoices,
  bounds: Bounds,
): Promise<Events> {
  const { event = [], drawn, returnPeriods: periods, holds } = choices
  const paths = pathsIn(event)
  if (!drawn === (paths.length === 0))
    throw new InputError(
      drawn ? 'There is both an event file and a drawn event.' : 'There is no event.',
      phrase`Give either a file with ${option('event')}, or a track or an area with ${option('drawn')}.`,
    )
  if (periods ? periods.length !== paths.length || new Set(periods).size < periods.length : paths.length > 1)
    throw new InputError(
      'Each of several event files needs a return period of its own.',
      phrase`Give ${option('returnPeriods')} as many different values as there are files.`,
    )
  const request = { bounds, crs: choices.eventCrs, warn: context.warn }
  const files = drawn ? [await drawnEvent(drawn, choices)] : []
  for (const path of paths) files.push(await readEvent(path, request, tableSettings(context)))
  const synthetic = files.some((file) => file.synthetic) ? ['The event is synthetic.'] : []

  const [first] = files
  if ('storms' in first && !periods) {
    const storms = await stormEvents(context, first.storms, paths[0], choices, bounds)
    return { ...storms, notes: [...storms.notes, ...synthetic] }
  }
  const needless = STORM_OPTIONS.find((key) => choices[key] !== undefined)
  const weights = periods && weightsOfPeriods(periods)
  const events = files.map((file, at): HazardEvent => {
    if ('storms' in file)
      throw new InputError(
        'Return periods are for footprints, not for storm tracks.',
        phrase`Give a storm’s rate with ${option('years')} or ${option('rates')}.`,
        { file: paths[at] },
      )
    if (needless)
      throw new InputError(
        phrase`${option(needless)} is for storm tracks, and this event is none.`,
        'Leave it out.',
      )
    return {
      title: file.title ?? basename(paths[at]),
      footprint: file.footprint,
      rate: weights?.[at] ?? 1,
      returnPeriod: periods?.[at],
    }
  })
  return {
    title: events.length > 1 ? `the ${events.length} footprints` : events[0].title,
    events,
    isSet: !!periods,
    unit: events[0].footprint.kind === 'lattice' ? 'g' : holds && UNIT_OF[holds],
    isPerimeter: files.every((file) => 'footprint' in file && file.isPerimeter),
    notes: [
      ...(periods
        ? [
            `Loss is integrated over the yearly chance. Events more frequent than once in ${Math.min(...periods)} years count for nothing, and those rarer than once in ${Math.max(...periods)} as that one.`,
          ]
        : []),
      ...synthetic,
    ],
  }
}
