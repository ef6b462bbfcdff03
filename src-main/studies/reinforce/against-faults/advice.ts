import type { FeederMeasure } from '../../../engine/planning/feeder/measures'
import type { Grid } from '../../../grid/grid'
import { nodeLabel } from '../../../grid/lookup'
import type { Advice } from '../../../results/advice'
import { inWords, type Amount } from '../../../results/amounts'
import { formatNumber, toTwoDigits } from '../../../results/sentences/phrases'
import { costAmount } from '../../shared/currency'
import { customerNoun, deviceInWords, endInWords } from '../../shared/feeders/names'
import { basisOfRates } from '../../shared/feeders/rates'
import { nodeInWords } from '../../shared/node-names'
import type { FaultPlanAnalysis } from './analysis'
import { isPriceGiven } from './measures'

function orderInWords(grid: Grid, measure: FeederMeasure): string {
  if (measure.kind === 'tie')
    return `Build a tie of ${formatNumber(toTwoDigits(measure.km))} km from ${nodeInWords(grid, measure.from)} to ${nodeLabel(grid, measure.to)}`
  const where = endInWords(grid, measure.end)
  return deviceInWords(grid, measure.end) === 'switch'
    ? `Replace the switch ${where} by a recloser`
    : `Put a ${measure.kind} ${where}`
}

export function faultPlanAdvice({ setting, choices, rates, plan }: FaultPlanAnalysis): Advice[] {
  const basis = basisOfRates(rates)
  return plan.measures.map((measure) => {
    const gain: Amount = { value: 60 * measure.saidiHours, unit: 'minutes', basis }
    return {
      action: orderInWords(setting.grid, measure),
      effect: `saves the average ${customerNoun(setting)} ${inWords(gain)} a year`,
      gain,
      cost: costAmount(choices, measure.cost, isPriceGiven(choices, measure)),
      restsOnRates: true,
    }
  })
}
