// What a result says of a feeder curve that was fitted to observed storms.
import { isFitted } from '../../../engine/hazard/exposure/feeders'
import type { RiskProblem } from '../../../engine/hazard/risk/risk'
import { loadTowns } from '../../../formats/gis/atlas'
import { nearestTown } from '../../../grid/atlas'
import { textAt } from '../../../grid/columns/text-column'
import type { Grid } from '../../../grid/grid'
import { counted, formatNumber } from '../../../results/sentences/phrases'
import type { Curves } from '../events/curves/choice'
import { OBSERVED_US } from '../events/curves/wind'

export const OUTSIDE_US =
  'The feeders’ curve describes overhead networks in the south-eastern United States. Here they may be buried or built otherwise, so the loss may lie far outside its range.'

export const exposesFeeders = ({ exposures }: RiskProblem): boolean =>
  exposures.some(([{ feeders }]) => feeders.items.length > 0)

export const exposesFittedFeeders = ({ exposures }: RiskProblem): boolean =>
  exposures.some(([{ feeders }]) => feeders.fitted && feeders.items.length > 0)

/** Whether `observed-us` is used on feeders of which the hardest hit lies in another country. */
export function isOutsideUs(
  { nodes }: Grid,
  { exposures }: Pick<RiskProblem, 'exposures'>,
  curves: Curves,
): boolean {
  if (curves.rows !== OBSERVED_US.rows) return false
  let hardest = { node: -1, share: 0 }
  for (const [{ feeders }] of exposures)
    feeders.chance.forEach((share, at) => {
      if (share > hardest.share) hardest = { node: feeders.items[at], share }
    })
  if (hardest.node < 0) return false
  const towns = loadTowns()
  const { town } = nearestTown(towns, nodes.lon[hardest.node], nodes.lat[hardest.node])
  return textAt(towns.country, town) !== 'US'
}

/** Where the curve comes from, and how well it did. */
function scoreInWords({ score, rows, title }: Curves): string {
  if (!score)
    return `The feeders’ curve is that of ${title}, which does not say how well it met observations.`
  const storms = counted(score.storms, rows === OBSERVED_US.rows ? 'observed US storm' : 'observed storm')
  return `The feeders’ curve is fitted to ${storms}. Where each was left out of the fit, its total was typically missed by a factor of ${formatNumber(score.typicalFactor, 1)}, and ${score.insideRange} of the ${score.storms} lay within the range.`
}

/** The same for a lay reader. */
export function scoreInBrief(curves: Curves): string {
  const { score } = curves
  if (!score) return scoreInWords(curves)
  return `Tried on ${counted(score.storms, 'past storm')}, the model was typically off by a factor of ${formatNumber(score.typicalFactor, 1)}, and its range held ${score.insideRange} of them. It is less sure of one region than of the total.`
}

export function fittedCurveNote(curves: Curves): string {
  const withoutGusts =
    curves.factor !== 1 &&
    curves.rows.some(isFitted) &&
    'It takes the sustained wind, without the gust factor.'
  return [scoreInWords(curves), curves.limits, withoutGusts].filter(Boolean).join(' ')
}
