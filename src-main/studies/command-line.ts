import { readOptions } from '../formats/import/read-options'
import { fieldsOf, fileWord, flagsFor, type Values } from './parameters'
import { runOptions } from './run-options'
import type { Study } from './study'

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
