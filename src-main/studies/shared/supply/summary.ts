// A loss of supply as JSON and as key figures.
import type { Loss } from '../../../engine/supply/network'
import type { Amount } from '../../../results/amounts'
import { keyFigure, type KeyFigure } from '../../../results/key-figures'
import { hasMwAndCustomers, lossTitle, peopleTitle, type Units } from './units'

/** A figure that the grid does not give is null, never 0. */
export const lossJson = (
  { unit, network }: Units,
  { unserved, customersOut }: Loss,
): Record<string, number | null> => ({
  unservedMw: unit === 'MW' ? unserved : null,
  customersOut: network.customers ? customersOut : null,
  ...(unit === 'nodes' && { nodesOut: unserved }),
})

/** The people come first, as page one of a report shows them. */
export function lossFigures(units: Units, { unserved, customersOut }: Loss): (KeyFigure & Amount)[] {
  const people = (count: number): KeyFigure & Amount =>
    keyFigure(hasMwAndCustomers(units) ? peopleTitle(units) : lossTitle(units), count, units.people, {
      isRough: units.isEstimate,
    })
  if (units.unit === 'customers') return [people(unserved)]
  const amount = keyFigure(lossTitle(units), unserved, units.unit)
  return hasMwAndCustomers(units) ? [people(customersOut), amount] : [amount]
}
