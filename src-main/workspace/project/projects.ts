import { createHash, randomUUID } from 'node:crypto'
import { onceFor } from '../../engine/once'
import { InputError, toFailure } from '../../errors'
import { stemOf } from '../../formats/bytes/source'
import { writeAtomically } from '../../formats/bytes/write-file'
import type { Grid } from '../../grid/grid'
import { isProjectPath, type Project, type WindowState } from '../../project/project'
import { projectChunks } from '../../project/project-file'
import type { KeptScenario, ScenarioHistory } from '../../project/scenarios'
import { counted } from '../../results/sentences/phrases'
import type { FileStore } from '../files/file-store'
import type { NativeDialogs } from '../files/native-dialogs'
import type { JobRunner } from '../job-runner'
import type { OpenedProject } from '../jobs/project'
import type { ProjectInfo } from '../protocol'
import type { KeptRuns } from '../runs/kept-runs'
import { reattach, withAttachments } from './attachments'
import { writeBackup } from './backup'
import { RecentProjects, type RecentEntry } from './recent-projects'

const BACKUP_DELAY_MS = 700

/** The workspace, as far as saving and opening need it. */
export interface ProjectHolder {
  readonly files: FileStore
  readonly runner: JobRunner
  readonly dialogs?: NativeDialogs
  readonly grid?: Grid
  readonly history: ScenarioHistory
  readonly runs: KeptRuns
  adopt(project: OpenedProject, name: string): Promise<void>
}

/** The open work. */
interface Work {
  /** New each time that work is opened. It names the backup. */
  id: string
  projectId: string
  name?: string
  path?: string
  windowState?: WindowState
  /** New each time that the grid is given a log. */
  gridKey?: string
  /** The work's signature when it was last saved. */
  saved: string
  /** The state that the backup holds, or undefined if there is no backup. */
  backedUp?: string
}

/** The work at one moment, to be written later. */
interface Snapshot {
  work: Work
  signature: string
  project: Project
  keys: string[]
}

/** The signature of work that has no runs and no scenarios. */
const NOTHING_DONE = ''
/** As `saved`, this matches no signature, so the work counts as unsaved. */
const NEVER_SAVED = 'never'
/** As `backedUp`, this matches no state, so the backup is written or removed at the next chance. */
const STALE_BACKUP = ''

const digestOf = onceFor((scenarios: KeptScenario[]) =>
  createHash('sha256').update(JSON.stringify(scenarios)).digest('hex'),
)

/** Saves and opens the workspace as a project, and keeps a backup of whatever is not saved yet. */
export class Projects {
  private readonly recents = new RecentProjects()
  private work: Work = this.newWork()
  private timer?: NodeJS.Timeout
  private writing: Promise<unknown> = Promise.resolve()
  private backupProblem?: string
  /** The copy that the window was last handed, until it says that the copy is on disk. */
  private handedOver?: Snapshot & { ticket: string }

  constructor(private readonly holder: ProjectHolder) {}

  private newWork(): Work {
    return { id: this.recents.idFor(), projectId: randomUUID(), saved: NOTHING_DONE }
  }

  get name(): string {
    return this.work.name ?? this.holder.grid?.name ?? 'project'
  }

  /** The name, made safe for use in a file's name. */
  get stem(): string {
    return this.name.replace(/[^\p{L}\p{N} _-]/gu, '_').slice(0, 80)
  }

  get info(): ProjectInfo {
    const { id, windowState, path, saved } = this.work
    return {
      id,
      fileName: `${this.stem}.gridscope`,
      windowState,
      desk: windowState,
      unsaved: saved !== this.signature,
      savesInPlace: path !== undefined,
      backupProblem: this.backupProblem,
    }
  }

  /**
   * A text that changes with everything that the user has made. A grid that was only opened does not count, since it
   * can be opened again.
   */
  private get signature(): string {
    const { runs, history } = this.holder
    const { scenarios } = history.states[history.position]
    const { summary, notes } = this.work.windowState?.settings.report ?? {}
    const { gridKey } = this.work
    if (runs.all.length + scenarios.length === 0 && !gridKey) return NOTHING_DONE
    return JSON.stringify([
      gridKey,
      runs.all.map(({ id, name }) => [id, name]),
      digestOf(scenarios),
      summary || '',
      notes || '',
    ])
  }

