import * as z from 'zod'
import { InputError } from '../errors'
import { flagOf, optionCalled, phrase } from '../messages'
import type { Json } from '../results/json'
import type { ParameterMeta } from './study'

/** A parameter as forms and flags need it. */
export interface Field extends ParameterMeta {
  key: string
  flag: string
  type: 'number' | 'text' | 'boolean' | 'choice'
  /** Several values, which a flag separates with commas. */
  list: boolean
  required: boolean
  choices?: string[]
  default?: Json
}

export type Values = Record<string, Json | undefined>

export function fieldsOf(schema: z.ZodObject): Field[] {
  return Object.entries(schema.shape).map(([key, outer]: [string, z.ZodType]) => {
    let inner = outer
    let meta = outer.meta()
    let list = false
    while (inner instanceof z.ZodOptional || inner instanceof z.ZodDefault || inner instanceof z.ZodArray) {
      list ||= inner instanceof z.ZodArray
      inner = inner.unwrap() as z.ZodType
      meta ??= inner.meta()
    }
    const absent = outer.safeParse(undefined)
    return {
      ...(meta as unknown as ParameterMeta),
      key,
      flag: flagOf((meta as ParameterMeta | undefined)?.renamedTo ?? key),
      type: typeOf(inner),
      list,
      required: !absent.success,
      choices: inner instanceof z.ZodEnum ? inner.options.map(String) : undefined,
      default: absent.data as Json | undefined,
    }
  })
}

/** A parameter that is off unless it is asked for. */
export const flagParameter = (label: string, help: string, advanced = false): z.ZodDefault<z.ZodBoolean> =>
  z.boolean().default(false).meta({ label, help, advanced })

/** The same parameters, each with its own addition to its meta. */
export const withEachMeta = <Shape extends Record<string, z.ZodType>>(
  shape: Shape,
  metas: Partial<Record<string, Partial<ParameterMeta>>>,
): Shape =>
  Object.fromEntries(
    Object.entries(shape).map(([key, type]) => [key, type.meta({ ...type.meta(), ...metas[key] })]),
  ) as Shape

/** The same parameters, each with this added to its meta. */
export const withMeta = <Shape extends Record<string, z.ZodType>>(
  shape: Shape,
  meta: Partial<ParameterMeta>,
): Shape => withEachMeta(shape, Object.fromEntries(Object.keys(shape).map((key) => [key, meta])))

/** Those of a study's choices that belong to these parameters, for a next step that shares them. */
export const valuesFor = (shape: z.ZodRawShape, choices: object): Record<string, Json> =>
  Object.fromEntries(Object.entries(choices).filter(([key, value]) => key in shape && value !== undefined))

function typeOf(schema: z.ZodType): Field['type'] {
  if (schema instanceof z.ZodEnum) return 'choice'
  if (schema instanceof z.ZodBoolean) return 'boolean'
  return schema instanceof z.ZodNumber ? 'number' : 'text'
}

/** The value that was given for a field, under its key or under the name that it was renamed to. */
export function givenValue({ key, renamedTo }: Field, values: Values): Json | undefined {
  if (!renamedTo || values[renamedTo] === undefined) return values[key]
  if (values[key] === undefined) return values[renamedTo]
  throw new InputError(
    `“${key}” is the former name of “${renamedTo}”, and both are given.`,
    `Give only “${renamedTo}”.`,
  )
}

/** Text from a flag, a form or a table cell, as the type that the field wants. */
function typedValue(field: Field, value: Json | undefined): unknown {
  if (value === undefined || value === null || value === '') return undefined
  const one = (item: Json): unknown => {
    if (field.type === 'text') return String(item)
    return field.type === 'number' && typeof item === 'string' ? Number(item.trim() || NaN) : item
  }
  if (!field.list) return one(value)
  const items = Array.isArray(value)
    ? value
    : String(value)
        .split(',')
        .map((item) => item.trim())
  return items.length ? items.map(one) : undefined
}

/** Checked parameters with their defaults, or an InputError that names the flag. */
export function parseParameters<Schema extends z.ZodObject>(
  schema: Schema,
  values: Values,
): z.output<Schema> {
  const fields = fieldsOf(schema)
  const typed = Object.fromEntries(
    fields.map((field) => [field.key, typedValue(field, givenValue(field, values))]),
  )
  const parsed = schema.safeParse(typed)
  if (parsed.success) return parsed.data
  const [issue] = parsed.error.issues
  const field = fields.find(({ key }) => key === issue.path[0])
  if (!field) throw new InputError(issue.message, '')
  const name = optionCalled(field.label, field.renamedTo ?? field.key)
  if (typed[field.key] === undefined) throw new InputError(phrase`${name} is missing.`, field.help)
  throw new InputError(
    phrase`${name} cannot be “${String(givenValue(field, values))}”.`,
    remedyFor(issue, field),
  )
}

function remedyFor(issue: z.core.$ZodIssue, field: Field): string {
  const what = 'origin' in issue && issue.origin === 'array' ? 'a list whose length is' : 'a number that is'
  if (field.choices) return `Choose from ${field.choices.join(', ')}.`
  if (issue.code === 'too_small')
    return `Give ${what} ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}.`
  if (issue.code === 'too_big')
    return `Give ${what} ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}.`
  if (issue.code !== 'invalid_type') return issue.message
  return `Give a ${issue.expected === 'int' ? 'whole number' : issue.expected}.`
}
