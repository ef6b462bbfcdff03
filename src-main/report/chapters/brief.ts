// The pages after the first that a policy maker reads: one short topic for each finding, with its best evidence.
import { rowCount, type Table } from '../../results/tables/table'
import { chartFigure, drawnGeometry, isWorthDrawing, mapFigure } from '../content/figures'
import { heightOfAll } from '../content/layout'
import type { Block, Chapter, Figure, Subject } from '../model'
import type { Comparison } from './comparison'
import { labelIn } from './scenarios'
import { tableBlock } from './study-chapter'
import { caveatOf, paragraphsOf, type Topic } from './summary-page'

/** With page one, that makes four. */
const MOST_PAGES = 3
const HEADING = 36

/** A topic has a page to itself where the brief has room, and otherwise half of one. Heights are in a figure's units. */
const SIZES = {
  roomyPage: { table: { rows: 6, columns: 6 }, map: 370, chart: 190, sideBySide: false },
  fullPage: { table: { rows: 5, columns: 6 }, map: 290, chart: 170, sideBySide: false },
  half: { table: { rows: 3, columns: 5 }, map: 165, chart: 165, sideBySide: true },
}
type Size = (typeof SIZES)[keyof typeof SIZES]

function evidenceBlocks({ section }: Topic, extra: Table[], size: Size): Block[] {
  const { layers, charts, tables, findings } = section.result
  const { evidence = {}, curve } = findings ?? {}
  const grid = section.ownGrid ?? section.grid
  const layer = grid && (layers.find(({ id }) => id === evidence.layer) ?? layers.at(0))
  const chart = charts.filter(isWorthDrawing).find(({ id }) => id === (evidence.chart ?? curve?.chart))
  const readable = [...tables, ...extra].filter((table) => !table.raw && rowCount(table) > 1)
  const table = evidence.table ? readable.find(({ id }) => id === evidence.table) : readable.at(0)
  const half = size.sideBySide && !!layer && !!chart
  // A lone map is taller, and on half a page it takes the table's room too.
  const height = size.map + (chart ? 0 : 0.75 * size.chart)
  const hasTable = !size.sideBySide || !layer || half
  const figures: Figure[] = [
    ...(layer ? [mapFigure(drawnGeometry(grid), layer, { half, height })] : []),
    ...(chart ? [chartFigure(chart, half, size.chart)] : []),
  ]
  const rows = half ? [figures] : figures.map((figure) => [figure])
  return [
    ...rows.map((figures): Block => ({ kind: 'figures', figures })),
    ...(table && hasTable ? [tableBlock(table, grid, size.table)] : []),
  ]
}

function topicChapter(subject: Subject, topic: Topic, extra: Table[], size: Size): Chapter {
  const { study, section } = topic
  const label = labelIn(subject, section)
  const caveat = caveatOf(topic)
  return {
    title: `${study.report?.topic}${label ? ` (${label})` : ''}`,
    blocks: [
      { kind: 'paragraph', text: section.result.headline, style: 'lead' },
      ...evidenceBlocks(topic, extra, size),
      ...(caveat ? [{ kind: 'paragraph', text: caveat, style: 'small' } as const] : []),
    ],
  }
}

/** A chapter is kept on one page, unless it is longer than that. */
function pagesOf(chapters: Chapter[], pageHeight: number): number {
  let pages = 0
  let left = 0
  for (const { blocks } of chapters) {
    const height = HEADING + heightOfAll(blocks)
    const fresh = height > left ? Math.ceil(height / pageHeight) : 0
    pages += fresh
    left = (fresh ? fresh * pageHeight : left) - height
  }
  return pages
}

interface BriefParts {
  subject: Subject
  topics: Topic[]
  comparisons: Comparison[]
  notes?: string
  pageHeight: number
  /** Further tables of a topic, such as its exposure by region. */
  extraOf(topic: Topic): Table[]
}

type Draw = (size: Size) => Chapter

/** As many chapters as fit: the leading risk, the plan and the comparisons, and then the other findings. */
export function briefChapters({
  subject,
  topics,
  comparisons,
  notes,
  pageHeight,
  extraOf,
}: BriefParts): Chapter[] {
  const paragraphs = paragraphsOf(notes ?? '').map((text): Block => ({ kind: 'paragraph', text }))
  const own: Chapter[] = paragraphs.length ? [{ title: 'The engineer’s notes', blocks: paragraphs }] : []
  const briefed = topics.filter(
    ({ study, section }) => study.report?.topic && !section.result.findings?.nothingFound,
  )
  const isPlan = ({ section }: Topic): boolean => !!section.result.findings?.measures
  const drawn =
    (topic: Topic): Draw =>
    (size) =>
      topicChapter(subject, topic, extraOf(topic), size)
  const risks = briefed.filter((topic) => !isPlan(topic)).map(drawn)
  const plans = briefed.filter(isPlan).map(drawn)
  const compared = comparisons.map(
    ({ chapter }): Draw =>
      () =>
        chapter,
  )
  const byImportance = [...risks.slice(0, 1), ...plans, ...compared, ...risks.slice(1)]

  const kept = new Map<Draw, Chapter>()
  const chapters = (): Chapter[] => [
    ...[...risks, ...compared, ...plans].flatMap((draw) => kept.get(draw) ?? []),
    ...own,
  ]
  function tryIn(draw: Draw, size: Size): boolean {
    const before = kept.get(draw)
    const chapter = draw(size)
    kept.set(draw, chapter)
    if (pagesOf(chapters(), pageHeight) <= MOST_PAGES && (!before || pagesOf([chapter], pageHeight) === 1))
      return true
    if (before) kept.set(draw, before)
    else kept.delete(draw)
    return false
  }
  for (const draw of byImportance) tryIn(draw, SIZES.half)
  for (const draw of byImportance.filter((draw) => kept.has(draw)))
    if (!tryIn(draw, SIZES.roomyPage)) tryIn(draw, SIZES.fullPage)
  return chapters()
}