  /**
   * Counts the open work as saved. This suits work that can be had again at no cost, such as a sample's first result.
   */
  takeAsUntouched(): void {
    this.work.saved = this.signature
  }

  /** The grid is no longer the one that was opened, saved or backed up. */
  noteChangedGrid(): void {
    this.work.gridKey = randomUUID()
  }

  private snapshot(): Snapshot {
    const { grid, history, runs, files } = this.holder
    const { work, signature } = this
    const project: Project = {
      id: work.projectId,
      grid: grid && files.gridWithoutPrivatePaths(grid),
      history,
      runs: runs.all.map((run) => ({ ...run, output: run.stored.peek })),
      ...(work.windowState ?? { settings: {}, view: {} }),
      attachments: {},
    }
    return { work, signature, project, keys: runs.all.map(({ stored }) => stored.key) }
  }

  private async write(path: string, { project }: Snapshot): Promise<void> {
    await writeAtomically(path, projectChunks(await withAttachments(project, this.holder.files)))
  }

  /** Writes go one after another, so that an old state never lands on a newer one. */
  private inTurn(write: () => Promise<void> | void): Promise<void> {
    const done = this.writing.then(write)
    this.writing = done.catch(() => {})
    return done
  }

  setWindowState(id: string, windowState: WindowState): void {
    if (id === this.work.id) this.work.windowState = windowState
  }

  /** To be called after anything that may have changed the workspace. */
  changed(): void {
    this.timer ??= setTimeout(() => void this.backUp(), BACKUP_DELAY_MS).unref()
  }

  /** Resolves when all unsaved work is on disk, or has been found not to fit there. */
  async backUp(): Promise<void> {
    clearTimeout(this.timer)
    this.timer = undefined
    const { work } = this
    const state = this.info.unsaved
      ? JSON.stringify([this.signature, this.holder.history.position, work.windowState])
      : undefined
    if (state !== work.backedUp) await this.replaceBackup(state)
    await this.writing
  }

  /** "585 nodes, 3 runs. Losing 7 of 585 nodes…", with the latest run's finding. */
  private contentsInWords(): string {
    const { grid, runs, history } = this.holder
    const counts = {
      node: grid?.nodes.count,
      scenario: history.states[history.position].scenarios.length,
      run: runs.all.length,
    }
    const held = Object.entries(counts).flatMap(([noun, count]) => (count ? counted(count, noun) : []))
    return `${held.join(', ')}. ${runs.all.at(-1)?.outline.headline ?? ''}`.trim()
  }

  /** Writes the backup of this state, or removes the backup if nothing is unsaved. */
  private async replaceBackup(state: string | undefined): Promise<void> {
    const { work, name } = this
    work.backedUp = state
    const { project, keys } = this.snapshot()
    const { gridKey } = work
    const contents = this.contentsInWords()
    const write = async (folder: string): Promise<void> =>
      writeBackup(folder, await withAttachments(project, this.holder.files), keys, gridKey)
    try {
      await this.inTurn(() =>
        state
          ? this.recents.putUnsaved({ id: work.id, name, contents }, write)
          : this.recents.remove(work.id),
      )
      this.backupProblem = undefined
    } catch (error) {
      work.backedUp = STALE_BACKUP
      this.backupProblem = toFailure(error).message
    }
  }

  /** To be called just before the workspace forgets what is open. Refuses if that would lose work unasked. */
  async setAside(unsaved: 'keep' | 'discard'): Promise<void> {
    if (unsaved === 'discard') await this.discardBackup()
    else await this.backUp()
    if (this.info.unsaved && this.backupProblem)
      throw new InputError(
        `The open work is not saved, and cannot be backed up. ${this.backupProblem}`,
        'Save the project first, or close it and discard the work.',
        { code: 'cannot-write' },
      )
    this.work = this.newWork()
    this.backupProblem = undefined
    this.handedOver = undefined
  }

