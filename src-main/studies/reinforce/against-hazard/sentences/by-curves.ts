// In words, whether a plan pays by every set of curves.
import { formatNumber, percent, toTwoDigits } from '../../../../results/sentences/phrases'
import { curvesTitle } from '../../../shared/events/curves/choice'
import type { RiskModel } from '../../../shared/risk/risk-model'
import { roundedAmount } from '../../../shared/risk/sentences'
import type { WorthByCurves } from '../curve-range'
import { isSureGain } from '../judging'

/** A plan that repays less than this share of its cost does not pay at all. */
const LEAST_RATIO = 0.01

/** Where much fails, a plan may save no load at first and still shorten the outage, so money is judged by its own error. */
const isSure = (worth: WorthByCurves): boolean =>
  Number.isNaN(worth.benefit) ? isSureGain(worth) : worth.benefit > 2 * worth.benefitError

function ratioInWords(worth: WorthByCurves): string {
  const ratio = toTwoDigits(worth.ratio)
  if (!(ratio >= LEAST_RATIO)) return 'does not pay at all'
  const pays = ratio >= 1 ? `pays ${formatNumber(ratio)} times over` : `repays ${percent(ratio)} of its cost`
  return ratio < 1 || isSure(worth) ? pays : `${pays}, though not surely,`
}

/** Names the sets by which the plan does best and worst. Empty where there is only one set. */
export function curveRangeNotes({ set, setting }: RiskModel, range: WorthByCurves[]): string[] {
  if (range.length === 0) return []
  const isPriced = !Number.isNaN(range[0].ratio)
  const ranked = range.toSorted((a, b) => (isPriced ? b.ratio - a.ratio : b.gain - a.gain))
  const best = ranked[0]
  const worst = ranked[ranked.length - 1]
  const bySet = (worth: WorthByCurves): string => {
    const outcome = isPriced
      ? ratioInWords(worth)
      : `saves ${roundedAmount(setting, Math.max(0, worth.gain))}`
    return `${outcome} by “${curvesTitle(worth.curves)}”`
  }
  const subject = set.isSet ? 'The plan' : 'In one such event, the plan'
  return [
    `${subject} ${bySet(best)}, and ${bySet(worst)}: the best and the worst of ${range.length} sets of curves.`,
  ]
}

/** Warns of a plan that pays by some sets of curves and not by others. */
export function curveRangeCaution({ set }: RiskModel, range: WorthByCurves[]): string[] {
  const isSome = (count: number): boolean => count > 0 && count < range.length
  const caution = (finding: string, count: number): string[] => [
    `Check which curves fit your network before you decide: the plan ${finding} by only ${count} of the ${range.length} sets.`,
  ]
  const repaying = range.filter((worth) => isSure(worth) && worth.ratio >= 1).length
  if (isSome(repaying)) return caution(set.isSet ? 'pays' : 'repays its cost in one such event', repaying)
  const possible = range.filter((worth) => isSure(worth) && !(worth.payback < 1)).length
  return isSome(possible) ? caution('can be shown to pay', possible) : []
}
