import { basename, dirname, join, resolve } from 'node:path'
import { InputError } from '../errors'
import type { ReadOptions } from '../formats/import/read-grid'
import { sameChanges, type Change } from '../grid/changes/changes'
import { derivedGrid } from '../grid/derived-grid'
import { isLogAlone, type Grid } from '../grid/grid'
import { isProjectPath, type RunOutput } from '../project/project'
import {
  activeScenario,
  AS_READ,
  findScenario,
  NO_SCENARIOS,
  type KeptScenario,
  type ScenarioHistory,
} from '../project/scenarios'
import type { Result } from '../results/result'
import { tableNamed, type Table } from '../results/tables/table'
import { findSample } from '../samples/catalogue'
import { loadStudy, LOG_STUDY } from '../studies/catalogue'
import { commandLine } from '../studies/command-line'
import { fieldsOf, givenValue, type Values } from '../studies/parameters'
import { DEFAULT_SEED } from '../studies/run-study'
import { scenarioFlags } from '../studies/scenario-flags'
import { lackOf, type Study } from '../studies/study'
import { withAddedLog, withoutLog, type ReadFiles } from './files/added-log'
import { FileStore, nameOfHandle } from './files/file-store'
import { nameOfLooseFiles } from './files/grid-name'
import type { NativeDialogs } from './files/native-dialogs'
import { JobRunner, type RunnerSettings } from './job-runner'
import type { DrawnGrid, GridSource } from './jobs/open'
import type { OpenedProject } from './jobs/project'
import type { Tiles } from './map/tiles'
import { Projects, type ProjectHolder } from './project/projects'
import type { StudyRequest } from './protocol'
import { KeptRuns, type KeptRun } from './runs/kept-runs'
import { outlineOf } from './runs/outline'
import { bytesOf, StoredOutput } from './runs/stored-output'
import { ScenarioGrids } from './scenario-grids'

export interface OpenGrid extends DrawnGrid, ReadFiles {
  scenarioGrids: ScenarioGrids
  /** The grid in the active scenario. */
  edited: Grid
  /** What a log was added to, if one was. */
  beforeLog?: ReadFiles
  /** Changes when another grid is opened. */
  opening: number
  /** Changes with every edit too. */
  revision: number
}

export interface WorkspaceSettings extends RunnerSettings {
  dialogs?: NativeDialogs
  /** The bytes of results to hold in memory. */
  outputBudget?: number
}

/** How a run came about, without its output or its place among the others. */
type RunDescription = Omit<KeptRun, 'id' | 'number' | 'outline' | 'stored'>

/** The open grid, its scenarios and its runs. Nothing here changes until the work for it has succeeded. */
export class Workspace implements ProjectHolder {
  readonly files = new FileStore()
  readonly runner: JobRunner
  readonly dialogs?: NativeDialogs
  readonly runs: KeptRuns
  readonly projects: Projects
  open?: OpenGrid
  history: ScenarioHistory = NO_SCENARIOS
  /** The map's background. */
  tiles?: Tiles
  /** The result that a table's row led to, or a comparison. It is shown like a run, and not kept. */
  private transientRun?: KeptRun
  /** The run that a sample or a log opens with, which is not the user's work. */
  private firstRequest?: string
  /** The source of run ids and revisions, so that none is ever given twice. */
  private counter = 0

  constructor({ dialogs, outputBudget, ...settings }: WorkspaceSettings = {}) {
    this.dialogs = dialogs
    this.runner = new JobRunner(settings)
    this.runs = new KeptRuns(() => this.files.scratchPath('run'), outputBudget)
    this.projects = new Projects(this)
  }

  get grid(): Grid | undefined {
    return this.open?.grid
  }

  get scenario(): KeptScenario {
    return activeScenario(this.history)
  }

  needGrid(): OpenGrid {
    if (this.open) return this.open
    throw new InputError('No grid is open.', 'Open a file or a sample first.')
  }

