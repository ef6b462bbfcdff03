import type { FurtherFinding } from '../../../results/findings'
import { daysInWords } from '../../../results/sentences/dates'
import { counted, formatNumber, roughly } from '../../../results/sentences/phrases'
import { minutesInWords } from '../../shared/feeders/names'
import { recordInWords } from '../../shared/record/matching/sentences'
import { unusualInWords } from '../../shared/record/matching/unusual-rows'
import type { ReliabilityChoices } from '../parameters'
import { feedersWithinChance, sharesDaysWithRates, typicalFactor } from './agreement'
import type { RecordComparison } from './analysis'

/** A factor between the predicted and the recorded faults. */
const FAR_OFF = 1.5

function wholeGridNote({ whole, matched, selection }: RecordComparison, choices: ReliabilityChoices): string {
  const { predicted, recorded } = whole
  const faults = `The record has ${recordInWords(matched, selection, choices)}. That is ${roughly(recorded.faults)} a year, against ${roughly(predicted.faults)} predicted.`
  if (Number.isNaN(recorded.saifi))
    return `${faults} The indices cannot be compared unless both the log and the grid give customers.`
  return `${faults} Its SAIDI is ${minutesInWords(recorded.saidiHours)} against ${minutesInWords(predicted.saidiHours)}, and its SAIFI ${roughly(recorded.saifi)} against ${roughly(predicted.saifi)}.`
}

function feederNote(record: RecordComparison): string {
  const { feeders, onNoFeeder } = record
  const factor = typicalFactor(record)
  const saidi = Number.isNaN(factor)
    ? ''
    : `, and a feeder’s predicted SAIDI is typically off by a factor of ${formatNumber(factor, 2)}`
  const elsewhere =
    onNoFeeder > 0
      ? ` No feeder’s figures hold the ${counted(onNoFeeder, 'interruption')} in substations or on parts without supply.`
      : ''
  return `On ${formatNumber(feedersWithinChance(record))} of ${counted(feeders.length, 'feeder')} the number of faults differs from the prediction by no more than chance${saidi}.${elsewhere}`
}

function fairnessNote(record: RecordComparison): string {
  if (!record.fittedDays)
    return 'If the rates were taken from these same years, agreement is no test of them.'
  const source = `The rates came from the record ${daysInWords(record.fittedDays)}`
  return sharesDaysWithRates(record)
    ? `${source}, which they are here compared with, so agreement is no test of them. Fit them to the earlier years, and compare with the later.`
    : `${source}, so they are judged on days that they never saw.`
}

export const refutesRates = ({ whole: { predicted, recorded } }: RecordComparison): boolean =>
  Math.max(recorded.faults / predicted.faults, predicted.faults / recorded.faults) > FAR_OFF

/** How far the prediction agrees with the record, for a report's brief. */
export function recordFinding(record: RecordComparison, choices: ReliabilityChoices): FurtherFinding {
  const { predicted, recorded } = record.whole
  const scope = choices.weather === 'calm' ? 'Outside major event days, the record' : 'The record'
  const figures = Number.isNaN(recorded.saidiHours)
    ? `${roughly(recorded.faults)} faults a year, against ${roughly(predicted.faults)} predicted`
    : `${minutesInWords(recorded.saidiHours)} a year, against ${minutesInWords(predicted.saidiHours)} predicted`
  const isFarOff = refutesRates(record)
  const verdict = isFarOff ? ', so the failure rates do not fit it' : ''
  return {
    topic: 'The model beside the record',
    sentence: `${scope} has ${figures}${verdict}.`,
    detail: isFarOff ? 'Fit the rates to the record before relying on a plan.' : undefined,
    evidence: {
      chart: Number.isNaN(recorded.saidiHours) ? 'record-faults' : 'record-saidi',
      table: 'record',
    },
  }
}

export function recordNotes(record: RecordComparison, choices: ReliabilityChoices): string[] {
  const unusual = unusualInWords(record.unusual)
  return [
    wholeGridNote(record, choices),
    ...(record.feeders.length > 0 ? [feederNote(record)] : []),
    fairnessNote(record),
    ...(unusual ? [`The record includes ${unusual}, though the model is one of ordinary faults.`] : []),
  ]
}
