import { counted, listed } from '../../src-main/results/sentences/phrases'
import type { Values } from '../../src-main/studies/parameters'
import type { DroppedFiles } from '../../src-main/workspace/files/dropped-files'
import type {
  Catalogue,
  GridInfo,
  ResultInfo,
  RunInfo,
  StudyInfo,
  StudyRequest,
  TableInfo,
  WorkspaceState,
} from '../../src-main/workspace/protocol'
import { get, post, upload, type ChosenFile } from '../api'
import { chooseFiles, type Choice } from '../choose-files'
import { importing } from '../import/importing.svelte'
import { fetchFacts } from '../studies/file-facts.svelte'
import { activity } from './activity.svelte'
import { selection } from './selection.svelte'

/** After an edit or a change of filter, a study that took less than this is run again unasked. */
const QUICK_SECONDS = 4

export type SidePanel = 'studies' | 'scenario' | 'runs'

/** All that can change about a result once it has been run. */
const fingerprintOf = (result?: ResultInfo): string =>
  JSON.stringify([result?.id, result?.stale, result?.outdated, result?.name, result?.scenario])

/** What is open and what is shown: a mirror of the workspace, and the user's place in it. */
class Session {
  catalogue: Catalogue = $state.raw({
    version: '',
    studies: [],
    leadingStudies: [],
    logStudy: '',
    readFields: [],
    reportFields: [],
    samples: [],
    nativeDialogs: false,
  })
  grid: GridInfo | undefined = $state.raw()
  results: ResultInfo[] = $state.raw([])
  runs: RunInfo[] = $state.raw([])
  project: WorkspaceState['project'] | undefined = $state.raw()
  loaded = $state(false)

  panel: SidePanel = $state('studies')
  /** What was done that the user might not expect. It stays until it is dismissed, or another grid is opened. */
  notice: string | undefined = $state()
  /** The study whose form is unfolded, and whose result is shown. */
  studyName: string | undefined = $state()
  /** What each study's form holds, once it has been touched. */
  forms: Record<string, Values> = $state({})
  seed = $state(1)
  /** An earlier run that the user has gone back to. */
  recalled: ResultInfo | undefined = $state.raw()
  /** Two runs set side by side, shown in place of either. */
  comparison: { runs: [number, number]; result: ResultInfo } | undefined = $state.raw()
  /** The result that a table's row led to, shown over the study's own. */
  detail: (ResultInfo & { from: TableInfo }) | undefined = $state.raw()
  private chosenLayer: string | undefined = $state()
  /** The replay's position. */
  step = $state(0)
  /** Runs made by editing a result, such as striking a measure out of a plan, which undo takes back. */
  private revisions: { from: number; to: number }[] = $state.raw([])

  readonly study: StudyInfo | undefined = $derived(this.studyNamed(this.studyName))
  readonly result: ResultInfo | undefined = $derived(
    this.comparison?.result ?? this.recalled ?? this.results.find(({ study }) => study === this.studyName),
  )
  readonly shown: ResultInfo | undefined = $derived(this.detail ?? this.result)
  /** The result on the map: a detail with no map of its own leaves the study's there. */
  readonly mapped: ResultInfo | undefined = $derived(this.detail?.layers.length ? this.detail : this.result)
  readonly canUndo: boolean = $derived(this.isRevised || !!this.grid?.canUndo)

  private get isRevised(): boolean {
    return this.result !== undefined && this.revisions.at(-1)?.to === this.result.id
  }

  /** The id of the shown result's layer on the map; empty for the grid itself. */
  get layerId(): string {
    const ids = this.mapped?.layers.map(({ id }) => id) ?? []
    return this.chosenLayer === '' ? '' : (ids.find((id) => id === this.chosenLayer) ?? ids[0] ?? '')
  }

  set layerId(id: string) {
    this.chosenLayer = id
  }

  studyNamed(name: string | undefined): StudyInfo | undefined {
    return this.catalogue.studies.find((study) => study.name === name)
  }

