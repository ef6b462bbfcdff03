import type { Theme } from '../palette'
import type { Viewport } from './mercator'

export interface Drawing {
  view: Viewport
  theme: Theme
  /** The finest detail worth drawing, in pixels. */
  grain: number
}

/** A batch drawn in one style. `points` are pixels as x, y, x, y…, and a pair of NaN ends a path. */
export interface Mark {
  kind: 'stroke' | 'fill' | 'dots' | 'rings'
  colour: string
  /** A stroke's width or a dot's or ring's diameter. */
  size: number
  points: number[]
  opacity?: number
  dashed?: boolean
  /** The mark is a finding, which no label may cover. */
  onTop?: boolean
}

export interface Label {
  text: string
  x: number
  y: number
  colour: string
  bold?: boolean
  onTop?: boolean
}

/** A map ready for a canvas or for SVG. */
export interface Scene {
  background: string
  /** The colour behind the labels' letters. */
  halo: string
  marks: Mark[]
  labels: Label[]
  /** The labels of the groups of equipment that the view has no room for. */
  crowded: string[]
}

export const LABEL_SIZE = 11
export const RING_WIDTH = 2.5

export const onTop = (marks: Mark[]): Mark[] => marks.map((mark) => ({ ...mark, onTop: true }))

/** The scene in the order of drawing: findings lie over the labels of places. */
export const passesOf = ({
  marks,
  labels,
}: Pick<Scene, 'marks' | 'labels'>): Pick<Scene, 'marks' | 'labels'>[] =>
  [false, true].map((pass) => ({
    marks: marks.filter(({ onTop = false }) => onTop === pass),
    labels: labels.filter(({ onTop = false }) => onTop === pass),
  }))

export const textWidth = (text: string, fontSize: number): number => 0.56 * fontSize * text.length

const BOLD_WIDENING = 1.2

export const halfWidthOf = ({ text, bold }: Pick<Label, 'text' | 'bold'>): number =>
  (textWidth(text, LABEL_SIZE) * (bold ? BOLD_WIDENING : 1)) / 2

/** Adds a path in the unit square to `points`, without vertices that lie within `grain` pixels of the last. */
export function addPath(points: number[], path: ArrayLike<number>, view: Viewport, grain: number): void {
  let [lastX, lastY] = [Infinity, Infinity]
  for (let i = 0; i < path.length; i += 2) {
    const x = (path[i] - view.left) * view.scale
    const y = (path[i + 1] - view.top) * view.scale
    if (i + 2 < path.length && Math.abs(x - lastX) + Math.abs(y - lastY) < grain) continue
    points.push(x, y)
    lastX = x
    lastY = y
  }
  points.push(NaN, NaN)
}

/** Places labels in the order offered, leaving out those that would overlap or leave the picture. */
export class LabelPlacer {
  readonly labels: Label[] = []

  /** `findings` are dots that a label should stand clear of. */
  constructor(
    private readonly view: Viewport,
    private readonly findings: { x: number; y: number }[] = [],
  ) {}

  /** Keeps later labels off this point. */
  keepClear(x: number, y: number): void {
    this.findings.push({ x, y })
  }

  /** Offers the label where it is, or else just below or above the findings that it would lie under. */
  offerNearby(label: Label, room: number): boolean {
    const spots = [0, 14, -14].map((shift) => ({ x: label.x, y: label.y + shift }))
    return this.offerAtFirst(spots, label, room)
  }

  /** Offers the label above, beside or below a box in pixels, wherever it first has room. */
  offerAround(label: Omit<Label, 'x' | 'y'>, [left, top, right, bottom]: number[], room: number): boolean {
    const half = halfWidthOf(label)
    const [x, y] = [(left + right) / 2, (top + bottom) / 2 + 4]
    const spots = [0, 14].flatMap((further) => [
      { x, y: top - 5 - further },
      { x: left - half - 5 - further, y },
      { x: right + half + 5 + further, y },
      { x, y: bottom + LABEL_SIZE + 2 + further },
    ])
    return this.offerAtFirst(spots, label, room)
  }

  /** Places the label at the first of the spots that is clear of findings and has room. */
  private offerAtFirst(
    spots: Pick<Label, 'x' | 'y'>[],
    label: Omit<Label, 'x' | 'y'>,
    room: number,
  ): boolean {
    for (const spot of spots) {
      const placed = { ...label, ...spot }
      if (this.isClear(placed) && this.offer(placed, room)) return true
    }
    return false
  }

  private isClear({ x, y, ...label }: Label): boolean {
    const half = halfWidthOf(label) + 4
    return !this.findings.some((dot) => Math.abs(dot.x - x) < half && Math.abs(dot.y - (y - 4)) < LABEL_SIZE)
  }

  /**
   * Places the label if it fits, and says whether it did. `x` is its middle, and `room` the gap that it needs round
   * it.
   */
  offer(label: Label, room: number): boolean {
    const { x, y } = label
    if (
      x < halfWidthOf(label) ||
      x > this.view.width - halfWidthOf(label) ||
      y < LABEL_SIZE ||
      y > this.view.height - 4
    )
      return false
    const overlaps = this.labels.some((other) => {
      // A finding's own label lies close to it, and must not push away the name of its town.
      const gap = other.onTop ? 0 : room
      return (
        Math.abs(other.x - x) < halfWidthOf(other) + halfWidthOf(label) + gap &&
        Math.abs(other.y - y) < LABEL_SIZE + gap
      )
    })
    if (!overlaps) this.labels.push(label)
    return !overlaps
  }
}
