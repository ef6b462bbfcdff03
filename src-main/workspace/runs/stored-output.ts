import { randomUUID } from 'node:crypto'
import { rm, writeFile } from 'node:fs/promises'
import { fileSource } from '../../formats/bytes/source'
import { storedBytes } from '../../formats/import/project-input'
import type { RunOutput } from '../../project/project'
import { sectionChunks, sectionsIn } from '../../project/project-file'

/** The memory that the kept runs' tables and layers may take together. docs/scenarios.md states it. */
export const OUTPUT_BUDGET = 256 * 2 ** 20

/** About how much memory plain data holds on to. */
export function bytesOf(value: unknown, seen = new Set<unknown>()): number {
  if (typeof value === 'string') return 16 + value.length
  if (typeof value !== 'object' || value === null) return 8
  const held = ArrayBuffer.isView(value) ? value.buffer : value
  if (seen.has(held)) return 8
  seen.add(held)
  if (ArrayBuffer.isView(value)) return value.buffer.byteLength
  return Object.values(value).reduce((sum: number, item) => sum + bytesOf(item, seen), 16)
}

/** A run's output as plain data that can pass between threads: itself, or the private file that holds it. */
export type OutputPlace = { bytes: number; key?: string } & ({ output: RunOutput } | { path: string })

export const writeOutput = (path: string, output: RunOutput): Promise<void> =>
  writeFile(path, sectionChunks(output), { mode: 0o600 })

function readOutput(path: string): RunOutput {
  const [section] = sectionsIn(storedBytes(fileSource(path)))
  return section.load() as RunOutput
}

/** A backup may still be reading a dropped run, so its file goes only once nothing refers to it. */
const fileCleanup = new FinalizationRegistry((path: string) => void rm(path, { force: true }).catch(() => {}))

/** A run's output, in memory or waiting on disk. */
export class StoredOutput {
  /** The name of the output's file in a backup. */
  readonly key: string
  readonly bytes: number
  private output?: RunOutput
  private path?: string

  constructor(place: OutputPlace) {
    this.key = place.key ?? randomUUID()
    this.bytes = place.bytes
    if ('output' in place) this.output = place.output
    else this.ownFile(place.path)
  }

  private ownFile(path: string): void {
    this.path = path
    fileCleanup.register(this, path)
  }

  get isInMemory(): boolean {
    return this.output !== undefined
  }

  /** Reads the output without keeping it in memory. */
  readonly peek = (): RunOutput => this.output ?? readOutput(this.path as string)

  load(): RunOutput {
    this.output = this.peek()
    return this.output
  }

  async moveToDisk(newPath: () => string): Promise<void> {
    if (!this.path) {
      const path = newPath()
      await writeOutput(path, this.peek())
      this.ownFile(path)
    }
    this.output = undefined
  }
}
