// A loss of supply on the map, and its repair as charts.
import { concatenate, gather } from '../../../engine/arrays'
import { ringsOf } from '../../../engine/hazard/exposure/polygons'
import type { Jobs } from '../../../engine/repair/jobs'
import type { Restoration } from '../../../engine/repair/restoration'
import { sortedOrder } from '../../../engine/sort'
import type { Grid } from '../../../grid/grid'
import type { Chart, Series } from '../../../results/charts/chart'
import {
  classPaint,
  type AreaPaint,
  type Layer,
  type Paint,
  type PaintClasses,
  type Shape,
} from '../../../results/layer'
import type { Colour } from '../../../results/palette'
import { formatNumber } from '../../../results/sentences/phrases'
import type { LossByRegion, Regions } from './regions'

const MOST_REGIONS_LABELLED = 6
/** A region that loses less than this share of its supply is left unpainted. */
const LEAST_SHARE_PAINTED = 0.001
const MOST_CREWS_DRAWN = 30
const MOST_JOBS_DRAWN = 1500

type AmountPaint = Paint & { values: Float64Array }

/** Amounts under a thousandth of the greatest are left unpainted. */
export function amountPaint(title: string, amounts: Float64Array): AmountPaint {
  const max = amounts.reduce((most, amount) => Math.max(most, amount), 0)
  return {
    title,
    values: amounts.map((amount) => (amount > 1e-3 * max ? amount : NaN)),
    scale: { kind: 'sequential', min: 0, max: Number((max || 1).toPrecision(2)), grow: true },
  }
}

const DARK_CLASSES: PaintClasses = [
  { label: 'Without power', colour: 'red', weight: 2.2 },
  { label: 'Damaged', colour: 'ink', weight: 3 },
]

/** The lines whose two ends have lost all their supply. Without them, the small loads of a feeder would be mere specks. */
export function darkLinePaint(
  { lines }: Grid,
  share: Float64Array,
  damaged: Iterable<number> = [],
): Paint | undefined {
  const { from, to, inService } = lines
  const isDark = (line: number): boolean =>
    inService[line] === 1 && share[from[line]] === 1 && share[to[line]] === 1
  const classes = Float64Array.from(from, (_, line) => (isDark(line) ? 0 : NaN))
  for (const line of damaged) if (line >= 0) classes[line] = 1
  return classes.some((paint) => paint >= 0) ? classPaint('Lines', classes, DARK_CLASSES) : undefined
}

/** Shades the outlines of the regions that have these `names`, and names the first few by `importance`. */
export function regionAreas(
  outlines: NonNullable<Regions['outlines']>,
  names: string[],
  paint: AmountPaint,
  importance: Float64Array,
): AreaPaint {
  const regionNamed = new Map(names.map((name, region) => [name, region]))
  const leading = sortedOrder(importance, true).subarray(0, MOST_REGIONS_LABELLED)
  const toLabel = new Set(leading.filter((region) => importance[region] > 0))
  const shapes: Shape[] = []
  const values: number[] = []
  outlines.names.forEach((name, polygon) => {
    const rings = ringsOf(outlines.polygons, polygon)
    if (rings.length === 0) return
    const region = regionNamed.get(name) ?? -1
    const [lon, lat] = rings[0][0]
    shapes.push({ name: toLabel.has(region) ? name : undefined, rings, lon, lat })
    values.push(paint.values[region] ?? NaN)
    // A region of several polygons is labelled once.
    toLabel.delete(region)
  })
  return { ...paint, values, shapes, under: 'regions' }
}

/** The shapes that `regionAreas` makes of the regions beyond the grid. */
function hatchedBeyond({ outlines, beyondGrid }: Regions, label: string): AreaPaint['hatched'] {
  if (!outlines || !beyondGrid) return undefined
  const { rows } = outlines.polygons
  const beyond = new Set(beyondGrid.names)
  const drawn = outlines.names.filter((_, polygon) => rows[polygon + 1] > rows[polygon])
  return { label, shapes: Uint8Array.from(drawn, (name) => Number(beyond.has(name))) }
}

