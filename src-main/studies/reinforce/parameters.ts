import * as z from 'zod'
import { InputError } from '../../errors'
import { option, phrase } from '../../messages'
import { withMeta } from '../parameters'
import type { StudyContext } from '../study'
import { attackPlanParameters } from './against-attack/parameters'
import { EVENT_KEYS, hazardPlanParameters } from './against-hazard/parameters'

/** A plan against a hazard takes these of the parameters for an attack too. */
const SHARED_KEYS = ['nodes', 'lines', 'maxKm', 'budget', 'costPerKm', 'costPerNode']

const onlyForAttack = Object.fromEntries(
  Object.entries(attackPlanParameters).filter(([key]) => !SHARED_KEYS.includes(key)),
)

export const reinforceParameters = z.object({
  ...attackPlanParameters,
  ...(withMeta(onlyForAttack, { unusedWith: EVENT_KEYS }) as object),
  ...hazardPlanParameters,
})

type ReinforceChoices = z.output<typeof reinforceParameters>

/** The keys of `shape` that the user changed from their defaults. A step that is turned off asks for nothing, and does not count. */
function keysSetAmong(shape: object, choices: Record<string, unknown>): string[] {
  const defaults: Record<string, unknown> = reinforceParameters.parse({})
  return Object.keys(shape).filter(
    (key) => choices[key] !== false && String(choices[key]) !== String(defaults[key]),
  )
}

export function warnOfAttackOptions({ warn }: StudyContext, choices: ReinforceChoices): void {
  for (const key of keysSetAmong(onlyForAttack, choices))
    warn(phrase`${option(key)} is for a plan against an attack, and has no effect on one against an event.`)
}

export function refuseHazardOptions(choices: ReinforceChoices): void {
  const [needless] = keysSetAmong(hazardPlanParameters, choices)
  if (needless)
    throw new InputError(
      phrase`${option(needless)} is for a plan against a hazard.`,
      phrase`Give the hazard with ${option('event')}.`,
    )
}
