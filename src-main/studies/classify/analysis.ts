import {
  classifyRange,
  classifyRows,
  type Classification,
  type ClassifiedBatch,
} from '../../compute/tasks/insulators'
import { total } from '../../engine/arrays'
import { STAGES, UNCLASSIFIED } from '../../engine/insulator/classifier'
import { InputError } from '../../errors'
import { writeAtomically } from '../../formats/bytes/write-file'
import { csvChunks } from '../../formats/csv/write-csv'
import { openReadings, sitesOf } from '../../formats/insulator/readings'
import type { TrainingSet } from '../../formats/insulator/training'
import type { Sheet, Wanted } from '../../formats/table/sheet'
import type { Grid } from '../../grid/grid'
import type { Json } from '../../results/json'
import { readingTable } from '../../results/tables/reading-table'
import { trainingFor } from '../shared/insulator/checked-inputs'
import { tableSettings, type StudyContext } from '../study'
import type { ClassifyChoices } from './parameters'
import { costliestAlarm, rankedSites, type CostliestAlarm, type InsulatorSite } from './sites'
import { ReadingTally } from './tally'

export interface ClassifiedReadings {
  choices: ClassifyChoices
  training: TrainingSet
  grid?: Grid
  /** The name of the readings' table, and whether it has columns that could tie them to a grid. */
  file: string
  hasSites: boolean
  isSynthetic: boolean
  /** The file to which the readings were written as they came. */
  streamedTo?: string
  tally: ReadingTally
  /** How many readings are at the alarm's stage or worse, and how many at flashover. */
  dangerous: number
  atFlashover: number
  /** Every site and every alarm without one, worst first; the alarms among them; and the alarms that have a site. */
  sites: InsulatorSite[]
  alarms: InsulatorSite[]
  alarmSites: InsulatorSite[]
  costliest?: CostliestAlarm
}

async function* batchesOf(
  { compute }: StudyContext,
  job: Classification,
  sheet: Sheet,
  wanted: Wanted,
): AsyncIterable<ClassifiedBatch> {
  const { layout } = sheet
  if (!layout) {
    yield classifyRows(job, await sheet.read(wanted), () => 0)
    return
  }
  const ranges = [...layout.ranges.keys()]
  yield* compute.stream(classifyRange, { ...job, layout, wanted }, ranges, { label: 'Classifying' })
}

/** With `out`, it writes each batch to that file as it comes. */
async function tallyBatches(
  batches: AsyncIterable<ClassifiedBatch>,
  k: number,
  out?: string,
): Promise<ReadingTally> {
  const tally = new ReadingTally()
  async function* chunks(): AsyncIterable<Uint8Array> {
    // The tally is still empty, so this is the header alone.
    yield* csvChunks(readingTable(tally.listing(), k), undefined)
    for await (const batch of batches) {
      tally.add(batch)
      yield* batch.csv ?? []
    }
  }
  if (out) await writeAtomically(out, chunks())
  else for await (const batch of batches) tally.add(batch)
  return tally
}

export async function classifyReadings(
  context: StudyContext,
  choices: ClassifyChoices,
): Promise<ClassifiedReadings> {
  const { readings, train, k, scaling, features, alarm, maxKm } = choices
  const { out } = context
  const training = await trainingFor(context, train, k, features)
  const grid = context.hasGrid ? await context.grid() : undefined
  const { sheet, wanted, hasSites } = await openReadings(
    readings,
    training.names,
    context.hasGrid,
    tableSettings(context),
  )
  if (sheet.sample.length === 0)
    throw new InputError('There are no readings.', 'Export the table again.', { file: sheet.name })
  const job = {
    training,
    k,
    scaling,
    alarm: STAGES.indexOf(alarm),
    sites: grid && sitesOf(grid, maxKm),
    writes: out !== undefined,
  }
  const tally = await tallyBatches(batchesOf(context, job, sheet, wanted), k, out)

  const sites = rankedSites([...tally.bySite.values(), ...tally.untied], tally.tied > 0 ? grid : undefined)
  const alarms = sites.filter(({ stage }) => stage >= job.alarm)
  const alarmSites = alarms.filter(({ site }) => site >= 0)
  return {
    choices,
    training,
    grid,
    file: sheet.name,
    hasSites,
    isSynthetic: Boolean(training.synthetic || sheet.synthetic),
    streamedTo: out,
    tally,
    dangerous: total(tally.counts.slice(job.alarm, UNCLASSIFIED)),
    atFlashover: tally.counts[STAGES.length - 1],
    sites,
    alarms,
    alarmSites,
    costliest: grid && costliestAlarm(grid, alarmSites),
  }
}

/** The parameters that give the same classifier in another study. */
export const classifierChoices = ({ k, scaling, features }: ClassifyChoices): Record<string, Json> => ({
  k,
  scaling,
  features: features ?? null,
})
