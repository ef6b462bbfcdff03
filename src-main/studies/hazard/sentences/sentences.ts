import { extent, total } from '../../../engine/arrays'
import { middleInWords } from '../../../results/amounts'
import type { Answer } from '../../../results/result'
import { counted, listed, roughly, roughRange } from '../../../results/sentences/phrases'
import { exposesFeeders, fittedCurveNote, OUTSIDE_US, scoreInBrief } from '../../shared/risk/fitted-curve'
import type { RiskModel } from '../../shared/risk/risk-model'
import { amountsInWords, caveats, missesGrid, roundedAmount } from '../../shared/risk/sentences'
import { HAZUS_HOURS_DOUBT, supplyBackNote, waitsForHazus } from '../../shared/risk/substations'
import { shareInWords, shortBeforeNote } from '../../shared/supply/sentences'
import type { Setting } from '../../shared/supply/setting'
import { leadingLoss, leadingUnit } from '../../shared/supply/units'
import type { HazardAnalysis } from '../analysis'
import { beyondGridSentence } from '../beyond-grid'
import type { ObservedOutages } from '../observed'
import { addedBy, isAnyLoss, tollFigures } from '../toll'
import { riskHeadline } from './headline'
import { costNote, repairNote } from './repairs'
import { networkNotes } from './sampling'

const NO_FORECAST = 'This is a simulation, not a forecast.'

function middleEstimate({ model: { setting }, toll }: HazardAnalysis): string | undefined {
  const places = setting.isPlacesAlone ? ` in the ${counted(setting.grid.nodes.count, 'place')}` : ''
  const share = shareInWords(setting, toll.added.unserved) + places
  if (!toll.range) return places ? `That is ${share}.` : undefined
  return `The middle estimate is ${listed(tollFigures(setting, toll).map(middleInWords))}, ${share}.`
}

function whereLost({ model, risk: { mean }, toll }: HazardAnalysis): string | undefined {
  const { setting, set } = model
  if (setting.isPlacesAlone) return 'The loss counts only the local feeders, since there is no grid.'
  if (!exposesFeeders(model))
    return set.unit === 'm/s' && !model.assets.feeders
      ? 'The loss leaves out the local feeders, where storms do most of their harm.'
      : undefined
  if (toll.added.unserved === 0) return undefined
  if (mean.feederUnserved === 0) return 'All the loss is in the network.'
  const inNetwork = roundedAmount(setting, Math.max(0, toll.added.unserved - mean.feederUnserved))
  return `The loss is in the local feeders, but for ${inNetwork} in the network.`
}

function otherCurves({ model, risks, intact, toll }: HazardAnalysis): string | undefined {
  if (!risks.slice(1).some(({ mean }) => isAnyLoss(mean))) return undefined
  const { setting, curves } = model
  const losses = risks.map(({ mean }) => addedBy(model, mean, intact))
  if (!toll.isRough) {
    const published = losses.slice(curves[0].source ? 0 : 1).map(({ unserved }) => unserved)
    return `The published curves of how easily equipment fails give ${amountsInWords(setting, extent(published))}.`
  }
  const others = losses.slice(1).map((loss) => leadingLoss(setting, loss))
  return `Other published curves give ${roughRange(...extent(others))} ${leadingUnit(setting)}.`
}

/** Where the loss arises, and what is not in it. */
export function riskContext(analysis: HazardAnalysis): string[] {
  const { model, intact, toll, beyondGrid } = analysis
  const { setting, set } = model
  const sentences = [
    middleEstimate(analysis),
    beyondGrid && beyondGridSentence(setting, beyondGrid),
    whereLost(analysis),
    !toll.isRough && otherCurves(analysis),
    !set.isSet && intact.unserved > 0 && shortBeforeNote(setting, intact.unserved),
  ]
  return sentences.filter((sentence): sentence is string => !!sentence)
}

/** Replaces the study's usual caveat in a report when the loss rests on the feeders, or its hours on Hazus's curves. */
export function confidenceOf({ model, choices, risk, toll }: HazardAnalysis): string | undefined {
  const { curves, isAbroad, set } = model
  if (toll.isRough)
    return [NO_FORECAST, scoreInBrief(curves[0]), isAbroad && OUTSIDE_US, set.doubt].filter(Boolean).join(' ')
  if (choices.crews && risk.failedNodes > 0 && waitsForHazus(model))
    return `${NO_FORECAST} ${HAZUS_HOURS_DOUBT}`
  if (!curves[0].assumed || risk.mean.feederUnserved === 0) return undefined
  return `${NO_FORECAST} Damage to local poles and wires, and repair times, are assumed. Trees and floods are left out, so a real outage can be several times larger.`
}

const observedNote = ({ people }: Setting, { regions, observed, modelled }: ObservedOutages): string =>
  `In the ${counted(regions.length, 'region')} with observations, ${roughly(total(observed))} ${people} were out at the peaks, where the model expects ${roughly(total(modelled))}.`

export function riskSentences(analysis: HazardAnalysis): Pick<Answer, 'headline' | 'notes'> {
  const { model, toll, regions, priority, observed } = analysis
  const { setting } = model
  const notes = [
    riskContext(analysis).join(' '),
    // The headline's hours rest on this.
    analysis.choices.crews && analysis.risk.failedNodes > 0 && supplyBackNote(model),
    toll.isRough && fittedCurveNote(model.curves[0]),
    toll.isRough && otherCurves(analysis),
    ...networkNotes(analysis),
    repairNote(analysis),
    costNote(analysis),
    regions?.note,
    ...priority.notes,
    observed && observedNote(setting, observed),
    ...caveats(model),
  ]
  // The curve's score is among the caveats too, and is wanted earlier here.
  const distinct = [...new Set(notes)].filter((note): note is string => !!note)
  return { headline: riskHeadline(analysis), notes: distinct }
}

export const missedGridSentences = ({ set }: RiskModel): Pick<Answer, 'headline' | 'notes'> => ({
  headline: `${missesGrid(set)}: the intensity is 0 at every node and line.`,
  notes: [
    ...set.notes,
    set.events.some(({ footprint }) => footprint.kind !== 'storm')
      ? 'Check that the event and the grid cover the same ground, and that their coordinate systems are right.'
      : 'Check that the track reaches the grid, since a file may end before the landfall.',
  ],
})
