import type { LogColumns } from '../../../engine/record/log'
import { InputError } from '../../../errors'
import { plainName, plainWords } from '../../../formats/table/column-names'
import { listed } from '../../../results/sentences/phrases'

/** What stands for an empty cell. */
export const NOT_GIVEN = '(not given)'

const PLANNED =
  /\b(plan|planned|scheduled|prearranged|maintenance|request(ed)?|normally out|work being done|programm?(ad[ao]s?|ee?s?|at[ao])|travaux|geplant\w*|wartung|manutencao|mantenimiento)\b/
const UNPLANNED =
  /\b(un|non|not|nao|no|nicht) (plan|sched|program|geplant)|\b(emergency|forced|lack of|error)\b/
const UNKNOWN =
  /\b(unknown|undetermined|unidentified|unclassified|pending|investigat\w+|determine|unable to assess|no cause|not (given|known|found|reported|determined)|nao (identific|classific)ada|desconocid[ao]|inconnue?|unbekannt)\b|^(others?|n a|none|)$/

export const looksPlanned = (cause: string): boolean =>
  PLANNED.test(plainWords(cause)) && !UNPLANNED.test(plainWords(cause))

export const looksUnknown = (cause: string): boolean => UNKNOWN.test(plainWords(cause))

/**
 * 1 for each cause that is named, at its code plus one, so that 0 is the empty cell. A flag splits its list at commas,
 * so the longest run of names that makes a cause is taken as one.
 */
export function causesNamed({ cause }: LogColumns, names: string[], inOption: string): Uint8Array {
  if (!cause)
    throw new InputError('The log has no causes.', 'Name their column when it is read.', { inOption })
  const labels = [NOT_GIVEN, ...cause.labels].map((label) => plainName(label) || label)
  const known = new Set(labels)
  const mostParts = cause.labels.reduce((most, label) => Math.max(most, label.split(',').length), 1)
  const keyOf = (parts: string[]): string => plainName(parts.join()) || parts.join()
  const wanted = new Set<string>()
  for (let first = 0; first < names.length;) {
    let end = Math.min(names.length, first + mostParts)
    while (end > first && !known.has(keyOf(names.slice(first, end)))) end--
    if (end === first)
      throw new InputError(
        `The log has no cause “${names[first]}”.`,
        `Its causes are ${listed(
          cause.labels.map((label) => `“${label}”`),
          12,
        )}.`,
        { inOption },
      )
    wanted.add(keyOf(names.slice(first, end)))
    first = end
  }
  return Uint8Array.from(labels, (label) => Number(wanted.has(label)))
}

/** The choices that leave the faults which a model of an ordinary year speaks of. */
export function ordinaryFaults({ cause }: LogColumns): { weather: 'calm'; withoutCauses?: string[] } {
  const planned = cause?.labels.filter(looksPlanned) ?? []
  const leavesSome = planned.length > 0 && planned.length !== cause?.labels.length
  return { weather: 'calm', withoutCauses: leavesSome ? planned : undefined }
}

/** A cause of fewer rows than this may be a remark on one outage, with a name or an address in it. */
const FEWEST_ROWS_OF_A_CAUSE = 5

export function rareCauses({ cause }: LogColumns): string[] {
  if (!cause) return []
  const rows = new Int32Array(cause.labels.length)
  for (const code of cause.codes) if (code >= 0) rows[code]++
  return cause.labels.filter((_, code) => rows[code] < FEWEST_ROWS_OF_A_CAUSE)
}
