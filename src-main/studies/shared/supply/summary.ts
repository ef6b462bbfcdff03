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

const peopleFigure = ({ people, isEstimate }: Units, label: string, count: number): KeyFigure & Amount =>
  keyFigure(label, count, people, { isRough: isEstimate })

/** An amount in the unit of the network's load. */
export const demandFigure = (units: Units, amount: number): KeyFigure & Amount =>
  units.unit === 'customers'
    ? peopleFigure(units, lossTitle(units), amount)
    : keyFigure(lossTitle(units), amount, units.unit)

/** The people come first, as page one of a report shows them. */
export const lossFigures = (units: Units, { unserved, customersOut }: Loss): (KeyFigure & Amount)[] => [
  ...(hasMwAndCustomers(units) ? [peopleFigure(units, peopleTitle(units), customersOut)] : []),
  demandFigure(units, unserved),
]