  /** Returns the study to start with, if the files are an outage log. */
  async openFiles(handles: string[], readOptions: ReadOptions = {}): Promise<StudyRequest | undefined> {
    const inputs = handles.map((handle) => this.files.pathOf(handle))
    if (inputs.length === 1 && isProjectPath(inputs[0])) {
      await this.projects.open(resolve(inputs[0]))
      return undefined
    }
    const names = handles.map(nameOfHandle)
    // Several files are named after their folder, which for uploads is one of ours.
    const isOurs = (name: string): boolean =>
      inputs.length > 1 && this.files.isPrivate(inputs[0]) && name === basename(dirname(inputs[0]))
    const read = await this.runner.run('open', { inputs, readOptions })
    const isLog = isLogAlone(read.grid)
    const name = isOurs(read.grid.name) ? nameOfLooseFiles(names) : read.grid.name
    const files = { grid: { ...read.grid, name }, inputs, inputNames: names, readOptions }
    const { open } = this
    const hasGrid = open && !isLogAlone(open.grid)
    const { log } = read.grid
    if (hasGrid && isLog && log && (await this.runner.run('log-fit', log, open.edited)))
      this.addLog(open, files)
    else await this.replaceGrid({ ...read, ...files })
    if (!isLog) return undefined
    const values = await this.suggested(LOG_STUDY)
    this.firstRequest = JSON.stringify([LOG_STUDY, values])
    return { study: LOG_STUDY, values }
  }

  /** The nodes and lines stay as they are, and so do the scenarios and runs. */
  private addLog(open: OpenGrid, log: ReadFiles): void {
    const beforeLog = open.beforeLog ?? withoutLog(open)
    const extended = { ...open, ...withAddedLog(beforeLog, log), beforeLog }
    this.open = { ...extended, scenarioGrids: new ScenarioGrids(extended) }
    this.setHistory(this.history)
    this.projects.noteChangedGrid()
  }

  /** Returns the study that the sample opens with. */
  async openSample(name: string): Promise<StudyRequest> {
    const { title, firstStudy } = await findSample(name)
    const folder = this.files.scratchPath(name)
    const inputs = await this.runner.run('sample', { name, folder })
    const names = inputs.map((path) => join(name, path.slice(folder.length)))
    await this.load({ inputs, readOptions: {} }, names, title)
    const files = Object.entries(firstStudy.files ?? {}).map(([key, file]) => [
      key,
      this.files.register(join(folder, file)),
    ])
    const values = {
      ...(await this.suggested(firstStudy.study)),
      ...firstStudy.parameters,
      ...Object.fromEntries(files),
    }
    this.firstRequest = JSON.stringify([firstStudy.study, values])
    return { study: firstStudy.study, values }
  }

  /** What a study's form starts from. */
  async suggested(name: string): Promise<Values> {
    const study = await loadStudy(name)
    const grid = this.open?.edited
    return grid && !lackOf(study, grid) ? ((study.suggested?.(grid) ?? {}) as Values) : {}
  }

  async openDerived(id: number): Promise<void> {
    const run = this.findRun(id)
    const { result, ownGrid } = this.runs.outputOf(run)
    if (!result.derived) throw new InputError('This result is not a grid.', '')
    const grid = derivedGrid(ownGrid ?? this.needGrid().grid, result.derived)
    await this.load({ grid }, [`${run.study}.csv`])
  }

  async adopt({ grid, history, runs }: OpenedProject, name: string): Promise<void> {
    if (grid) {
      await this.load({ grid }, [`${name}.gridscope`])
      this.setHistory(history)
    } else await this.close()
    this.runs.replaceAll(
      runs.map(({ place, ...run }) => ({ ...run, id: ++this.counter, stored: new StoredOutput(place) })),
    )
  }

