import * as z from 'zod'
import { InputError } from '../../../errors'
import { option, phrase } from '../../../messages'
import { withMeta } from '../../parameters'
import { HAZARD_TERMS } from '../../shared/risk/terms'
import type { Study } from '../../study'
import { EVENT_KEYS, hazardPlanParameters, type HazardPlanChoices } from './parameters'

const METHOD =
  'Against an event, the plan instead takes the sites, corridors and new lines that cut the expected loss of supply most, one at a time. Its gain is then measured on samples that the search never saw, or exactly on a radial grid.'

/** Of the study's own parameters, those that a plan against a hazard uses too. */
const SHARED = ['nodes', 'lines', 'maxKm', 'budget', 'costPerKm', 'costPerNode']

/** A planning study that plans against a hazard instead, whenever it is given an event. */
export function withHazardPlanning<Shape extends Record<string, z.ZodType>>(study: Study<Shape>): Study {
  const own = study.parameters.shape
  const forAttack = Object.fromEntries(Object.entries(own).filter(([key]) => !SHARED.includes(key)))
  const parameters = z.object({
    ...own,
    ...withMeta(forAttack, { unusedWith: EVENT_KEYS }),
    ...hazardPlanParameters,
  })
  const defaults: Record<string, unknown> = parameters.parse({})
  return {
    ...(study as unknown as Study),
    method: `${study.method} ${METHOD}`,
    terms: { ...study.terms, ...HAZARD_TERMS },
    parameters,
    async run(context, given) {
      // Leaving a step out is what an event does anyway, so a `false` is no cause for a message.
      const setAmong = (shape: object): string[] =>
        Object.keys(shape).filter(
          (key) => given[key] !== false && String(given[key]) !== String(defaults[key]),
        )
      if (EVENT_KEYS.some((key) => given[key])) {
        for (const key of setAmong(forAttack))
          context.warn(
            phrase`${option(key)} is for a plan against an attack, and has no effect on one against an event.`,
          )
        return (await import('./what-pays')).planAgainstHazard(context, given as HazardPlanChoices)
      }
      const [needless] = setAmong(hazardPlanParameters)
      if (needless)
        throw new InputError(
          phrase`${option(needless)} is for a plan against a hazard.`,
          phrase`Give the hazard with ${option('event')}.`,
        )
      return study.run(context, given as z.output<z.ZodObject<Shape>>)
    },
  }
}