  formOf(study: string): Values {
    return this.forms[study] ?? this.grid?.suggested[study] ?? {}
  }

  titleOf({ name, study, subject, number }: RunInfo): string {
    return (
      name ?? (subject ? `${subject}, run ${number}` : `${this.studyNamed(study)?.title ?? study} ${number}`)
    )
  }

  /** "2 scenarios and 3 runs", which reading the files again would close; empty if there are none. */
  get workInWords(): string {
    const scenarios = (this.grid?.scenarios.length ?? 1) - 1
    const counts = Object.entries({ scenario: scenarios, run: this.runs.length }).filter(
      ([, count]) => count > 0,
    )
    return listed(counts.map(([noun, count]) => counted(count, noun)))
  }

  async start(): Promise<void> {
    this.catalogue = await get('catalogue')
    await this.refresh()
    this.loaded = true
    // The program was started on a log.
    if (this.grid?.isLogAlone && this.runs.length === 0) {
      const study = this.catalogue.logStudy
      await this.fillAndRun({ study, values: this.formOf(study) })
    }
  }

  /** Reads the workspace again. */
  async refresh(): Promise<void> {
    const { grid, results, runs, project } = await get<WorkspaceState>('state')
    const isKept = (id?: number): boolean => runs.some((run) => run.id === id)
    const recalled = isKept(this.recalled?.id)
      ? await get<ResultInfo>(`runs/${this.recalled?.id}`)
      : undefined
    if (grid?.opening !== this.grid?.opening) {
      selection.clear()
      this.notice = undefined
      this.forms = Object.fromEntries(results.map(({ study, values }) => [study, values]))
      this.panel = 'studies'
      this.show(results.at(-1)?.study)
    }
    if (grid?.newLines !== this.grid?.newLines) selection.clear()
    if (grid?.scenario !== this.grid?.scenario) this.detail = undefined
    if (!this.comparison?.runs.every(isKept)) this.comparison = undefined
    this.grid = grid
    this.project = project
    this.runs = runs
    if (this.recalled) this.recalled = recalled && this.knownOr(recalled)
    this.results = results.map((result) => this.knownOr(result))
  }

  /** The copy of a result that we hold already, if it is unchanged, so that its views are not drawn again. */
  private knownOr(result: ResultInfo): ResultInfo {
    const held = [this.recalled, ...this.results]
    return held.find((other) => fingerprintOf(other) === fingerprintOf(result)) ?? result
  }

  show(study: string | undefined): void {
    this.studyName = study
    this.showLatestRun()
    this.chosenLayer = undefined
    selection.stopPicking()
  }

  /** Takes away whatever is shown in place of the study's latest run. */
  private showLatestRun(): void {
    selection.forgetRow()
    this.detail = undefined
    this.recalled = undefined
    this.comparison = undefined
  }

  closeDetail(): void {
    this.detail = undefined
  }

  /** Does work that changes the workspace, then reads it again. */
  change<T>(label: string, work: () => Promise<T>): Promise<T | undefined> {
    return activity.run(label, async () => {
      const outcome = await work()
      await this.refresh()
      return outcome
    })
  }

  /** Posts to a route that changes the workspace, and reads the workspace again. Resolves to whether that succeeded. */
  async send(label: string, route: string, body?: unknown): Promise<boolean> {
    const reply = await this.change(label, () => post(route, body))
    return reply !== undefined
  }

  /** Shows the system's dialog, and returns a handle for each thing chosen. */
  async choose(what: Choice): Promise<string[]> {
    if (this.catalogue.nativeDialogs)
      return (await post<string[]>('dialogs/open', { what }).catch(activity.report)) ?? []
    return this.receive(await chooseFiles(what))
  }

  /** Uploads files, and returns their handles. */
  async receive(files: ChosenFile[]): Promise<string[]> {
    if (files.length === 0) return []
    return (await activity.run('Reading', () => upload(files))) ?? []
  }

