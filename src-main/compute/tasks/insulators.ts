import { gather, indices } from '../../engine/arrays'
import { Classifier, UNCLASSIFIED, type Scaling, type Verdicts } from '../../engine/insulator/classifier'
import { onceFor } from '../../engine/once'
import type { Layout } from '../../formats/csv/file-layout'
import { parseRange } from '../../formats/csv/parse-range'
import { csvRows } from '../../formats/csv/write-csv'
import { sitesOfReadings, type ReadingColumns, type ReadingSites } from '../../formats/insulator/readings'
import type { TrainingSet } from '../../formats/insulator/training'
import type { Rows, Wanted } from '../../formats/table/sheet'
import { idAt } from '../../grid/columns/id-index'
import { textColumn } from '../../grid/columns/text-builder'
import { readingTable, type Listing } from '../../results/tables/reading-table'
import { defineTask } from '../../task'

export const MOST_UNTIED = 200
const DRAWN_PER_BATCH = 600

export interface Classification {
  training: TrainingSet
  k: number
  scaling: Scaling
  sites?: ReadingSites
  /** The least stage that is an alarm. */
  alarm: number
  /** Return the rows as CSV, instead of as a listing. */
  writes: boolean
}

/** The worst reading at a site, or with `site` −1 an alarm that belongs to none. `level` is its first feature. */
export interface WorstReading {
  site: number
  readings: number
  id: string
  stage: number
  level: number
  votes: number
  far: number
}

export const byDanger = (a: WorstReading, b: WorstReading): number => b.stage - a.stage || b.level - a.level

export interface ClassifiedBatch {
  /** The number of readings at each stage, and then the number unclassified. */
  counts: number[]
  far: number
  /** How many readings belong to a site. */
  tied: number
  unclassified: { id: string; row: number; feature: string }[]
  worst: WorstReading[]
  /** The features of a few readings, for a chart. */
  drawn: Float64Array[]
  csv?: Uint8Array[]
  listing?: Listing
}

const classifierOf = onceFor(
  ({ training, k, scaling }: Classification) => new Classifier(training, k, scaling),
)

/** The row of each site's worst reading with the site's number of readings, and the worst alarms that have no site. */
function worstRows(
  { stage }: Verdicts,
  level: Float64Array,
  alarm: number,
  siteOf?: Int32Array,
): { row: number; readings: number }[] {
  const bySite = new Map<number, { row: number; readings: number }>()
  const compare = (a: number, b: number): number => stage[b] - stage[a] || level[b] - level[a]
  let untied: number[] = []
  /** Once the list has been cut short, the mildest row in it. Only worse rows are then added. */
  let mildest = -1
  for (let row = 0; row < stage.length; row++) {
    if (stage[row] === UNCLASSIFIED) continue
    if (siteOf && siteOf[row] >= 0) {
      const known = bySite.get(siteOf[row])
      if (known) {
        known.readings++
        if (compare(row, known.row) < 0) known.row = row
      } else bySite.set(siteOf[row], { row, readings: 1 })
      continue
    }
    if (stage[row] < alarm) continue
    if (mildest < 0 || compare(row, mildest) < 0) untied.push(row)
    if (untied.length === 2 * MOST_UNTIED) {
      untied = untied.sort(compare).slice(0, MOST_UNTIED)
      mildest = untied[MOST_UNTIED - 1]
    }
  }
  return [...bySite.values(), ...untied.map((row) => ({ row, readings: 1 }))]
}

/** `firstLine` gives what to add to the rows' numbers, and is asked only if one is needed. */
export function classifyRows(job: Classification, rows: Rows, firstLine: () => number): ClassifiedBatch {
  const { count } = rows
  const columns = rows.columns as ReadingColumns
  const { names } = job.training
  const features = names.map((_, at) => columns[at].values)
  const verdicts = classifierOf(job).classify(features)
  const { stage, votes, far } = verdicts
  const id = columns.id ?? { keys: rows.row.map((row) => firstLine() + row), texts: textColumn([]) }
  const siteOf = job.sites && sitesOfReadings(job.sites, count, columns)
  const batch: ClassifiedBatch = {
    counts: Array<number>(UNCLASSIFIED + 1).fill(0),
    far: 0,
    tied: 0,
    unclassified: [],
    worst: [],
    drawn: [],
  }
  for (let row = 0; row < count; row++) {
    batch.counts[stage[row]]++
    batch.far += far[row]
    if (siteOf && siteOf[row] >= 0) batch.tied++
    if (stage[row] === UNCLASSIFIED)
      batch.unclassified.push({
        id: idAt(id, row),
        row: firstLine() + rows.row[row],
        feature: names[features.findIndex((column) => !Number.isFinite(column[row]))],
      })
  }
  batch.worst = worstRows(verdicts, features[0], job.alarm, siteOf).map(({ row, readings }) => ({
    site: siteOf?.[row] ?? -1,
    readings,
    id: idAt(id, row),
    stage: stage[row],
    level: features[0][row],
    votes: votes[row],
    far: far[row],
  }))
  const drawn = indices(Math.min(count, DRAWN_PER_BATCH)).map((at, _, all) => (at * count) / all.length)
  batch.drawn = features.map((column) => gather(column, drawn))
  const listing = {
    ...verdicts,
    id,
    problems: batch.unclassified.map(({ row, feature }) => `row ${row}: no number under ${feature}`),
  }
  return job.writes
    ? { ...batch, csv: [...csvRows(readingTable(listing, job.k), undefined)] }
    : { ...batch, listing }
}

const firstLinesOf = onceFor((layout: Layout) => [layout.firstLine])

/** The line of the file at which a range starts. Finding it means counting the lines of every range before. */
function firstLineOf(layout: Layout, range: number): number {
  const known = firstLinesOf(layout)
  for (let at = known.length - 1; at < range; at++)
    known.push(known[at] + parseRange(layout, {}, layout.ranges[at]).lines)
  return known[range]
}

export const classifyRange = defineTask(
  'insulators.classifyRange',
  (job: Classification & { layout: Layout; wanted: Wanted }, range: number) =>
    classifyRows(job, parseRange(job.layout, job.wanted, job.layout.ranges[range]), () =>
      firstLineOf(job.layout, range),
    ),
)
