// An outage log that is opened while its grid is open joins that grid, in place of any log that it had.
import { basename } from 'node:path'
import type { ReadOptions } from '../../formats/import/read-grid'
import type { Grid } from '../../grid/grid'

/** A grid, and how it was read. */
export interface ReadFiles {
  grid: Grid
  /** The files that it was read from, if it was. */
  inputs: string[]
  /** The inputs as they are named in the command that reproduces a result. */
  inputNames: string[]
  readOptions: ReadOptions
}

const joined = (first?: string[], second?: string[]): string[] | undefined =>
  (first ?? second) && [...(first ?? []), ...(second ?? [])]

/** The grid as if it had been read without its log. Several logs would add up, so one inside a folder is skipped. */
export function withoutLog({ grid, inputs, inputNames, readOptions }: ReadFiles): ReadFiles {
  const logFiles = inputs.length > 0 ? (grid.log?.origin.files.map(({ name }) => name) ?? []) : []
  const inside = logFiles.filter((name) => !inputs.includes(name)).map((name) => basename(name))
  const skip = inside.length > 0 ? joined(readOptions.skip, inside) : readOptions.skip
  return {
    grid: {
      ...grid,
      log: undefined,
      findings: grid.findings.filter(({ check }) => !check.startsWith('log-')),
    },
    inputs: inputs.filter((path) => !logFiles.includes(path)),
    inputNames: inputNames.filter((_, i) => !logFiles.includes(inputs[i])),
    readOptions: { ...readOptions, skip, timezone: undefined, dates: undefined },
  }
}

export function withAddedLog(own: ReadFiles, added: ReadFiles): ReadFiles {
  const { log, findings, synthetic } = added.grid
  const listed = (key: 'columns' | 'skip'): string[] | undefined =>
    joined(own.readOptions[key], added.readOptions[key])
  const given = Object.entries(added.readOptions).filter(([, value]) => value !== undefined)
  return {
    grid: {
      ...own.grid,
      log,
      synthetic: own.grid.synthetic || synthetic,
      findings: [...own.grid.findings, ...findings],
    },
    // A grid from a project has no files, and the log's alone would not make it again.
    inputs: own.inputs.length > 0 ? [...own.inputs, ...added.inputs] : [],
    inputNames: [...own.inputNames, ...added.inputNames],
    readOptions: {
      ...own.readOptions,
      ...Object.fromEntries(given),
      columns: listed('columns'),
      skip: listed('skip'),
    },
  }
}
