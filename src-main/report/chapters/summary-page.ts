import { tileOf } from '../../results/key-figures'
import { keyFiguresOf } from '../../results/result'
import { heightOfAll, unitsIn } from '../content/layout'
import { withoutOptions } from '../content/reader-messages'
import { FIGURE_WIDTH, type Block, type Figure, type Subject } from '../model'
import { actionBlocks } from './actions'
import { confidenceBlocks } from './confidence'
import { isPlan, isRecorded, type Topic } from './topics'

const MOST_TILES = 3

type PageOneLength = Record<'findings' | 'advice' | 'caveats', number>

/** How much page one may say. Later pages repeat the later items, so those may make way for the map. */
const FULLEST_FIRST: PageOneLength[] = [
  { findings: Infinity, advice: 4, caveats: 2 },
  { findings: Infinity, advice: 4, caveats: 1 },
  { findings: 5, advice: 3, caveats: 1 },
  { findings: 4, advice: 2, caveats: 1 },
]

/** In points. */
const TITLE_HEIGHT = 52
const ROOM_FOR_A_GOOD_MAP = 250
/** In a figure's units. */
const LOWEST_MAP = 150
const TALLEST_MAP = 480

const GLOSSES = {
  node: 'A node is a substation or other point of the grid.',
  connection: 'Two nodes have a connection while some route along the lines joins them.',
  recloser: 'A recloser is a breaker along a line, which keeps a fault beyond it from those before it.',
}

/** Explains those of the engineer's words that the lists use. */
function glossBlocks(blocks: Block[]): Block[] {
  const said = blocks.flatMap((block) => (block.kind === 'list' ? block.items : [])).join(' ')
  const glosses = Object.entries(GLOSSES).flatMap(([word, gloss]) => (said.includes(` ${word}`) ? gloss : []))
  return glosses.length > 0 ? [{ kind: 'paragraph', text: glosses.join(' '), style: 'small' }] : []
}

function tileBlocks([leading]: Topic[]): Block[] {
  const tiles = keyFiguresOf(leading.section.result)
    .flatMap((figure) => tileOf(figure) ?? [])
    .slice(0, MOST_TILES)
  return tiles.length > 1 ? [{ kind: 'tiles', tiles }] : []
}

export interface PageOne {
  subject: Subject
  topics: Topic[]
  findings: string[]
  /** What holds for the whole report, a sentence each. */
  limits: string[]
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

/** It says whose figures the tiles are, so that those after a plan never pass for today's. */
function headingOf(leading: Topic): string {
  if (isRecorded(leading)) return 'What was observed'
  if (isPlan(leading)) return 'What the plan would change'
  const scenario = leading.section.kept?.scenario
  return scenario?.changes.length ? `What is at risk in the scenario “${scenario.name}”` : 'What is at risk'
}

/** Page one, which stands alone. The map takes the room that the sentences leave. */
export function summaryBlocks({
  subject,
  topics,
  findings,
  limits,
  ownSummary,
  isPublic,
  pageHeight,
  mapAt,
}: PageOne): Block[] {
  function partsWith(most: PageOneLength): [before: Block[], after: Block[]] {
    const before: Block[] = [
      ...healthWarning(subject),
      { kind: 'subheading', text: headingOf(topics[0]) },
      ...tileBlocks(topics),
      {
        kind: 'list',
        items: ownSummary ? paragraphsOf(ownSummary) : findings.slice(0, most.findings),
        style: 'lead',
      },
    ]
    const actions = actionBlocks(topics, isPublic, most.advice)
    return [
      before,
      [
        ...actions,
        ...confidenceBlocks(topics, most.caveats, limits),
        ...glossBlocks([...before, ...actions]),
      ],
    ]
  }
  const roomBeside = (parts: Block[][]): number => pageHeight - TITLE_HEIGHT - heightOfAll(parts.flat())
  const drafts = FULLEST_FIRST.map(partsWith)
  const [before, after] =
    drafts.find((parts) => roomBeside(parts) >= ROOM_FOR_A_GOOD_MAP) ?? drafts[drafts.length - 1]
  return [...before, ...fittedMap(roomBeside([before, after]), mapAt), ...after]
}
