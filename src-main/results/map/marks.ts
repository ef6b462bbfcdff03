import type { Viewport } from './mercator'

/** A batch drawn in one style. `points` are pixels as x, y, x, y…, and a pair of NaN ends a path. */
export interface Mark {
  kind: 'stroke' | 'fill' | 'dots'
  colour: string
  /** A stroke's width or a dot's diameter. */
  size: number
  points: number[]
  opacity?: number
  dashed?: boolean
}

export interface Label {
  text: string
  x: number
  y: number
  colour: string
  bold?: boolean
}

/** A map ready for a canvas or for SVG. */
export interface Scene {
  background: string
  /** Behind the labels' letters. */
  halo: string
  marks: Mark[]
  labels: Label[]
}

export const LABEL_SIZE = 11

export const textWidth = (text: string, fontSize: number): number => 0.56 * fontSize * text.length

/** Adds a path in the unit square to `points`, without vertices that lie within `grain` pixels of the last. */
export function addPath(points: number[], path: ArrayLike<number>, view: Viewport, grain: number): void {
  let [lastX, lastY] = [Infinity, Infinity]
  for (let i = 0; i < path.length; i += 2) {
    const x = (path[i] - view.left) * view.scale
    const y = (path[i + 1] - view.top) * view.scale
    if (i + 2 < path.length && Math.abs(x - lastX) + Math.abs(y - lastY) < grain) continue
    points.push((lastX = x), (lastY = y))
  }
  points.push(NaN, NaN)
}

/** Places labels in the order offered, leaving out those that would overlap or leave the picture. */
export class LabelPlacer {
  readonly labels: Label[] = []

  constructor(private readonly view: Viewport) {}

  /** `x` is the label's middle. `room` is the gap that it wants round it. */
  offer(label: Label, room: number): boolean {
    const half = ({ text }: Label): number => textWidth(text, LABEL_SIZE) / 2
    const { x, y } = label
    if (x < half(label) || x > this.view.width - half(label) || y < LABEL_SIZE || y > this.view.height - 4)
      return false
    const overlaps = this.labels.some(
      (other) =>
        Math.abs(other.x - x) < half(other) + half(label) + room && Math.abs(other.y - y) < LABEL_SIZE + room,
    )
    if (!overlaps) this.labels.push(label)
    return !overlaps
  }
}
