// The pages after the first that a policy maker reads: one short topic for each finding, with its best evidence.
import type { Chart } from '../../results/charts/chart'
import type { Evidence } from '../../results/findings'
import type { Layer } from '../../results/layer'
import { rowCount, type Table } from '../../results/tables/table'
import { chartFigure, isWorthDrawing, sectionMap } from '../content/figures'
import { heightOfAll } from '../content/layout'
import type { Block, Chapter, Figure, Section, Subject } from '../model'
import type { Comparison } from './comparison'
import { chapterTitle } from './scenarios'
import { tableBlock } from './study-chapter'
import { paragraphsOf } from './summary-page'
import { caveatOf, isPlan, type Topic } from './topics'

/** With page one, the brief has at most four pages. */
const MOST_PAGES = 3
/** A chapter is not enlarged if that leaves a page emptier than this. */
const LEAST_FILLED = 0.4
/** In points. */
const HEADING_HEIGHT = 36

/** A topic has a page to itself if the brief has room, and otherwise half a page. Heights are in a figure's units. */
const SIZES = {
  roomyPage: { table: { rows: 6, columns: 6 }, map: 370, chart: 190, sideBySide: false },
  fullPage: { table: { rows: 5, columns: 6 }, map: 290, chart: 170, sideBySide: false },
  half: { table: { rows: 3, columns: 5 }, map: 165, chart: 165, sideBySide: true },
}
type Size = (typeof SIZES)[keyof typeof SIZES]

/** What a chapter of the brief says, and what it shows for that. */
interface Point {
  title: string
  /** The first is the finding, and the others add to it. */
  sentences: string[]
  caveat?: string
  layer?: Layer
  chart?: Chart
  table?: Table
}

const withColumns = (table?: Table, keys?: string[]): Table | undefined =>
  table && keys
    ? { ...table, columns: keys.flatMap((key) => table.columns.find((column) => column.key === key) ?? []) }
    : table

/** A topic's headline, and then its further findings. Unless it has some, what it does not name is its first map and table. */
function pointsOf(subject: Subject, topic: Topic, extra: Table[]): Point[] {
  const { study, section } = topic
  const { headline, layers, charts, tables, findings } = section.result
  const { evidence = {}, curve, further } = findings ?? {}
  const readable = [...tables, ...extra].filter((table) => !table.raw && rowCount(table) > 1)
  const named = ({ layer, chart, table, columns }: Evidence): Partial<Point> => ({
    layer: layers.find(({ id }) => id === layer),
    chart: charts.filter(isWorthDrawing).find(({ id }) => id === chart),
    table: withColumns(
      readable.find(({ id }) => id === table),
      columns,
    ),
  })
  const titled = (title = ''): string => chapterTitle(title, subject, section)
  const leading: Point = {
    title: titled(study.report?.topic),
    sentences: [headline, ...(findings?.context ?? [])],
    caveat: caveatOf(topic),
    ...named({ ...evidence, chart: evidence.chart ?? curve?.chart }),
  }
  if (further)
    return [
      leading,
      ...further.map(({ topic, sentence, detail, evidence }) => ({
        title: titled(topic),
        sentences: detail ? [sentence, detail] : [sentence],
        ...named(evidence),
      })),
    ]
  return [
    {
      ...leading,
      layer: leading.layer ?? layers.at(0),
      table: evidence.table ? leading.table : readable.at(0),
    },
  ]
}

/** The brief's first chapter follows page one, and so leaves out what that has said and shown. */
function beyondPageOne(point: Point, pageOne: Block[]): Point {
  const said = pageOne.flatMap((block) => {
    if (block.kind === 'list') return block.items
    return block.kind === 'paragraph' ? [block.text] : []
  })
  const isNew = (sentence: string): boolean => !said.some((text) => text.endsWith(sentence))
  const shown = pageOne.flatMap((block) =>
    block.kind === 'figures' ? block.figures.map(({ title }) => title) : [],
  )
  const hasChart = shown.includes(point.chart?.title ?? '')
  const hasMap = shown.length > 0 && !hasChart
  return {
    ...point,
    sentences: point.sentences.filter(isNew),
    caveat: point.caveat && isNew(point.caveat) ? point.caveat : undefined,
    layer: hasMap ? undefined : point.layer,
    chart: hasChart ? undefined : point.chart,
  }
}

const hasEvidence = ({ layer, chart, table }: Point): boolean => !!(layer ?? chart ?? table)

function evidenceBlocks(section: Section, { chart, table, ...point }: Point, size: Size): Block[] {
  const grid = section.ownGrid ?? section.grid
  const layer = (grid ?? section.towns) && point.layer
  const half = size.sideBySide && !!layer && !!chart
  // A lone map is taller, and on half a page it takes the table's room too.
  const height = size.map + (chart ? 0 : 0.75 * size.chart)
  const hasTable = !size.sideBySide || !layer || half
  const figures: Figure[] = [
    layer && sectionMap(section, layer, { half, height }),
    chart && chartFigure(chart, half, size.chart),
  ].filter((figure) => figure !== undefined)
  const rows = half ? [figures] : figures.map((figure) => [figure])
  return [
    ...rows.map((figures): Block => ({ kind: 'figures', figures })),
    ...(table && hasTable ? [tableBlock(table, grid, size.table)] : []),
  ]
}

