import * as z from 'zod'
import { InputError } from '../../errors'
import { option, phrase } from '../../messages'
import { withMeta } from '../parameters'
import { currencyParameters } from '../shared/currency'
import type { StudyContext } from '../study'
import { attackPlanParameters } from './against-attack/parameters'
import { DEVICE_KEYS, faultPlanParameters } from './against-faults/parameters'
import { EVENT_KEYS, hazardPlanParameters } from './against-hazard/parameters'

/** Every plan takes these of the parameters for an attack, and one against a hazard takes two more. */
const COMMON_KEYS = ['maxKm', 'budget', 'costPerKm']
const HARDENING_KEYS = ['nodes', 'lines', 'costPerNode']
/** A plan against faults takes these of the parameters for a hazard too. */
const SUPPLY_KEYS = ['sources', 'regions', 'population', 'lostLoadValue', 'lifetime', 'discountRate']

type Shape = Record<string, z.ZodType>

const partOf = (shape: Shape, holds: (key: string) => boolean): Shape =>
  Object.fromEntries(Object.entries(shape).filter(([key]) => holds(key)))

const onlyForAttack = partOf(
  attackPlanParameters,
  (key) => ![...COMMON_KEYS, ...HARDENING_KEYS].includes(key),
)
const forHardening = partOf(attackPlanParameters, (key) => HARDENING_KEYS.includes(key))
const forSupply = partOf(hazardPlanParameters, (key) => SUPPLY_KEYS.includes(key))
const onlyForHazard = partOf(
  hazardPlanParameters,
  (key) => ![...SUPPLY_KEYS, ...Object.keys(currencyParameters)].includes(key),
)

export const reinforceParameters = z.object({
  ...attackPlanParameters,
  ...(withMeta(onlyForAttack, { unusedWith: [...EVENT_KEYS, ...DEVICE_KEYS] }) as object),
  ...(withMeta(forHardening, { unusedWith: DEVICE_KEYS }) as object),
  ...hazardPlanParameters,
  ...(withMeta(
    partOf(hazardPlanParameters, (key) => EVENT_KEYS.includes(key)),
    { unusedWith: DEVICE_KEYS },
  ) as object),
  ...(withMeta(forSupply, { onlyWith: [...EVENT_KEYS, ...DEVICE_KEYS] }) as object),
  ...faultPlanParameters,
  ...currencyParameters,
})

type ReinforceChoices = z.output<typeof reinforceParameters>

/** The keys of `shape` that the user changed from their defaults. A step that is turned off asks for nothing, and does not count. */
function keysSetAmong(shape: object, choices: Record<string, unknown>): string[] {
  const defaults: Record<string, unknown> = reinforceParameters.parse({})
  return Object.keys(shape).filter(
    (key) => choices[key] !== false && String(choices[key]) !== String(defaults[key]),
  )
}

function refuseFaultOptions(choices: ReinforceChoices): void {
  const [needless] = keysSetAmong(faultPlanParameters, choices).filter((key) => !DEVICE_KEYS.includes(key))
  if (needless)
    throw new InputError(
      phrase`${option(needless)} is for a plan against the faults of an ordinary year.`,
      phrase`Ask for one with ${option('reclosers')}, ${option('switches')} or ${option('ties')}.`,
    )
}

/** What the plan is to be against. Options that belong to another kind of plan are refused, or named in a warning. */
export function kindOfPlan(
  { warn }: StudyContext,
  choices: ReinforceChoices,
): 'attack' | 'hazard' | 'faults' {
  const warnOf = (shape: Shape, against: string, actual: string): void => {
    for (const key of keysSetAmong(shape, choices))
      warn(
        phrase`${option(key)} is for a plan against ${against}, and has no effect on one against ${actual}.`,
      )
  }
  const hasEvent = choices.event || choices.drawn
  if (choices.reclosers || choices.switches || choices.ties) {
    if (hasEvent)
      throw new InputError(
        'Reclosers, switches and ties are placed against the faults of an ordinary year, and not against an event.',
        phrase`Leave out either them or ${option('event')}.`,
      )
    warnOf({ ...forHardening, ...onlyForAttack }, 'an attack', 'faults')
    warnOf(onlyForHazard, 'a hazard', 'faults')
    return 'faults'
  }
  refuseFaultOptions(choices)
  if (hasEvent) {
    warnOf(onlyForAttack, 'an attack', 'an event')
    return 'hazard'
  }
  const [needless] = keysSetAmong({ ...onlyForHazard, ...forSupply }, choices)
  if (!needless) return 'attack'
  throw new InputError(
    phrase`${option(needless)} is for a plan against a hazard.`,
    phrase`Give the hazard with ${option('event')}.`,
  )
}
