import * as z from 'zod'
import { count, list, number, object, text, truth } from '../shared/schema'

export default {
  converged: truth('Whether a solution was found. If not, the figures that need one are null.'),
  model: text('`ac` or `dc`.'),
  iterations: count('Newton’s iterations, in the island that took most.'),
  start: text('The start that led to the solution.').nullable(),
  lossesMw: number('The losses in all branches.').nullable(),
  generationMw: number('All generation.').nullable(),
  deenergisedMw: number('The load in islands without a generator that forms a grid.'),
  shortfallMw: number('The load beyond what the other islands’ generators can give.'),
  islands: count('The islands.'),
  overloads: count('The branches over their rating.'),
  voltageViolations: count('The buses outside their voltage limits.'),
  maxLoadingPct: number('The greatest loading.').nullable(),
  minVmPu: number('The lowest voltage.').nullable(),
  maxVmPu: number('The highest voltage.').nullable(),
  limitedBuses: count('The buses held at a reactive limit.'),
  unsettled: list('The controls that could not settle.', z.string()),
  customersOut: number('The customers without supply.').optional(),
  added: object('With `--outage`, what it adds to the load that had no supply before.', {
    deenergisedMw: number('The load that it de-energises.'),
    shortfallMw: number('The shortfall that it adds.'),
    customersOut: number('The customers that it cuts off.').optional(),
  }).optional(),
}
