import { createWriteStream, mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, join, sep } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { InputError, type Failure } from '../../errors'
import type { Grid, Origin } from '../../grid/grid'
import { mapText, type Message } from '../../messages'

export const LARGEST_UPLOAD = 16 * 2 ** 30

export const uploadTooLarge = (file: string): InputError =>
  new InputError(
    `The file is larger than ${LARGEST_UPLOAD / 2 ** 30} GB.`,
    'Split it, or use the command line.',
    { file },
  )

/** The name of the file that a handle stands for. */
export const nameOfHandle = (handle: string): string => handle.slice(handle.indexOf('/') + 1)

/**
 * The files that the user has chosen, known to the window only by handles (`BATCH/NAME`). No request carries a
 * path, so none can reach any other file.
 */
export class FileStore {
  private readonly root = mkdtempSync(join(tmpdir(), 'gridscope-'))
  private readonly paths = new Map<string, string>()
  private batches = 0

  /** Makes an empty private folder, for files that belong together. */
  newBatch(): string {
    const batch = String(++this.batches)
    mkdirSync(join(this.root, batch))
    this.paths.set(batch, join(this.root, batch))
    return batch
  }

  /** A path for a file that we are about to write. */
  scratchPath(name: string): string {
    return join(this.pathOf(this.newBatch()), name)
  }

  /** Gives a handle to a file that the user chose in a dialog or on the command line. */
  register(path: string): string {
    const handle = `${++this.batches}/${basename(path)}`
    this.paths.set(handle, path)
    return handle
  }

  /**
   * Stores an upload at `name` (which may lie in a folder), and returns the handle of the file or its top folder. A slice
   * after the first gives its `offset`.
   */
  async receive(
    batch: string,
    name: string,
    content: AsyncIterable<Uint8Array> | Uint8Array[],
    offset = 0,
  ): Promise<string> {
    const steps = name.split('/')
    if (!/^\d+$/.test(batch) || steps.some((step) => /^\.{0,2}$|[\\\0]/.test(step)))
      throw new InputError(`“${name}” is not the name of a file.`, 'Rename it and try again.')
    const path = join(this.pathOf(batch), ...steps)
    mkdirSync(dirname(path), { recursive: true })
    await pipeline(
      async function* () {
        let size = offset
        for await (const chunk of content) {
          size += chunk.length
          if (size > LARGEST_UPLOAD) throw uploadTooLarge(name)
          yield chunk
        }
      },
      createWriteStream(path, { flags: offset > 0 ? 'r+' : 'w', start: offset }),
    )
    const handle = `${batch}/${steps[0]}`
    this.paths.set(handle, join(this.pathOf(batch), steps[0]))
    return handle
  }

  has(handle: string): boolean {
    return this.paths.has(handle)
  }

  /** Whether this is an upload or a scratch file, and not a file of the user's own. */
  isPrivate(path: string): boolean {
    return path.startsWith(this.root + sep)
  }

  pathOf(handle: string): string {
    const path = this.paths.get(handle)
    if (path) return path
    throw new InputError(`The file “${nameOfHandle(handle)}” is no longer at hand.`, 'Choose it again.')
  }

  /** A message that names uploaded files as the user knows them. */
  withoutPrivatePaths<Text extends Message>(message: Text): Text {
    return mapText(message, (text) => {
      const [first, ...rest] = text.split(this.root + sep)
      return first + rest.map((after) => after.replace(/^\d+[\\/]/, '')).join('')
    }) as Text
  }

  gridWithoutPrivatePaths(grid: Grid): Grid {
    const withNames = <Items extends { origin?: Origin }>(items: Items): Items => {
      const files = items.origin?.files.map((file) => ({
        ...file,
        name: this.withoutPrivatePaths(file.name),
      }))
      return { ...items, origin: items.origin && { ...items.origin, files } }
    }
    const findings = grid.findings.map((finding) => ({
      ...finding,
      message: this.withoutPrivatePaths(finding.message),
      rows: finding.rows?.map((row) => ({ ...row, file: row.file && this.withoutPrivatePaths(row.file) })),
    }))
    const { nodes, lines, log } = grid
    return { ...grid, findings, nodes: withNames(nodes), lines: withNames(lines), log: log && withNames(log) }
  }

  failureWithoutPrivatePaths({ kind, message, problem }: Failure): Failure {
    return {
      kind,
      message: this.withoutPrivatePaths(message),
      problem: problem && {
        ...problem,
        file: problem.file && this.withoutPrivatePaths(problem.file),
        cause: this.withoutPrivatePaths(problem.cause),
        remedy: this.withoutPrivatePaths(problem.remedy),
      },
    }
  }

  discard(): void {
    rmSync(this.root, { recursive: true, force: true })
  }
}
