import * as z from 'zod'
import {
  classifyRange,
  classifyRows,
  type ClassifiedBatch,
  type Classification,
} from '../../compute/tasks/insulators'
import { indices } from '../../engine/arrays'
import { STAGES, UNCLASSIFIED } from '../../engine/insulator/classifier'
import { InputError } from '../../errors'
import { writeAtomically } from '../../formats/bytes/write-file'
import { csvChunks } from '../../formats/csv/write-csv'
import { openReadings, sitesOf } from '../../formats/insulator/readings'
import type { Sheet, Wanted } from '../../formats/table/sheet'
import { counted, formatNumber } from '../../results/sentences/phrases'
import { readingTable } from '../../results/tables/reading-table'
import type { Table } from '../../results/tables/table'
import { trainingFor } from '../shared/insulator/checked-inputs'
import {
  alarmParameter,
  classifierParameters,
  trainParameter,
  waveParameters,
} from '../shared/insulator/parameters'
import { STAGE_TERMS, SYNTHETIC_NOTE } from '../shared/insulator/sentences'
import { defineStudy, tableSettings, type StudyContext } from '../study'
import {
  consequenceActions,
  consequenceTables,
  rankedSites,
  siteTable,
  stageLayer,
  costliestAlarm,
  type InsulatorSite,
} from './alarms'
import { countTables, stageCharts } from './figures'
import { alarmNotes, doubtsOf, unclassifiedWarning } from './sentences'
import { ReadingTally } from './tally'

async function* batchesOf(
  { compute }: StudyContext,
  job: Classification,
  sheet: Sheet,
  wanted: Wanted,
): AsyncIterable<ClassifiedBatch> {
  const { layout } = sheet
  if (!layout) return yield classifyRows(job, await sheet.read(wanted), () => 0)
  yield* compute.stream(classifyRange, { ...job, layout, wanted }, [...indices(layout.ranges.length)], {
    label: 'Classifying',
  })
}

async function tallied(
  batches: AsyncIterable<ClassifiedBatch>,
  k: number,
  out?: string,
): Promise<ReadingTally> {
  const tally = new ReadingTally()
  async function* chunks(): AsyncIterable<Uint8Array> {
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

export default defineStudy({
  name: 'classify',
  title: 'Flashover risk',
  question: 'Which insulators are close to flashover, and what would their loss cut off?',
  group: 'Insulators',
  order: 1,
  example: 'readings.csv --train train.csv -k 5 --grid grid --out stages.csv',
  method:
    'The k nearest training samples, found exactly in a k-d tree, vote on each reading’s stage; a tied vote goes to the stage with the nearest member. Sites are ranked by their worst stage, and then by the nodes that their loss would cut off. The stages are only as good as the training set, and Gridscope ships none from the field.',
  terms: { ...STAGE_TERMS, Far: 'A reading unlike any training sample, whose stage is therefore a guess.' },
  inputsFill: 'readings',
  parameters: z.object({
    readings: z.string().meta({
      label: 'Readings',
      help: 'A table with an id and the features; “node”, “line”, “branch” or “lon” and “lat” tie it to the grid.',
      picks: 'file',
    }),
    train: trainParameter,
    ...classifierParameters,
    alarm: alarmParameter,
    maxKm: z.number().gt(0).max(100).default(2).meta({
      label: 'Greatest distance',
      unit: 'km',
      help: 'A reading with only a place belongs to the nearest node or line within this.',
      advanced: true,
    }),
    waveforms: z.string().optional().meta({
      label: 'Waveforms',
      help: 'The raw waveforms, to show when a reading is chosen.',
      picks: 'file',
      advanced: true,
    }),
    sampleRate: waveParameters.sampleRate,
  }),
  parallel: true,
  report: {
    rank: 20,
    adviceRank: 10,
    topic: 'Insulators close to flashover',
    caveat:
      'Each reading is judged by its likeness to the training samples, and is only as sound as those are.',
  },
  async run(context, { readings, train, k, scaling, features, alarm, maxKm, sampleRate }) {
    const { out, warn } = context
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
    const tally = await tallied(batchesOf(context, job, sheet, wanted), k, out)
    const { counts, total, far, tied, unclassified } = tally
    if (unclassified.length > 0) warn(unclassifiedWarning(sheet.name, tally))

    const sites = rankedSites([...tally.bySite.values(), ...tally.untied], tied ? grid : undefined)
    const alarms = sites.filter(({ stage }) => stage >= job.alarm)
    const placed = alarms.filter(({ site }) => site >= 0)
    const dangerous = counts.slice(job.alarm, UNCLASSIFIED).reduce((sum, count) => sum + count, 0)
    const atFlashover = counts[STAGES.length - 1]
    const frequency = Number(/^h(\d+)/.exec(training.names[1] ?? '')?.[1] ?? 50)
    const model = { k, scaling, features: features ?? null }
    const drill = {
      study: 'reading',
      parameters: { ...model, frequency, sampleRate: sampleRate ?? null },
      fromRow: { id: 'id' },
    }
    const tableOf = (id: string, title: string, rows: InsulatorSite[]): Table => ({
      ...siteTable(id, title, rows, k, training.names[0], grid),
      drill,
    })
    const onGrid = sites.filter(({ site }) => site >= 0)
    return {
      headline: `${formatNumber(dangerous)} of ${counted(total, 'reading')} ${dangerous === 1 ? 'is' : 'are'} at stage ${alarm}${alarm === 'E' ? '' : ' or worse'}${placed.length ? `, at ${counted(placed.length, 'site')}` : ''}; ${formatNumber(atFlashover)} at flashover.`,
      notes: [
        ...(grid ? alarmNotes(grid, placed) : []),
        ...doubtsOf(tally, training, !!grid),
        ...(!grid && hasSites ? ['With a grid, the sites are ranked too.'] : []),
        ...(training.synthetic || sheet.synthetic ? [SYNTHETIC_NOTE] : []),
      ],
      summary: {
        readings: total,
        counts: Object.fromEntries(STAGES.map((letter, stage) => [letter, counts[stage]])),
        unclassified: counts[UNCLASSIFIED],
        unclassifiedRows: unclassified.map(({ row }) => row),
        far,
        k,
        scaling,
        features: training.names,
        costliestAlarm: grid && costliestAlarm(grid, placed)?.figures,
        ...(grid && { sites: tally.bySite.size, alarmSites: placed.length, unmatched: total - tied }),
      },
      findings: () => ({
        nothingFound: dangerous === 0,
        figures: [
          { label: 'Readings that raise an alarm', value: dangerous },
          { label: 'At flashover', value: atFlashover },
          ...(placed.length ? [{ label: 'Sites with an alarm', value: placed.length }] : []),
        ],
        evidence: { table: 'alarms' },
      }),
      tables: () => [
        { ...readingTable(tally.listing(), k), streamedTo: out, drill },
        tableOf('alarms', 'Alarms', alarms),
        ...countTables(tally),
        ...(tied ? [{ ...tableOf('sites', 'Sites', onGrid), raw: true }] : []),
        ...(grid ? consequenceTables(grid, placed) : []),
      ],
      figures: () => ({
        layers: grid && tied ? [stageLayer(grid, sites)] : [],
        charts: stageCharts(tally, training),
        actions: [
          ...(grid && placed.length ? consequenceActions(grid) : []),
          { label: 'Judge the training set', study: 'training', parameters: { ...model, alarm } },
        ],
      }),
    }
  },
})
