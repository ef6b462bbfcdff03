import { DEVICE_KINDS, lineOfEnd, nodeAtEnd } from '../../../engine/feeders/devices'
import { SURFACES } from '../../palette'
import { isAtOneSite, pathOfLine, runsForwards, type Geometry } from '../geometry'
import { onTop, type Drawing, type LabelPlacer, type Mark } from '../marks'
import type { Viewport } from '../mercator'
import type { StyledLayer } from '../style'
import { swatchesOf, swatchIndices } from '../swatches'
import { groupsOf, type EquipmentGroup } from './equipment'
import { outlineOf, type EquipmentSymbol, type SymbolPlace } from './symbols'

/** In pixels: a symbol's radius, and how far along its line it stands from the node. */
const OWN = { radius: 3.8, offset: 12 }
const PAINTED = { radius: 7, offset: 14 }
const SOURCE_RADIUS = 6.3
/** A symbol keeps to its own side of the line's middle, so that its end can be told. */
const FURTHEST_SHARE = 0.42
/** A group is left out if it would leave each symbol in view less room than this, in square pixels. */
const ROOM_PER_SYMBOL = 2000
/** Closed switches and fuses are also left out if a smaller share of them than this would stand clear of the others. */
const LEAST_SHARE_APART = 0.8

/** Where a device is drawn: `offset` pixels along its line's route from its own end. */
function placeOfEnd(geometry: Geometry, end: number, view: Viewport, offset: number): SymbolPlace {
  const line = lineOfEnd(end)
  const path = pathOfLine(geometry, line)
  const points = Array.from({ length: path.length / 2 }, (_, point) => ({
    x: (path[2 * point] - view.left) * view.scale,
    y: (path[2 * point + 1] - view.top) * view.scale,
  }))
  const isFromEnd = end % 2 === 0
  if (isFromEnd !== runsForwards(geometry, line) > 0) points.reverse()
  const lengths = points.slice(1).map(({ x, y }, i) => Math.hypot(x - points[i].x, y - points[i].y))
  let toGo = Math.min(offset, FURTHEST_SHARE * lengths.reduce((sum, length) => sum + length, 0))
  for (const [i, length] of lengths.entries()) {
    if (toGo < length) {
      const angle = Math.atan2(points[i + 1].y - points[i].y, points[i + 1].x - points[i].x)
      return { x: points[i].x + toGo * Math.cos(angle), y: points[i].y + toGo * Math.sin(angle), angle }
    }
    toGo -= length
  }
  return points[0]
}

/** Symbols of one colour. A closed device is filled and an open one hollow, each with a rim in the ground's colour. */
class SymbolBatch {
  private readonly all: number[] = []
  private readonly hollow: number[] = []
  private readonly filled: number[] = []

  constructor(
    private readonly colour: string,
    private readonly ground: string,
    private readonly strokeWidth: number,
  ) {}

  add(symbol: EquipmentSymbol, place: SymbolPlace, radius: number, isOpen: boolean): void {
    const outline = outlineOf(symbol, place, radius)
    // The first side is drawn again, so that the first corner is joined like the others.
    this.all.push(...outline, ...outline.slice(0, 4), NaN, NaN)
    const inside = isOpen ? this.hollow : this.filled
    inside.push(...outline, NaN, NaN)
  }

  get marks(): Mark[] {
    const { colour, ground, strokeWidth, all, hollow, filled } = this
    return [
      { kind: 'stroke', colour: ground, size: strokeWidth + 2, points: all },
      { kind: 'fill', colour: ground, size: 0, points: hollow },
      { kind: 'fill', colour, size: 0, points: filled },
      { kind: 'stroke', colour, size: strokeWidth, points: all },
    ]
  }
}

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

function placeOfItem(geometry: Geometry, symbol: EquipmentSymbol, item: number, view: Viewport): SymbolPlace {
  if (symbol === 'source')
    return { x: (geometry.x[item] - view.left) * view.scale, y: (geometry.y[item] - view.top) * view.scale }
  // A breaker often stands beside a source's larger symbol.
  return placeOfEnd(geometry, item, view, symbol === 'breaker' ? PAINTED.offset : OWN.offset)
}

