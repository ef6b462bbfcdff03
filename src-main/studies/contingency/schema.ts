import { count, number, object, sometimes, text, truth } from '../shared/schema'

export default {
  converged: truth('Whether the base case solves. If not, there is no other field.'),
  ...sometimes({
    outages: count('The outages solved.'),
    insecure: count('Those that break a limit which the base case keeps, or break it further.'),
    diverged: count('Those with no solution.'),
    splitting: count('Those that split the grid.'),
    losingLoad: count('Those that lose load.'),
    overloading: count('Those with a new overload.'),
    breakingVoltage: count('Those with a new voltage violation.'),
    unsettled: count('Those in which a control could not settle.'),
    pairs: count('The double outages among them.'),
    worst: text('The worst, as `--outages` takes it; null if all are secure.').nullable(),
    worstName: text('Its name in the user’s list.'),
    worstSeverity: number('Its severity.').nullable(),
    rating: text('The rating used.'),
    maxLoadingPct: number('The greatest loading after any outage.').nullable(),
    mostLostMw: number('The most load that one outage loses.'),
    mostCustomersOut: number('The most customers that one outage cuts off.'),
    redispatch: object('With `--redispatch`, what moving generation would clear.', {
      overloading: count('The outages checked.'),
      cleared: count('Those that it clears with no load shed.'),
      mostShedMw: number('The most load that another must shed.'),
    }),
  }),
}
