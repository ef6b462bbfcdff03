import { computeOn, thisThread, type Backend, type JobControl } from '../compute/compute'
import { InputError } from '../errors'
import { readGrid, type ReadOptions } from '../formats/read-grid'
import { editedGrid } from '../grid/edits'
import type { Grid } from '../grid/grid'
import { linesByNumber, nodesById } from '../grid/lookup'
import type { Result } from '../results/result'
import { parseParameters, type Values } from './parameters'
import type { Outcome, Study } from './study'

export interface RunSettings extends JobControl {
  /** A grid in memory; without one, it is read from `inputs`. */
  grid?: Grid
  inputs?: string[]
  readOptions?: ReadOptions
  out?: string
  backend?: Backend
  seed?: number
  previous?: Result
  /** Switched off in the grid that is read: node ids, and line numbers from 1. */
  offNodes?: string[]
  offLines?: string[]
  onWarning?: (message: string) => void
}

export const DEFAULT_SEED = 1

/** Reads the inputs, passes on the import checks' warnings, and switches off what was asked. */
export async function loadGrid(settings: RunSettings): Promise<Grid> {
  const { inputs = [], readOptions, offNodes = [], offLines = [], backend = thisThread, onWarning } = settings
  if (inputs.length === 0) throw new InputError('No grid is given.', 'Name its files or their folder.')
  const grid = await readGrid(inputs, readOptions, computeOn(backend, settings))
  for (const { severity, message } of grid.findings) if (severity === 'warning') onWarning?.(message)
  const nodes = [...nodesById(grid, offNodes, '--off-nodes')]
  return editedGrid(grid, { nodes, lines: [...linesByNumber(grid, offLines, '--off-lines')] })
}

/** Checks the parameters and runs the study. The outcome's `grid` is the one that its tables refer to. */
export async function runStudy(study: Study, values: Values, settings: RunSettings): Promise<Outcome> {
  const { inputs = [], readOptions = {}, onWarning = () => {}, onProgress = () => {} } = settings
  const { offNodes = [], offLines = [] } = settings
  const parameters = parseParameters(study.parameters, values)
  const compute = computeOn(settings.backend ?? thisThread, settings)
  let used = settings.grid
  let loading: Promise<Grid> | undefined

  async function load(): Promise<Grid> {
    used ??= await loadGrid(settings)
    const lacking = study.lacks?.(used)
    if (lacking) throw new InputError(lacking, '')
    return used
  }

  if (study.parallel) await settings.backend?.warmUp?.()
  const outcome = await study.run(
    {
      grid: () => (loading ??= load()),
      hasGrid: used !== undefined || inputs.length > 0,
      inputs: offNodes.length + offLines.length > 0 ? [] : inputs,
      readOptions,
      out: settings.out,
      compute,
      seed: settings.seed ?? DEFAULT_SEED,
      previous: settings.previous,
      progress: onProgress,
      warn: onWarning,
    },
    parameters,
  )
  return { ...outcome, grid: outcome.grid ?? used }
}

export async function completeResult(outcome: Outcome): Promise<Result> {
  const { headline, anonymous, advice, notes, summary, noAnswer } = outcome
  const answer = { headline, anonymous, advice, notes, summary, noAnswer }
  return { ...answer, tables: await outcome.tables(), ...(await outcome.figures()) }
}
