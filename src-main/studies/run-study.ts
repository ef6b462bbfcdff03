import { computeOn, thisThread, type Backend, type JobControl } from '../compute/compute'
import { InputError } from '../errors'
import { fileSource } from '../formats/bytes/source'
import { readGrid, type ReadOptions } from '../formats/import/read-grid'
import { assetAt } from '../grid/changes/assets'
import { changedGrid } from '../grid/changes/changed-grid'
import { switchOff, type Change } from '../grid/changes/changes'
import { rolesNamed } from '../grid/changes/source-roles'
import type { Grid } from '../grid/grid'
import { linesByNumber, nodesById } from '../grid/lookup'
import { caseMark } from '../grid/provenance'
import { option, phrase, type Message } from '../messages'
import { isProjectPath, type RunOutput } from '../project/project'
import { adviceInWords, gainsAnything } from '../results/advice'
import type { Result } from '../results/result'
import { parseParameters, type Values } from './parameters'
import { requireExchangeRate } from './shared/currency'
import { lackOf, saysIfEstimated, type Outcome, type Study } from './study'

export interface RunSettings extends JobControl {
  /** A grid in memory; without one, it is read from `inputs`. */
  grid?: Grid
  /** The changes that this grid has had already. */
  changesMade?: Change[]
  inputs?: string[]
  readOptions?: ReadOptions
  out?: string
  backend?: Backend
  seed?: number
  previous?: Result
  /** Which of a project's scenarios to read. */
  inScenario?: string
  /** A table of changes to make to the grid that is read. */
  changes?: string
  /** Switched off in the grid that is read: node ids, and line numbers from 1. */
  offNodes?: string[]
  offLines?: string[]
  /** The sources that are to form a grid, and to follow it: their ids, their nodes' ids, or `all`. */
  forming?: string[]
  following?: string[]
  onWarning?: (message: Message) => void
}

export const DEFAULT_SEED = 1

const changesMadeTo = new WeakMap<Grid, Change[]>()

/** What is said of all sources comes first, so that those named one by one are the exceptions. */
function rolesAsked(grid: Grid, { forming = [], following = [] }: RunSettings): Change[] {
  const both = forming.find((name) => following.includes(name))
  if (both !== undefined)
    throw new InputError(
      phrase`“${both}” is given to both ${option('forming')} and ${option('following')}.`,
      'Choose one.',
    )
  const roles = [
    ...forming.flatMap((name) => rolesNamed(grid, name, true, { inOption: 'forming' })),
    ...following.flatMap((name) => rolesNamed(grid, name, false, { inOption: 'following' })),
  ]
  return roles.toSorted((a, b) => Number('source' in a) - Number('source' in b))
}

/** The changes that the options ask for: the file's, then the sources' roles, and then the switching. */
export async function changesAsked(grid: Grid, settings: RunSettings): Promise<Change[]> {
  const { changes: file, offNodes = [], offLines = [], readOptions: options, onWarning: warn } = settings
  const listed = file
    ? await (await import('../formats/side-tables/change-table')).readChanges(file, grid, { options, warn })
    : []
  const withListed = changedGrid(grid, listed)
  return [
    ...listed,
    ...rolesAsked(grid, settings),
    ...Array.from(nodesById(grid, offNodes, 'offNodes'), (node) => switchOff(assetAt(grid, 'node', node))),
    ...Array.from(linesByNumber(withListed, offLines, 'offLines'), (line) =>
      switchOff(assetAt(withListed, 'line', line)),
    ),
  ]
}

/** The grid with the changes that were asked for. Whatever they make us assume is passed on as a warning. */
export async function withChangesAsked(grid: Grid, settings: RunSettings): Promise<Grid> {
  const changes = await changesAsked(grid, settings)
  const changed = changedGrid(grid, changes)
  if (changed !== grid) changesMadeTo.set(changed, changes)
  for (const { message } of changed.findings.slice(grid.findings.length)) settings.onWarning?.(message)
  return changed
}

async function scenarioOfProject(inputs: string[], name: string): Promise<Grid> {
  if (inputs.length > 1 || !isProjectPath(inputs[0]))
    throw new InputError(
      phrase`${option('inScenario')} takes one project as its input.`,
      phrase`For other inputs, give a table with ${option('changes')}.`,
    )
  return (await import('../formats/import/project-input')).readScenario(fileSource(inputs[0]), name)
}

