import * as z from 'zod'
import { option, phrase, type Message } from '../../../../messages'
import { fieldsOf, type Field, type Values } from '../../../parameters'
import type { StudyContext } from '../../../study'
import { logParameters } from '../parameters'

export const matchMetres = z.number().min(0).max(100_000).default(500).meta({
  label: 'Match places within',
  unit: 'm',
  help: 'An interruption that names no line or node belongs to the nearest line, if that is no further than this.',
  advanced: true,
  filtersLog: true,
})

/** Which rows of a log count, and how they are matched to a grid. */
export const recordParameters = { ...logParameters, matchMetres }

export type RecordChoices = z.output<z.ZodObject<typeof recordParameters>>

/** The keys of those options that do not stand at their defaults. */
export function recordChoicesGiven(choices: RecordChoices): string[] {
  const isGiven = ({ key, default: usual }: Field): boolean => (choices as Values)[key] !== usual
  return fieldsOf(z.object(recordParameters))
    .filter(isGiven)
    .map(({ key }) => key)
}

/** For a run that reads no log. `remedy` says how to give it one. */
export function warnOfIdleChoices({ warn }: StudyContext, choices: RecordChoices, remedy: Message): void {
  for (const key of recordChoicesGiven(choices))
    warn(phrase`${option(key)} plays no part, since no outage log is studied. ${remedy}`)
}
