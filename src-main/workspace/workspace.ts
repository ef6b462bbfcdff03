import { join, resolve } from 'node:path'
import { InputError } from '../errors'
import { isProjectPath } from '../formats/project/project-file'
import type { ReadOptions } from '../formats/read-grid'
import { derivedGrid } from '../grid/derived-grid'
import { editedGrid, NO_EDITS, sameEdits, type Edits } from '../grid/edits'
import type { Grid } from '../grid/grid'
import { nodeId } from '../grid/lookup'
import { tableNamed, type Table } from '../results/table'
import { findSample } from '../samples/catalogue'
import { loadStudy } from '../studies/catalogue'
import { commandLine } from '../studies/command-line'
import { fieldsOf, type Values } from '../studies/parameters'
import { DEFAULT_SEED } from '../studies/run-study'
import type { Study } from '../studies/study'
import { FileStore, nameOfHandle } from './file-store'
import { JobRunner, type RunnerSettings } from './job-runner'
import type { DrawnGrid, GridSource } from './jobs/open'
import type { StudyOutput } from './jobs/study'
import { Projects } from './project/projects'
import type { StudyRequest } from './protocol'

export interface OpenGrid extends DrawnGrid {
  /** `grid` with the edits. */
  edited: Grid
  /** Each state of the edits; the last is the present one. */
  history: Edits[]
  /** For the command that reproduces a result. */
  inputNames: string[]
  /** The files that it was read from, if it was. */
  inputs: string[]
  readOptions: ReadOptions
  opening: number
  revision: number
}

export interface StoredResult extends StudyOutput, StudyRequest {
  id: number
  command: string
  seconds: number
  edits: Edits
}

/** The open grid, its edits and its results. Nothing here changes until the work for it has succeeded. */
export class Workspace {
  readonly files = new FileStore()
  readonly runner: JobRunner
  readonly projects: Projects = new Projects(this)
  open?: OpenGrid
  /** The latest result of each study. */
  readonly results = new Map<string, StoredResult>()
  /** The result that a table's row led to. */
  private detail?: StoredResult
  private counter = 0

  constructor(settings?: RunnerSettings) {
    this.runner = new JobRunner(settings)
  }

  get edits(): Edits {
    return this.open?.history.at(-1) ?? NO_EDITS
  }

  needGrid(): OpenGrid {
    if (this.open) return this.open
    throw new InputError('No grid is open.', 'Open a file or a sample first.')
  }

  async openFiles(handles: string[], readOptions: ReadOptions = {}): Promise<void> {
    const inputs = handles.map((handle) => this.files.pathOf(handle))
    if (inputs.length === 1 && isProjectPath(inputs[0])) return this.projects.open(resolve(inputs[0]))
    await this.load({ inputs, readOptions }, handles.map(nameOfHandle))
  }

  /** Returns the study that the sample opens with. */
  async openSample(name: string): Promise<StudyRequest> {
    const { title, firstStudy } = await findSample(name)
    const folder = this.files.scratchPath(name)
    const inputs = await this.runner.run('sample', { name, folder })
    await this.load(
      { inputs, readOptions: {} },
      inputs.map((path) => join(name, path.slice(folder.length))),
      title,
    )
    const files = Object.entries(firstStudy.files ?? {}).map(([key, file]) => [
      key,
      this.files.register(join(folder, file)),
    ])
    return { study: firstStudy.study, values: { ...firstStudy.parameters, ...Object.fromEntries(files) } }
  }

  async openDerived(resultId: number): Promise<void> {
    const { result, ownGrid, study } = this.result(resultId)
    if (!result.derived) throw new InputError('This result is not a grid.', '')
    await this.load({ grid: derivedGrid(ownGrid ?? this.needGrid().grid, result.derived) }, [`${study}.csv`])
  }

  async load(source: GridSource, inputNames: string[], name?: string): Promise<void> {
    const drawn = await this.runner.run('open', source)
    const grid = { ...drawn.grid, name: name ?? drawn.grid.name }
    const { inputs, readOptions } = 'inputs' in source ? source : { inputs: [], readOptions: {} }
    const revision = ++this.counter
    this.forget()
    this.open = {
      ...drawn,
      grid,
      edited: grid,
      history: [NO_EDITS],
      inputNames,
      inputs,
      readOptions,
      revision,
      opening: revision,
    }
  }