/** Reads the inputs, passes on the import checks' warnings, and makes the changes that were asked for. */
export async function loadGrid(settings: RunSettings): Promise<Grid> {
  const { inputs = [], readOptions, backend = thisThread, onWarning } = settings
  if (inputs.length === 0) throw new InputError('No grid is given.', 'Name its files or their folder.')
  const grid = settings.inScenario
    ? await scenarioOfProject(inputs, settings.inScenario)
    : await readGrid(inputs, readOptions, computeOn(backend, settings))
  for (const { severity, message } of grid.findings) if (severity === 'warning') onWarning?.(message)
  return withChangesAsked(grid, settings)
}

/** Checks the parameters and runs the study. The outcome's `grid` is the one that its tables refer to. */
export async function runStudy(study: Study, values: Values, settings: RunSettings): Promise<Outcome> {
  const { inputs = [], readOptions = {}, onWarning = () => {}, onProgress = () => {} } = settings
  const { offNodes = [], offLines = [], forming = [], following = [] } = settings
  const parameters = parseParameters(study.parameters, values)
  const compute = computeOn(settings.backend ?? thisThread, settings)
  let used = settings.grid
  let loading: Promise<Grid> | undefined

  async function load(further?: ReadOptions): Promise<Grid> {
    // Tables beside a case, and new lines in it, are treated otherwise than without one.
    const isScriptAlone = inputs.length === 1 && /\.dss$/i.test(inputs[0]) && !settings.changes
    const skipsImpedances = study.needsNoImpedances && isScriptAlone
    const reading = { ...readOptions, ...further, skipsImpedances, expectsLog: study.takesLogAlone }
    used ??= await loadGrid({ ...settings, readOptions: reading })
    const lacking = lackOf(study, used)
    if (lacking) throw new InputError(lacking, '')
    return used
  }

  const differsFromFiles =
    [offNodes, offLines, forming, following].some(({ length }) => length > 0) ||
    settings.changes ||
    settings.inScenario
  requireExchangeRate(parameters)
  if (study.parallel) await settings.backend?.warmUp?.()
  const outcome = await study.run(
    {
      grid(further) {
        loading ??= load(further)
        return loading
      },
      hasGrid: used !== undefined || inputs.length > 0,
      inputs: differsFromFiles ? [] : inputs,
      readOptions,
      out: settings.out,
      changes: () => settings.changesMade ?? (used && changesMadeTo.get(used)) ?? [],
      compute,
      seed: settings.seed ?? DEFAULT_SEED,
      previous: settings.previous,
      progress: onProgress,
      warn: onWarning,
    },
    parameters,
  )
  const recommended = outcome.recommended?.filter(gainsAnything)
  const advice = recommended?.map(adviceInWords)
  return {
    ...outcome,
    recommended,
    advice,
    ...markAsEstimated(study, outcome, used),
    grid: outcome.grid ?? used,
  }
}

function markAsEstimated(study: Study, outcome: Outcome, grid?: Grid): Partial<Outcome> {
  if (!grid?.estimated || !saysIfEstimated(study)) return {}
  const mark =
    caseMark(grid) === 'Balanced' ? 'This is a balanced equivalent.' : 'The impedances are estimated.'
  const marked = (sentence: string): string =>
    study.group === 'Electrical' ? `${sentence} ${mark}` : sentence
  return {
    headline: marked(outcome.headline),
    anonymous: outcome.anonymous && marked(outcome.anonymous),
    notes: [...(outcome.notes ?? []), grid.estimated],
    summary: { ...outcome.summary, estimated: true },
  }
}

/** Runs the study, and builds all of its result. Its warnings are returned, and not passed on. */
export async function runInFull(study: Study, values: Values, settings: RunSettings): Promise<RunOutput> {
  const warnings: Message[] = []
  const outcome = await runStudy(study, values, {
    ...settings,
    onWarning: (message) => warnings.push(message),
  })
  const result = await completeResult(outcome)
  return { result, warnings, ownGrid: outcome.grid === settings.grid ? undefined : outcome.grid }
}

export async function completeResult(outcome: Outcome): Promise<Result> {
  const { headline, anonymous, recommended, advice, notes, observed, summary, noAnswer } = outcome
  const answer = { headline, anonymous, recommended, advice, notes, observed, summary, noAnswer }
  return {
    ...answer,
    findings: outcome.findings?.(),
    tables: await outcome.tables(),
    ...(await outcome.figures()),
  }
}
