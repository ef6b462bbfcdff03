import { Option, type Command } from 'commander'
import type * as z from 'zod'
import { flagOf } from '../../messages'
import { fieldsOf, type Field } from '../../studies/parameters'

function placeholder({ picks, type, list }: Field): string {
  if (picks)
    return {
      node: 'id',
      nodes: 'ids',
      lines: 'rows',
      elements: 'ids',
      file: 'file',
      files: 'files',
      date: 'day',
      causes: 'causes',
    }[picks]
  return { number: 'number', choice: 'name', text: 'text', boolean: '' }[type] + (list ? 's' : '')
}

/** A list may be given with commas, by repeating its flag, or both. */
const acceptingRepeats = (option: Option, { list }: Field): Option =>
  list ? option.argParser((value, earlier?: string) => (earlier ? `${earlier},${value}` : value)) : option

function optionFor(field: Field): Option {
  const { flag, short, help, unit, choices, presets } = field
  if (field.type === 'boolean')
    return field.default ? new Option(`--no-${flag.slice(2)}`, `Turn off: ${help}`) : new Option(flag, help)
  const details = [
    unit,
    (choices ?? presets)?.join(', '),
    field.required && 'required',
    String(field.default ?? '') && `default: ${String(field.default)}`,
  ].filter(Boolean)
  const option = new Option(
    `${short ? `-${short}, ` : ''}${flag} <${placeholder(field)}>`,
    details.length ? `${help} (${details.join('; ')})` : help,
  )
  return acceptingRepeats(option, field)
}

function formerOptionFor(field: Field): Option {
  const option = new Option(
    `${flagOf(field.key)} <${placeholder(field)}>`,
    `The former name of ${field.flag}.`,
  )
  return acceptingRepeats(option, field)
}

/** One flag for each parameter of the schema, listed in the help under `heading`. */
export function addFlags(command: Command, schema: z.ZodObject, heading = 'Options:', except?: string): void {
  for (const field of fieldsOf(schema)) {
    if (field.key === except) continue
    command.addOption(optionFor(field).helpGroup(heading))
    if (field.renamedTo) command.addOption(formerOptionFor(field).helpGroup(heading))
  }
}
