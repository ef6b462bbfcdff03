import type { Layer, Paint } from './layer'
import { swatchesOf } from './map/swatches'
import { SURFACES, type Theme } from './palette'
import { formatNumber } from './wording'

export interface LegendEntry {
  label: string
  colour: string
  symbol: 'dot' | 'line' | 'dashed' | 'area'
}

/** Either entries, or a ramp of colours between two labelled ends. */
export interface Legend {
  title?: string
  entries: LegendEntry[]
  ramp?: { colours: string[]; low: string; high: string }
}

function legendOf({ title, scale }: Paint, symbol: LegendEntry['symbol'], theme: Theme): Legend {
  const colours = swatchesOf(scale, theme).map(({ colour }) => colour)
  if (scale.kind === 'classes')
    return { title, entries: scale.classes.map(({ label }, i) => ({ label, colour: colours[i], symbol })) }
  const ramp = { colours, low: formatNumber(scale.min), high: formatNumber(scale.max) }
  return { title: scale.log ? `${title}, log scale` : title, entries: [], ramp }
}

/** One legend for each paint; lines and nodes painted alike share one. */
export function layerLegends(layer: Layer, theme: Theme, inService?: Uint8Array): Legend[] {
  const { areas, links, lines, nodes, sites } = layer
  const paints = [
    [areas, 'area'],
    [links, 'line'],
    [lines, 'line'],
    [nodes, 'dot'],
    [sites, 'dot'],
  ] as const
  const seen = new Set<string>()
  const legends = paints.flatMap(([paint, symbol]) => {
    const key = JSON.stringify([paint?.title, paint?.scale])
    if (!paint || seen.has(key)) return []
    seen.add(key)
    return [legendOf(paint, symbol, theme)]
  })
  const off: LegendEntry = { label: 'Out of service', colour: SURFACES[theme].muted, symbol: 'dashed' }
  const entries: LegendEntry[] = [
    ...(layer.track
      ? [{ label: layer.track.title, colour: SURFACES[theme].text, symbol: 'dashed' as const }]
      : []),
    ...(inService?.includes(0) ? [off] : []),
  ]
  return entries.length > 0 ? [...legends, { entries }] : legends
}
