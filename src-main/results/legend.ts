import type { Paint } from './layer'
import { isAtOneSite, type Geometry } from './map/geometry'
import { FINDING_WEIGHT } from './map/node-labels'
import type { StyledLayer } from './map/style'
import { swatchesOf, swatchIndices } from './map/swatches'
import { SURFACES, type Theme } from './palette'
import { formatNumber } from './sentences/phrases'

export interface LegendEntry {
  label: string
  colour: string
  symbol: 'dot' | 'line' | 'dashed' | 'area' | 'ring'
  /** Multiplies the symbol's size. */
  size?: number
}

/** Either entries, or a ramp of colours between two labelled ends. */
export interface Legend {
  title?: string
  entries: LegendEntry[]
  ramp?: { colours: string[]; low: string; high: string }
}

function legendOf({ title, scale }: Paint, symbol: LegendEntry['symbol'], theme: Theme): Legend {
  const colours = swatchesOf(scale, theme).map(({ colour }) => colour)
  // Classes of one colour differ only in size, which their symbols must then show.
  const sizeOf = (i: number): number | undefined =>
    colours.length > 1 && new Set(colours).size === 1 ? 0.5 + (0.8 * i) / (colours.length - 1) : undefined
  if (scale.kind === 'classes')
    return {
      title,
      entries: scale.classes.map(({ label }, i) => ({ label, colour: colours[i], symbol, size: sizeOf(i) })),
    }
  const ramp = { colours, low: formatNumber(scale.min), high: formatNumber(scale.max) }
  return { title: scale.log ? `${title}, log scale` : title, entries: [], ramp }
}

function hasRingedTransformers(geometry: Geometry, lines?: Paint): boolean {
  if (!lines) return false
  const isHeavy = swatchesOf(lines.scale, 'light').map(({ weight }) => weight > FINDING_WEIGHT)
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
    const key = JSON.stringify([paint?.title, paint?.scale])
    if (!paint || seen.has(key)) return []
    seen.add(key)
    return [legendOf(paint, symbol, theme)]
  })
}

export function layerLegends(layer: StyledLayer, theme: Theme, geometry?: Geometry): Legend[] {
  const { muted, text } = SURFACES[theme]
  const legends = paintLegends(layer, theme)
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
  const entries: LegendEntry[] = []
  if (layer.track) entries.push({ label: layer.track.title, colour: text, symbol: 'dashed' })
  if (geometry?.inService.includes(0))
    entries.push({ label: 'Out of service', colour: muted, symbol: 'dashed' })
  if (geometry && hasRingedTransformers(geometry, layer.lines))
    entries.push({ label: 'Transformer', colour: muted, symbol: 'ring' })
  if (entries.length > 0) legends.push({ entries })
  return legends
}
