// A switching plan as changes to the grid, and as what its devices do.
import type { Transfer } from '../../../engine/feeders/back-feed/operations'
import { fromEnd, lineOfEnd, nodeAtEnd, toEnd, type Devices } from '../../../engine/feeders/devices'
import { assetAt } from '../../../grid/changes/assets'
import type { Change, LineEnd } from '../../../grid/changes/changes'
import type { Grid } from '../../../grid/grid'
import { nodeId } from '../../../grid/lookup'

export const lineEndAt = (grid: Grid, end: number): LineEnd => ({
  asset: assetAt(grid, 'line', lineOfEnd(end)),
  at: nodeId(grid, nodeAtEnd(grid.lines, end)),
})

export const transferChanges = (grid: Grid, transfers: Transfer[]): Change[] =>
  transfers.flatMap(({ opens, tie }): Change[] => [
    ...opens.map((end): Change => ({ type: 'open-device', ...lineEndAt(grid, end) })),
    { type: 'switch', asset: assetAt(grid, 'line', tie), on: true },
  ])

export const openEndsOf = ({ open }: Devices, tie: number): number[] =>
  [fromEnd(tie), toEnd(tie)].filter((end) => open[end])
