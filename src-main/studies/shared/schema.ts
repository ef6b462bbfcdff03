// What a study's `schema.ts` is made of: the fields of its JSON, each with its meaning.
import * as z from 'zod'

export const number = (meaning: string): z.ZodNumber => z.number().describe(meaning)
export const count = (meaning: string): z.ZodInt => z.int().describe(meaning)
export const text = (meaning: string): z.ZodString => z.string().describe(meaning)
export const truth = (meaning: string): z.ZodBoolean => z.boolean().describe(meaning)

export const object = (meaning: string, shape: z.ZodRawShape): z.ZodObject =>
  z.object(shape).describe(meaning)
export const list = (meaning: string, item: z.ZodType): z.ZodArray => z.array(item).describe(meaning)
export const rows = (meaning: string, shape: z.ZodRawShape): z.ZodArray => list(meaning, z.object(shape))
export const keyed = (meaning: string, value: z.ZodType): z.ZodRecord =>
  z.record(z.string(), value).describe(meaning)

/** Fields that only some inputs or options give. */
export const sometimes = (shape: z.ZodRawShape): z.ZodRawShape => z.object(shape).partial().shape

export const LOSS = {
  unservedMw: number('The load not served; null on a grid without MW.').nullable(),
  customersOut: number('The customers without supply; null on a grid without customers.').nullable(),
  nodesOut: number('The nodes without supply, on a grid without loads or customers.').optional(),
}

/** An object with the fields of `LOSS`, which the reference then lists once. */
export const loss = (meaning: string): z.ZodObject =>
  z.object(LOSS).meta({ description: meaning, title: 'loss' })

export const ESTIMATED = {
  estimated: truth(
    'Given if the grid’s impedances are those of standard line types, or a feeder’s balanced equivalent.',
  ).optional(),
}

export const PLACE = {
  name: text('The nearest town.'),
  lon: number('The longitude, in degrees.'),
  lat: number('The latitude, in degrees.'),
}
