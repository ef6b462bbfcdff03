// The package's exports. Their types name nothing from inside, so that the inside can change.
import type Graph from 'graphology'
import { openBackend } from '../compute/backend'
import { InputError } from '../errors'
import type { StudyTables } from '../formats/export/grid-tables'
import { gridOfSheets, readGrid as readColumns } from '../formats/import/read-grid'
import { readOptions } from '../formats/import/read-options'
import type { Grid as Columns } from '../grid/grid'
import { withFlags, type Message } from '../messages'
import { cellAt, rowCount, tableNamed } from '../results/tables/table'
import { loadStudy } from '../studies/catalogue'
import { fieldsOf, parseParameters, type Field } from '../studies/parameters'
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
const tablesOf = new WeakMap<StudyResult, StudyTables & { grid?: Columns }>()

/** Reads the one grid that these files or folders make. Bad input throws an error named `InputError`. */
export async function readGrid(inputs: string | string[], options: Options = {}): Promise<Grid> {
  return handleOf(await readColumns([inputs].flat(), parseParameters(readOptions, options)))
}

/** The grid that a graphology graph is. Its attributes are read as a table's columns are, and `options` as for files. */
export async function fromGraphology(graph: Graph, options: Options = {}): Promise<Grid> {
  if (typeof graph?.forEachEdge !== 'function')
    throw new InputError('This is no graphology graph.', 'For files, use readGrid.')
  const { graphologySheets } = await import('../formats/graph/graphology')
  const columns = await gridOfSheets('graph', graphologySheets(graph), parseParameters(readOptions, options))
  const { name = columns.name, credit = columns.credit } = graph.getAttributes() as Record<
    string,
    string | undefined
  >
  return handleOf({ ...columns, name, credit })
}

/** An undirected multigraph of the nodes and the lines in service. What the `results` say of each is added to its attributes. */
export async function toGraphology(grid: Grid, ...results: StudyResult[]): Promise<Graph> {
  const columns = columnsOf.get(grid)
  if (!columns) throw new InputError('This is no grid.', 'Get one from readGrid or fromGraphology.')
  const found = results.map((result) => {
    const own = tablesOf.get(result)
    if (own?.grid?.nodes.id === columns.nodes.id && own.grid.lines.from === columns.lines.from) return own
    throw new InputError(
      'A result is of another grid, or of one with more lines.',
      'Give the grid that it was run on.',
    )
  })
  return (await import('../formats/graph/graphology')).graphologyOf(columns, found)
}

function handleOf(columns: Columns): Grid {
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

function refuseUnknownOptions(study: string, fields: Field[], options: Options): void {
  const isKnown = (name: string): boolean =>
    fields.some(({ key, renamedTo }) => name === key || name === renamedTo)
  const unknown = Object.keys(options).find((name) => !isKnown(name))
  if (!unknown) return
  const names = fields.map(({ key, renamedTo }) => renamedTo ?? key)
  throw new InputError(`${study} has no option “${unknown}”.`, `Choose from ${names.join(', ')}.`)
}

/** Runs a study by its command's name. `options` are its parameters, and `changes`, `forming`, `following`, `seed`, `threads`, `cluster` and `conf`. */
export async function runStudy(
  name: string,
  grid: Grid | undefined,
  options: Options = {},
): Promise<StudyResult> {
  const study = await loadStudy(name)
  const settings = runOptions.omit({ offNodes: true, offLines: true, inScenario: true })
  refuseUnknownOptions(name, [...fieldsOf(study.parameters), ...fieldsOf(settings)], options)
  const { seed, changes, forming, following, ...computing } = parseParameters(settings, options)
  const backend = await openBackend(computing)
  const warnings: string[] = []
  try {
    const onWarning = (message: Message): void => {
      warnings.push(withFlags(message))
    }
    const columns = grid && columnsOf.get(grid)
    const outcome = await runOnColumns(study, options, {
      grid: columns && (await withChangesAsked(columns, { changes, forming, following, onWarning })),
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
    const result = { headline, notes, summary, warnings, noAnswer, table }
    tablesOf.set(result, { study: name, tables, grid: outcome.grid })
    return result
  } finally {
    await backend.close()
  }
}
