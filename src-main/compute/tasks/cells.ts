import type { Range } from '../../engine/arrays'
import { tallyCells } from '../../engine/spatial/hotspots'
import type { Places } from '../../engine/spatial/sphere'
import { defineTask } from '../../task'

interface Located extends Places {
  nodes: Int32Array
  failures: Uint8Array | Float64Array
  exposure?: Float64Array
  resolution: number
}

export const tallyCellRange = defineTask('cells.tallyCellRange', (located: Located, { start, end }: Range) =>
  tallyCells(
    located,
    located.nodes.subarray(start, end),
    located.failures,
    located.resolution,
    located.exposure,
  ),
)