function pointChapter(section: Section, point: Point, size: Size): Chapter {
  const {
    title,
    sentences: [first, ...others],
    caveat,
  } = point
  return {
    title,
    blocks: [
      ...(first ? [{ kind: 'paragraph', text: first, style: 'lead' } as const] : []),
      ...(others.length ? [{ kind: 'paragraph', text: others.join(' ') } as const] : []),
      ...evidenceBlocks(section, point, size),
      ...(caveat ? [{ kind: 'paragraph', text: caveat, style: 'small' } as const] : []),
    ],
  }
}

/** The share of each page that the chapters fill. A chapter that does not fit on the rest of a page starts a new one. */
function pagesOf(chapters: Chapter[], pageHeight: number): number[] {
  const pages: number[] = []
  for (const { blocks } of chapters) {
    const share = (HEADING_HEIGHT + heightOfAll(blocks)) / pageHeight
    const last = pages.length - 1
    if (last >= 0 && pages[last] + share <= 1) pages[last] += share
    else pages.push(...Array<number>(Math.floor(share)).fill(1), share % 1)
  }
  return pages
}

interface BriefParts {
  subject: Subject
  topics: Topic[]
  comparisons: Comparison[]
  notes?: string
  pageHeight: number
  pageOne: Block[]
  /** Further tables of a topic, such as its exposure by region. */
  extraOf(topic: Topic): Table[]
}

/** A candidate for the brief, as the chapter that it makes at each size. */
type Candidate = (size: Size) => Chapter

/**
 * Gives half a page to as many candidates as fit, the most important first, and then enlarges those that it can.
 * `arrange` puts the chosen chapters in the order of the brief.
 */
function fittedChapters(
  byImportance: Candidate[],
  arrange: (chosen: Map<Candidate, Chapter>) => Chapter[],
  pageHeight: number,
): Chapter[] {
  const chosen = new Map<Candidate, Chapter>()
  const pagesWith = (candidate: Candidate, chapter: Chapter): number[] =>
    pagesOf(arrange(new Map([...chosen, [candidate, chapter]])), pageHeight)
  for (const candidate of byImportance) {
    const chapter = candidate(SIZES.half)
    if (pagesWith(candidate, chapter).length <= MOST_PAGES) chosen.set(candidate, chapter)
  }
  for (const candidate of [...chosen.keys()])
    for (const size of [SIZES.roomyPage, SIZES.fullPage]) {
      const chapter = candidate(size)
      const pages = pagesWith(candidate, chapter)
      const leavesGap = pages.slice(0, -1).some((share) => share < LEAST_FILLED)
      if (pagesOf([chapter], pageHeight).length > 1 || pages.length > MOST_PAGES || leavesGap) continue
      chosen.set(candidate, chapter)
      break
    }
  return arrange(chosen)
}

/** As many chapters as fit: the leading risk, the plan and the comparisons, and then the other findings. */
export function briefChapters({
  subject,
  topics,
  comparisons,
  notes,
  pageHeight,
  pageOne,
  extraOf,
}: BriefParts): Chapter[] {
  const paragraphs = paragraphsOf(notes ?? '').map((text): Block => ({ kind: 'paragraph', text }))
  const ownNotes: Chapter[] = paragraphs.length ? [{ title: 'The engineer’s notes', blocks: paragraphs }] : []
  const briefed = topics.filter(
    ({ study, section }) =>
      study.report?.topic && !section.result.findings?.nothingFound && !section.result.noAnswer,
  )
  function candidatesOf(topic: Topic): Candidate[] {
    const [first, ...further] = pointsOf(subject, topic, extraOf(topic))
    const leading = topic === topics[0] ? beyondPageOne(first, pageOne) : first
    // With nothing to show, it would only repeat page one.
    const isIdle = !hasEvidence(leading) && (further.length > 0 || topic === topics[0])
    return [...(isIdle ? [] : [leading]), ...further].map(
      (point) => (size) => pointChapter(topic.section, point, size),
    )
  }
  const risks = briefed.filter((topic) => !isPlan(topic)).map(candidatesOf)
  const headlines = risks.flatMap((candidates) => candidates.slice(0, 1))
  const further = risks.toReversed().flatMap((candidates) => candidates.slice(1))
  const plans = briefed.filter(isPlan).flatMap(candidatesOf)
  const compared = comparisons.map(
    ({ chapter }): Candidate =>
      () =>
        chapter,
  )
  const byImportance = [...headlines.slice(0, 1), ...plans, ...compared, ...headlines.slice(1), ...further]
  const inReadingOrder = [...risks.flat(), ...compared, ...plans]
  const arrange = (chosen: Map<Candidate, Chapter>): Chapter[] => [
    ...inReadingOrder.flatMap((candidate) => chosen.get(candidate) ?? []),
    ...ownNotes,
  ]
  return fittedChapters(byImportance, arrange, pageHeight)
}
