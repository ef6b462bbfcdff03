import { STAGES } from '../../engine/insulator/classifier'
import type { Answer } from '../../results/result'
import { formatNumber, listed } from '../../results/sentences/phrases'
import { featureTitle, STAGE_MEANINGS } from '../shared/insulator/sentences'
import type { ExplainedReading } from './analysis'

/** "Peak 12.5 mA", or "Peak (mA) missing". */
function featureInWords(name: string, value: number): string {
  const words = `${featureTitle(name)} ${formatNumber(value) || 'missing'}`
  return words.replace(/ \(mA\) ([\d.,e+-]+)$/, ' $1 mA')
}

const featuresInWords = ({ names, features }: ExplainedReading): string =>
  listed(names.map((name, at) => featureInWords(name, features[at])))

function findingOf(reading: ExplainedReading): string {
  if (!reading.verdict) return `has these features: ${featuresInWords(reading)}`
  const { stage, votes } = reading.verdict
  if (stage < 0) return 'is unclassified'
  return `is at stage ${STAGES[stage]} (${STAGE_MEANINGS[stage]}), by ${votes} of ${reading.choices.k} votes`
}

export function readingSentences(reading: ExplainedReading): Omit<Answer, 'summary'> {
  const { choices, verdict, fittedFrequency } = reading
  const notes: string[] = []
  if (verdict) notes.push(`Its features: ${featuresInWords(reading)}.`)
  if (verdict?.isFar) notes.push('It lies far from every training sample.')
  if (fittedFrequency !== undefined)
    notes.push(`The mains frequency that fits best is ${formatNumber(fittedFrequency, 2)} Hz.`)
  else if (choices.waveforms) notes.push('The waveforms do not include it.')
  const finding = findingOf(reading)
  return { headline: `Reading ${choices.id} ${finding}.`, anonymous: `The reading ${finding}.`, notes }
}