  private async load(source: GridSource, inputNames: string[], name?: string): Promise<void> {
    const read = await this.runner.run('open', source)
    const { inputs, readOptions } = 'inputs' in source ? source : { inputs: [], readOptions: {} }
    const grid = { ...read.grid, name: name ?? read.grid.name }
    await this.replaceGrid({ ...read, grid, inputs, inputNames, readOptions })
  }

  private async replaceGrid(drawn: DrawnGrid & ReadFiles): Promise<void> {
    await this.forget()
    const revision = ++this.counter
    this.open = {
      ...drawn,
      revision,
      scenarioGrids: new ScenarioGrids(drawn),
      edited: drawn.grid,
      opening: revision,
    }
  }

  /**
   * Closes the grid. Unsaved work stays among the recent projects, unless the user has said to discard it. Stopping the
   * job thread is the sure way to give its memory back.
   */
  async close(unsaved: 'keep' | 'discard' = 'keep'): Promise<void> {
    await this.forget(unsaved)
    await this.runner.stop()
  }

  private async forget(unsaved: 'keep' | 'discard' = 'keep'): Promise<void> {
    await this.projects.setAside(unsaved)
    this.open = undefined
    this.transientRun = undefined
    this.firstRequest = undefined
    this.history = NO_SCENARIOS
    this.runs.replaceAll([])
    this.useTiles(undefined)
  }

  useTiles(tiles: Tiles | undefined): void {
    this.tiles?.close()
    this.tiles = tiles
  }

  /** Throws an InputError, and changes nothing, if the active scenario's changes do not fit the grid. */
  setHistory(history: ScenarioHistory): void {
    const open = this.needGrid()
    const edited = open.scenarioGrids.gridWith(activeScenario(history).changes)
    this.open = { ...open, edited, revision: ++this.counter }
    this.history = history
  }

  gridWith(changes: readonly Change[]): Grid | undefined {
    return this.open?.scenarioGrids.gridWith(changes)
  }

  /** The grid that a run's tables and layers refer to. */
  gridOf(run: KeptRun): Grid | undefined {
    return this.runs.outputOf(run).ownGrid ?? this.gridWith(run.scenario.changes)
  }

  private commandFor(study: Study, values: Values, seed: number, scenario: KeptScenario): string {
    const { inputNames = [], readOptions } = this.open ?? {}
    const grid = this.gridWith(scenario.changes)
    // A project opens in the scenario that it was saved in, which may be another.
    const hasOthers = inputNames.some(isProjectPath) && this.history.lastId > AS_READ.id
    return commandLine(study, inputNames, {
      ...withFiles(study, values, nameOfHandle),
      ...readOptions,
      ...(grid && scenarioFlags(grid, scenario)),
      inScenario: hasOthers ? AS_READ.name : undefined,
      seed,
    })
  }

  private async compute(
    request: StudyRequest,
    scenario: KeptScenario,
    previous?: RunOutput,
  ): Promise<KeptRun> {
    const study = await loadStudy(request.study)
    const { seed = DEFAULT_SEED, values } = request
    const opening = this.open?.opening
    const started = performance.now()
    const command = this.commandFor(study, values, seed, scenario)
    const paths = withFiles(study, values, (handle) => this.files.pathOf(handle))
    const job = {
      study: study.name,
      values: paths,
      seed,
      previous: previous?.result,
      changesMade: scenario.changes,
    }
    const grid = this.gridWith(scenario.changes)
    // A scenario's changes add what they had to assume to the grid's findings.
    const assumed = grid?.findings.slice(this.open?.grid.findings.length).map(({ message }) => message) ?? []
    const done = await this.runner.run('study', job, grid)
    if (opening !== this.open?.opening)
      throw new InputError('Another grid was opened meanwhile.', 'Run the study again.')
    const warnings = [...assumed, ...done.warnings].map((message) => this.files.withoutPrivatePaths(message))
    const seconds = (performance.now() - started) / 1000
    return this.asRun({ study: study.name, values, seed, scenario, command, seconds }, { ...done, warnings })
  }

