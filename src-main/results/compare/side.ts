import type { Change } from '../../grid/changes/changes'
import type { Grid } from '../../grid/grid'
import type { Colour } from '../palette'
import type { Result } from '../result'

/** One of two results that are compared. */
export interface ComparedRun {
  /** The name that tells this side from the other: "As read", "Plan A". */
  name: string
  result: Result
  /** The grid that it ran on and the changes that made it, where both sides are scenarios of one grid. */
  scenario?: { grid: Grid; changes: readonly Change[] }
}

export type Sides = [ComparedRun, ComparedRun]

export const SIDE_COLOURS: [Colour, Colour] = ['orange', 'blue']
