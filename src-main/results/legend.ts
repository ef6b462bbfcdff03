import { extent } from '../engine/arrays'
import { DEVICE_KINDS, isTie } from '../engine/feeders/devices'
import type { DevicePaint, Paint } from './layer'
import { EQUIPMENT_TITLE, groupsOf, type Equipment } from './map/feeders/equipment'
import type { EquipmentSymbol } from './map/feeders/symbols'
import { isAtOneSite, type Geometry } from './map/geometry'
import { FINDING_WEIGHT } from './map/node-labels'
import type { StyledLayer } from './map/style'
import { swatchesOf, swatchIndices } from './map/swatches'
import { colourOf, SURFACES, type Theme } from './palette'
import { formatNumber, roughly } from './sentences/phrases'

export interface LegendEntry {
  label: string
  colour: string
  symbol: 'dot' | 'line' | 'dashed' | 'area' | 'outline' | 'hatched' | 'ring' | 'diamond' | EquipmentSymbol
  /** A device's symbol is hollow. */
  isOpen?: boolean
  /** Multiplies the symbol's size. */
  size?: number
}

/** Entries, or a ramp of colours between two labelled ends, or both. */
export interface Legend {
  title?: string
  /** All that it explains was recorded in the field. */
  observed?: boolean
  entries: LegendEntry[]
  ramp?: { colours: string[]; low: string; high: string }
}

export function legendOf(paint: Paint, symbol: LegendEntry['symbol'], theme: Theme): Legend {
  const { title, scale, observed } = paint
  const colours = swatchesOf(paint, theme).map(({ colour }) => colour)
  // Classes of one colour differ only in size, which their symbols must then show.
  const sizeOf = (i: number): number | undefined =>
    colours.length > 1 && new Set(colours).size === 1 ? 0.5 + (0.8 * i) / (colours.length - 1) : undefined
  if (scale.kind === 'classes')
    return {
      title,
      observed,
      entries: scale.classes.map(({ label }, i) => ({ label, colour: colours[i], symbol, size: sizeOf(i) })),
    }
  // A record's least values are often tiny, and its scale may start above them.
  const isCutOff = observed && extent(paint.values)[0] < scale.min
  const written = observed ? roughly : formatNumber
  const ramp = { colours, low: `${isCutOff ? '≤ ' : ''}${written(scale.min)}`, high: written(scale.max) }
  return { title: scale.log ? `${title}, log scale` : title, observed, entries: [], ramp }
}

function hasRingedTransformers(geometry: Geometry, lines?: Paint): boolean {
  if (!lines) return false
  const isHeavy = swatchesOf(lines, 'light').map(({ weight }) => weight > FINDING_WEIGHT)
  if (!isHeavy.includes(true)) return false
  return swatchIndices(lines).swatchOf.some((swatch, line) => isHeavy[swatch] && isAtOneSite(geometry, line))
}

/** One legend for each paint; lines and nodes painted alike share one. */
function paintLegends({ areas, links, lines, nodes, sites }: StyledLayer, theme: Theme): Legend[] {
  const paints = [
    [areas, 'area'],
    [links, 'line'],
    [lines, 'line'],
    [nodes, 'dot'],
    [sites, 'dot'],
  ] as const
  const seen = new Set<string>()
  return paints.flatMap(([paint, symbol]) => {
    const key = JSON.stringify([paint?.title, paint?.scale, paint?.observed])
    if (!paint || seen.has(key)) return []
    seen.add(key)
    return [legendOf(paint, symbol, theme)]
  })
}

/** Each class takes the symbol of its devices, or a breaker's square if they are of several kinds. */
function deviceLegend(devices: DevicePaint, theme: Theme): Legend {
  const legend = legendOf(devices, 'breaker', theme)
  const { swatchOf } = swatchIndices(devices)
  const entries = legend.entries.map((entry, swatch): LegendEntry => {
    const members = [...swatchOf.keys()].filter((item) => swatchOf[item] === swatch)
    const [kind = 'none', ...otherKinds] = new Set(members.map((item) => DEVICE_KINDS[devices.kind[item]]))
    const isOpen = members.length > 0 && members.every((item) => devices.open?.[item])
    return { ...entry, symbol: kind === 'none' || otherKinds.length > 0 ? entry.symbol : kind, isOpen }
  })
  return { ...legend, entries }
}

function equipmentLegend(equipment: Equipment, theme: Theme, leftOut: string[]): Legend {
  const { muted, text } = SURFACES[theme]
  const drawn = groupsOf(equipment).filter(({ label }) => !leftOut.includes(label))
  const entries = drawn.map(({ label, symbol, isOpen, isMinor }) => ({
    label,
    symbol,
    isOpen,
    colour: isMinor ? muted : text,
  }))
  return { title: EQUIPMENT_TITLE, entries: entries.toReversed() }
}

/** What the dashed lines are, if there are any. */
function dashedLabel({ inService, equipment }: Geometry): string | undefined {
  let hasTies = false
  let hasOthers = false
  for (let line = inService.indexOf(0); line >= 0; line = inService.indexOf(0, line + 1)) {
    if (equipment && isTie(equipment, line)) hasTies = true
    else hasOthers = true
  }
  if (hasTies) return hasOthers ? 'Tie, or out of service' : 'Tie'
  return hasOthers ? 'Out of service' : undefined
}

/** `leftOut` labels the groups of equipment that the map does not draw. */
export function layerLegends(
  layer: StyledLayer,
  theme: Theme,
  geometry?: Geometry,
  leftOut: string[] = [],
): Legend[] {
  const { muted, text } = SURFACES[theme]
  const legends = paintLegends(layer, theme)
  if (layer.devices) legends.push(deviceLegend(layer.devices, theme))
  if (layer.sizeLegend) {
    const { title, low, high, symbol } = layer.sizeLegend
    legends.push({
      title: `Size: ${title}`,
      entries: [
        { label: low, colour: muted, symbol, size: 0.5 },
        { label: high, colour: muted, symbol, size: 1.6 },
      ],
    })
  }
  if (geometry?.equipment && !layer.hidesEquipment)
    legends.push(equipmentLegend(geometry.equipment, theme, leftOut))
  const entries: LegendEntry[] = []
  const { areas } = layer
  if (areas?.observed && !areas.under && areas.shapes.some(({ name }) => name))
    entries.push({ label: 'One of the worst', colour: colourOf('orange', theme), symbol: 'ring' })
  if (areas?.blank) entries.push({ label: areas.blank, colour: muted, symbol: 'outline' })
  if (layer.nodes?.blank)
    entries.push({ label: layer.nodes.blank, colour: SURFACES[theme].faded, symbol: 'dot' })
  if (areas?.hatched) entries.push({ label: areas.hatched.label, colour: muted, symbol: 'hatched' })
  if (layer.track) entries.push({ label: layer.track.title, colour: text, symbol: 'dashed' })
  const dashed = geometry && dashedLabel(geometry)
  if (dashed) entries.push({ label: dashed, colour: muted, symbol: 'dashed' })
  if (geometry && hasRingedTransformers(geometry, layer.lines))
    entries.push({ label: 'Transformer', colour: muted, symbol: 'ring' })
  return [...legends, { entries }].filter((legend) => legend.ramp || legend.entries.length > 0)
}
