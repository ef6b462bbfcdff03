// The package's exports. Their types name nothing from inside, so that the inside can change.
import { openBackend } from '../compute/backend'
import { InputError } from '../errors'
import { readGrid as readColumns } from '../formats/read-grid'
import { readOptions } from '../formats/read-options'
import type { Grid as Columns } from '../grid/grid'
import { withFlags, type Message } from '../messages'
import { cellAt, rowCount, tableNamed } from '../results/table'
import { loadStudy } from '../studies/catalogue'
import { fieldsOf, parseParameters } from '../studies/parameters'
import { runOptions } from '../studies/run-options'
import { runStudy as runOnColumns, withChangesAsked } from '../studies/run-study'

export type Value = string | number | boolean | null | Value[] | { [key: string]: Value | undefined }

/** Flags of the command line, in camel case: `{ maxKm: 100 }` for `--max-km 100`. */
export type Options = Record<string, Value | undefined>

export interface Grid {
  readonly name: string
  readonly nodeCount: number
  readonly lineCount: number
  /** What the import checks found. */
  readonly warnings: string[]
}

export interface StudyResult {
  headline: string
  notes: string[]
  /** What the command prints with `--json`. */
  summary: Record<string, Value | undefined>
  warnings: string[]
  /** No answer exists, as for a power flow that diverges. */
  noAnswer: boolean
  /** The rows of a table, by its name for `--table`; the first table by default. */
  table(name?: string): Record<string, string | number | boolean | null>[]
}

const columnsOf = new WeakMap<Grid, Columns>()

/** Reads the one grid that these files or folders make. Bad input throws an error named `InputError`. */
export async function readGrid(inputs: string | string[], options: Options = {}): Promise<Grid> {
  const columns = await readColumns([inputs].flat(), parseParameters(readOptions, options))
  const warnings = columns.findings
    .filter(({ severity }) => severity === 'warning')
    .map(({ message }) => withFlags(message))
  const grid = {
    name: columns.name,
    nodeCount: columns.nodes.count,
    lineCount: columns.lines.count,
    warnings,
  }
  columnsOf.set(grid, columns)
  return grid
}

/** Runs a study by its command's name. `options` are its parameters, and `changes`, `seed`, `threads`, `cluster` and `conf`. */
export async function runStudy(
  name: string,
  grid: Grid | undefined,
  options: Options = {},
): Promise<StudyResult> {
  const study = await loadStudy(name)
  const settings = runOptions.omit({ offNodes: true, offLines: true, inScenario: true })
  const known = [...fieldsOf(study.parameters), ...fieldsOf(settings)].map(({ key }) => key)
  const unknown = Object.keys(options).find((key) => !known.includes(key))
  if (unknown) throw new InputError(`${name} has no option “${unknown}”.`, `Choose from ${known.join(', ')}.`)
  const { seed, changes, ...computing } = parseParameters(settings, options)
  const backend = await openBackend(computing)
  const warnings: string[] = []
  try {
    const onWarning = (message: Message): void => void warnings.push(withFlags(message))
    const columns = grid && columnsOf.get(grid)
    const outcome = await runOnColumns(study, options, {
      grid: columns && (await withChangesAsked(columns, { changes, onWarning })),
      backend,
      seed,
      onWarning,
    })
    const { headline, notes = [], summary, noAnswer = false } = outcome
    const tables = await outcome.tables()
    const table: StudyResult['table'] = (wanted) => {
      const found = tableNamed(tables, wanted)
      return Array.from({ length: rowCount(found) }, (_, row) =>
        Object.fromEntries(found.columns.map((column) => [column.key, cellAt(column, row, outcome.grid)])),
      )
    }
    return { headline, notes, summary, warnings, noAnswer, table }
  } finally {
    await backend.close()
  }
}
