import { inWords } from '../../../results/amounts'
import { listed, roughly, roughRange } from '../../../results/sentences/phrases'
import type { RiskModel } from '../../shared/risk/risk-model'
import { asSubject, expectedInWords } from '../../shared/risk/sentences'
import { shareInWords } from '../../shared/supply/sentences'
import { leadingLoss, leadingUnit } from '../../shared/supply/units'
import type { HazardAnalysis } from '../analysis'
import { isAnyLoss, MOSTLY_FEEDERS, overHours, type Toll } from '../toll'

/** "1.3 to 3.7 million customers (middle estimate 2.45 million)", or without a range "3,950 MW (5.9% of the load)". */
function tollInWords({ setting, set }: RiskModel, { added, range }: Toll): string {
  if (!range)
    return `${expectedInWords(setting, added)}${set.isSet ? '' : ` (${shareInWords(setting, added.unserved)})`}`
  const [low, middle, high] = [range.low, added, range.high].map((loss) => leadingLoss(setting, loss))
  return `${roughRange(low, high)} ${leadingUnit(setting)} (middle estimate ${roughly(middle)})`
}

/** Names such as "Lee, Florida" would run into each other in a list, so only the first of those is given. */
function hardestInWords(names: string[] = []): string {
  if (names.length === 0) return ''
  if (!names.some((name) => name.includes(','))) return `, hitting ${listed(names)} hardest`
  return `, with the greatest loss in ${names[0]}`
}

/** Hours that leave out a part of the loss, or follow from little but an input or a table, say so. */
function basisOfHours({ model, choices, risk: { failedNodes, mean }, toll }: HazardAnalysis): string {
  const { bypassHours, table } = model.sampling
  if (!choices.crews)
    return mean.feederUnserved < MOSTLY_FEEDERS * toll.added.unserved ? ' in the feeders' : ''
  if (failedNodes === 0) return ''
  if (bypassHours !== undefined) return ', given your bypass time'
  return table.rows.some(({ restoration }) => restoration) ? ' if no damage is bypassed' : ''
}

export function riskHeadline(analysis: HazardAnalysis): string {
  const { model, toll, risks, regions } = analysis
  const { set } = model
  const subject = asSubject(set)
  const where = hardestInWords(regions?.hardest)
  if (!isAnyLoss(toll.added))
    return `${subject} would cut nobody off${risks.length > 1 ? ' by the curves in use' : ''}.`
  if (set.isSet) return `In an average year, ${set.title} would cut off ${tollInWords(model, toll)}${where}.`
  const lasting = toll.hours
    ? ` for ${inWords(overHours(toll, toll.hours, 'hours'))} on average${basisOfHours(analysis)}`
    : ''
  return `${subject} would cut off ${tollInWords(model, toll)}${lasting}${where}.`
}
