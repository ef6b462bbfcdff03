import type { Range } from '../../engine/arrays'
import { tallyCells } from '../../engine/spatial/hotspots'
import type { Places } from '../../engine/spatial/sphere'
import { defineTask } from '../../task'

interface Located extends Places {
  nodes: Int32Array
  isFailed: Uint8Array
  resolution: number
}

export const tallyCellRange = defineTask('cells.tallyCellRange', (located: Located, { start, end }: Range) =>
  tallyCells(located, located.nodes.subarray(start, end), located.isFailed, located.resolution),
)
