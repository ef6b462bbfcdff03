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

/** For a run that reads no log. `remedy` says how to give it one. */
export function warnOfIdleChoices({ warn }: StudyContext, choices: RecordChoices, remedy: Message): void {
  const isGiven = ({ key, default: usual }: Field): boolean => (choices as Values)[key] !== usual
  for (const { key } of fieldsOf(z.object(recordParameters)).filter(isGiven))
    warn(phrase`${option(key)} plays no part, since no outage log is studied. ${remedy}`)
}