/**
 * Without outlines, it shades the regions' nodes. If the paint and the importance go on past the grid's own regions, the rest is
 * what the feeders of those beyond it lose.
 */
export function regionLayer(
  regions: Regions,
  id: string,
  title: string,
  paint: AmountPaint,
  importance: Float64Array,
): Layer {
  const { outlines, names, ofNode, beyondGrid } = regions
  if (!outlines) return { id, title, nodes: { ...paint, values: gather(paint.values, ofNode) } }
  const hatched = hatchedBeyond(
    regions,
    paint.values.length > names.length ? 'Beyond the grid: feeders alone' : 'Not modelled',
  )
  const areas = regionAreas(outlines, [...names, ...(beyondGrid?.names ?? [])], paint, importance)
  return { id, title, areas: { ...areas, hatched } }
}

/** Each list has an item for each region beyond the grid. */
export interface LossBeyondGrid {
  share: Float64Array
  hours: Float64Array
  customersOut?: Float64Array
}

export function regionLayers(
  { regions, lost, lostShare, customersOut = lost, energy = lost, meanHours }: LossByRegion,
  hoursTitle: string,
  beyond?: LossBeyondGrid,
): Layer[] {
  const withBeyond = (own: Float64Array, others: ArrayLike<number> = []): Float64Array =>
    concatenate(Float64Array, [own, others])
  const shares = withBeyond(lostShare, beyond?.share)
  const paint = (title: string, values: Float64Array): AmountPaint =>
    amountPaint(
      title,
      values.map((value, region) => (shares[region] >= LEAST_SHARE_PAINTED ? value || 0 : 0)),
    )
  const percents = shares.map((share) => 100 * share)
  const lossPaint = { ...paint('Share of the region’s supply lost (%)', percents), blank: 'No loss' }
  const byLoss = regionLayer(
    regions,
    'regions',
    'Loss by region',
    lossPaint,
    withBeyond(customersOut, beyond?.customersOut),
  )
  if (!meanHours) return [byLoss]
  const hoursPaint = { ...paint(hoursTitle, withBeyond(meanHours, beyond?.hours)), blank: 'No loss' }
  return [byLoss, regionLayer(regions, 'region-hours', 'Hours out by region', hoursPaint, energy)]
}

export function crewChart(jobs: Jobs, { order, crew, start }: Restoration): Chart {
  const end = start.map((hour, job) => hour + jobs.hours[job])
  const shown = Array.from(order)
    .filter((job) => crew[job] < MOST_CREWS_DRAWN)
    .slice(0, MOST_JOBS_DRAWN)
  const spans = (name: string, kind: 'node' | 'line', colour: Colour): Series => {
    const own = shown.filter((job) => jobs[kind][job] >= 0)
    return {
      name,
      mark: 'spans',
      colour,
      x: own.map((job) => start[job]),
      xHigh: own.map((job) => end[job]),
      y: own.map((job) => crew[job] + 1),
      nodes: kind === 'node' ? Int32Array.from(own, (job) => jobs.node[job]) : undefined,
    }
  }
  const greatest = (values: ArrayLike<number>): number => Math.max(0, ...shown.map((job) => values[job]))
  return {
    id: 'crews',
    title: 'Each crew’s jobs',
    caption:
      shown.length < order.length
        ? `It shows ${formatNumber(shown.length)} early jobs of ${formatNumber(order.length)}.`
        : undefined,
    x: { label: 'Hours', domain: [0, greatest(end) || 1] },
    y: { label: 'Crew', domain: [greatest(crew) + 1.5, 0.5] },
    series: [spans('Nodes', 'node', 'orange'), spans('Lines', 'line', 'blue')].filter(
      ({ x }) => x.length > 0,
    ),
  }
}
