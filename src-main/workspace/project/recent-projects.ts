import { createHash, randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { homedir } from 'node:os'
import { join, resolve } from 'node:path'
import * as z from 'zod'
import { writeAtomically } from '../../formats/bytes/write-file'
import { BACKUP_INDEX } from './backup'

const SAVED_KEPT = 6

const card = z.object({
  name: z.string(),
  /** When it was last saved or opened, in milliseconds since 1970. */
  time: z.number(),
  /** The user's own file. Without it, the list holds a copy. */
  path: z.string().optional(),
  /** For work that was never saved: the process that has, or had, it open. */
  unsavedBy: z.number().optional(),
  /** What unsaved work holds, which tells it from other work on a grid of the same name. */
  contents: z.string().optional(),
})

export type RecentEntry = z.output<typeof card> & { id: string }

function isRunning(pid: number): boolean {
  try {
    // Signal 0 is not delivered; it only asks whether the process exists.
    return process.kill(pid, 0)
  } catch {
    return false
  }
}

/** Recent projects and unsaved work. Each has its own small card, so that two running programs never share a file. */
export class RecentProjects {
  constructor(
    private readonly folder: string = join(
      resolve(process.env.GRIDSCOPE_HOME ?? join(homedir(), '.gridscope')),
      'projects',
    ),
  ) {}

  /** An entry's id, which is the same for the same key, and random without a key. */
  idFor(key: string = randomUUID()): string {
    return createHash('sha256').update(key).digest('hex').slice(0, 16)
  }

  private pathsOf(id: string): { card: string; path: string; backup: string } {
    const stem = join(this.folder, id)
    return { card: `${stem}.json`, path: `${stem}.gridscope`, backup: stem }
  }

  /** Our own copy: a project file, or the folder of a backup. Version 1 kept its backups as files. */
  copyOf(id: string): { path: string } | { backup: string } {
    const { path, backup } = this.pathsOf(id)
    return existsSync(join(backup, BACKUP_INDEX)) ? { backup } : { path }
  }

  /** Undefined if the entry's card cannot be read. */
  private entryOf(id: string): RecentEntry | undefined {
    try {
      const text = readFileSync(this.pathsOf(id).card, 'utf8')
      return { id, ...card.parse(JSON.parse(text)) }
    } catch {
      return undefined
    }
  }

  /** The newest first, without the work that another running program has open. */
  list(): RecentEntry[] {
    const names = existsSync(this.folder) ? readdirSync(this.folder) : []
    const ids = names.flatMap((name) => /^(\w+)\.json$/.exec(name)?.[1] ?? [])
    return ids
      .flatMap((id) => this.entryOf(id) ?? [])
      .filter(({ unsavedBy }) => !unsavedBy || unsavedBy === process.pid || !isRunning(unsavedBy))
      .filter(({ id, path }) => existsSync(path ?? Object.values(this.copyOf(id))[0]))
      .sort((a, b) => b.time - a.time)
  }

  /** Adds or renews a saved project, and forgets the oldest of them. */
  async putSaved(
    entry: Pick<RecentEntry, 'id' | 'name' | 'path'>,
    writeCopy?: (path: string) => Promise<void>,
  ): Promise<void> {
    await this.put(entry, async () => writeCopy?.(this.pathsOf(entry.id).path))
    const saved = this.list().filter(({ unsavedBy }) => !unsavedBy)
    for (const { id } of saved.slice(SAVED_KEPT)) this.remove(id)
  }

  /** Unsaved work stays, however much there is, until the user saves or discards it. */
  putUnsaved(
    entry: Pick<RecentEntry, 'id' | 'name' | 'contents'>,
    writeBackup: (folder: string) => Promise<void>,
  ): Promise<void> {
    return this.put({ ...entry, unsavedBy: process.pid }, () => writeBackup(this.pathsOf(entry.id).backup))
  }

  private async put(
    { id, ...details }: Omit<RecentEntry, 'time'>,
    writeCopy: () => Promise<void>,
  ): Promise<void> {
    mkdirSync(this.folder, { recursive: true, mode: 0o700 })
    await writeCopy()
    await writeAtomically(this.pathsOf(id).card, JSON.stringify({ ...details, time: Date.now() }))
    // A program that was killed while it wrote leaves a part behind.
    for (const name of readdirSync(this.folder)) {
      const writer = /\.(\d+)-\d+\.part$/.exec(name)?.[1]
      if (writer && !isRunning(Number(writer))) rmSync(join(this.folder, name), { force: true })
    }
  }

  /** Forgets an entry and deletes our copy of it. The user's own file is never touched. */
  remove(id: string): void {
    for (const path of Object.values(this.pathsOf(id))) rmSync(path, { force: true, recursive: true })
  }
}
