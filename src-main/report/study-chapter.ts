import type { Grid } from '../grid/grid'
import { gridLayer } from '../results/map/grid-layer'
import { rowCount, type Table } from '../results/table'
import { cellText, rankedRows } from '../results/table-view'
import { counted } from '../results/wording'
import type { Study } from '../studies/study'
import { withoutFlags } from '../studies/wording'
import { chartBlocks, drawnGeometry, mapFigure } from './figures'
import type { Block, Chapter, Section } from './model'

/** A longer table shows only its leading rows. */
const [LONGEST_WHOLE, LEADING_ROWS] = [20, 10]
const COLUMNS = 8
const TABLES = 3
const CHARTS = 4

const OUTDATED =
  'The scenario has been edited since this was run. The appendix lists the changes that it had then.'

export function tableBlock(table: Table, grid: Grid | undefined): Block {
  const placeKeys = [table.place?.lon, table.place?.lat]
  const columns = table.columns
    .filter(({ key }) => table.columns.length <= COLUMNS || !placeKeys.includes(key))
    .slice(0, COLUMNS)
  const isWhole = rowCount(table) <= LONGEST_WHOLE
  const rows = [...rankedRows(table).subarray(0, isWhole ? undefined : LEADING_ROWS)]
  return {
    kind: 'table',
    title: table.title,
    header: columns.map(({ title }) => title),
    numeric: columns.map(({ kind }) => kind === 'number'),
    rows: rows.map((row) => columns.map((column) => cellText(column, row, grid) || '–')),
    footnote: isWhole ? undefined : `The first ${LEADING_ROWS} of ${counted(rowCount(table), 'row')}.`,
  }
}

function mapBlocks(study: Study, { result: { layers } }: Section, grid: Grid): Block[] {
  const first = study.report?.showsGrid ? { ...gridLayer(grid), title: 'The grid' } : layers.at(0)
  if (!first) return []
  const beside = layers.find(({ id }) => id === first.beside)
  const figures = (beside ? [first, beside] : [first]).map((layer) =>
    mapFigure(drawnGeometry(grid), layer, { half: !!beside, height: beside ? 320 : 340 }),
  )
  return [{ kind: 'figures', figures }]
}

/** A study's sentences, then its evidence. Without the section's grid, no map is drawn and no asset can be named. */
export function studyChapter(study: Study, section: Section, label?: string): Chapter {
  const { headline, notes = [], charts, tables } = section.result
  const named = section.ownGrid ?? section.grid
  return {
    title: `${study.title}${label ? ` (${label})` : ''}: ${study.question[0].toLowerCase()}${study.question.slice(1)}`,
    blocks: [
      { kind: 'paragraph', text: headline, style: 'lead' },
      ...(section.kept?.outdated ? [{ kind: 'paragraph', text: OUTDATED, style: 'small' } as const] : []),
      ...(notes.length ? [{ kind: 'paragraph', text: notes.join(' ') } as const] : []),
      ...section.warnings.map((warning): Block => ({
        kind: 'paragraph',
        text: `Warning: ${withoutFlags(warning, study)}`,
        style: 'small',
      })),
      ...(named ? mapBlocks(study, section, named) : []),
      ...chartBlocks(charts.slice(0, CHARTS)),
      ...tables
        .filter((table) => !table.raw && rowCount(table) > 0)
        .slice(0, TABLES)
        .map((table) => tableBlock(table, named)),
    ],
  }
}
