import { counted, formatNumber, roughly } from '../../../results/sentences/phrases'
import { recordInWords } from '../../shared/record/matching/sentences'
import { unusualInWords } from '../../shared/record/matching/unusual-rows'
import type { LineRates } from './analysis'
import { faultsPerKm } from './summary'

/** With fewer, even the grid's mean rate is unsure by over a third. */
const FEW_FAULTS = 30
const GREATEST_USUAL_EXPONENT = 2

function basisNote(rates: LineRates): string {
  const { matched, selection, choices, years, withLength, repairHours } = rates
  const span = counted(Number(years.toPrecision(3)), 'year')
  const source = choices.years ? 'as given' : 'which is what the log covers of that time'
  const perKm =
    withLength.length > 0
      ? `A km of line has ${counted(Number(faultsPerKm(rates).toPrecision(3)), 'fault')} a year, and a`
      : 'A'
  return `The lines’ rates rest on ${recordInWords(matched, selection, choices)}, spread over ${span}, ${source}. ${perKm} repair is taken to last ${roughly(repairHours)} hours, as the mean interruption did.`
}

function fitNotes({ matched, model, withLength, km }: LineRates): string[] {
  const notes: string[] = []
  const withoutLength = km.length - withLength.length
  if (matched < FEW_FAULTS)
    notes.push(
      `With only ${counted(matched, 'fault')}, the rates are rough, and say little about single lines.`,
    )
  if (withLength.length === 0)
    notes.push('No line has a length, so a line’s rate lies between its own count and the mean of its kind.')
  else if (withoutLength > 0)
    notes.push(
      `Transformers, switches and lines of no known length, ${formatNumber(withoutLength)} in all, are each set beside their own kind.`,
    )
  if (model.logScale === -Infinity) return notes
  if (!model.isExponentFitted)
    notes.push('The faults cannot show how a rate grows with length, so it is taken to grow in proportion.')
  if (model.exponent < 0 || model.exponent > GREATEST_USUAL_EXPONENT)
    notes.push(
      `The fitted rate goes with the length to the power of ${roughly(model.exponent)}, where about 1 is usual. Check the lengths, and do not trust the rates of single lines.`,
    )
  if (model.shape === Infinity)
    notes.push(
      'Lines of one length differ no more than chance explains, so a line’s rate follows from its length alone.',
    )
  return notes
}

export function ratesNotes(rates: LineRates): string[] {
  const unusual = unusualInWords(rates.unusual)
  const inflated = `The rates and the repair time are inflated by ${unusual}. Leave those out for an ordinary year.`
  return [basisNote(rates), ...(unusual ? [inflated] : []), ...fitNotes(rates)]
}
