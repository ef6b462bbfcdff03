import type { Element } from '../../src-main/results/map/spatial-index'
import type { Values } from '../../src-main/studies/parameters'
import type {
  Catalogue,
  GridInfo,
  ResultInfo,
  StudyInfo,
  StudyRequest,
  WorkspaceState,
} from '../../src-main/workspace/protocol'
import { get, post, upload, type ChosenFile } from '../api'
import { importing } from '../import/importing.svelte'
import { activity } from './activity.svelte'
import { selection } from './selection.svelte'

/** After an edit, a study that took less than this is run again unasked. */
const QUICK_SECONDS = 4

/** What is open and what is shown: a mirror of the workspace, and the user's place in it. */
class Session {
  catalogue: Catalogue = $state.raw({
    version: '',
    studies: [],
    readFields: [],
    reportFields: [],
    samples: [],
  })
  grid: GridInfo | undefined = $state.raw()
  results: ResultInfo[] = $state.raw([])
  project: WorkspaceState['project'] | undefined = $state.raw()
  loaded = $state(false)

  /** The study whose form is unfolded, and whose result is shown. */
  studyName: string | undefined = $state()
  /** What each study's form holds. */
  forms: Record<string, Values> = $state({})
  seed = $state(1)
  /** The result that a table's row led to, shown over the study's own. */
  detail: ResultInfo | undefined = $state.raw()
  private chosenLayer: string | undefined = $state()
  /** The replay's position. */
  step = $state(0)

  readonly study: StudyInfo | undefined = $derived(
    this.catalogue.studies.find(({ name }) => name === this.studyName),
  )
  readonly result: ResultInfo | undefined = $derived(
    this.results.find(({ study }) => study === this.studyName),
  )
  readonly shown: ResultInfo | undefined = $derived(this.detail ?? this.result)
  /** The result on the map: a detail with no map of its own leaves the study's there. */
  readonly mapped: ResultInfo | undefined = $derived(this.detail?.layers.length ? this.detail : this.result)

  /** The id of the shown result's layer on the map; empty for the grid itself. */
  get layerId(): string {
    const ids = this.mapped?.layers.map(({ id }) => id) ?? []
    return this.chosenLayer === '' ? '' : (ids.find((id) => id === this.chosenLayer) ?? ids[0] ?? '')
  }

  set layerId(id: string) {
    this.chosenLayer = id
  }

  async start(): Promise<void> {
    this.catalogue = await get('catalogue')
    await this.refresh()
    this.loaded = true
  }

  /** Reads the workspace again. */
  async refresh(): Promise<void> {
    const { grid, results, project } = await get<WorkspaceState>('state')
    if (grid?.opening !== this.grid?.opening) {
      selection.clear()
      this.forms = Object.fromEntries(results.map(({ study, values }) => [study, values]))
      this.show(results.at(-1)?.study)
    }
    this.grid = grid
    this.project = project
    // Unchanged results keep their identity, so that their views are not drawn again.
    this.results = results.map(
      (result) => this.results.find(({ id, stale }) => id === result.id && stale === result.stale) ?? result,
    )
  }

  show(study: string | undefined): void {
    this.studyName = study
    this.detail = this.chosenLayer = selection.picker = undefined
  }

  /** Does work that changes the workspace, then reads it again. */
  change<T>(label: string, work: () => Promise<T>): Promise<T | undefined> {
    return activity.run(label, async () => {
      const outcome = await work()
      await this.refresh()
      return outcome
    })
  }

  async openFiles(files: ChosenFile[]): Promise<void> {
    let handles: string[] = []
    if (files.length > 0)
      await this.change('Opening', async () => post('open', { handles: (handles = await upload(files)) }))
    await importing.offerFor(handles, this.catalogue.readFields)
  }

  async openHandles(handles: string[]): Promise<void> {
    await this.change('Opening', () => post('open', { handles }))
    await importing.offerFor(handles, this.catalogue.readFields)
  }

  async openSample(name: string): Promise<void> {
    const first = await this.change('Opening the sample', () => post<StudyRequest>(`samples/${name}`))
    if (first) await this.fillAndRun(first)
  }

  async close(): Promise<void> {
    await this.change('Closing', () => post('close'))
    this.show(undefined)
  }

  async run(study: string, values: Values = this.forms[study] ?? {}): Promise<void> {
    selection.picker = undefined
    const id = await this.change('Starting', () =>
      post<number>('studies', { study, values, seed: this.seed }),
    )
    if (id !== undefined && this.studyName === study) this.detail = undefined
  }

  /** Shows a study with these values, and runs it if it needs no others. */
  async fillAndRun({ study, values }: StudyRequest): Promise<void> {
    this.forms[study] = values
    this.show(study)
    if (this.study?.fields.every(({ key, required }) => !required || values[key] !== undefined))
      await this.run(study)
  }

  async act({ id }: ResultInfo, action: number): Promise<void> {
    const request = await activity.run('Preparing', () =>
      post<StudyRequest>(`results/${id}/actions/${action}`),
    )
    if (request) await this.fillAndRun(request)
  }

  async drill({ id }: ResultInfo, table: string, row: number): Promise<void> {
    const detail = await activity.run('Working', () =>
      post<ResultInfo>(`results/${id}/tables/${table}/drill`, { row }),
    )
    if (this.result?.id === id) this.detail = detail
  }

  /** Switches a node or line off or on; without one, undoes the last edit. */
  async edit(element?: Element): Promise<void> {
    await this.change('Editing', () => post(element ? 'edits/toggle' : 'edits/undo', element))
    const { result } = this
    if (result?.stale && result.seconds < QUICK_SECONDS) await this.run(result.study, result.values)
  }
}

export const session = new Session()
