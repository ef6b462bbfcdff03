// What the event is blamed for, as the one value from which the headline, the tiles and the JSON's range are made.
import { lossRange, type Losses, type LossRange } from '../../engine/hazard/risk/losses'
import type { Risk } from '../../engine/hazard/risk/risk'
import { lossAdded, type Loss } from '../../engine/supply/network'
import type { Amount, Basis } from '../../results/amounts'
import type { KeyFigure } from '../../results/key-figures'
import { exposesFittedFeeders } from '../shared/risk/fitted-curve'
import { isPriced, outageCost } from '../shared/risk/money'
import type { RiskModel } from '../shared/risk/risk-model'
import { waitsForHazus } from '../shared/risk/substations'
import { lossFigures } from '../shared/supply/summary'
import { leadingLoss, type Units } from '../shared/supply/units'
import type { HazardStudyChoices } from './parameters'

/** Fitted hours have met the observed ones of large storms to within a factor of two, and are given no more exactly. */
export const HOURS_RANGE = { low: 0.5, high: 2 }

/** Where the feeders bear this share of the loss, the network's part hardly matters. */
export const MOSTLY_FEEDERS = 0.99

export interface Toll {
  /** What the event is expected to add to the loss of the intact grid; for a set, in an average year. */
  added: Loss
  /** The same at the two ends of the range of a fitted feeder curve, if it has one. */
  range?: LossRange
  /** Whether the hours, the energy and the cost rest on a fitted curve, and so are only known to within `HOURS_RANGE`. */
  isRough: boolean
  /** The mean outage of those who lose power, the energy that they lose, and its cost with the repairs. They need crews or a fitted curve. */
  hours?: number
  energy: number
  cost?: number
  /** The hours are assumed where they follow from repair times that are nobody's measurement. */
  basisOfHours: Basis
}

export const isAnyLoss = ({ unserved, customersOut }: Loss): boolean => unserved > 0 || customersOut > 0

/** The yearly loss from a set of events is already only what they add. */
export const addedBy = ({ set }: RiskModel, loss: Loss, intact: Loss): Loss =>
  lossAdded(loss, set.isSet ? { unserved: 0, customersOut: 0 } : intact)

/** Without crews, only the feeders have hours, so the mean is over those whom they cut off. */
function meanOutage(mean: Losses, intact: Loss, added: Loss, hasCrews: boolean): number {
  const timed = hasCrews ? added : { unserved: mean.feederUnserved, customersOut: mean.feederCustomers }
  if (timed.customersOut > 0)
    return (mean.customerHours - intact.customersOut * mean.supplyHours) / timed.customersOut
  return timed.unserved > 0 ? (mean.energy - intact.unserved * mean.supplyHours) / timed.unserved : 0
}

/** A bypass time only comes back as it was given, and the repair times of the built-in curves are our own. */
function assumesRepairs(model: RiskModel): boolean {
  if (model.sampling.bypassHours !== undefined) return true
  if (waitsForHazus(model)) return false
  const [curves] = model.curves
  return (
    !!curves.assumed || curves.rows.some(({ repairHours, hours }) => (repairHours ?? hours) === undefined)
  )
}

export function tollOf(model: RiskModel, choices: HazardStudyChoices, { mean }: Risk, intact: Loss): Toll {
  const { setting } = model
  const ends = lossRange(mean)
  const [added, low, high] = [mean, ends.low, ends.high].map((loss) => addedBy(model, loss, intact))
  const isRough = exposesFittedFeeders(model)
  const isTimed = isRough || !!choices.crews
  const hours = isTimed ? meanOutage(mean, intact, added, !!choices.crews) : 0
  const energy = Math.max(0, mean.energy - (model.set.isSet ? 0 : intact.unserved * mean.supplyHours))
  return {
    added,
    energy,
    range: leadingLoss(setting, high) > leadingLoss(setting, low) ? { low, high } : undefined,
    isRough,
    basisOfHours: isRough || !assumesRepairs(model) ? 'modelled' : 'assumed',
    hours: hours > 0 ? hours : undefined,
    cost: isTimed && isPriced(setting) ? outageCost(setting, choices, { ...mean, energy }) : undefined,
  }
}

/** The toll in people, where the grid counts them, and in load. */
export function tollFigures(units: Units, { added, range }: Toll): (KeyFigure & Amount)[] {
  const ends = range && [range.low, range.high].map((loss) => lossFigures(units, loss))
  return lossFigures(units, added).map((figure, at) => ({
    ...figure,
    range: ends && [ends[0][at].value, ends[1][at].value],
    isRough: true,
  }))
}

/** An amount that follows from the hours: they themselves, the energy or its cost. */
export const overHours = (
  { isRough, basisOfHours }: Pick<Toll, 'isRough' | 'basisOfHours'>,
  value: number,
  unit: string,
): Amount => ({
  value,
  unit,
  basis: basisOfHours,
  range: isRough ? [HOURS_RANGE.low * value, HOURS_RANGE.high * value] : undefined,
  isRough: true,
})