  /** The user has said that the unsaved work may go. */
  async discardBackup(): Promise<void> {
    this.takeAsUntouched()
    this.work.backedUp = STALE_BACKUP
    await this.backUp()
  }

  /**
   * Saves into the project's own file. Asks for a file if it has none, or if `elsewhere` is set. False if the user
   * cancels.
   */
  async save(elsewhere = false): Promise<boolean> {
    const { dialogs } = this.holder
    const own = elsewhere ? undefined : this.work.path
    if (!own && !dialogs) throw new InputError('The project has no file yet.', 'Save a copy of it.')
    const chosen = own ?? (await dialogs?.chooseToSave(this.work.path ?? this.info.fileName))
    if (!chosen) return false
    const path = isProjectPath(chosen) ? chosen : `${chosen}.gridscope`
    const snapshot = this.snapshot()
    await this.inTurn(() => this.write(path, snapshot))
    Object.assign(snapshot.work, { saved: snapshot.signature, path, name: stemOf(path) })
    await this.remember(snapshot)
    await this.backUp()
    return true
  }

  /** Writes a copy for the window to hand to the user. It counts as saved only on `confirmSaved` with the ticket. */
  async writeCopy(path: string): Promise<string> {
    const snapshot = this.snapshot()
    await this.inTurn(() => this.write(path, snapshot))
    const ticket = randomUUID()
    this.handedOver = { ...snapshot, ticket }
    return ticket
  }

  /** The window has written that copy to the user's disk, under this name. */
  async confirmSaved(ticket: string, fileName: string): Promise<void> {
    const snapshot = this.handedOver
    if (snapshot?.ticket !== ticket) return
    this.handedOver = undefined
    Object.assign(snapshot.work, { saved: snapshot.signature, name: stemOf(fileName), path: undefined })
    await this.remember(snapshot)
    await this.backUp()
  }

  /** Adds the project to the recent ones. A browser never tells where a file lies, so then the list keeps a copy. */
  private async remember(snapshot: Snapshot): Promise<void> {
    const { path, projectId, name = 'project' } = snapshot.work
    const entry = { id: this.recents.idFor(path ?? `${projectId} ${name}`), name, path }
    const writeCopy = path ? undefined : (copy: string): Promise<void> => this.write(copy, snapshot)
    // The project itself is safe, whether or not the list of recent ones can be written.
    await this.inTurn(() => this.recents.putSaved(entry, writeCopy)).catch(() => {})
  }

  private async load(source: { path: string } | { backup: string }, name: string): Promise<void> {
    const { files, runner } = this.holder
    const project = await runner.run('project', { ...source, scratch: files.pathOf(files.newBatch()) })
    await reattach(project, files)
    await this.holder.adopt(project, name)
    const { id: projectId, settings, view } = project
    Object.assign(this.work, { name, projectId, windowState: { settings, view } })
    this.takeAsUntouched()
  }

  async open(path: string): Promise<void> {
    await this.load({ path }, stemOf(path))
    this.work.path = this.holder.files.isPrivate(path) ? undefined : path
    await this.remember(this.snapshot())
  }

  async recent(): Promise<RecentEntry[]> {
    await this.writing
    return this.recents.list().filter(({ id }) => id !== this.work.id)
  }

  async reopen(id: string): Promise<void> {
    const entry = (await this.recent()).find((other) => other.id === id)
    if (!entry) throw new InputError('That project has been moved or deleted.', 'Open its file.')
    if (entry.path) return this.open(entry.path)
    await this.load(this.recents.copyOf(id), entry.name)
    // Recovered work is still unsaved, and keeps its one backup.
    if (entry.unsavedBy) Object.assign(this.work, { id, saved: NEVER_SAVED, backedUp: STALE_BACKUP })
  }

  async forget(id: string): Promise<void> {
    if ((await this.recent()).some((entry) => entry.id === id)) this.recents.remove(id)
  }
}
