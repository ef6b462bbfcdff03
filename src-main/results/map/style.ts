// The user's own choices for the map, laid over whatever layer it shows.
import { extent } from '../../engine/arrays'
import type { TextColumn } from '../../grid/columns/text-column'
import type { Layer, Paint } from '../layer'
import { CATEGORICAL } from '../palette'
import { formatNumber } from '../sentences/phrases'
import { EQUIPMENT_TITLE, groupsOf } from './feeders/equipment'
import type { Geometry } from './geometry'
import { swatchIndices } from './swatches'

/** A column of the grid or of a result. Text is given as positions in `categories`. */
export interface MapColumnInfo {
  id: string
  kind: 'node' | 'line'
  title: string
  categories?: string[]
  range?: [number, number]
}

export interface MapColumn extends MapColumnInfo {
  /** One value for each node or line; NaN if it has none. */
  values: Float64Array
}

export interface MapStyle<Column = MapColumn> {
  colourBy?: Column
  sizeBy?: Column
  /** `without` lists the categories that are left out. */
  filter?: { by: Column; min?: number; max?: number; without?: string[] }
  /** Legend entries that are switched off, by `legendKey`. */
  off?: string[]
  /** Leaves out the grid's own devices and sources. */
  hidesEquipment?: boolean
}

/** What a style does to each item, beside its colour. */
export interface Emphasis {
  hidden?: Uint8Array
  /** Those of the hidden items that the filter hides. Their devices go with them. */
  filteredOut?: Uint8Array
  /** Positions in `SIZES`. */
  sizes?: Uint8Array
}

export const SIZES = [0.6, 1, 1.5, 2.1, 2.8]

type Painted = 'nodes' | 'lines' | 'links' | 'sites' | 'areas' | 'devices'

export interface StyledLayer extends Layer {
  emphasis?: Partial<Record<Painted, Emphasis>>
  /** Says what the sizes stand for. */
  sizeLegend?: { title: string; low: string; high: string; symbol: 'dot' | 'line' }
  nodeLabels?: TextColumn
  hidesEquipment?: boolean
  /** The labels of the groups of equipment that are switched off in the legend. */
  equipmentOff?: string[]
}

export const legendKey = (title: string | undefined, label: string): string =>
  JSON.stringify([title ?? '', label])

function paintOf({ title, values, categories, range: [min, max] = [0, 0] }: MapColumn): Paint {
  if (!categories) {
    const reach = Math.max(-min, max)
    return {
      title,
      values,
      scale:
        min < 0 && max > 0
          ? { kind: 'diverging', min: -reach, max: reach }
          : { kind: 'sequential', min, max },
    }
  }
  const named = categories.slice(0, CATEGORICAL.length).map((label, i) => ({ label, colour: CATEGORICAL[i] }))
  const rest = categories.length > named.length ? [{ label: 'Others', colour: 'grey' } as const] : []
  return {
    title,
    values: values.map((value) => Math.min(value, named.length)),
    scale: { kind: 'classes', classes: [...named, ...rest] },
  }
}

/** Each item's position in `SIZES`. A mark's area grows with the magnitude of its value. */
function sizesOf({ values }: MapColumn): { sizes: Uint8Array; low: string; high: string } {
  const magnitudes = values.map(Math.abs)
  const [least, most] = extent(magnitudes)
  const stepOf = (value: number): number =>
    Math.round((SIZES.length - 1) * Math.sqrt((value - least) / (most - least)))
  return { sizes: Uint8Array.from(magnitudes, stepOf), low: formatNumber(least), high: formatNumber(most) }
}

/** Flags what a filter hides. A line is hidden if either of its ends is, and a node if all its lines are. */
function hiddenByFilter(
  { x, from, to }: Geometry,
  filter: NonNullable<MapStyle['filter']>,
): Record<'nodes' | 'lines', Uint8Array> {
  const { by, min, max, without = [] } = filter
  function isOut(value: number): boolean {
    if (by.categories) return without.includes(by.categories[value] ?? '')
    // Negated, so that a limit also leaves out the items without a value.
    return (min !== undefined && !(value >= min)) || (max !== undefined && !(value <= max))
  }
  const own = Uint8Array.from(by.values, (value) => Number(isOut(value)))
  if (by.kind === 'node')
    return { nodes: own, lines: Uint8Array.from(from, (end, line) => own[end] | own[to[line]]) }
  const nodes = new Uint8Array(x.length).fill(1)
  for (let line = 0; line < from.length; line++) {
    if (own[line]) continue
    nodes[from[line]] = 0
    nodes[to[line]] = 0
  }
  return { nodes, lines: own }
}

/** Adds to `hidden` the items whose legend entries are switched off. */
function hiddenByLegend(
  paint: Paint | undefined,
  off: string[],
  hidden?: Uint8Array,
): Uint8Array | undefined {
  if (paint?.scale.kind !== 'classes') return hidden
  const isOff = paint.scale.classes.map(({ label }) => off.includes(legendKey(paint.title, label)))
  if (!isOff.includes(true)) return hidden
  return Uint8Array.from(swatchIndices(paint).swatchOf, (swatch, item) =>
    Number(isOff[swatch] || hidden?.[item] === 1),
  )
}

export function styledLayer(
  geometry: Geometry,
  layer: Layer,
  { colourBy, sizeBy, filter, off = [], hidesEquipment }: MapStyle,
): StyledLayer {
  const styled: StyledLayer = colourBy ? { ...layer, [`${colourBy.kind}s`]: paintOf(colourBy) } : { ...layer }
  const filteredOut: Partial<Record<Painted, Uint8Array>> = filter ? hiddenByFilter(geometry, filter) : {}
  const sized = sizeBy && { ...sizesOf(sizeBy), kind: `${sizeBy.kind}s` }
  styled.emphasis = {}
  for (const kind of ['nodes', 'lines', 'links', 'sites', 'areas', 'devices'] as const)
    styled.emphasis[kind] = {
      hidden: hiddenByLegend(styled[kind], off, filteredOut[kind]),
      filteredOut: filteredOut[kind],
      sizes: sized?.kind === kind ? sized.sizes : undefined,
    }
  styled.hidesEquipment = hidesEquipment
  styled.equipmentOff = (geometry.equipment ? groupsOf(geometry.equipment) : [])
    .map(({ label }) => label)
    .filter((label) => off.includes(legendKey(EQUIPMENT_TITLE, label)))
  if (sizeBy && sized)
    styled.sizeLegend = {
      title: sizeBy.title,
      low: sized.low,
      high: sized.high,
      symbol: sizeBy.kind === 'node' ? 'dot' : 'line',
    }
  return styled
}
