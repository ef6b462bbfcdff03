import { textAt, type TextColumn } from '../../grid/columns/text-column'
import type { Layer, Paint } from '../layer'
import { SURFACES } from '../palette'
import type { Points } from './geometry'
import { LABEL_SIZE, textWidth, type Drawing, type Label, type LabelPlacer } from './marks'
import { swatchesOf, swatchIndices } from './swatches'

/** A swatch with a greater weight than this marks a finding, such as a failed node. */
export const FINDING_WEIGHT = 1.5

const MOST_COUNTED = 80
const MOST_TRIED = 1500
/** Dots nearer than this many pixels look like one. */
const OVERLAP = 6

interface Spot {
  node: number
  x: number
  y: number
}

/** The nodes in view that pass the test, up to one more than `most`. */
function spotsOf(
  points: Points,
  { view }: Drawing,
  items: number[] | undefined,
  passes: (node: number) => boolean,
  most: number,
): Spot[] {
  const spots: Spot[] = []
  for (let i = 0; i < (items ?? points.x).length && spots.length <= most; i++) {
    const node = items ? items[i] : i
    if (!passes(node)) continue
    const x = (points.x[node] - view.left) * view.scale
    const y = (points.y[node] - view.top) * view.scale
    if (x >= 0 && y >= 0 && x < view.width && y < view.height) spots.push({ node, x, y })
  }
  return spots
}

/** The nodes that a paint marks as findings, if they are few enough for a reader to count. */
export function countableSpots(
  points: Points,
  paint: Paint | undefined,
  drawing: Drawing,
  items?: number[],
  hidden?: Uint8Array,
): Spot[] {
  if (!paint) return []
  const isHeavy = swatchesOf(paint, drawing.theme).map(({ weight }) => weight > FINDING_WEIGHT)
  if (!isHeavy.includes(true)) return []
  const { swatchOf } = swatchIndices(paint)
  const spots = spotsOf(
    points,
    drawing,
    items,
    (node) => isHeavy[swatchOf[node]] && !hidden?.[node],
    MOST_COUNTED,
  )
  return spots.length > MOST_COUNTED ? [] : spots
}

/** "×2" beside findings that share a dot, so that the map shows as many as the headline counts. The greatest come first. */
export function overlapCounts(spots: Spot[], { theme }: Drawing): Label[] {
  const groups: (Spot & { count: number })[] = []
  for (const spot of spots) {
    const group = groups.find(({ x, y }) => Math.hypot(x - spot.x, y - spot.y) < OVERLAP)
    if (group) group.count++
    else groups.push({ ...spot, count: 1 })
  }
  return groups
    .filter(({ count }) => count > 1)
    .sort((a, b) => b.count - a.count)
    .map(({ x, y, count }) => ({
      text: `×${count}`,
      x: x + 15,
      y: y + 4,
      colour: SURFACES[theme].text,
      bold: true,
      onTop: true,
    }))
}

/** In pixels: how far a callout stands from its node, which may be drawn large. */
const CALLOUT_GAP = 7

export function labelCallouts(
  { x, y }: Points,
  callouts: NonNullable<Layer['callouts']>,
  { view, theme }: Drawing,
  placer: LabelPlacer,
): void {
  for (const { node, text } of callouts) {
    const [east, south] = [(x[node] - view.left) * view.scale, (y[node] - view.top) * view.scale]
    const box = [east - CALLOUT_GAP, south - CALLOUT_GAP, east + CALLOUT_GAP, south + CALLOUT_GAP]
    placer.offerAround({ text, colour: SURFACES[theme].text, bold: true, onTop: true }, box, 3)
  }
}

/** Names the nodes that have room, the findings first. */
export function labelNodes(
  points: Points,
  names: TextColumn,
  first: Spot[],
  drawing: Drawing,
  placer: LabelPlacer,
  items?: number[],
  hidden?: Uint8Array,
): void {
  const others = spotsOf(
    points,
    drawing,
    items,
    (node) => !hidden?.[node] && !first.some((spot) => spot.node === node),
    MOST_TRIED,
  )
  for (const { node, x, y } of [...first, ...others]) {
    const text = textAt(names, node)
    const label = {
      text,
      x: x + 8 + textWidth(text, LABEL_SIZE) / 2,
      y: y + 4,
      colour: SURFACES[drawing.theme].text,
    }
    if (text) placer.offer(label, others.length > MOST_TRIED ? 20 : 4)
  }
}
