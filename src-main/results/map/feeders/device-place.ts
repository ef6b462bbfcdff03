import { total } from '../../../engine/arrays'
import { lineOfEnd, nodeAtEnd } from '../../../engine/feeders/devices'
import { pathOfLine, runsForwards, type Geometry } from '../geometry'
import type { Viewport } from '../mercator'
import type { SymbolPlace } from './symbols'

/** How far from its node a symbol stands, in pixels and at most as a share of its line, so that its end can be told. */
const AT_NODE = { offset: 13, share: 0.42 }
/** It must also stand clear of a source's own symbol. */
const AT_SOURCE = { offset: 15, share: 0.75 }

/** Where a device is drawn: a little way along its line's route from its own end. */
export function placeOfEnd(geometry: Geometry, end: number, view: Viewport): SymbolPlace {
  const line = lineOfEnd(end)
  const path = pathOfLine(geometry, line)
  const points = Array.from({ length: path.length / 2 }, (_, point) => ({
    x: (path[2 * point] - view.left) * view.scale,
    y: (path[2 * point + 1] - view.top) * view.scale,
  }))
  const isFromEnd = end % 2 === 0
  if (isFromEnd !== runsForwards(geometry, line) > 0) points.reverse()
  const lengths = points.slice(1).map(({ x, y }, i) => Math.hypot(x - points[i].x, y - points[i].y))
  const { offset, share } = geometry.equipment?.sources.includes(nodeAtEnd(geometry, end))
    ? AT_SOURCE
    : AT_NODE
  let toGo = Math.min(offset, share * total(lengths))
  for (const [i, length] of lengths.entries()) {
    if (toGo < length) {
      const angle = Math.atan2(points[i + 1].y - points[i].y, points[i + 1].x - points[i].x)
      return { x: points[i].x + toGo * Math.cos(angle), y: points[i].y + toGo * Math.sin(angle), angle }
    }
    toGo -= length
  }
  return points[0]
}
