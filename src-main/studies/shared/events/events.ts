// From the options to the events, each with its footprint and its rate.
import { existsSync } from 'node:fs'
import { basename } from 'node:path'
import type { Bounds } from '../../../engine/hazard/exposure/footprint'
import { weightsOfPeriods } from '../../../engine/hazard/risk/return-periods'
import { InputError } from '../../../errors'
import { readEvent, type EventFile } from '../../../formats/hazard/read-event'
import { option, phrase } from '../../../messages'
import { tableSettings, type StudyContext } from '../../study'
import { drawnEvent } from './drawn-event'
import type { Events, HazardEvent } from './event-set'
import type { HazardChoices } from './parameters'
import { stormEvents } from './storm-events'

const UNIT_OF = { depth: 'm', level: 'm', wind: 'm/s', pga: 'g' } as const
const STORM_OPTIONS = ['storm', 'over', 'shiftEastKm', 'shiftNorthKm', 'strength', 'years', 'rates'] as const

/** A flag splits its list at commas, so a file whose name holds one is put together again. */
function pathsIn(event: string[]): string[] {
  const whole = [event.join(', '), event.join(',')].find((path) => existsSync(path))
  return whole ? [whole] : event
}

function checkEventCount(paths: string[], { drawn, returnPeriods: periods }: HazardChoices): void {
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
}

const periodsNote = (periods: number[]): string =>
  `Loss is integrated over the yearly chance. Events more frequent than once in ${Math.min(...periods)} years count for nothing, and those rarer than once in ${Math.max(...periods)} as that one.`

/** One map of intensities, or a set of them with return periods. */
function footprintEvents(files: EventFile[], paths: string[], choices: HazardChoices): Events {
  const { returnPeriods: periods, holds } = choices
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
    notes: periods ? [periodsNote(periods)] : [],
  }
}

export async function eventsOf(
  context: StudyContext,
  choices: HazardChoices,
  bounds: Bounds,
): Promise<Events> {
  const paths = pathsIn(choices.event ?? [])
  checkEventCount(paths, choices)
  const request = { bounds, crs: choices.eventCrs, warn: context.warn }
  const files = choices.drawn ? [await drawnEvent(choices.drawn, choices)] : []
  for (const path of paths) files.push(await readEvent(path, request, tableSettings(context)))

  const [first] = files
  const events =
    'storms' in first && !choices.returnPeriods
      ? await stormEvents(context, first.storms, paths[0], choices, bounds)
      : footprintEvents(files, paths, choices)
  if (files.some((file) => file.synthetic)) events.notes.push('The event is synthetic.')
  return events
}
