import {
  byDanger,
  MOST_UNTIED,
  type ClassifiedBatch,
  type WorstReading,
} from '../../compute/tasks/insulators'
import { concatenate, total } from '../../engine/arrays'
import { UNCLASSIFIED } from '../../engine/insulator/classifier'
import { joinColumn } from '../../formats/table/columns'
import type { IdColumn } from '../../grid/columns/id-index'
import { textColumn } from '../../grid/columns/text-builder'
import type { Listing } from '../../results/tables/reading-table'

const MOST_UNCLASSIFIED = 10_000

/** The counts and the worst readings of the batches so far, since a large table is never held whole. */
export class ReadingTally {
  readonly counts = Array<number>(UNCLASSIFIED + 1).fill(0)
  far = 0
  /** How many readings belong to a node or line of the grid. */
  tied = 0
  readonly unclassified: ClassifiedBatch['unclassified'] = []
  readonly bySite = new Map<number, WorstReading>()
  /** The worst alarms that belong to no node or line. */
  untied: WorstReading[] = []
  readonly drawn: Float64Array[][] = []
  private readonly listings: Listing[] = []

  get total(): number {
    return total(this.counts)
  }

  add(batch: ClassifiedBatch): void {
    for (const [stage, count] of batch.counts.entries()) this.counts[stage] += count
    this.far += batch.far
    this.tied += batch.tied
    this.unclassified.push(...batch.unclassified.slice(0, MOST_UNCLASSIFIED - this.unclassified.length))
    this.drawn.push(batch.drawn)
    if (batch.listing) this.listings.push(batch.listing)
    for (const worst of batch.worst) {
      if (worst.site < 0) this.untied.push(worst)
      else this.addAtSite(worst)
    }
    this.untied = this.untied.sort(byDanger).slice(0, MOST_UNTIED)
  }

  private addAtSite(worst: WorstReading): void {
    const known = this.bySite.get(worst.site)
    if (!known) {
      this.bySite.set(worst.site, worst)
      return
    }
    const worse = byDanger(worst, known) < 0 ? worst : known
    this.bySite.set(worst.site, { ...worse, readings: known.readings + worst.readings })
  }

  /** Every reading, unless they were written as they came. */
  listing(): Listing {
    const all = <Key extends keyof Listing>(key: Key): Listing[Key][] =>
      this.listings.map((listing) => listing[key])
    return {
      id: joinColumn('id', [{ keys: new Int32Array(0), texts: textColumn([]) }, ...all('id')]) as IdColumn,
      stage: concatenate(Uint8Array, all('stage')),
      votes: concatenate(Int32Array, all('votes')),
      far: concatenate(Uint8Array, all('far')),
      problems: all('problems').flat(),
    }
  }
}
