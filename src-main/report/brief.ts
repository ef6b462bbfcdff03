// The pages after the first that a policy maker reads: one short topic for each finding, with its best evidence.
import { rowCount, type Table } from '../results/table'
import type { Comparison } from './comparison'
import { chartFigure, drawnGeometry, isWorthDrawing, mapFigure } from './figures'
import { heightOfAll, PAGE_HEIGHT } from './layout'
import type { Block, Chapter, Figure, Subject } from './model'
import { labelIn } from './scenarios'
import { tableBlock } from './study-chapter'
import { caveatOf, paragraphsOf, type Topic } from './summary-page'

/** With page one, that makes four. */
const MOST_PAGES = 3
const HEADING = 36
const TABLE_SIZE = { rows: 5, columns: 5 }
const FIGURE_HEIGHT = 215

function evidenceBlocks({ section }: Topic, extra: Table[]): Block[] {
  const { layers, charts, tables, findings } = section.result
  const { evidence = {}, curve } = findings ?? {}
  const grid = section.ownGrid ?? section.grid
  const layer = layers.find(({ id }) => id === evidence.layer) ?? layers.at(0)
  const chart = charts.filter(isWorthDrawing).find(({ id }) => id === (evidence.chart ?? curve?.chart))
  const readable = [...tables, ...extra].filter((table) => !table.raw && rowCount(table) > 1)
  const table = evidence.table ? readable.find(({ id }) => id === evidence.table) : readable.at(0)
  const half = !!(layer && grid && chart)
  const figures: Figure[] = [
    ...(layer && grid ? [mapFigure(drawnGeometry(grid), layer, { half, height: FIGURE_HEIGHT })] : []),
    ...(chart ? [chartFigure(chart, half, FIGURE_HEIGHT)] : []),
  ]
  return [
    ...(figures.length ? [{ kind: 'figures', figures } as const] : []),
    ...(table ? [tableBlock(table, grid, TABLE_SIZE)] : []),
  ]
}

function topicChapter(subject: Subject, topic: Topic, extra: Table[]): Chapter {
  const { study, section } = topic
  const label = labelIn(subject, section)
  const caveat = caveatOf(topic)
  return {
    title: `${study.report?.topic}${label ? ` (${label})` : ''}`,
    blocks: [
      { kind: 'paragraph', text: section.result.headline, style: 'lead' },
      ...evidenceBlocks(topic, extra),
      ...(caveat ? [{ kind: 'paragraph', text: caveat, style: 'small' } as const] : []),
    ],
  }
}

/** A chapter is kept on one page, unless it is longer than that. */
function pagesOf(chapters: Chapter[]): number {
  let pages = 0
  let left = 0
  for (const { blocks } of chapters) {
    const height = HEADING + heightOfAll(blocks)
    const fresh = height > left ? Math.ceil(height / PAGE_HEIGHT) : 0
    pages += fresh
    left = (fresh ? fresh * PAGE_HEIGHT : left) - height
  }
  return pages
}

interface BriefParts {
  subject: Subject
  topics: Topic[]
  comparisons: Comparison[]
  notes?: string
  /** Further tables of a topic, such as its exposure by region. */
  extraOf(topic: Topic): Table[]
}

/** As many chapters as fit: the leading risk, the comparisons and the plan, and then the other findings. */
export function briefChapters({ subject, topics, comparisons, notes, extraOf }: BriefParts): Chapter[] {
  const own: Chapter[] = notes?.trim()
    ? [
        {
          title: 'The engineer’s notes',
          blocks: paragraphsOf(notes).map((text) => ({ kind: 'paragraph', text })),
        },
      ]
    : []
  const briefed = topics.filter(
    ({ study, section }) => study.report?.topic && !section.result.findings?.nothingFound,
  )
  const isPlan = ({ section }: Topic): boolean => !!section.result.findings?.measures
  const drawn = (topic: Topic) => (): Chapter => topicChapter(subject, topic, extraOf(topic))
  const [leading, ...others] = briefed.filter((topic) => !isPlan(topic)).map(drawn)
  const compared = comparisons.map(
    ({ chapter }) =>
      (): Chapter =>
        chapter,
  )
  const plans = briefed.filter(isPlan).map(drawn)
  const inReadingOrder = [leading, ...others, ...compared, ...plans]
  const kept = new Map<() => Chapter, Chapter>()
  const chapters = (): Chapter[] => [...inReadingOrder.flatMap((draw) => kept.get(draw) ?? []), ...own]
  for (const draw of [leading, ...plans, ...compared, ...others].filter(Boolean))
    if (kept.set(draw, draw()) && pagesOf(chapters()) > MOST_PAGES) kept.delete(draw)
  return chapters()
}
