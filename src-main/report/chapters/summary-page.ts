import { formatNumber } from '../../results/sentences/phrases'
import type { Study } from '../../studies/study'
import { heightOfAll, unitsIn } from '../content/layout'
import { withoutOptions } from '../content/reader-messages'
import { FIGURE_WIDTH, type Block, type Figure, type Section, type Subject } from '../model'
import type { Comparison } from './comparison'
import { labelIn } from './scenarios'

const MOST_FINDINGS = 4
const MOST_MEASURES = 4
const MOST_CAVEATS = 3
const MOST_TILES = 3

/** In points. */
const TITLE = 52
const ROOM_FOR_A_GOOD_MAP = 250
/** In a figure's units. */
const LOWEST_MAP = 150
const TALLEST_MAP = 480

const GLOSS =
  'A node is a substation or other point of the grid. Two nodes have a connection while some route along the lines joins them.'

const PUBLIC_NOTICE =
  'This public edition leaves out the names and places of assets, and so the list of measures. The full edition has them.'

/** A study with its first section. */
export interface Topic {
  study: Study
  section: Section
}

const proposes = ({ section }: Topic): boolean => section.result.findings?.measures !== undefined

/** What a reader who decides should hear of, the most important first. Without any such study, whatever was run. */
export function topicsOf(subject: Subject, ranked: Study[]): Topic[] {
  const all = ranked.flatMap((study) => {
    const section = subject.sections.find((section) => section.study === study.name)
    return section ? [{ study, section }] : []
  })
  const found = all.filter(({ section }) => !section.result.findings?.nothingFound)
  const forBrief = all.filter(
    (topic) => topic.study.report?.topic && (found.includes(topic) || proposes(topic)),
  )
  return [forBrief, found, all].find(({ length }) => length > 0) ?? []
}

/** What is at risk, a sentence or two each. */
export function findingsOf(subject: Subject, topics: Topic[], comparisons: Comparison[]): string[] {
  const risks = topics.some((topic) => !proposes(topic)) ? topics.filter((topic) => !proposes(topic)) : topics
  const [first, ...others] = risks.map(({ section }) =>
    [labelIn(subject, section), section.result.headline].filter(Boolean).join(': '),
  )
  // The leading finding brings its context along.
  const leading = [first, ...(risks[0].section.result.notes?.slice(0, 1) ?? [])].join(' ')
  return [leading, ...comparisons.flatMap(({ headline }) => headline ?? []), ...others].slice(
    0,
    MOST_FINDINGS,
  )
}

/** Large figures are estimates, and keep three digits. */
const rounded = (value: number): string =>
  formatNumber(Math.abs(value) < (Number.isInteger(value) ? 1e5 : 1e4) ? value : Number(value.toPrecision(3)))

function tileBlocks([leading]: Topic[]): Block[] {
  const tiles = (leading.section.result.findings?.figures ?? [])
    .flatMap(({ label, value }) =>
      value === null || !Number.isFinite(value) ? [] : [{ label, value: rounded(value) }],
    )
    .slice(0, MOST_TILES)
  return tiles.length > 1 ? [{ kind: 'tiles', tiles }] : []
}

/** What a plan buys, and then the advice: the most urgent first, and each study's share alike. */
function actionBlocks(topics: Topic[], isPublic: boolean): Block[] {
  const plan = topics.length > 1 ? topics.find(proposes) : undefined
  const hasMeasures = topics.some(({ section }) => section.result.findings?.measures?.length)
  const rankOf = ({ study }: Topic): number => study.report?.adviceRank ?? Number.MAX_VALUE
  const advice = topics
    .filter(({ study }) => !(hasMeasures && study.report?.adviceIsStopgap))
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .map(({ section }) => section.result.advice ?? [])
    .filter((sentences) => sentences.length > 0)
  // A plan's gain needs all its measures, so it takes the room first.
  const planned = plan?.section.result.advice ?? []
  const others = advice.filter((sentences) => sentences !== planned)
  const room = Math.max(1, MOST_MEASURES - planned.length)
  const items = [
    ...planned.slice(0, MOST_MEASURES),
    ...others.flatMap((sentences) => sentences.slice(0, Math.ceil(room / others.length))).slice(0, room),
  ]
  const excess =
    planned.length > MOST_MEASURES
      ? ` The first ${MOST_MEASURES} of its ${planned.length} measures follow.`
      : ''
  const blocks: Block[] = [
    ...(plan ? [{ kind: 'paragraph', text: plan.section.result.headline + excess } as const] : []),
    ...(items.length ? [{ kind: 'list', items } as const] : []),
    ...(isPublic ? [{ kind: 'paragraph', text: PUBLIC_NOTICE } as const] : []),
  ]
  return blocks.length ? [{ kind: 'subheading', text: 'What to do first' }, ...blocks] : []
}

