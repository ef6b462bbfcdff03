// From a footprint and curves to each asset's exact chance of failure.
import type { Range } from '../../arrays'
import { intensitiesAt, type Footprint } from './footprint'
import { chanceAt, rowFor, type Fragility } from './fragility'
import { spanCount, spanMiddles, type LineGeometry } from './spans'

/** What a hazard needs to know of a grid. Voltages are NaN where they are not known. */
export interface ExposedAssets extends LineGeometry {
  nodeKv: Float64Array
  lineKv: Float64Array
  lengthKm: Float64Array
  /** 1 for what cannot fail: hardened, already out, or buried where the hazard is wind. */
  nodeSpared: Uint8Array
  lineSpared: Uint8Array
  /** The nodes' heights, if the intensity is a water level. The depth is the level less this; lines are then not exposed. */
  ground?: Float64Array
}

/** Some items, each with its chance. */
export interface Chances {
  items: Int32Array
  chance: Float64Array
}

/** What one event may break, by one set of curves. */
export interface Exposure {
  nodes: Chances
  lines: Chances
  /** The share of a node's load that its own feeders lose. */
  feeders: Chances
  /** The nodes that may be in their worse state of damage. */
  severe: Chances
}

/** The intensity over some nodes or lines, and their exposure by each set of curves. */
export interface PartExposure {
  intensity: Float64Array
  exposures: Exposure[]
}

/** Smaller chances are left out. */
const NEGLIGIBLE = 1e-13
/** Lines that no curve concerns are still given an intensity, at points this far apart. */
const PLAIN_SPAN_KM = 1
const NONE: Chances = { items: new Int32Array(), chance: new Float64Array() }

function chancesIn({ start, end }: Range, chanceOf: (item: number) => number): Chances {
  const items = new Int32Array(end - start)
  const chance = new Float64Array(end - start)
  let count = 0
  for (let item = start; item < end; item++) {
    chance[count] = chanceOf(item)
    if (chance[count] > NEGLIGIBLE) items[count++] = item
  }
  return { items: items.slice(0, count), chance: chance.slice(0, count) }
}

export async function exposeNodes(
  assets: ExposedAssets,
  footprint: Footprint,
  tables: Fragility[],
  range: Range,
): Promise<PartExposure> {
  const { start, end } = range
  const { nodes, nodeKv, nodeSpared, ground } = assets
  const found = await intensitiesAt(footprint, {
    lon: nodes.lon.subarray(start, end),
    lat: nodes.lat.subarray(start, end),
  })
  // A flooded node whose height is not known gets NaN, which the study refuses.
  const intensity = ground
    ? found.map((level, at) => (level === 0 ? 0 : Math.max(0, level - ground[start + at])))
    : found
  const exposures = tables.map((table): Exposure => {
    const chances = (asset: 'node' | 'feeder', isSevere = false): Chances => {
      if (!table.rows.some((row) => row.asset === asset && (row.severe || !isSevere))) return NONE
      return chancesIn(range, (node) => {
        if (intensity[node - start] === 0 || (asset === 'node' && nodeSpared[node])) return 0
        const row = rowFor(table, asset, nodeKv[node])
        const curve = isSevere ? row?.severe?.curve : row?.curve
        return curve ? chanceAt(curve, table.factor * intensity[node - start]) : 0
      })
    }
    return { nodes: chances('node'), feeders: chances('feeder'), severe: chances('node', true), lines: NONE }
  })
  return { intensity, exposures }
}

export const spansOf = (
  { lengthKm, lineKv, ground }: ExposedAssets,
  table: Fragility,
  line: number,
): number =>
  ground ? 0 : spanCount(lengthKm[line], rowFor(table, 'line', lineKv[line])?.spanKm ?? PLAIN_SPAN_KM)

/** A line fails if any span does. Its intensity is that of its worst span by the first set of curves. */
export async function exposeLines(
  assets: ExposedAssets,
  footprint: Footprint,
  tables: Fragility[],
  range: Range,
): Promise<PartExposure> {
  const { start, end } = range
  const intensity = new Float64Array(end - start)
  const exposures: Exposure[] = []
  const layouts: { counts: Int32Array; atSpans: Float64Array }[] = []
  for (const table of tables) {
    const counts = new Int32Array(end - start).map((_, at) => spansOf(assets, table, start + at))
    let layout = layouts.find((known) => known.counts.every((count, at) => count === counts[at]))
    if (!layout) {
      layout = {
        counts,
        atSpans: await intensitiesAt(footprint, spanMiddles(assets, assets.lengthKm, range, counts)),
      }
      layouts.push(layout)
    }
    const { atSpans } = layout
    let span = 0
    const lines = chancesIn(range, (line) => {
      const curve = assets.lineSpared[line] ? undefined : rowFor(table, 'line', assets.lineKv[line])?.curve
      let fails = 0
      let worst = 0
      for (const last = span + counts[line - start]; span < last; span++) {
        if (atSpans[span] > worst) worst = atSpans[span]
        if (curve) fails += (1 - fails) * chanceAt(curve, table.factor * atSpans[span])
      }
      if (exposures.length === 0) intensity[line - start] = worst
      return fails
    })
    exposures.push({ nodes: NONE, feeders: NONE, severe: NONE, lines })
  }
  return { intensity, exposures }
}

/** One chance for each of `count` items, with 0 for those that are not listed. */
export function chanceOfEach({ items, chance }: Chances, count: number): Float64Array {
  const all = new Float64Array(count)
  for (let at = 0; at < items.length; at++) all[items[at]] = chance[at]
  return all
}

export function keptChances(
  { items, chance }: Chances,
  isKept: (item: number, chance: number) => boolean,
): Chances {
  const keeps = (_: number, at: number): boolean => isKept(items[at], chance[at])
  return { items: items.filter(keeps), chance: chance.filter(keeps) }
}
