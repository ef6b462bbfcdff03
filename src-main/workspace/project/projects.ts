import { InputError, toFailure } from '../../errors'
import type { Project } from '../../formats/project/project'
import { writeProject } from '../../formats/project/project-file'
import { stemOf } from '../../formats/source'
import { hasEdits, NO_EDITS } from '../../grid/edits'
import type { Message } from '../../messages'
import type { Workspace } from '../workspace'
import { reattach, withAttachments } from './attachments'
import { Shelf, type ShelfEntry } from './shelf'

const BACKUP_DELAY_MS = 700

/** What the window holds of a project: its forms, and where it is looking. */
export type Desk = Pick<Project, 'settings' | 'view'>

export interface ProjectInfo {
  /** Changes when other work is opened. */
  id: string
  desk?: Desk
  unsaved: boolean
  /** Saving writes the file that was opened; otherwise the window is handed the file. */
  savesInPlace: boolean
  /** Why unsaved work cannot be backed up, if it cannot. */
  backupProblem?: string
}

/** The open work. `saved` and `backedUp` are its signatures when that last happened. */
interface Work {
  id: string
  name?: string
  path?: string
  desk?: Desk
  saved?: string
  backedUp?: string
}

/** Saves and opens the workspace as a project, and keeps a backup of whatever is not saved yet. */
export class Projects {
  private readonly shelf = new Shelf()
  private work: Work = { id: this.shelf.idFor() }
  private timer?: NodeJS.Timeout
  private writing: Promise<unknown> = Promise.resolve()
  private backupProblem?: string

  constructor(private readonly workspace: Workspace) {}

  get name(): string {
    return this.work.name ?? this.workspace.open?.grid.name ?? 'project'
  }

  get info(): ProjectInfo {
    const { id, desk, path } = this.work
    return {
      id,
      desk,
      unsaved: this.isUnsaved,
      savesInPlace: path !== undefined,
      backupProblem: this.backupProblem,
    }
  }

  private get signature(): string {
    const { results, edits } = this.workspace
    return JSON.stringify([[...results.values()].map(({ id }) => id), edits])
  }

  /** A grid that was only opened can be opened again, so it is no work to keep. */
  private get isUnsaved(): boolean {
    const { results, edits } = this.workspace
    return this.work.saved === undefined
      ? results.size > 0 || hasEdits(edits)
      : this.work.saved !== this.signature
  }

  private snapshot(): Project {
    const { open, results, files } = this.workspace
    const plain = (text: Message): Message => files.withoutPrivatePaths(text)
    return {
      grid: open && {
        ...open.grid,
        findings: open.grid.findings.map((finding) => ({ ...finding, message: plain(finding.message) })),
      },
      history: open?.history ?? [NO_EDITS],
      results: [...results.values()].map(
        ({ study, values, seed, command, seconds, edits, warnings, result, ownGrid }) => ({
          ...{ study, values, seed, command, seconds, edits, result, ownGrid },
          warnings: warnings.map(plain),
        }),
      ),
      ...(this.work.desk ?? { settings: {}, view: {} }),
      attachments: {},
    }
  }

  /** Takes the workspace as it is now, to be written later. */
  private writer(): (path: string) => Promise<void> {
    const project = this.snapshot()
    return async (path) => writeProject(path, await withAttachments(project, this.workspace.files))
  }

  /** Writes go one after another, so that an old state never lands on a newer one. */
  private inTurn(write: () => Promise<void> | void): Promise<void> {
    const done = this.writing.then(write)
    this.writing = done.catch(() => {})
    return done
  }

  setDesk(id: string, desk: Desk): void {
    if (id === this.work.id) this.work.desk = desk
  }

  /** To be called after anything that may have changed the workspace. */
  changed(): void {
    this.timer ??= setTimeout(() => void this.backUp(), BACKUP_DELAY_MS).unref()
  }

  /** Resolves when all unsaved work is on disk. */
  async backUp(): Promise<void> {
    clearTimeout(this.timer)
    this.timer = undefined
    const { work, name } = this
    const signature = this.isUnsaved ? this.signature + JSON.stringify(work.desk?.settings) : undefined
    if (signature !== work.backedUp) {
      work.backedUp = signature
      const write = this.writer()
      await this.inTurn(() =>
        signature
          ? this.shelf.put({ id: work.id, name, unsavedBy: process.pid }, write)
          : this.shelf.remove(work.id),
      ).then(
        () => (this.backupProblem = undefined),
        (error: unknown) => ([work.backedUp, this.backupProblem] = ['', toFailure(error).message]),
      )
    }
    await this.writing
  }

  /** To be called just before the workspace forgets what is open. Unsaved work stays on the shelf. */
  setAside(): void {
    void this.backUp()
    this.work = { id: this.shelf.idFor() }
  }

  /** Saves into `path`, or into the file that was opened. */
  async save(path = this.work.path): Promise<void> {
    if (!path) throw new InputError('The project has no file yet.', 'Save a copy of it.')
    const { work, signature } = this
    const write = this.writer()
    await this.inTurn(() => write(path))
    const isOwn = !this.workspace.files.isPrivate(path)
    Object.assign(work, { saved: signature }, isOwn && { path, name: stemOf(path) })
    await this.remember(isOwn ? path : undefined, write)
    await this.backUp()
  }

  /** A browser never tells where a file lies, so for such a project the shelf keeps a copy. */
  private async remember(path: string | undefined, write: (path: string) => Promise<void>): Promise<void> {
    const { name } = this
    const entry = { id: this.shelf.idFor(path ?? name), name, path }
    // The project itself is safe, whether or not the list of recent ones can be written.
    await this.inTurn(() => this.shelf.put(entry, path ? undefined : write)).catch(() => {})
  }

  private async load(path: string, name: string): Promise<void> {
    const { workspace } = this
    const project = await workspace.runner.run('project', { path })
    await reattach(project, workspace.files)
    if (project.grid) {
      await workspace.load({ grid: project.grid }, [`${name}.gridscope`])
      workspace.setHistory(project.history)
    } else await workspace.close()
    for (const result of project.results) workspace.restore(result)
    Object.assign(this.work, {
      name,
      desk: { settings: project.settings, view: project.view },
      saved: this.signature,
    })
  }

  async open(path: string): Promise<void> {
    await this.load(path, stemOf(path))
    this.work.path = this.workspace.files.isPrivate(path) ? undefined : path
    await this.remember(this.work.path, this.writer())
  }

  async recent(): Promise<ShelfEntry[]> {
    await this.writing
    return this.shelf.list().filter(({ id }) => id !== this.work.id)
  }

  async reopen(id: string): Promise<void> {
    const entry = (await this.recent()).find((other) => other.id === id)
    if (!entry) throw new InputError('That project has been moved or deleted.', 'Open its file.')
    if (entry.path) return this.open(entry.path)
    await this.load(this.shelf.copyPath(id), entry.name)
    // Recovered work is still unsaved, and keeps its one backup.
    if (entry.unsavedBy) Object.assign(this.work, { id, saved: '' })
  }

  async forget(id: string): Promise<void> {
    if ((await this.recent()).some((entry) => entry.id === id)) this.shelf.remove(id)
  }
}