export const caveatOf = ({ study, section }: Topic): string | undefined =>
  section.result.findings?.confidence ?? study.report?.caveat

function confidenceBlocks({ grid }: Subject, topics: Topic[], most: number): Block[] {
  const sentences = [
    grid?.synthetic && 'The grid is synthetic, and describes no real network.',
    grid?.estimated,
    ...[...new Set(topics.map(caveatOf))].filter(Boolean).slice(0, most),
  ]
  const paragraphs = sentences.flatMap((text): Block[] => (text ? [{ kind: 'paragraph', text }] : []))
  return paragraphs.length ? [{ kind: 'subheading', text: 'How sure we are' }, ...paragraphs] : []
}

export interface PageOne {
  subject: Subject
  topics: Topic[]
  findings: string[]
  /** The author's own words, in place of the findings. */
  ownSummary?: string
  isPublic: boolean
  pageHeight: number
  drawMap(height: number): Figure | undefined
}

export const paragraphsOf = (text: string): string[] => text.split(/\s*\n\s*/).filter(Boolean)

/** The map at the height that, with its heading, legend and caption, fills so many points. */
function fittedMap(points: number, drawMap: PageOne['drawMap']): Block[] {
  const drawn = (height: number): Block[] => {
    const map = height >= LOWEST_MAP ? drawMap(height) : undefined
    return map ? [{ kind: 'figures', figures: [map] }] : []
  }
  const spare = points - heightOfAll(drawn(LOWEST_MAP))
  return drawn(Math.min(TALLEST_MAP, LOWEST_MAP + unitsIn(spare, FIGURE_WIDTH)))
}

/** Page one, which stands alone. The map takes the room that the sentences leave. */
export function summaryBlocks({
  subject,
  topics,
  findings,
  ownSummary,
  isPublic,
  pageHeight,
  drawMap,
}: PageOne): Block[] {
  const { health } = subject.grid ?? {}
  const before: Block[] = [
    ...(health?.healthy === false
      ? [
          {
            kind: 'paragraph',
            style: 'warning',
            text: `Read these findings with care, since the data may lack connections. ${withoutOptions(health.sentence)}`,
          } as const,
        ]
      : []),
    { kind: 'subheading', text: 'What is at risk' },
    ...tileBlocks(topics),
    { kind: 'list', items: ownSummary ? paragraphsOf(ownSummary) : findings, style: 'lead' },
  ]
  const after = (caveats: number): Block[] => [
    ...actionBlocks(topics, isPublic),
    ...confidenceBlocks(subject, topics, caveats),
    ...(subject.grid && /\b(node|connection)/.test(findings.join())
      ? [{ kind: 'paragraph', text: GLOSS, style: 'small' } as const]
      : []),
  ]
  const roomWith = (caveats: number): number =>
    pageHeight - TITLE - heightOfAll([...before, ...after(caveats)])
  // Each topic's page repeats its caveat, so the later ones may make way for the map.
  let caveats = MOST_CAVEATS
  while (caveats > 1 && roomWith(caveats) < ROOM_FOR_A_GOOD_MAP) caveats--
  return [...before, ...fittedMap(roomWith(caveats), drawMap), ...after(caveats)]
}
