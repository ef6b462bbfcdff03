import { inWords } from '../../../results/amounts'
import { listed } from '../../../results/sentences/phrases'
import type { RiskModel } from '../../shared/risk/risk-model'
import { asSubject } from '../../shared/risk/sentences'
import { waitsForHazus } from '../../shared/risk/substations'
import { shareInWords } from '../../shared/supply/sentences'
import type { HazardAnalysis } from '../analysis'
import { isAnyLoss, MOSTLY_FEEDERS, overHours, tollFigures, type Toll } from '../toll'

/** "1.3 to 3.7 million customers", or without a range "3,950 MW (5.9% of the load)". */
function tollInWords({ setting, set }: RiskModel, toll: Toll): string {
  const figures = tollFigures(setting, toll)
  if (toll.range) return inWords(figures[0])
  const share = set.isSet ? '' : ` (${shareInWords(setting, toll.added.unserved)})`
  return listed(figures.map(inWords)) + share
}

/** Names such as "Lee, Florida" would run into each other in a list, so only the first of those is given. */
function hardestInWords(names: string[] = []): string {
  if (names.length === 0) return ''
  if (!names.some((name) => name.includes(','))) return `, hitting ${listed(names)} hardest`
  return `, with the greatest loss in ${names[0]}`
}

/** Hours that leave out a part of the loss, or follow from little but an input or a table, say so. */
function limitOfHours({ model, choices, risk: { failedNodes, mean }, toll }: HazardAnalysis): string {
  const { bypassHours } = model.sampling
  if (!choices.crews)
    return mean.feederUnserved < MOSTLY_FEEDERS * toll.added.unserved ? ' in the feeders' : ''
  if (failedNodes > 0 && bypassHours !== undefined) return ', given your bypass time'
  if (toll.basisOfHours === 'assumed') return ' at assumed repair times'
  return failedNodes > 0 && waitsForHazus(model) ? ' if no damage is bypassed' : ''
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
    ? ` for ${inWords(overHours(toll, toll.hours, 'hours'))} on average${limitOfHours(analysis)}`
    : ''
  return `${subject} would cut off ${tollInWords(model, toll)}${lasting}${where}.`
}
