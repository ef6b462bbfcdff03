// The kinds of harm that an outage can do.
import { extent } from '../../engine/arrays'
import type { FlowAssessment } from '../../engine/power/outages/assessment'
import type { Grid } from '../../grid/grid'
import type { Colour } from '../../results/palette'
import type { NamedOutage } from '../shared/outages/list'

export interface Contingency extends FlowAssessment, NamedOutage {
  /** A position in `CONSEQUENCES`. */
  consequence: number
}

/** From the mildest to the gravest; an outage gets the gravest that applies. */
export const CONSEQUENCES: { label: string; colour: Colour; weight: number }[] = [
  { label: 'Nothing new', colour: 'grey', weight: 0.8 },
  { label: 'Splits the grid', colour: 'sky', weight: 1.2 },
  { label: 'Voltage limit', colour: 'purple', weight: 1.6 },
  { label: 'Overload', colour: 'orange', weight: 1.8 },
  { label: 'Load lost', colour: 'red', weight: 2 },
  { label: 'No solution', colour: 'ink', weight: 2.4 },
]
/** The consequences before this one break no limit. */
export const FIRST_HARM = 2

/** The load that an outage leaves without supply, beyond what the base case does. */
export const addedLossMw = (found: FlowAssessment, base: FlowAssessment): number =>
  found.deenergisedMw + found.shortfallMw - base.deenergisedMw - base.shortfallMw

export const losesLoad = (found: FlowAssessment, base: FlowAssessment): boolean =>
  addedLossMw(found, base) > 1e-6

export const listsOverload = ({ violations }: FlowAssessment): boolean =>
  violations.some(({ kind }) => kind === 'overload')

export function consequenceOf(found: FlowAssessment, base: FlowAssessment): number {
  // In the order of `CONSEQUENCES`.
  const applies = [
    true,
    found.islands > base.islands,
    found.violations.some(({ kind }) => kind !== 'overload'),
    found.newOverloads > 0 || listsOverload(found),
    losesLoad(found, base),
    !found.converged,
  ]
  return applies.lastIndexOf(true)
}

/** How many outages do each harm. An insecure outage is one that breaks any limit. */
export type OutageCounts = Record<
  | 'outages'
  | 'insecure'
  | 'diverged'
  | 'splitting'
  | 'losingLoad'
  | 'overloading'
  | 'breakingVoltage'
  | 'unsettled',
  number
>

export function countOutages(all: Contingency[], base: FlowAssessment): OutageCounts {
  const count = (holds: (row: Contingency) => boolean): number => all.filter(holds).length
  return {
    outages: all.length,
    insecure: count(({ severity }) => severity > 1e-6),
    diverged: count(({ converged }) => !converged),
    splitting: count(({ islands }) => islands > base.islands),
    losingLoad: count((row) => losesLoad(row, base)),
    overloading: count(({ newOverloads }) => newOverloads > 0),
    breakingVoltage: count(({ newVoltageViolations }) => newVoltageViolations > 0),
    unsettled: count(({ unsettled }) => unsettled !== undefined),
  }
}

/** The greatest of each harm over all outages. */
export interface GreatestHarms {
  loadingPct: number | null
  lostMw: number
  customersOut?: number
}

export function greatestHarms(grid: Grid, all: Contingency[], base: FlowAssessment): GreatestHarms {
  const most = (valueOf: (row: Contingency) => number): number => Math.max(0, extent(all.map(valueOf))[1])
  return {
    loadingPct: most(({ maxLoadingPct }) => maxLoadingPct) || null,
    lostMw: most((row) => addedLossMw(row, base)),
    customersOut: grid.demand?.customers && most(({ customersOut }) => customersOut - base.customersOut),
  }
}
