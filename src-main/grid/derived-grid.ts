import { sharedArray, toShared } from '../engine/arrays'
import type { Grid } from './grid'

/** Lines between a grid's nodes that can be opened as a grid of their own. */
export interface DerivedLines {
  name: string
  from: Int32Array
  to: Int32Array
  weight?: Float64Array
}

/** The same nodes with other lines. It has no electrical model, since that belonged to the old lines. */
export function derivedGrid(
  { synthetic, credit, nodes }: Pick<Grid, 'synthetic' | 'credit' | 'nodes'>,
  { name, from, to, weight }: DerivedLines,
): Grid {
  const inService = sharedArray(Uint8Array, from.length).fill(1)
  const lines = {
    count: from.length,
    from: toShared(from),
    to: toShared(to),
    weight: weight && toShared(weight),
    inService,
    attributes: [],
  }
  return { name, synthetic, credit, nodes, lines, findings: [] }
}
