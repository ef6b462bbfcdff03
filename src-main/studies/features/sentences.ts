import { option, phrase, type Message } from '../../messages'
import type { Answer } from '../../results/result'
import { counted, formatNumber, listed } from '../../results/sentences/phrases'
import { SYNTHETIC_NOTE } from '../shared/insulator/sentences'
import type { FittedWaveforms } from './analysis'

export const poorFitWarning = ({ choices, poorFits }: FittedWaveforms): Message =>
  phrase`Harmonics of about ${choices.frequency} Hz are a poor fit for ${listed(poorFits, 3)}. Check ${option('frequency')}, and the unit of the times.`

export function featuresSentences({
  waves,
  synthetic,
  columns: [peaks],
  greatestPeak,
}: FittedWaveforms): Omit<Answer, 'summary'> {
  const finding = `The greatest current in ${counted(waves.length, 'waveform')} is ${formatNumber(greatestPeak)} mA`
  return {
    headline: `${finding}, in reading ${waves[peaks.indexOf(greatestPeak)]?.id}.`,
    anonymous: `${finding}.`,
    notes: synthetic ? [SYNTHETIC_NOTE] : [],
  }
}