  async chooseAndOpen(what: Choice): Promise<void> {
    await this.openHandles(await this.choose(what))
  }

  /** Opens a grid, or a log, which is studied at once. Resolves to whether the files could be opened. */
  async open(handles: string[], options?: Values): Promise<boolean> {
    // Files that are read again with other options keep what the user has filled in.
    const filledIn =
      options && this.grid?.isLogAlone && importing.isOfOpenFiles ? this.forms[this.catalogue.logStudy] : {}
    const first = await this.change('Opening', () => post<StudyRequest | null>('open', { handles, options }))
    if (first) void this.fillAndRun({ ...first, values: { ...first.values, ...filledIn } })
    return first !== undefined
  }

  /** Opens the grid that the files make, and studies any hazard among them. */
  async openHandles(handles: string[]): Promise<void> {
    if (handles.length === 0) return
    const study = this.studyName
    const dropped = await activity.run('Opening', () => post<DroppedFiles>('dropped', { handles, study }))
    if (!dropped) return
    const { grid, keeps, regions } = dropped
    // Without a grid, the form on show may be waiting for these very files.
    const waiting =
      study && this.forms[study] && !this.grid ? { study, values: this.forms[study] } : undefined
    const request = dropped.request ?? (this.study?.standsAlone ? undefined : waiting)
    // What is filled in for one grid does not hold for another.
    const changesGrid = this.grid && grid.length > 0 && !this.studyNamed(request?.study)?.standsAlone
    const form = request && !changesGrid ? this.forms[request.study] : undefined
    const filledIn = Object.fromEntries(
      Object.entries(form ?? {}).filter(([key]) => keeps?.includes(key) ?? true),
    )
    if (grid.length > 0) {
      const isOpen = await this.open(grid)
      if (!isOpen) return importing.offerFor(grid, this.catalogue.readFields)
    }
    if (regions) await this.useRegions(regions)
    const shown = this.result?.study
    const isRegrouped = shown && regions && this.forms[shown]?.regions === regions
    if (!request && isRegrouped && this.followsChanges(shown)) return this.run(shown)
    if (!request) return
    const values = {
      ...this.grid?.suggested[request.study],
      ...filledIn,
      ...(regions && { regions }),
      ...request.values,
    }
    await this.fillAndRun({ ...request, values })
  }

  /** Puts a file of regions into every form that takes one. Each keeps its column of people, if the file has that. */
  private async useRegions(regions: string): Promise<void> {
    const { columns = [] } = await fetchFacts(regions)
    const takesRegions = ({ name, fields, standsAlone }: StudyInfo): boolean =>
      !standsAlone &&
      fields.some(({ key, onlyWith }) => key === 'regions' && (!onlyWith || this.forms[name]?.regions))
    let hasLostColumn = false
    for (const { name } of this.catalogue.studies.filter(takesRegions)) {
      const form = this.formOf(name)
      const population = columns.find((column) => column === form.population)
      hasLostColumn ||= !!form.population && !population
      this.forms[name] = { ...form, regions, population }
    }
    const ending = hasLostColumn
      ? 'It lacks the column of people that you had chosen.'
      : 'To study the areas alone, close the grid first.'
    this.notice = `“${regions.slice(regions.indexOf('/') + 1)}” holds regions, by which studies of this grid will add up their losses. ${ending}`
  }

  async openSample(name: string): Promise<void> {
    const first = await this.change('Opening the sample', () => post<StudyRequest>(`samples/${name}`))
    if (first) await this.fillAndRun(first)
  }

  async close(unsaved: 'keep' | 'discard' = 'keep'): Promise<void> {
    const isClosed = await this.send('Closing', `close?unsaved=${unsaved}`)
    if (isClosed) this.show(undefined)
  }

