import type { Grid } from '../../grid/grid'
import { gridLayer } from '../../results/map/grid-layer'
import { counted } from '../../results/sentences/phrases'
import { rowCount, type Table } from '../../results/tables/table'
import { cellText, rankedRows, readingColumns } from '../../results/tables/table-view'
import { withoutFlags } from '../../studies/option-labels'
import { shownCell } from '../../studies/shared/node-names'
import type { Study } from '../../studies/study'
import { chartBlocks, sectionMap } from '../content/figures'
import type { Block, Chapter, Section, Subject } from '../model'
import { chapterTitle } from './scenarios'

const TABLE_SIZE = { rows: 10, columns: 8 }
/** A table with up to this many times the allowed rows is still shown whole. */
const SLACK = 1.4
const MOST = { charts: 4, tables: 3 }
const PARAGRAPH_LETTERS = 480

const OUTDATED =
  'The scenario has been edited since this was run. The appendix lists the changes that it had then.'

export function tableBlock(table: Table, grid: Grid | undefined, size = TABLE_SIZE): Block {
  const placeKeys = [table.place?.lon, table.place?.lat]
  const isWhole = rowCount(table) <= SLACK * size.rows
  const rows = [...rankedRows(table).subarray(0, isWhole ? undefined : size.rows)]
  const columns = readingColumns(table)
    .filter(({ key }) => table.columns.length <= size.columns || !placeKeys.includes(key))
    .filter((column) => rows.some((row) => cellText(column, row, grid)))
    .slice(0, size.columns)
  return {
    kind: 'table',
    title: table.title,
    header: columns.map(({ title }) => title),
    numeric: columns.map(({ kind }) => kind === 'number'),
    rows: rows.map((row) => columns.map((column) => shownCell(column, row, grid) || '–')),
    footnote: isWhole ? undefined : `The first ${size.rows} of ${counted(rowCount(table), 'row')}.`,
  }
}

function inParagraphs(notes: string[]): string[] {
  const paragraphs: string[] = []
  for (const note of notes) {
    const last = paragraphs.length - 1
    const fitsInLast = last >= 0 && paragraphs[last].length + note.length <= PARAGRAPH_LETTERS
    if (fitsInLast) paragraphs[last] += ` ${note}`
    else paragraphs.push(note)
  }
  return paragraphs
}

function mapBlocks(study: Study, section: Section): Block[] {
  const { layers } = section.result
  const grid = section.ownGrid ?? section.grid
  const first = grid && study.report?.showsGrid ? { ...gridLayer(grid), title: 'The grid' } : layers.at(0)
  if (!first) return []
  const beside = layers.find(({ id }) => id === first.beside)
  const figures = (beside ? [first, beside] : [first]).flatMap(
    (layer) => sectionMap(section, layer, { half: !!beside, height: beside ? 280 : 300 }) ?? [],
  )
  return figures.length > 0 ? [{ kind: 'figures', figures }] : []
}

/** A study's sentences, then its evidence. Without the section's grid, no asset can be drawn or named. */
export function studyChapter(study: Study, section: Section, subject: Subject): Chapter {
  const { headline, notes = [] } = section.result
  // A null result needs its sentences, and no pages of evidence.
  const hasFound = !section.result.findings?.nothingFound
  const isKept = ({ id }: { id: string }): boolean => hasFound && !study.report?.leavesOut?.includes(id)
  const most = study.report?.most ?? MOST
  const charts = section.result.charts.filter(isKept)
  const tables = section.result.tables.filter(isKept)
  const grid = section.ownGrid ?? section.grid
  return {
    title: `${chapterTitle(study.title, subject, section)}: ${study.question[0].toLowerCase()}${study.question.slice(1)}`,
    blocks: [
      { kind: 'paragraph', text: headline, style: 'lead' },
      ...(section.kept?.outdated ? [{ kind: 'paragraph', text: OUTDATED, style: 'small' } as const] : []),
      ...inParagraphs(notes).map((text): Block => ({ kind: 'paragraph', text })),
      ...section.warnings.map((warning): Block => ({
        kind: 'paragraph',
        text: `Warning: ${withoutFlags(warning, study)}`,
        style: 'small',
      })),
      ...(hasFound ? mapBlocks(study, section) : []),
      ...chartBlocks(charts.slice(0, most.charts)),
      ...tables
        .filter((table) => !table.raw && rowCount(table) > 1)
        .slice(0, most.tables)
        .map((table) => tableBlock(table, grid)),
    ],
  }
}
