import { lineOfEnd, nodeAtEnd } from '../../../engine/feeders/devices'
import { onceFor } from '../../../engine/once'
import { SURFACES } from '../../palette'
import { isAtOneSite, type Geometry } from '../geometry'
import { onTop, type Drawing, type Mark } from '../marks'
import type { Viewport } from '../mercator'
import type { StyledLayer } from '../style'
import { placeOfEnd } from './device-place'
import { groupsOf, type EquipmentGroup } from './equipment'
import { SymbolBatch } from './symbol-batch'
import type { SymbolPlace } from './symbols'

/** In pixels. Between these, a symbol grows with the grid's lines as the view closes in. */
const RADIUS = { least: 2.8, most: 4.4, shareOfLine: 0.11 }
const SOURCE_SIZE = 1.6
const LINES_MEASURED = 1000
/** A group is left out if it would leave each symbol in view less room than this, in square pixels. */
const ROOM_PER_SYMBOL = 2000
/** A minor group is also left out if a smaller share of it than this would stand clear of other symbols. */
const LEAST_SHARE_APART = 0.8

/** The middle length of an even sample of the lines, in the unit square. */
const usualLengthOf = onceFor(({ x, y, from, to }: Geometry): number => {
  const lengths: number[] = []
  for (let line = 0; line < from.length; line += Math.ceil(from.length / LINES_MEASURED))
    lengths.push(Math.hypot(x[from[line]] - x[to[line]], y[from[line]] - y[to[line]]))
  const sorted = lengths.filter((length) => length > 0).sort((a, b) => a - b)
  return sorted.at(sorted.length >> 1) ?? 0
})

/** A group's items that are in view and not hidden, up to one more than `most`. */
function itemsInView(
  geometry: Geometry,
  { symbol, items }: EquipmentGroup,
  { emphasis }: StyledLayer,
  { left, top, scale, width, height }: Viewport,
  most: number,
): number[] {
  const found: number[] = []
  for (let i = 0; i < items.length && found.length <= most; i++) {
    const node = symbol === 'source' ? items[i] : nodeAtEnd(geometry, items[i])
    const x = (geometry.x[node] - left) * scale
    const y = (geometry.y[node] - top) * scale
    if (!(x >= 0 && y >= 0 && x < width && y < height)) continue
    const isHidden = symbol !== 'source' && emphasis?.lines?.filteredOut?.[lineOfEnd(items[i])]
    if (!isHidden && !emphasis?.nodes?.filteredOut?.[node]) found.push(items[i])
  }
  return found
}

/** The places that lie more than `gap` pixels from those that are taken, and from each other. */
function freePlaces(places: SymbolPlace[], taken: SymbolPlace[], gap: number): SymbolPlace[] {
  const all = [...taken]
  for (const place of places)
    if (all.every(({ x, y }) => Math.hypot(place.x - x, place.y - y) > gap)) all.push(place)
  return all.slice(taken.length)
}

/** The grid's own sources and devices, in the groups that the view has room for. `crowded` labels the others. */
export function equipmentMarks(
  geometry: Geometry,
  layer: StyledLayer,
  { view, theme }: Drawing,
): Record<'sources' | 'devices', Mark[]> & { crowded: string[] } {
  if (!geometry.equipment || layer.hidesEquipment) return { sources: [], devices: [], crowded: [] }
  const { text, muted, land } = SURFACES[theme]
  const sources = new SymbolBatch(text, land, 1.3)
  const major = new SymbolBatch(text, land, 1.3)
  const minor = new SymbolBatch(muted, land, 0.8)
  const fitting = RADIUS.shareOfLine * usualLengthOf(geometry) * view.scale
  const radius = Math.max(RADIUS.least, Math.min(RADIUS.most, fitting))
  const placeOfNode = (node: number): SymbolPlace => ({
    x: (geometry.x[node] - view.left) * view.scale,
    y: (geometry.y[node] - view.top) * view.scale,
  })
  const painted = new Set(layer.devices?.ends)
  const taken: SymbolPlace[] = []
  const crowded: string[] = []
  for (const group of groupsOf(geometry.equipment)) {
    const { label, symbol, isOpen, isMinor } = group
    if (layer.equipmentOff?.includes(label)) continue
    const room = (view.width * view.height) / ROOM_PER_SYMBOL - taken.length
    const inView = itemsInView(geometry, group, layer, view, room)
    if (inView.length > room) {
      crowded.push(label)
      continue
    }
    if (symbol === 'source') {
      for (const place of freePlaces(inView.map(placeOfNode), [], 3 * SOURCE_SIZE * radius))
        sources.add(symbol, place, SOURCE_SIZE * radius, false)
      continue
    }
    const ends = inView.filter((end) => !painted.has(end))
    const places = ends.map((end) => placeOfEnd(geometry, end, view))
    const free = freePlaces(places, taken, 2 * radius + 2)
    // Devices within one site overlap at any scale, and so do not count as a crowd.
    const spread = ends.filter((end) => !isAtOneSite(geometry, lineOfEnd(end)))
    if (isMinor && free.length < LEAST_SHARE_APART * spread.length) {
      crowded.push(label)
      continue
    }
    taken.push(...free)
    const batch = isMinor ? minor : major
    for (const place of free) batch.add(symbol, place, radius, isOpen)
  }
  return { sources: sources.marks, devices: [...minor.marks, ...onTop(major.marks)], crowded }
}
