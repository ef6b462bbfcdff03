import { releaseMemory } from '../../formats/bytes/release-memory'
import { sameChanges, type Change } from '../../grid/changes/changes'
import type { Run, RunOutput } from '../../project/project'
import type { RunOutline } from './outline'
import { OUTPUT_BUDGET, type StoredOutput } from './stored-output'

export interface KeptRun extends Run {
  /** Unlike its number, this is never given twice while the program runs, so the window may cache by it. */
  id: number
  outline: RunOutline
  stored: StoredOutput
}

/** The last two runs used stay in memory, whatever their size, since a comparison needs both. */
const ALWAYS_IN_MEMORY = 2

function repeats(run: KeptRun, earlier: KeptRun): boolean {
  const fingerprint = ({ study, values, seed, scenario, outline }: KeptRun): string =>
    JSON.stringify([
      study,
      seed,
      scenario.id,
      outline.headline,
      outline.summary,
      Object.entries(values).sort(),
    ])
  return (
    sameChanges(run.scenario.changes, earlier.scenario.changes) && fingerprint(run) === fingerprint(earlier)
  )
}

/** A project's runs, oldest first. Past the budget, those least recently looked at wait on disk. */
export class KeptRuns {
  all: KeptRun[] = []
  private lastUsedFirst: StoredOutput[] = []
  private trimming: Promise<void> = Promise.resolve()

  constructor(
    private readonly newPath: () => string,
    private readonly budget: number = OUTPUT_BUDGET,
  ) {}

  get nextNumber(): number {
    return this.all.reduce((most, { number }) => Math.max(most, number), 0) + 1
  }

  /** Each study's latest run on these changes, or else its latest of all, in the order in which they were run. */
  latestOfEachStudy(changes: readonly Change[]): KeptRun[] {
    const latest = new Map(this.all.map((run) => [run.study, run]))
    for (const run of this.all) if (sameChanges(run.scenario.changes, changes)) latest.set(run.study, run)
    return this.all.filter((run) => latest.get(run.study) === run)
  }

  /** A run that only repeats an earlier one takes its place, its number and its name. */
  add(run: KeptRun): KeptRun {
    const twin = this.all.find((earlier) => repeats(run, earlier))
    if (twin) this.drop(twin)
    const kept = twin ? { ...run, number: twin.number, name: twin.name } : run
    this.all = [...this.all, kept]
    this.touch(kept.stored)
    return kept
  }

  replaceAll(runs: KeptRun[]): void {
    this.all = runs
    this.lastUsedFirst = runs.map(({ stored }) => stored).toReversed()
  }

  rename({ id }: KeptRun, name: string | undefined): void {
    this.all = this.all.map((run) => (run.id === id ? { ...run, name } : run))
  }

  drop({ id, stored }: KeptRun): void {
    this.all = this.all.filter((run) => run.id !== id)
    this.lastUsedFirst = this.lastUsedFirst.filter((other) => other !== stored)
  }

  outputOf({ stored }: KeptRun): RunOutput {
    const output = stored.load()
    if (this.lastUsedFirst.includes(stored)) this.touch(stored)
    return output
  }

  /** Resolves once what is past the budget has left memory. */
  settled(): Promise<void> {
    return this.trimming
  }

  private touch(stored: StoredOutput): void {
    this.lastUsedFirst = [stored, ...this.lastUsedFirst.filter((other) => other !== stored)]
    // If the disk is full, the output stays in memory.
    this.trimming = this.trimming.then(() => this.trim()).catch(() => {})
  }

  private async trim(): Promise<void> {
    let bytes = 0
    const excess: StoredOutput[] = []
    const inMemory = this.lastUsedFirst.filter(({ isInMemory }) => isInMemory)
    for (const [rank, stored] of inMemory.entries()) {
      bytes += stored.bytes
      if (bytes > this.budget && rank >= ALWAYS_IN_MEMORY) excess.push(stored)
    }
    for (const stored of excess) await stored.moveToDisk(this.newPath)
    if (excess.length > 0) releaseMemory()
  }
}
