import type * as z from 'zod'
import { readOptions } from '../formats/import/read-options'
import { fieldsOf, givenValue, type Values } from './parameters'
import { runOptions } from './run-options'
import type { Study } from './study'

/** One word for the system's usual shell, PowerShell on Windows, so that a name such as `a; rm b` stays a name. */
export function shellWord(text: string, platform: string = process.platform): string {
  if (platform !== 'win32') return /^[\w.,:/@%+=-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`
  // PowerShell splits a bare word at commas, reads 007 as 7, and takes curly quotes for quotes too.
  const isBare = /^[\w.:/\\-]+$/.test(text) && !/^0\d/.test(text)
  return isBare ? text : `'${text.replace(/['‘’‚‛]/g, '$&$&')}'`
}

/** A file's name as an argument, which a leading dash would turn into a flag. */
export const fileWord = (name: string): string => shellWord(name.startsWith('-') ? `./${name}` : name)

/** The flags that give these values, without those at their defaults. */
export function flagsFor(schema: z.ZodObject, values: Values): string[] {
  return fieldsOf(schema).flatMap((field) => {
    const value = givenValue(field, values)
    if (value === undefined || String(value) === String(field.default)) return []
    if (field.type !== 'boolean') return [field.flag, shellWord(String(value))]
    if (value) return [field.flag]
    return field.default ? [`--no-${field.flag.slice(2)}`] : []
  })
}

/** The command that gives this result. `values` holds the study's parameters and those of running and reading. */
export function commandLine(study: Study, inputs: string[], values: Values): string {
  const filled = fieldsOf(study.parameters).find(({ key }) => key === study.inputsFill)
  const grid = inputs.map(fileWord)
  const own = filled ? [values[filled.key] ?? []].flat().map((name) => fileWord(String(name))) : grid
  const flags = [study.parameters, runOptions, readOptions].flatMap((schema) =>
    flagsFor(schema, filled ? { ...values, [filled.key]: undefined } : values),
  )
  return [
    'gridscope',
    study.name,
    ...own,
    ...flags,
    ...(filled && grid.length ? ['--grid', ...grid] : []),
  ].join(' ')
}
