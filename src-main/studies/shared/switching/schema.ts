import { count, number, object, truth } from '../schema'

export const FLOW_CHECK_FIELD = object('On an electrical case, the power flow of the switched grid.', {
  converged: truth('Whether it has a solution.'),
  newOverloads: count('The lines that the switching overloads.'),
  greatestLoadingPct: number('The greatest loading among the lines that take on load.'),
  lowestVoltagePu: number('The lowest voltage.').nullable(),
  newVoltageViolations: count('The buses that the switching leaves outside their limits.'),
}).optional()
