import Flatbush from 'flatbush'
import { onceFor } from '../../engine/once'
import { boxOfPath, isInsidePath, pathOfLine, type Geometry } from './geometry'
import type { Box } from './mercator'

export interface MapElement {
  kind: 'node' | 'line'
  index: number
}

/** Past this many lines, an index costs more time and memory than scanning them. */
const MOST_INDEXED = 2_000_000

/** Items without a place are filed in a corner that no view reaches. */
function indexOf(count: number, boxAt: (item: number) => Box): Flatbush | undefined {
  if (count === 0 || count > MOST_INDEXED) return undefined
  const index = new Flatbush(count)
  for (let item = 0; item < count; item++) {
    const [left, top, right, bottom] = boxAt(item)
    if (left <= right) index.add(left, top, right, bottom)
    else index.add(0.5, -0.1, 0.5, -0.1)
  }
  index.finish()
  return index
}

const nodeIndex = onceFor(({ x, y }: Geometry) => indexOf(x.length, (i) => [x[i], y[i], x[i], y[i]]))
const lineIndex = onceFor((geometry: Geometry) =>
  indexOf(geometry.from.length, (line) => boxOfPath(pathOfLine(geometry, line))),
)

/** The nodes and lines that may lie in the box; undefined where it shows so much that scanning all is quicker. */
export function itemsIn(geometry: Geometry, box: Box): { nodes?: number[]; lines?: number[] } {
  const share = (axis: number): number =>
    (Math.min(box[axis + 2], geometry.box[axis + 2]) - Math.max(box[axis], geometry.box[axis])) /
    (geometry.box[axis + 2] - geometry.box[axis])
  if (share(0) > 0.25 && share(1) > 0.25) return {}
  return { nodes: nodeIndex(geometry)?.search(...box), lines: lineIndex(geometry)?.search(...box) }
}

function distanceToPath(path: number[], x: number, y: number): number {
  let least = Infinity
  for (let i = 0; i + 3 < path.length; i += 2) {
    const [east, south] = [path[i + 2] - path[i], path[i + 3] - path[i + 1]]
    // A segment of no length projects to NaN, which is taken as its start.
    const projection = ((x - path[i]) * east + (y - path[i + 1]) * south) / (east ** 2 + south ** 2) || 0
    const along = Math.max(0, Math.min(1, projection))
    least = Math.min(least, Math.hypot(path[i] + along * east - x, path[i + 1] + along * south - y))
  }
  return least
}

/** The nearest node within `reach`, else the nearest line. */
export function elementAt(
  geometry: Geometry,
  x: number,
  y: number,
  reach: number,
  only?: MapElement['kind'],
  hidden: { nodes?: Uint8Array; lines?: Uint8Array } = {},
): MapElement | undefined {
  const nearest = (items: Iterable<number>, distance: (item: number) => number): number => {
    let best = -1
    let least = reach
    for (const item of items) {
      const away = distance(item)
      if (away < least) {
        best = item
        least = away
      }
    }
    return best
  }
  const box: Box = [x - reach, y - reach, x + reach, y + reach]
  const node = nearest(nodeIndex(geometry)?.search(...box) ?? geometry.x.keys(), (i) =>
    hidden.nodes?.[i] ? Infinity : Math.hypot(geometry.x[i] - x, geometry.y[i] - y),
  )
  if (node >= 0 && only !== 'line') return { kind: 'node', index: node }
  const line = nearest(lineIndex(geometry)?.search(...box) ?? [], (i) =>
    hidden.lines?.[i] ? Infinity : distanceToPath(pathOfLine(geometry, i), x, y),
  )
  return line >= 0 && only !== 'node' ? { kind: 'line', index: line } : undefined
}

/** The nodes inside a polygon given as x, y, x, y… */
export function nodesInside({ x, y }: Geometry, polygon: number[]): number[] {
  const [left, top, right, bottom] = boxOfPath(polygon)
  const found: number[] = []
  for (let node = 0; node < x.length; node++) {
    if (!(x[node] >= left && x[node] <= right && y[node] >= top && y[node] <= bottom)) continue
    if (isInsidePath(polygon, x[node], y[node])) found.push(node)
  }
  return found
}
