import { STAGES, UNCLASSIFIED } from '../../engine/insulator/classifier'
import type { Loss } from '../../engine/supply/network'
import type { Grid } from '../../grid/grid'
import { readingTable } from '../../results/tables/reading-table'
import { numberColumn, type Column, type Table } from '../../results/tables/table'
import { STAGE_MEANINGS } from '../shared/insulator/sentences'
import { featureColumn } from '../shared/insulator/tables'
import { singleLossOf } from '../shared/supply/single-loss'
import { lossColumns } from '../shared/supply/tables'
import { classifierChoices, type ClassifiedReadings } from './analysis'
import type { InsulatorSite } from './sites'
import type { ReadingTally } from './tally'

function siteColumns(sites: InsulatorSite[]): Column[] {
  return [
    { key: 'node', title: 'Node', kind: 'node', values: Int32Array.from(sites, ({ node }) => node) },
    { key: 'branch', title: 'Line', kind: 'line', values: Int32Array.from(sites, ({ line }) => line) },
  ]
}

function siteTable(
  { choices, training, grid }: ClassifiedReadings,
  id: string,
  title: string,
  sites: InsulatorSite[],
): Table {
  const units = grid && singleLossOf(grid)?.units
  const each = (key: 'stage' | 'cutOff' | 'readings' | 'level'): number[] => sites.map((site) => site[key])
  const lost = (key: keyof Loss): number[] => sites.map(({ loss }) => loss?.[key] ?? NaN)
  const voteShares = sites.map(({ votes }) => votes / choices.k)
  const onGrid = [
    ...siteColumns(sites),
    numberColumn('cut_off', 'Nodes cut off', each('cutOff')),
    numberColumn('readings', 'Readings', each('readings')),
  ]
  return {
    id,
    title,
    columns: [
      { key: 'stage', title: 'Stage', kind: 'category', values: each('stage'), labels: [...STAGES] },
      ...(sites.some(({ site }) => site >= 0) ? onGrid : []),
      {
        key: 'id',
        title: 'Worst reading',
        kind: 'text',
        values: sites.map((site) => site.id),
        sensitive: true,
      },
      featureColumn(training.names[0], each('level')),
      numberColumn('vote_share', 'Vote', voteShares, 'percent'),
      { key: 'far', title: 'Far', kind: 'boolean', values: Uint8Array.from(sites, ({ far }) => far) },
      ...(units ? lossColumns(units, lost('unserved'), lost('customersOut')) : []),
    ],
  }
}

/** The alarms as other studies take them: each as an outage, and as failed nodes, which for a line are its ends. */
function consequenceTables({ lines }: Grid, alarms: InsulatorSite[]): Table[] {
  const failed = new Set(
    alarms.flatMap(({ node, line }) => (node >= 0 ? [node] : [lines.from[line], lines.to[line]])),
  )
  return [
    { id: 'outages', title: 'Outages', raw: true, columns: siteColumns(alarms) },
    {
      id: 'failed',
      title: 'Nodes with an alarm',
      raw: true,
      columns: [{ key: 'node', title: 'Node', kind: 'node', values: Int32Array.from(failed) }],
    },
  ]
}

function stageTable(tally: ReadingTally): Table {
  const counts = tally.counts.slice(0, UNCLASSIFIED)
  const shares = counts.map((count) => count / tally.total)
  return {
    id: 'stages',
    title: 'Stages',
    columns: [
      { key: 'stage', title: 'Stage', kind: 'text', values: [...STAGES] },
      { key: 'meaning', title: 'Meaning', kind: 'text', values: STAGE_MEANINGS },
      numberColumn('readings', 'Readings', counts),
      numberColumn('share', 'Share', shares, 'percent'),
    ],
  }
}

const unclassifiedTable = ({ unclassified }: ReadingTally): Table => ({
  id: 'unclassified',
  title: 'Unclassified',
  columns: [
    {
      key: 'id',
      title: 'Reading',
      kind: 'text',
      values: unclassified.map(({ id }) => id),
      sensitive: true,
    },
    { key: 'row', title: 'Row', kind: 'number', values: unclassified.map(({ row }) => row) },
    {
      key: 'feature',
      title: 'No number under',
      kind: 'text',
      values: unclassified.map(({ feature }) => feature),
    },
  ],
})

/** Choosing a row shows that reading. The second feature's name, such as `h50_ma`, gives the mains frequency. */
function readingDrill({ choices, training }: ClassifiedReadings): Table['drill'] {
  const frequency = Number(/^h(\d+)/.exec(training.names[1] ?? '')?.[1] ?? 50)
  return {
    study: 'reading',
    parameters: { ...classifierChoices(choices), frequency, sampleRate: choices.sampleRate ?? null },
    fromRow: { id: 'id' },
  }
}

export function classifyTables(found: ClassifiedReadings): Table[] {
  const { choices, grid, tally, streamedTo, sites, alarms, alarmSites } = found
  const drill = readingDrill(found)
  const tables: Table[] = [
    { ...readingTable(tally.listing(), choices.k), streamedTo, drill },
    { ...siteTable(found, 'alarms', 'Alarms', alarms), drill },
    stageTable(tally),
  ]
  if (tally.unclassified.length > 0) tables.push(unclassifiedTable(tally))
  const onGrid = sites.filter(({ site }) => site >= 0)
  if (tally.tied > 0) tables.push({ ...siteTable(found, 'sites', 'Sites', onGrid), drill, raw: true })
  if (grid) tables.push(...consequenceTables(grid, alarmSites))
  return tables
}
