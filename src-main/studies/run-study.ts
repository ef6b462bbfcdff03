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

/** Checks the parameters and runs the study. The outcome's `grid` is the one that its tables refer to. */
export async function runStudy(study: Study, values: Values, settings: RunSettings): Promise<Outcome> {
  const { inputs = [], readOptions = {}, onWarning = () => {}, onProgress = () => {} } = settings
  const { offNodes = [], offLines = [] } = settings
  const parameters = parseParameters(study.parameters, values)
  const compute = computeOn(settings.backend ?? thisThread, settings)
  let used = settings.grid
  let loading: Promise<Grid> | undefined

  async function load(): Promise<Grid> {
    if (!used) {
      if (inputs.length === 0) throw new InputError('No grid is given.', 'Name its files or their folder.')
      used = await readGrid(inputs, readOptions, compute)
      for (const { severity, message } of used.findings) if (severity === 'warning') onWarning(message)
      const nodes = [...nodesById(used, offNodes, '--off-nodes')]
      used = editedGrid(used, { nodes, lines: [...linesByNumber(used, offLines, '--off-lines')] })
    }
    const lacking = study.lacks?.(used)
    if (lacking) throw new InputError(lacking, '')
    return used
  }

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
  const { headline, notes, summary, noAnswer } = outcome
  return { headline, notes, summary, noAnswer, tables: await outcome.tables(), ...(await outcome.figures()) }
}