  /** Runs what the study's form holds. Other values go into the form first, so that what runs is always in view. */
  async run(study: string, values?: Values): Promise<void> {
    const from = this.result?.id
    if (values) this.forms[study] = values
    selection.stopPicking()
    const request = { study, values: this.formOf(study), seed: this.seed }
    const to = await this.change('Starting', () => post<number>('studies', request))
    if (to === undefined || this.studyName !== study) return
    this.showLatestRun()
    this.revisions = values && from !== undefined ? [...this.revisions, { from, to }] : []
  }

  /** Whether the study is on show, and quick enough to follow a change unasked. */
  followsChanges(study: string): boolean {
    return this.result?.study === study && this.result.seconds < QUICK_SECONDS
  }

  /** Shows a study with these values, and runs it if it needs no others, and has any grid that it needs. */
  async fillAndRun({ study, values }: StudyRequest): Promise<void> {
    this.forms[study] = values
    this.panel = 'studies'
    this.show(study)
    if (!this.grid && !this.study?.standsAlone) return
    if (this.study?.fields.every(({ key, required }) => !required || values[key] !== undefined))
      await this.run(study)
  }

  async act({ id }: ResultInfo, action: number): Promise<void> {
    const request = await activity.run('Preparing', () =>
      post<StudyRequest>(`results/${id}/actions/${action}`),
    )
    if (request) await this.fillAndRun(request)
  }

  /** Shows the detail that a row leads to, if it leads to one. A detail's own rows lead no further. */
  async drill({ id, tables }: ResultInfo, table: string, row: number): Promise<void> {
    const info = tables.find((other) => other.id === table)
    if (!info?.drills || id !== this.result?.id) return
    const detail = await activity.run('Working', () =>
      post<ResultInfo>(`results/${id}/tables/${table}/drill`, { row }),
    )
    if (this.result?.id === id) this.detail = detail && { ...detail, from: info }
  }

  private async enterScenarioOf(id: number): Promise<void> {
    const { scenario } = this.runs.find((run) => run.id === id) ?? {}
    if (this.grid && scenario && !scenario.deleted && scenario.id !== this.grid.scenario)
      await post(`scenarios/${scenario.id}/activate`)
  }

  /** Goes back to a run: to its scenario, its settings and its result. */
  async recall(id: number): Promise<void> {
    await this.change('Fetching the run', async () => {
      await this.enterScenarioOf(id)
      const result = await get<ResultInfo>(`runs/${id}`)
      this.show(result.study)
      this.recalled = result
      this.restoreForm(result)
    })
  }

  restoreForm({ study, values, seed }: ResultInfo): void {
    this.forms[study] = values
    this.seed = seed
  }

  async compare(first: number, second: number): Promise<void> {
    await this.change('Comparing', async () => {
      await this.enterScenarioOf(second)
      const result = await post<ResultInfo>(`runs/${first}/compare/${second}`)
      this.show(undefined)
      this.comparison = { runs: [first, second], result }
    })
  }

  /** Changes the scenarios by one of their routes. If the study on show is quick, it is run again on the change. */
  async edit(route: string, body?: unknown): Promise<boolean> {
    const isDone = await this.send('Editing', route, body)
    if (!isDone) return false
    this.revisions = []
    const shown = this.result
    if (this.comparison || !shown?.stale) return true
    this.recalled = undefined
    if (this.result?.stale && shown.seconds < QUICK_SECONDS) await this.rerun(shown)
    return true
  }

  /** Runs a result's own settings in the active scenario, whatever the form holds. */
  async rerun({ study, values, seed }: ResultInfo): Promise<void> {
    const hasRun = await this.send('Starting', 'studies', { study, values, seed })
    if (!hasRun) return
    this.detail = undefined
    this.recalled = undefined
  }

  async undo(): Promise<void> {
    if (!this.isRevised) {
      await this.edit('edits/undo')
      return
    }
    const { from } = this.revisions[this.revisions.length - 1]
    this.revisions = this.revisions.slice(0, -1)
    await this.recall(from)
  }
}

export const session = new Session()
