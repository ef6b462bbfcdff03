import * as z from 'zod'
import { InputError } from '../../errors'
import { option, phrase } from '../../messages'
import type { Study } from '../study'
import { hazardPlanParameters, type HazardPlanChoices } from './plan-parameters'

const METHOD =
  'Against an event, the plan instead takes the sites, corridors and new lines that cut the expected loss of supply most, one at a time. Its gain is then measured on samples that the search never saw, or exactly on a radial grid.'

/** Of the study's own parameters, those that a plan against a hazard uses too. */
const SHARED = ['nodes', 'lines', 'maxKm', 'budget', 'costPerKm', 'costPerNode']

/** A planning study that plans against a hazard instead, whenever it is given an event. */
export function withHazardPlanning<Shape extends z.ZodRawShape>(study: Study<Shape>): Study {
  const own: z.ZodRawShape = study.parameters.shape
  const forAttack = Object.keys(own).filter((key) => !SHARED.includes(key) && !(key in hazardPlanParameters))
  const forHazard = Object.keys(hazardPlanParameters).filter((key) => !(key in own))
  const parameters = z.object({ ...own, ...hazardPlanParameters, ...own })
  const defaults: Record<string, unknown> = parameters.safeParse({}).data ?? {}
  return {
    ...(study as unknown as Study),
    method: `${study.method} ${METHOD}`,
    parameters,
    async run(context, given) {
      const hasEvent = !!(given.event ?? given.drawn)
      const needless = (hasEvent ? forAttack : forHazard).find(
        (key) => String(given[key]) !== String(defaults[key]),
      )
      if (needless && !hasEvent)
        throw new InputError(
          phrase`${option(needless)} is for a plan against a hazard.`,
          phrase`Give the hazard with ${option('event')}.`,
        )
      if (needless)
        context.warn(
          phrase`${option(needless)} is for a plan against an attack, and has no effect on one against an event.`,
        )
      if (!hasEvent) return study.run(context, given as z.output<z.ZodObject<Shape>>)
      return (await import('./what-pays')).planAgainstHazard(context, given as HazardPlanChoices)
    },
  }
}
