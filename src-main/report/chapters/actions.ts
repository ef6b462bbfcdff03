// “What to do first” on page one.
import { adviceInWords, type Advice } from '../../results/advice'
import type { Block } from '../model'
import { isPlan, isRecorded, type Topic } from './topics'

const MOST_OF_A_STUDY = 3

const PUBLIC_NOTICE =
  'This public edition leaves out the names and places of assets, and so the list of measures. The full edition has them.'

const PUBLIC_RECORD_NOTICE =
  'This public edition leaves out single outages, places with few customers, the names of assets, and so the advice. The full edition has them.'

const NOTHING_TO_ADVISE =
  'None of these studies found a measure with a gain that can be stated, so none is advised.'

const FIT_RATES_FIRST =
  'Fit the failure rates to the record before buying any device, since the plan rests on them.'

const refuteRates = (topics: Topic[]): boolean =>
  topics.some(({ section }) => section.result.findings?.refutesRates)

/** Gains of one unit are ranked by size, and those that are sure before upper bounds. Units follow their topics. */
function byGain(advice: Advice[]): Advice[] {
  const units = [...new Set(advice.map(({ gain }) => gain.unit))]
  return advice.toSorted(
    (a, b) =>
      units.indexOf(a.gain.unit) - units.indexOf(b.gain.unit) ||
      Number(a.isUpperBound ?? false) - Number(b.isUpperBound ?? false) ||
      b.gain.value - a.gain.value,
  )
}

/** A plan against the leading event comes before advice against anything else. No asset is named twice. */
function rankedAdvice([leading, ...others]: Topic[]): Advice[] {
  const areRatesRefuted = refuteRates([leading, ...others])
  const adviceOf = (topics: Topic[]): Advice[] =>
    topics
      .flatMap(({ section }) => section.result.recommended?.slice(0, MOST_OF_A_STUDY) ?? [])
      .filter(({ restsOnRates }) => !(restsOnRates && areRatesRefuted))
  const [foremost, rest] = [[leading, ...others.filter(isPlan)], others.filter((topic) => !isPlan(topic))]
  const tiers = leading.study.report?.covers === 'hazards' ? [foremost, rest] : [[...foremost, ...rest]]
  const ranked = tiers.flatMap((topics) => byGain(adviceOf(topics)))
  const isFirstOfAsset = ({ asset }: Advice, at: number): boolean =>
    !asset || ranked.findIndex((other) => other.asset === asset) === at
  return ranked.filter(isFirstOfAsset)
}

/** Why a plan gives no advice. A plan that leads the page has said so already. */
function idlePlanSentences([, ...others]: Topic[]): string[] {
  const { headline, advice, findings } = others.find(isPlan)?.section.result ?? {}
  return headline && !advice?.length ? [[headline, ...(findings?.context ?? [])].join(' ')] : []
}

function adviceBlocks(topics: Topic[], most: number): Block[] {
  const advice = rankedAdvice(topics).slice(0, most)
  const unranked = topics.flatMap(({ section: { result } }) =>
    result.recommended ? [] : (result.advice ?? []),
  )
  const items = [...advice.map(adviceInWords), ...unranked].slice(0, most)
  const remarks = [
    ...idlePlanSentences(topics),
    ...(refuteRates(topics) && topics.some(isPlan) ? [FIT_RATES_FIRST] : []),
    ...(advice.length > 1 ? ['The gains may overlap, and do not add up.'] : []),
    ...(advice.some(({ cost }) => !cost) ? ['Where no cost is given, none is known.'] : []),
  ]
  if (items.length === 0) return [{ kind: 'paragraph', text: remarks.at(0) ?? NOTHING_TO_ADVISE }]
  return [
    { kind: 'list', items },
    ...(remarks.length ? [{ kind: 'paragraph', text: remarks.join(' '), style: 'small' } as const] : []),
  ]
}

export function actionBlocks(topics: Topic[], isPublic: boolean, most: number): Block[] {
  const notice = topics.every(isRecorded) ? PUBLIC_RECORD_NOTICE : PUBLIC_NOTICE
  const plan = topics.slice(1).find(isPlan)?.section.result.headline
  const inPublic = [plan ?? [], notice].flat().map((text): Block => ({ kind: 'paragraph', text }))
  return [
    { kind: 'subheading', text: 'What to do first' },
    ...(isPublic ? inPublic : adviceBlocks(topics, most)),
  ]
}
