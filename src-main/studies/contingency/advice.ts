import type { Advice } from '../../results/advice'
import { inWords, type Amount } from '../../results/amounts'
import { outageInWords } from '../shared/outages/sentences'
import type { ContingencyAnalysis } from './analysis'
import { addedLossMw } from './consequences'

const MOST_ADVISED = 2

/** Only an outage that cuts off load has a gain that can be stated. */
export function contingencyAdvice({ grid, ranked, base }: ContingencyAnalysis): Advice[] {
  const losing = ranked.filter((row) => row.converged && addedLossMw(row, base) > 0)
  const worst = losing.toSorted((a, b) => addedLossMw(b, base) - addedLossMw(a, base)).slice(0, MOST_ADVISED)
  return worst.map((row) => {
    const customers = row.customersOut - base.customersOut
    const gain: Amount =
      customers > 0
        ? { value: customers, unit: 'customers', basis: 'modelled' }
        : { value: addedLossMw(row, base), unit: 'MW', basis: 'modelled' }
    const [branch, ...others] = row.outage.branches ?? []
    return {
      action: `Provide a second supply against the loss of ${outageInWords(grid, row)}`,
      effect: `keeps ${inWords(gain)} supplied in that outage`,
      gain,
      asset: branch === undefined || others.length > 0 ? undefined : `line ${branch}`,
    }
  })
}
