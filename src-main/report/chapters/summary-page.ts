import { gridOrLog } from '../../grid/provenance'
import { keyFiguresOf, tileOf } from '../../results/key-figures'
import type { Study } from '../../studies/study'
import { heightOfAll, unitsIn } from '../content/layout'
import { withoutOptions } from '../content/reader-messages'
import { FIGURE_WIDTH, type Block, type Figure, type Section, type Subject } from '../model'
import type { Comparison } from './comparison'
import { labelIn } from './scenarios'

const MOST_FINDINGS = 4
const MOST_ADVICE = 4
const MOST_CAVEATS = 3
const MOST_TILES = 3

/** In points. */
const TITLE_HEIGHT = 52
const ROOM_FOR_A_GOOD_MAP = 250
/** In a figure's units. */
const LOWEST_MAP = 150
const TALLEST_MAP = 480

const GLOSS =
  'A node is a substation or other point of the grid. Two nodes have a connection while some route along the lines joins them.'

const PUBLIC_NOTICE =
  'This public edition leaves out the names and places of assets, and so the list of measures. The full edition has them.'

const PUBLIC_RECORD_NOTICE =
  'This public edition leaves out single outages, places with few customers, the names of assets, and so the advice. The full edition has them.'

/** A study with its first section. */
export interface Topic {
  study: Study
  section: Section
}

const isObserved = ({ section }: Topic): boolean => section.result.observed === true

export const isPlan = ({ section }: Topic): boolean => section.result.findings?.measures !== undefined

/**
 * The topics that a decision maker should hear of, the most important first. If no study suits the brief, those that
 * found something, or else all.
 */
export function topicsOf(subject: Subject, ranked: Study[]): Topic[] {
  const all = ranked.flatMap((study) => {
    const section = subject.sections.find((section) => section.study === study.name)
    return section ? [{ study, section }] : []
  })
  const found = all.filter(({ section }) => !section.result.findings?.nothingFound)
  const forBrief = all.filter(
    (topic) => topic.study.report?.topic && (found.includes(topic) || isPlan(topic)),
  )
  if (forBrief.length > 0) return forBrief
  return found.length > 0 ? found : all
}

/** What is at risk, a sentence or two each. */
export function findingsOf(subject: Subject, topics: Topic[], comparisons: Comparison[]): string[] {
  const risks = topics.every(isPlan) ? topics : topics.filter((topic) => !isPlan(topic))
  const isMixed = new Set(risks.map(isObserved)).size > 1
  function labelled(topic: Topic, sentence: string): string {
    const basis = isObserved(topic) ? 'Observed' : 'Simulated'
    return [isMixed && basis, labelIn(subject, topic.section), sentence].filter(Boolean).join(': ')
  }
  const [first, ...others] = risks.map((topic) => labelled(topic, topic.section.result.headline))
  // The leading topic tells all its findings only if it has the page to itself. Any other's are what it adds to the first.
  const further = risks
    .slice(risks.length > 1 ? 1 : 0)
    .flatMap(({ section }) => section.result.findings?.further?.map(({ sentence }) => sentence) ?? [])
  // The leading finding brings its context along.
  const leading = [first, ...(risks[0].section.result.notes?.slice(0, 1) ?? [])].join(' ')
  const compared = comparisons.flatMap(({ headline }) => headline ?? [])
  return [leading, ...compared, ...others, ...further].slice(0, MOST_FINDINGS)
}

function tileBlocks([leading]: Topic[]): Block[] {
  const tiles = keyFiguresOf(leading.section.result)
    .flatMap((figure) => tileOf(figure) ?? [])
    .slice(0, MOST_TILES)
  return tiles.length > 1 ? [{ kind: 'tiles', tiles }] : []
}

/** The plan's own advice, and then the other studies', the most urgent first and in equal shares. */
function adviceOf(topics: Topic[], planned: string[]): string[] {
  const hasMeasures = topics.some(({ section }) => section.result.findings?.measures?.length)
  const rankOf = ({ study }: Topic): number => study.report?.adviceRank ?? Number.MAX_VALUE
  const advice = topics
    .filter(({ study }) => !(hasMeasures && study.report?.adviceIsStopgap))
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .map(({ section }) => section.result.advice ?? [])
    .filter((sentences) => sentences.length > 0)
  // A plan's gain needs all its measures, so it takes the room first.

  const others = advice.filter((sentences) => sentences !== planned)
  const room = Math.max(1, MOST_ADVICE - planned.length)
  return [
    ...planned.slice(0, MOST_ADVICE),
    ...others.flatMap((sentences) => sentences.slice(0, Math.ceil(room / others.length))).slice(0, room),
  ]
}

