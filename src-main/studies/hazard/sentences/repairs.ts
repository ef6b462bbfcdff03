// How long the outage lasts, and what it costs.
import { ASSUMED_REPAIR_HOURS } from '../../../engine/repair/jobs'
import { inWords } from '../../../results/amounts'
import { counted, hoursInWords } from '../../../results/sentences/phrases'
import type { Curves } from '../../shared/events/curves/choice'
import { exposesFeeders } from '../../shared/risk/fitted-curve'
import { loadNote, outagePricesInWords } from '../../shared/risk/money'
import { periodOf } from '../../shared/risk/sentences'
import { energyUnit } from '../../shared/supply/units'
import type { HazardAnalysis } from '../analysis'
import { overHours } from '../toll'

/** What the repairs take; nothing without crews or a fitted curve. */
export function repairNote({ model, risk: { mean }, choices, toll }: HazardAnalysis): string | undefined {
  const {
    setting,
    set,
    curves: [curves],
  } = model
  const crews = setting.isPlacesAlone ? undefined : choices.crews
  if (!choices.crews && !toll.isRough) return undefined
  const energy = `${inWords(overHours(toll, toll.energy, energyUnit(setting)))}${periodOf(set)} are not served`
  const lastRepair =
    set.isSet || mean.hours === 0
      ? ''
      : `, and the last repair in the network ends after ${hoursInWords(mean.hours)}`
  const hasOwnHours = ({ repairHours, hours }: Curves['rows'][number]): boolean =>
    (repairHours ?? hours) !== undefined
  const followsShare = curves.rows.some(({ hours }) => hours !== undefined)
  const sentences = [
    crews ? `With ${counted(crews, 'crew')}, ${energy}${lastRepair}.` : `In the feeders, ${energy}.`,
    exposesFeeders(model) &&
      (followsShare
        ? 'The more of its feeders a place loses, the longer they take, whatever the crews.'
        : `Feeders come back after their own ${curves.assumed ? 'assumed ' : ''}repair time, whatever the crews.`),
    toll.isRough && 'Their hours are given from half to double.',
    !curves.rows.every(hasOwnHours) &&
      `Curves without a repair_h take an assumed ${ASSUMED_REPAIR_HOURS} hours.`,
  ]
  return sentences.filter(Boolean).join(' ')
}

export function costNote({ model, choices, risk, toll }: HazardAnalysis): string | undefined {
  if (toll.cost === undefined) return undefined
  const prices = outagePricesInWords(model.setting, choices, exposesFeeders(model), risk.mean.crewHours > 0)
  const sentence = `The lost energy and the repairs cost ${inWords(overHours(toll, toll.cost, choices.currency ?? ''))}${periodOf(model.set)}, at ${prices}.`
  return [sentence, loadNote(model.setting)].filter(Boolean).join(' ')
}
