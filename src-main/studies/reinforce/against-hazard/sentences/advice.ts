// The measures against an event that are sure to gain, and may pay.
import { total } from '../../../../engine/arrays'
import type { Advice } from '../../../../results/advice'
import { inWords, type Amount } from '../../../../results/amounts'
import { feederShareInWords } from '../../../../results/sentences/changes'
import {
  capitalised,
  counted,
  formatNumber,
  listed,
  percent,
  toTwoDigits,
} from '../../../../results/sentences/phrases'
import { costAmount } from '../../../shared/currency'
import type { RiskModel } from '../../../shared/risk/risk-model'
import { waitsForHazus } from '../../../shared/risk/substations'
import type { Setting } from '../../../shared/supply/setting'
import { lossFigures } from '../../../shared/supply/summary'
import type { HazardPlanAnalysis } from '../analysis'
import { isEffectAssumed } from '../feeder-work'
import { mayPay, type JudgedMeasure } from '../judging'
import { pricesGiven } from '../measures'

const MOST_REGIONS_NAMED = 6
const ORDERS = { site: 'Harden the site', rebuild: 'Rebuild or bury the line', new: 'Build a line' }

/** Names such as “Harris, Texas” are kept apart by semicolons. */
function namesInWords(names: string[]): string {
  if (names.length < 3 || !names.some((name) => name.includes(','))) return listed(names, MOST_REGIONS_NAMED)
  const shown = names.slice(0, MOST_REGIONS_NAMED)
  if (names.length > shown.length) shown.push(`${formatNumber(names.length - shown.length)} more`)
  return `${shown.slice(0, -1).join('; ')}; and ${shown.at(-1)}`
}

/** A saving in money follows from the hours, so it is not promised where those are known to be too long. */
function paybackClause(model: RiskModel, payback: number): string {
  if (Number.isNaN(payback) || waitsForHazus(model)) return ''
  if (model.set.isSet) return `, and saves ${formatNumber(toTwoDigits(payback))} times its yearly cost`
  return `, and pays if such an event comes once in ${counted(toTwoDigits(payback), 'year')}`
}

/** One piece of advice for measures of one kind. */
function adviceFor(
  { model, choices }: HazardPlanAnalysis,
  action: string,
  measures: JudgedMeasure[],
): Advice {
  const { set, setting } = model
  const sum = (valueOf: (measure: JudgedMeasure) => number): number => total(measures.map(valueOf))
  const [{ kind }] = measures
  const [saved] = lossFigures(setting, {
    unserved: sum(({ gain }) => gain),
    customersOut: sum(({ customers }) => customers),
  })
  const isAssumed = kind === 'feeders' && isEffectAssumed(choices)
  const gain: Amount = {
    value: saved.value,
    unit: saved.unit,
    basis: isAssumed ? 'assumed' : 'modelled',
    isRough: true,
  }
  const cost = sum(({ cost }) => cost)
  const payback = sum(({ cost, payback }) => cost * payback) / cost
  const when = set.isSet ? 'a year supplied' : `supplied in ${set.title}`
  return {
    action,
    effect: `${isAssumed ? 'is assumed to keep' : 'keeps'} ${inWords(gain)} ${when}${paybackClause(model, payback)}`,
    gain,
    cost: costAmount(choices, cost, pricesGiven(choices)[kind] !== undefined),
  }
}

function feederAction(
  { regions, isPlacesAlone }: Setting,
  works: NonNullable<JudgedMeasure['feeders']>[],
): string {
  const [{ change }] = works
  const named = works.map(({ name, change: { share } }) =>
    share === change.share ? name : `${name} (${percent(share)})`,
  )
  return `${capitalised(change.work)} ${feederShareInWords(change.share)} ${regions || isPlacesAlone ? 'in' : 'behind'} ${namesInWords(named)}`
}

export function hazardPlanAdvice(analysis: HazardPlanAnalysis): Advice[] {
  const advised = analysis.plan.measures.filter(mayPay)
  const inFeeders = advised.filter(({ feeders }) => feeders)
  const works = inFeeders.flatMap(({ feeders }) => feeders ?? [])
  const inNetwork = advised.flatMap((measure) =>
    measure.kind === 'feeders'
      ? []
      : adviceFor(analysis, `${ORDERS[measure.kind]} ${measure.place}`, [measure]),
  )
  if (works.length === 0) return inNetwork
  return [adviceFor(analysis, feederAction(analysis.model.setting, works), inFeeders), ...inNetwork]
}