/** What a plan buys, and then the advice. */
function actionBlocks(topics: Topic[], isPublic: boolean): Block[] {
  // A plan that is the only topic already stands among the findings.
  const plan = topics.length > 1 ? topics.find(isPlan) : undefined
  const planned = plan?.section.result.advice ?? []
  const items = adviceOf(topics, planned)
  const excess =
    planned.length > MOST_ADVICE ? ` The first ${MOST_ADVICE} of its ${planned.length} measures follow.` : ''
  const blocks: Block[] = [
    ...(plan ? [{ kind: 'paragraph', text: plan.section.result.headline + excess } as const] : []),
    ...(items.length ? [{ kind: 'list', items } as const] : []),
    ...(isPublic
      ? [
          {
            kind: 'paragraph',
            text: topics.every(isObserved) ? PUBLIC_RECORD_NOTICE : PUBLIC_NOTICE,
          } as const,
        ]
      : []),
  ]
  return blocks.length ? [{ kind: 'subheading', text: 'What to do first' }, ...blocks] : []
}

export const caveatOf = ({ study, section }: Topic): string | undefined =>
  section.result.findings?.confidence ?? study.report?.caveat

function confidenceBlocks({ grid }: Subject, topics: Topic[], most: number): Block[] {
  const sentences = [
    grid?.synthetic && `The ${gridOrLog(grid)} is synthetic, and describes no real network.`,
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
  mapAt(height: number): Figure | undefined
}

export const paragraphsOf = (text: string): string[] => text.split(/\s*\n\s*/).filter(Boolean)

/** The map at the height that, with its heading, legend and caption, fills so many points. */
function fittedMap(points: number, mapAt: PageOne['mapAt']): Block[] {
  const blocksAt = (height: number): Block[] => {
    const map = height >= LOWEST_MAP ? mapAt(height) : undefined
    return map ? [{ kind: 'figures', figures: [map] }] : []
  }
  const spare = points - heightOfAll(blocksAt(LOWEST_MAP))
  return blocksAt(Math.min(TALLEST_MAP, LOWEST_MAP + unitsIn(spare, FIGURE_WIDTH)))
}

function healthWarning({ grid }: Subject): Block[] {
  if (!grid?.health || grid.health.healthy) return []
  const text = `Read these findings with care, since the data may lack connections. ${withoutOptions(grid.health.sentence)}`
  return [{ kind: 'paragraph', style: 'warning', text }]
}

/** Page one, which stands alone. The map takes the room that the sentences leave. */
export function summaryBlocks({
  subject,
  topics,
  findings,
  ownSummary,
  isPublic,
  pageHeight,
  mapAt,
}: PageOne): Block[] {
  const before: Block[] = [
    ...healthWarning(subject),
    { kind: 'subheading', text: isObserved(topics[0]) ? 'What was observed' : 'What is at risk' },
    ...tileBlocks(topics),
    { kind: 'list', items: ownSummary ? paragraphsOf(ownSummary) : findings, style: 'lead' },
  ]
  const after = (caveats: number): Block[] => [
    ...actionBlocks(topics, isPublic),
    ...confidenceBlocks(subject, topics, caveats),
    ...(subject.grid?.nodes.count && /\b(node|connection)/.test(findings.join())
      ? [{ kind: 'paragraph', text: GLOSS, style: 'small' } as const]
      : []),
  ]
  const roomWith = (caveats: number): number =>
    pageHeight - TITLE_HEIGHT - heightOfAll([...before, ...after(caveats)])
  // Each topic's page repeats its caveat, so the later ones may make way for the map.
  let caveats = MOST_CAVEATS
  while (caveats > 1 && roomWith(caveats) < ROOM_FOR_A_GOOD_MAP) caveats--
  return [...before, ...fittedMap(roomWith(caveats), mapAt), ...after(caveats)]
}