  /** Closes the grid. Stopping the job thread is the sure way to give its memory back. */
  async close(): Promise<void> {
    this.forget()
    await this.runner.stop()
  }

  private forget(): void {
    this.projects.setAside()
    this.open = this.detail = undefined
    this.results.clear()
  }

  setHistory(history: Edits[]): void {
    const open = this.needGrid()
    this.open = {
      ...open,
      history,
      edited: editedGrid(open.grid, history[history.length - 1]),
      revision: ++this.counter,
    }
  }

  /** Switches a node or line off, or on again. */
  toggle(kind: keyof Edits, index: number): void {
    const off = this.edits[kind]
    const toggled = off.includes(index)
      ? off.filter((other) => other !== index)
      : [...off, index].sort((a, b) => a - b)
    this.setHistory([...this.needGrid().history, { ...this.edits, [kind]: toggled }])
  }

  undo(): void {
    const { history } = this.needGrid()
    if (history.length > 1) this.setHistory(history.slice(0, -1))
  }

  isStale({ edits }: StoredResult): boolean {
    return !sameEdits(edits, this.edits)
  }

  /** Runs a study and keeps its result: as that study's, or as the detail of a table's row. */
  async run(request: StudyRequest, keepAs: 'result' | 'detail' = 'result'): Promise<StoredResult> {
    const study = await loadStudy(request.study)
    const { open, edits } = this
    const { seed = DEFAULT_SEED } = request
    const started = performance.now()
    const values = withFiles(study, request.values, (handle) => this.files.pathOf(handle))
    const previous = keepAs === 'result' ? this.results.get(study.name)?.result : undefined
    const output = await this.runner.run('study', { study: study.name, values, seed, previous }, open?.edited)
    const command = commandLine(study, open?.inputNames ?? [], {
      ...withFiles(study, request.values, nameOfHandle),
      ...open?.readOptions,
      seed,
      offNodes: open && edits.nodes.length ? edits.nodes.map((node) => nodeId(open.grid, node)) : undefined,
      offLines: edits.lines.length ? edits.lines.map((line) => line + 1) : undefined,
    })
    const stored = {
      ...request,
      ...output,
      id: ++this.counter,
      seed,
      command,
      edits,
      seconds: (performance.now() - started) / 1000,
    }
    if (open?.opening !== this.open?.opening)
      throw new InputError('Another grid was opened meanwhile.', 'Run the study again.')
    if (keepAs === 'detail') this.detail = stored
    else this.results.set(study.name, stored)
    return stored
  }

  /** Takes in a result that was made earlier. */
  restore(result: Omit<StoredResult, 'id'>): void {
    this.results.set(result.study, { ...result, id: ++this.counter })
  }

  result(id: number): StoredResult {
    const found = [...this.results.values(), this.detail].find((result) => result?.id === id)
    if (found) return found
    throw new InputError('That result has been replaced.', 'Run the study again.')
  }

  table(resultId: number, tableId: string): Table {
    return tableNamed(this.result(resultId).result.tables, tableId)
  }

  /** Writes a result's table to a private file, and returns its path. */
  async tableFile(resultId: number, tableId: string, extension = 'csv'): Promise<string> {
    const { study, ownGrid } = this.result(resultId)
    const table = this.table(resultId, tableId)
    const path = this.files.scratchPath(`${study}-${table.id}.${extension}`)
    await this.runner.run('table', { path, table, ownGrid }, this.open?.edited)
    return path
  }

  async dispose(): Promise<void> {
    await this.close()
    await this.projects.backUp()
    this.files.discard()
  }
}

/** The study's own values, with each file handle replaced. */
function withFiles(study: Study, values: Values, replace: (handle: string) => string): Values {
  return Object.fromEntries(
    fieldsOf(study.parameters).map(({ key, picks }) => {
      const value = values[key]
      if (value === undefined || value === null || value === '') return [key, undefined]
      if (picks === 'files') return [key, [value].flat().map((handle) => replace(String(handle)))]
      return [key, picks === 'file' ? replace(String(value)) : value]
    }),
  )
}
