import { sharedArray, toShared } from '../engine/arrays'
import type { Figures } from '../results/result'
import type { Grid } from './grid'

/** The same nodes with other lines. It has no electrical model, since that belonged to the old lines. */
export function derivedGrid(
  { synthetic, nodes }: Pick<Grid, 'synthetic' | 'nodes'>,
  { name, from, to, weight }: NonNullable<Figures['derived']>,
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
  return { name, synthetic, nodes, lines, findings: [] }
}
