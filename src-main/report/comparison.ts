import { LOSS_LEVELS } from '../engine/attack/loss-curve'
import type { Chart } from '../results/chart'
import type { Json } from '../results/json'
import type { Table } from '../results/table'
import { percent } from '../results/wording'
import { sectionOf } from './critical-nodes'
import { chartBlocks } from './figures'
import type { Chapter, Figure, Subject } from './model'
import { tableBlock } from './study-chapter'

/** A label, the study, and the path to the figure in its summary. */
const FIGURES: [string, string, ...string[]][] = [
  ['Nodes', 'info', 'nodes'],
  ['Links', 'info', 'edges'],
  ['Islands', 'info', 'components'],
  ...LOSS_LEVELS.map((level): [string, string, ...string[]] => [
    `Nodes lost for ${percent(level)} of connections`,
    'attack',
    ...['scenarios', 'cascading', 'removedFor', String(level)],
  ]),
  ['Hotspots', 'hotspots', 'hotspots', 'length'],
  ['Failures cluster up to (km)', 'spatial', 'clusteredUpToKm'],
  ['Electrical losses (MW)', 'powerflow', 'lossesMw'],
  ['Load cut off (MW)', 'powerflow', 'deenergisedMw'],
]

export const COMPARED_STUDIES = FIGURES.map(([, study]) => study)

function figureOf(subject: Subject, study: string, path: string[]): number {
  const summary: Json | undefined = sectionOf(subject, study)?.result.summary
  const value = path.reduce<Json | undefined>(
    (inner, key) => (inner as Record<string, Json | undefined> | undefined)?.[key],
    summary,
  )
  return typeof value === 'number' ? value : NaN
}

export function comparisonTable(subjects: Subject[], names: string[]): Table {
  const rows = FIGURES.map(([label, study, ...path]) => ({
    label,
    values: subjects.map((subject) => figureOf(subject, study, path)),
  }))
  const known = rows.filter(({ values }) => !values.every(Number.isNaN))
  return {
    id: 'comparison',
    title: 'Key figures',
    columns: [
      { key: 'figure', title: 'Figure', kind: 'text', values: known.map(({ label }) => label) },
      { key: 'first', title: names[0], kind: 'number', values: known.map(({ values }) => values[0]) },
      { key: 'second', title: names[1], kind: 'number', values: known.map(({ values }) => values[1]) },
      {
        key: 'change',
        title: 'Change',
        kind: 'number',
        values: known.map(({ values }) => values[1] - values[0]),
      },
    ],
  }
}

/** The last curve of each grid's attack, which is the cascading one if it was run. */
function lossCharts(subjects: Subject[], names: string[]): Chart[] {
  const charts = subjects.flatMap((subject) => sectionOf(subject, 'attack')?.result.charts.slice(0, 1) ?? [])
  if (charts.length < 2) return []
  const curves = charts.map(({ series }) => series[series.length - 1])
  const series = curves.map((curve, i) => {
    const end = Array.from(curve.y).findIndex((loss) => loss > 0.97)
    return {
      ...curve,
      x: Array.from(curve.x).slice(0, end < 0 ? undefined : end + 1),
      name: names[i],
      colour: i ? ('blue' as const) : ('red' as const),
    }
  })
  return [{ ...charts[0], title: curves[0].name, series }]
}

export function comparisonChapter(
  subjects: Subject[],
  names: string[],
  maps: (Figure | undefined)[],
): Chapter {
  const figures = maps.flatMap((map, i) => (map ? [{ ...map, title: names[i], caption: undefined }] : []))
  const findings = subjects.flatMap((subject, i) => {
    const section = sectionOf(subject, 'attack') ?? subject.sections.at(0)
    return section ? [`${names[i]}: ${section.result.headline}`] : []
  })
  return {
    title: 'Side by side',
    blocks: [
      { kind: 'list', items: findings, style: 'lead' },
      ...(figures.length === 2 ? [{ kind: 'figures', figures } as const] : []),
      tableBlock(comparisonTable(subjects, names), undefined),
      ...chartBlocks(lossCharts(subjects, names)),
    ],
  }
}
