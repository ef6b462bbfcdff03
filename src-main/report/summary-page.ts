import type { Block, Figure, Subject } from './model'

/** What matters most to a reader who decides, first. */
const PRIORITY = [
  'attack',
  'classify',
  'contingency',
  'reinforce',
  'hotspots',
  'cascade',
  'powerflow',
  'spatial',
  'info',
  'centrality',
]
const ADVICE_PRIORITY = ['classify', 'reinforce', 'contingency', 'attack']
const [FEWEST_FINDINGS, MOST_FINDINGS, MOST_MEASURES] = [3, 5, 4]

/** The map takes the room that the sentences leave on the shorter paper, in a figure's units. */
const [ROOM, LINE_HEIGHT, LETTERS_IN_A_LINE, LOWEST_MAP, TALLEST_MAP] = [690, 19, 92, 200, 440]

const GLOSS =
  'A node is a substation or other point of the grid. Two nodes have a connection while some route along the lines joins them; an island is a part that no route leaves. A branch is a line or transformer. ' +
  'An attack here is a calculation of the worst order in which nodes could be lost, by any cause; it is not a forecast of a blackout.'

function inOrder({ sections }: Subject, order: string[]): Subject['sections'] {
  const rank = (study: string): number => (order.includes(study) ? order.indexOf(study) : order.length)
  return sections.toSorted((a, b) => rank(a.study) - rank(b.study))
}

/** Page one, which stands alone. */
export function summaryBlocks(
  subject: Subject,
  drawMap: (height: number) => Figure | undefined,
  isPublic: boolean,
): Block[] {
  const results = inOrder(subject, PRIORITY).map(({ result }) => result)
  const findings = results.map(({ headline }) => headline).slice(0, MOST_FINDINGS)
  // The leading finding brings its context along.
  findings[0] = [findings[0], ...(results[0].notes?.slice(0, 1) ?? [])].join(' ')
  findings.push(
    ...results
      .flatMap(({ notes = [] }) => notes)
      .filter((note) => !findings[0].includes(note))
      .slice(0, Math.max(0, FEWEST_FINDINGS - findings.length)),
  )
  const advising = inOrder(subject, ADVICE_PRIORITY).filter(({ result }) => result.advice?.length)
  // The attack's own advice is a stopgap for when no plan was made.
  const advisers = advising.filter(
    ({ study }) => study !== 'attack' || !advising.some((other) => other.study === 'reinforce'),
  )
  const each = Math.ceil(MOST_MEASURES / advisers.length)
  const measures = advisers
    .flatMap(({ result }) => result.advice?.slice(0, each) ?? [])
    .slice(0, MOST_MEASURES)

  const blocks: Block[] = [
    { kind: 'subheading', text: 'What we found' },
    { kind: 'list', items: findings, style: 'lead' },
  ]
  const lines = [...findings, ...measures].reduce(
    (sum, sentence) => sum + 0.25 + Math.ceil(sentence.length / LETTERS_IN_A_LINE),
    0,
  )
  const map = drawMap(Math.round(Math.max(LOWEST_MAP, Math.min(TALLEST_MAP, ROOM - LINE_HEIGHT * lines))))
  if (map) blocks.push({ kind: 'figures', figures: [map] })
  if (measures.length)
    blocks.push({ kind: 'subheading', text: 'What to do first' }, { kind: 'list', items: measures })
  if (isPublic)
    blocks.push({
      kind: 'paragraph',
      text: 'This public edition leaves out the names and places of assets, and so the list of measures. The full edition has them.',
    })
  if (subject.grid) blocks.push({ kind: 'paragraph', text: GLOSS, style: 'small' })
  return blocks
}