  private asRun(settings: RunDescription, output: RunOutput): KeptRun {
    const stored = new StoredOutput({ output, bytes: bytesOf(output) })
    return {
      ...settings,
      id: ++this.counter,
      number: this.runs.nextNumber,
      outline: outlineOf(output),
      stored,
    }
  }

  /** Runs a study, in the active scenario unless another is given, and keeps the run. */
  async run(request: StudyRequest, scenario: KeptScenario = this.scenario): Promise<KeptRun> {
    const earlier = this.runs.all.findLast(({ study }) => study === request.study)
    const previous = earlier?.stored.isInMemory ? earlier.stored.peek() : undefined
    const isFirstLook =
      !this.projects.info.unsaved && this.firstRequest === JSON.stringify([request.study, request.values])
    const run = this.runs.add(await this.compute(request, scenario, previous))
    if (isFirstLook && this.runs.all.length === 1 && this.history === NO_SCENARIOS)
      this.projects.takeAsUntouched()
    return run
  }

  /** Repeats a run, on its scenario as that now stands. */
  repeat(run: KeptRun): Promise<KeptRun> {
    return this.run(run, findScenario(this.history, run.scenario.id) ?? run.scenario)
  }

  /** Runs the study that a row of `parent` leads to. */
  async drill(parent: KeptRun, request: StudyRequest): Promise<KeptRun> {
    const run = await this.compute(request, parent.scenario)
    this.transientRun = run
    return run
  }

  /** Lets the window show a result that is no run, such as a comparison. */
  show(settings: RunDescription, output: RunOutput): KeptRun {
    this.transientRun = this.asRun(settings, output)
    return this.transientRun
  }

  private runWithId(id: number): KeptRun | undefined {
    return [...this.runs.all, this.transientRun].find((run) => run?.id === id)
  }

  findRun(id: number): KeptRun {
    const found = this.runWithId(id)
    if (found) return found
    throw new InputError('That result is no longer kept.', 'Run the study again.')
  }

  /** A run's result, if it is still kept and its nodes and lines are those on the map. */
  resultOnTheMap(id: number): Result | undefined {
    const run = this.runWithId(id)
    if (!run) return undefined
    const newLines = (changes: Change[]): Change[] => changes.filter(({ type }) => type === 'add-line')
    const { result, ownGrid } = this.runs.outputOf(run)
    return !ownGrid && sameChanges(newLines(run.scenario.changes), newLines(this.scenario.changes))
      ? result
      : undefined
  }

  table(id: number, tableId: string): Table {
    return tableNamed(this.runs.outputOf(this.findRun(id)).result.tables, tableId)
  }

  /** Writes a result's table to a private file, and returns its path. */
  async tableFile(id: number, tableId: string, extension = 'csv'): Promise<string> {
    const run = this.findRun(id)
    const table = this.table(id, tableId)
    const path = this.files.scratchPath(`${run.study}-${table.id}.${extension}`)
    await this.runner.run('table', { path, table, grid: this.gridOf(run) }, this.open?.edited)
    return path
  }

  async dispose(): Promise<void> {
    await this.runner.stop()
    await this.projects.backUp()
    await this.runs.settled()
    this.useTiles(undefined)
    this.files.discard()
  }
}

/** The study's own values, with each file handle replaced. */
function withFiles(study: Study, values: Values, replace: (handle: string) => string): Values {
  return Object.fromEntries(
    fieldsOf(study.parameters).map((field) => {
      const { key, picks, presets } = field
      const value = givenValue(field, values)
      if (value === undefined || value === null || value === '') return [key, undefined]
      if (presets?.includes(String(value))) return [key, value]
      if (picks === 'files') return [key, [value].flat().map((handle) => replace(String(handle)))]
      return [key, picks === 'file' ? replace(String(value)) : value]
    }),
  )
}
