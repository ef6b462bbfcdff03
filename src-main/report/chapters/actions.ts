// “What to do first” on page one.
import type { Block } from '../model'
import { isPlan, isRecorded, type Topic } from './topics'

const MOST_ADVICE = 4

const PUBLIC_NOTICE =
  'This public edition leaves out the names and places of assets, and so the list of measures. The full edition has them.'

const PUBLIC_RECORD_NOTICE =
  'This public edition leaves out single outages, places with few customers, the names of assets, and so the advice. The full edition has them.'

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
export function actionBlocks(topics: Topic[], isPublic: boolean): Block[] {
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
            text: topics.every(isRecorded) ? PUBLIC_RECORD_NOTICE : PUBLIC_NOTICE,
          } as const,
        ]
      : []),
  ]
  return blocks.length ? [{ kind: 'subheading', text: 'What to do first' }, ...blocks] : []
}
