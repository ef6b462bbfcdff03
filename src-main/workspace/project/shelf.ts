import { createHash, randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { homedir } from 'node:os'
import { join, resolve } from 'node:path'
import * as z from 'zod'
import { writeAtomically } from '../../formats/write-file'

const KEPT_OF_EACH_KIND = 6

const card = z.object({
  name: z.string(),
  /** When it was last saved or opened, in milliseconds since 1970. */
  time: z.number(),
  /** The user's own file. Without it, the shelf holds a copy. */
  path: z.string().optional(),
  /** For work that was never saved: the process that has, or had, it open. */
  unsavedBy: z.number().optional(),
})

export type ShelfEntry = z.output<typeof card> & { id: string }

function isRunning(pid: number): boolean {
  try {
    // Signal 0 is not delivered; it only asks whether the process exists.
    return process.kill(pid, 0)
  } catch {
    return false
  }
}

/** Recent projects and unsaved work. Each has its own small card, so that two running programs never share a file. */
export class Shelf {
  constructor(
    private readonly folder: string = join(
      resolve(process.env.GRIDSCOPE_HOME ?? join(homedir(), '.gridscope')),
      'projects',
    ),
  ) {}

  /** The same for the same key, and new without one. */
  idFor(key: string = randomUUID()): string {
    return createHash('sha256').update(key).digest('hex').slice(0, 16)
  }

  /** Where the shelf's own copy lies. */
  copyPath(id: string): string {
    return join(this.folder, `${id}.gridscope`)
  }

  /** The newest first, without the work that another running program has open. */
  list(): ShelfEntry[] {
    const ids = (existsSync(this.folder) ? readdirSync(this.folder) : []).flatMap(
      (name) => /^(\w+)\.json$/.exec(name)?.[1] ?? [],
    )
    return ids
      .flatMap((id) => {
        try {
          return { id, ...card.parse(JSON.parse(readFileSync(join(this.folder, `${id}.json`), 'utf8'))) }
        } catch {
          return []
        }
      })
      .filter(({ unsavedBy }) => !unsavedBy || unsavedBy === process.pid || !isRunning(unsavedBy))
      .filter(({ id, path }) => existsSync(path ?? this.copyPath(id)))
      .sort((a, b) => b.time - a.time)
  }

  /** Adds or renews an entry, once `writeCopy` has written its copy, and drops the oldest of its kind. */
  async put(
    { id, ...details }: Omit<ShelfEntry, 'time'>,
    writeCopy?: (path: string) => Promise<void>,
  ): Promise<void> {
    mkdirSync(this.folder, { recursive: true, mode: 0o700 })
    await writeCopy?.(this.copyPath(id))
    await writeAtomically(join(this.folder, `${id}.json`), JSON.stringify({ ...details, time: Date.now() }))
    for (const old of this.list()
      .filter(({ unsavedBy }) => !unsavedBy === !details.unsavedBy)
      .slice(KEPT_OF_EACH_KIND))
      this.remove(old.id)
    // A program that was killed while it wrote leaves a part behind.
    for (const name of readdirSync(this.folder)) {
      const writer = /\.(\d+)-\d+\.part$/.exec(name)?.[1]
      if (writer && !isRunning(Number(writer))) rmSync(join(this.folder, name), { force: true })
    }
  }

  /** Forgets an entry and deletes the shelf's copy. The user's own file is never touched. */
  remove(id: string): void {
    for (const path of [join(this.folder, `${id}.json`), this.copyPath(id)]) rmSync(path, { force: true })
  }
}