/** The places that overlap neither one that is taken nor each other. */
function freePlaces(places: SymbolPlace[], taken: SymbolPlace[]): SymbolPlace[] {
  const all = [...taken]
  for (const place of places) {
    const isApart = ({ x, y }: SymbolPlace): boolean =>
      Math.max(Math.abs(place.x - x), Math.abs(place.y - y)) > 2 * OWN.radius
    if (all.every(isApart)) all.push(place)
  }
  return all.slice(taken.length)
}

/** The grid's own sources and devices, in the groups that the view has room for. A source lies under its node's dot. */
export function equipmentMarks(geometry: Geometry, layer: StyledLayer, { view, theme }: Drawing): Mark[] {
  if (!geometry.equipment || layer.hidesEquipment) return []
  const { text, muted, land } = SURFACES[theme]
  const sources = new SymbolBatch(text, land, 1.3)
  const fuses = new SymbolBatch(muted, land, 1)
  const others = new SymbolBatch(text, land, 1.3)
  const painted = new Set(layer.devices?.ends)
  const taken: SymbolPlace[] = []
  for (const group of groupsOf(geometry.equipment)) {
    const { label, symbol, isOpen } = group
    if (layer.equipmentOff?.includes(label)) continue
    const room = (view.width * view.height) / ROOM_PER_SYMBOL - taken.length
    const inView = itemsInView(geometry, group, layer, view, room)
    if (inView.length > room) continue
    const items = inView.filter((item) => symbol === 'source' || !painted.has(item))
    const free = freePlaces(
      items.map((item) => placeOfItem(geometry, symbol, item, view)),
      taken,
    )
    if (!isOpen && (symbol === 'switch' || symbol === 'fuse')) {
      // Devices within one site overlap at any scale, and so do not count as a crowd.
      const spread = items.filter((end) => !isAtOneSite(geometry, lineOfEnd(end)))
      if (free.length < LEAST_SHARE_APART * spread.length) continue
    }
    taken.push(...free)
    for (const place of free)
      if (symbol === 'source') sources.add(symbol, place, SOURCE_RADIUS, false)
      else (symbol === 'fuse' ? fuses : others).add(symbol, place, OWN.radius, isOpen)
  }
  return [...sources.marks, ...onTop([...fuses.marks, ...others.marks])]
}

/** The devices that a layer proposes or operates, large and in its own colours. Their labels go to `placer`. */
export function paintedDeviceMarks(
  geometry: Geometry,
  { devices, emphasis }: StyledLayer,
  { view, theme }: Drawing,
  placer: LabelPlacer,
): Mark[] {
  if (!devices) return []
  const { text, land } = SURFACES[theme]
  const swatches = swatchesOf(devices.scale, theme)
  const { swatchOf } = swatchIndices(devices)
  return Array.from(devices.ends).flatMap((end, item) => {
    const symbol = DEVICE_KINDS[devices.kind[item]]
    if (symbol === 'none' || swatchOf[item] < 0 || emphasis?.devices?.hidden?.[item]) return []
    const place = placeOfEnd(geometry, end, view, PAINTED.offset)
    const { x, y } = place
    const reach = 1.5 * PAINTED.radius
    if (!(x > -reach && y > -reach && x < view.width + reach && y < view.height + reach)) return []
    const label = devices.labels?.[item]
    const box = [x - reach, y - reach, x + reach, y + reach]
    if (label) placer.offerAround({ text: label, colour: text, bold: true, onTop: true }, box, 2)
    // A batch for each, since two that overlap in one fill would cancel out.
    const batch = new SymbolBatch(swatches[swatchOf[item]].colour, land, 2.6)
    batch.add(symbol, place, PAINTED.radius, devices.open?.[item] === 1)
    return onTop(batch.marks)
  })
}
