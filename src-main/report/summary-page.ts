import type { Study } from '../studies/study'
import { withoutFlags } from '../studies/wording'
import type { Comparison } from './comparison'
import type { Block, Figure, Subject } from './model'
import { labelIn } from './scenarios'

const [FEWEST_FINDINGS, MOST_FINDINGS, MOST_MEASURES] = [3, 5, 4]

/** The map takes the room that the sentences leave on the shorter paper, in a figure's units. */
const [ROOM, LINE_HEIGHT, LETTERS_IN_A_LINE, LOWEST_MAP, TALLEST_MAP] = [690, 19, 92, 200, 440]

const GLOSS =
  'A node is a substation or other point of the grid. Two nodes have a connection while some route along the lines joins them; an island is a part that no route leaves. A branch is a line or transformer. ' +
  'An attack here is a calculation of the worst order in which nodes could be lost, by any cause; it is not a forecast of a blackout.'

/** The studies' advice, the most urgent first and each study's share alike. */
function measuresOf(subject: Subject, studies: Study[]): string[] {
  const hasPlan = subject.sections.some(({ result }) => result.findings?.measures?.length)
  const advice = studies
    .filter(({ report }) => !(hasPlan && report?.adviceIsStopgap))
    .toSorted(
      (a, b) => (a.report?.adviceRank ?? Number.MAX_VALUE) - (b.report?.adviceRank ?? Number.MAX_VALUE),
    )
    .map(({ name }) => subject.sections.find(({ study }) => study === name)?.result.advice ?? [])
    .filter((sentences) => sentences.length > 0)
  return advice
    .flatMap((sentences) => sentences.slice(0, Math.ceil(MOST_MEASURES / advice.length)))
    .slice(0, MOST_MEASURES)
}

/** Page one, which stands alone. `studies` and the subject's sections come in the order of their importance. */
export function summaryBlocks(
  subject: Subject,
  studies: Study[],
  comparisons: Comparison[],
  drawMap: (height: number) => Figure | undefined,
  isPublic: boolean,
): Block[] {
  const firsts = studies.flatMap(({ name }) => subject.sections.find(({ study }) => study === name) ?? [])
  const results = firsts.map(({ result }) => result)
  const headlines = firsts.map((section) =>
    [labelIn(subject, section), section.result.headline].filter(Boolean).join(': '),
  )
  const findings = [
    headlines[0],
    ...comparisons.flatMap(({ headline }) => headline ?? []),
    ...headlines.slice(1),
  ].slice(0, MOST_FINDINGS)
  // The leading finding brings its context along.
  findings[0] = [findings[0], ...(results[0].notes?.slice(0, 1) ?? [])].join(' ')
  findings.push(
    ...results
      .flatMap(({ notes = [] }) => notes)
      .filter((note) => !findings[0].includes(note))
      .slice(0, Math.max(0, FEWEST_FINDINGS - findings.length)),
  )
  const measures = measuresOf(subject, studies)

  const health = subject.grid?.health
  const caution =
    health?.healthy === false ? [`Read these findings with care. ${withoutFlags(health.sentence)}`] : []
  const blocks: Block[] = [
    ...caution.map((text): Block => ({ kind: 'paragraph', text, style: 'lead' })),
    { kind: 'subheading', text: 'What we found' },
    { kind: 'list', items: findings, style: 'lead' },
  ]
  const lines = [...caution, ...findings, ...measures].reduce(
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
