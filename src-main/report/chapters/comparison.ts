import { comparedCharts } from '../../results/compare/charts'
import {
  compareResults,
  figurePairs,
  figureTable,
  sideNames,
  type RunLabel,
} from '../../results/compare/compare'
import type { ComparedRun } from '../../results/compare/side'
import { rowCount, type Table } from '../../results/tables/table'
import type { Study } from '../../studies/study'
import { chartBlocks, chartFigure, drawnGeometry, mapFigure } from '../content/figures'
import type { Block, Chapter, Figure, Section, Subject } from '../model'
import { tableBlock } from './study-chapter'

const NOTHING_TO_COMPARE =
  'The two grids have no figure in common, since none of this report’s studies compares them.'

export interface Comparison {
  chapter: Chapter
  table: Table
  headline?: string
}

/** Compares two grids by the studies that both have. `ranked` puts the most telling study first. */
export function gridComparison(
  [first, second]: Subject[],
  ranked: Study[],
  names: string[],
  maps: (Figure | undefined)[],
): Comparison {
  const pairs = ranked.flatMap(({ name }) => {
    const both = [first, second].flatMap(
      ({ sections }) => sections.find(({ study }) => study === name)?.result ?? [],
    )
    return both.length === 2 ? [both] : []
  })
  const table = figureTable(
    pairs.flatMap(([one, other]) => figurePairs(one, other)),
    names,
  )
  const sides = pairs.at(0)?.map((result, i): ComparedRun => ({ name: names[i], result })) ?? []
  const figures = maps.flatMap((map, i) => (map ? [{ ...map, title: names[i], caption: undefined }] : []))
  const headlines = sides.map(({ name, result }) => `${name}: ${result.headline}`)
  const blocks: Block[] = [
    ...(headlines.length ? [{ kind: 'list', items: headlines, style: 'lead' } as const] : []),
    ...(figures.length === 2 ? [{ kind: 'figures', figures } as const] : []),
    rowCount(table) > 0 ? tableBlock(table, undefined) : { kind: 'paragraph', text: NOTHING_TO_COMPARE },
    ...chartBlocks(sides.length ? comparedCharts([sides[0], sides[1]]).slice(0, 1) : []),
  ]
  return { table, chapter: { title: 'Side by side', blocks } }
}

type KeptSection = Section & Required<Pick<Section, 'kept'>>

const labelOf = ({ kept }: KeptSection, { title }: Study): RunLabel => ({
  title,
  number: kept.number,
  name: kept.name,
  scenario: kept.scenario.name,
})

function sideOf({ result, grid, ownGrid, kept }: KeptSection, name: string): ComparedRun {
  return {
    name,
    result,
    scenario: grid && !ownGrid ? { grid, changes: kept.scenario.changes } : undefined,
  }
}

/** Compares each later kept run of a study with its first. `sharedLines` counts the lines of the grid as read. */
export function runComparisons(study: Study, sections: Section[], sharedLines: number): Comparison[] {
  const [first, ...later] = sections.filter(
    (section): section is KeptSection => section.study === study.name && !!section.kept,
  )
  return later.map((second) => {
    const names = sideNames([labelOf(first, study), labelOf(second, study)])
    const sides = [sideOf(first, names[0]), sideOf(second, names[1])] as const
    const { headline, notes = [], tables, charts, layers } = compareResults([...sides], sharedLines)
    const grid = sides[1].scenario?.grid
    const maps =
      grid && layers.length > 0
        ? [mapFigure(drawnGeometry(grid), layers[0], { height: 215, half: charts.length > 0 })]
        : []
    const figures = [...maps, ...charts.slice(0, 1).map((chart) => chartFigure(chart, maps.length > 0, 215))]
    const blocks: Block[] = [
      { kind: 'paragraph', text: headline, style: 'lead' },
      { kind: 'list', items: notes },
      ...(rowCount(tables[0]) > 1 ? [tableBlock(tables[0], undefined)] : []),
      ...(figures.length ? [{ kind: 'figures', figures } as const] : []),
    ]
    return {
      headline,
      table: tables[0],
      chapter: { title: `${study.title}: ${names[1]} against ${names[0]}`, blocks },
    }
  })
}
