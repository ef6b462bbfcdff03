import { cellArea, cellsToMultiPolygon, cellToBoundary, cellToLatLng } from 'h3-js'
import { extent, gather, nonZeroPositions } from '../../engine/arrays'
import { setsAmong, type Visits } from '../../engine/spatial/concentrations'
import type { CellTallies } from '../../engine/spatial/hotspots'
import type { Layer, Shape } from '../../results/layer'
import { capitalised } from '../../results/sentences/phrases'
import type { Column, Table } from '../../results/tables/table'
import { failedPaint, type FailedSet } from '../shared/attack/failed-set'
import type { NamedArea, NamedHotspot } from './areas'

export interface HotspotOutcome {
  failed: FailedSet
  tallies: CellTallies
  visits: Visits
  hotspots: NamedHotspot[]
  areas: NamedArea[]
}

type Place = Pick<NamedArea, 'name' | 'cells' | 'lon' | 'lat'>

/** Many near-best sets show corridors. One set shows only where its own nodes lie. */
export const hasCorridors = ({ failed }: HotspotOutcome): boolean => failed.sets.length > 1

function placeTable(id: string, title: string, places: Place[], figures: Column[]): Table {
  return {
    id,
    title,
    place: { lon: 'lon', lat: 'lat' },
    columns: [
      { key: 'rank', title: 'Rank', kind: 'number', values: places.map((_, i) => i + 1) },
      { key: 'name', title: 'Near', kind: 'text', values: places.map(({ name }) => name) },
      ...figures,
      { key: 'lon', title: 'Longitude', kind: 'number', format: 3, values: places.map(({ lon }) => lon) },
      { key: 'lat', title: 'Latitude', kind: 'number', format: 3, values: places.map(({ lat }) => lat) },
    ],
  }
}

/** By node: the share of the sets that hold it. */
function sharesOf({ sets, isFailed }: FailedSet): Float64Array {
  const counts = new Float64Array(isFailed.length)
  for (const set of sets) for (const node of set) counts[node]++
  return counts.map((count) => count / sets.length)
}

export function hotspotTables(outcome: HotspotOutcome): Table[] {
  const { failed, hotspots, areas } = outcome
  const each = (key: keyof NamedHotspot): number[] => hotspots.map((hotspot) => Number(hotspot[key]))
  const tested = placeTable('hotspots', 'Significant hotspots', hotspots, [
    { key: 'failed', title: capitalised(failed.adjective), kind: 'number', values: each('failed') },
    { key: 'nodes', title: 'Nodes', kind: 'number', values: each('nodes') },
    { key: 'expected', title: 'By chance', kind: 'number', format: 1, values: each('expected') },
    { key: 'gi_star', title: 'Strength (Gi*)', kind: 'number', format: 1, values: each('giStar') },
    { key: 'p_value', title: 'p-value', kind: 'number', values: each('pValue') },
  ])
  const counts = areas.map(({ meanCount }) => meanCount)
  const significant: Column = {
    key: 'significant',
    title: 'Significant',
    kind: 'boolean',
    values: Uint8Array.from(areas, (area) => Number(area.significant)),
  }
  // It stays first, for files, but a person is led to the table that has rows.
  const first = { ...tested, raw: hotspots.length === 0 && areas.length > 0 ? true : undefined }
  if (!hasCorridors(outcome)) {
    const count: Column = {
      key: 'failed',
      title: capitalised(failed.adjective),
      kind: 'number',
      values: counts,
    }
    return [first, placeTable('concentrations', 'Concentrations', areas, [count, significant])]
  }
  const shares = sharesOf(failed)
  const nodes = nonZeroPositions(shares)
  const share = (values: ArrayLike<number>): Column => ({
    key: 'share',
    title: 'Share of sets',
    kind: 'number',
    format: 'percent',
    values,
  })
  return [
    first,
    placeTable('corridors', 'Corridors', areas, [
      share(areas.map((area) => area.share)),
      { key: 'mean_nodes', title: 'Nodes per set', kind: 'number', format: 1, values: counts },
      significant,
    ]),
    {
      id: 'nodes',
      title: 'Nodes most often taken',
      rank: { by: 'share', descending: true },
      columns: [{ key: 'node', title: 'Node', kind: 'node', values: nodes }, share(gather(shares, nodes))],
    },
  ]
}

export const shapesOf = (places: Place[]): Shape[] =>
  places.map(({ name, cells, lon, lat }, i) => ({
    name: `${i + 1}. ${name}`,
    lon,
    lat,
    rings: cellsToMultiPolygon(cells, true).flat(),
  }))

const cellShapes = (cells: string[]): Shape[] =>
  cells.map((cell) => {
    const [lat, lon] = cellToLatLng(cell)
    return { lon, lat, rings: [cellToBoundary(cell, true)] }
  })

function densityLayer({ tallies, failed }: HotspotOutcome): Layer {
  const cells = Object.keys(tallies).filter((cell) => tallies[cell].failed > 0)
  const values = cells.map((cell) => (100 * tallies[cell].failed) / cellArea(cell, 'km2'))
  const [min, max] = values.length ? extent(values) : [0, 0]
  return {
    id: 'density',
    title: 'Density',
    areas: {
      title: `${capitalised(failed.adjective)} nodes per 100 km²`,
      values,
      scale:
        max > 30 * min ? { kind: 'sequential', min, max, log: true } : { kind: 'sequential', min: 0, max },
      shapes: cellShapes(cells),
    },
  }
}

function rankedPaint({ areas }: HotspotOutcome, noun: string): Layer['areas'] {
  if (areas.length === 0) return undefined
  const classes = [
    { label: `${noun}, not significant`, colour: 'orange' },
    { label: `${noun} and hotspot`, colour: 'purple' },
  ] as const
  return {
    title: 'Areas',
    shapes: shapesOf(areas),
    values: areas.map(({ significant }) => Number(significant)),
    scale: {
      kind: 'classes',
      classes: classes.slice(0, areas.some(({ significant }) => significant) ? 2 : 1),
    },
  }
}

function corridorLayers(outcome: HotspotOutcome): Layer[] {
  const { failed, visits } = outcome
  const limits = [0.25, 0.75]
  const classes = [
    { label: 'Small: under 25%', colour: 'red', weight: 0.8 },
    { label: 'Middle: 25 to 75%', colour: 'red', weight: 1.5 },
    { label: 'Large: over 75% of sets', colour: 'red', weight: 2.3 },
  ] as const
  return [
    {
      id: 'corridors',
      title: 'Corridors',
      areas: rankedPaint(outcome, 'Corridor'),
      nodes: {
        title: 'Nodes attacked',
        values: sharesOf(failed).map((share) => share || NaN),
        scale: { kind: 'classes', classes: [...classes], limits },
      },
      beside: 'cells',
    },
    {
      id: 'cells',
      title: 'How often each cell is attacked',
      areas: {
        title: 'Share of sets (%)',
        values: Array.from(visits.values(), (inside) => (100 * setsAmong(inside)) / failed.sets.length),
        scale: { kind: 'sequential', min: 0, max: 100 },
        shapes: cellShapes([...visits.keys()]),
      },
    },
  ]
}

export function hotspotLayers(outcome: HotspotOutcome): Layer[] {
  const { hotspots, failed } = outcome
  const areas: Layer['areas'] = hotspots.length
    ? {
        title: 'Hotspot strength (Gi*)',
        values: hotspots.map(({ giStar }) => giStar),
        scale: { kind: 'sequential', min: 0, max: hotspots[0].giStar },
        shapes: shapesOf(hotspots),
      }
    : rankedPaint(outcome, 'Concentration')
  const title = hotspots.length ? 'Hotspots' : 'Concentrations'
  const own = [
    { id: 'hotspots', title, areas, nodes: failedPaint(failed), beside: 'density' },
    densityLayer(outcome),
  ]
  return hasCorridors(outcome) ? [...corridorLayers(outcome), ...(hotspots.length ? own : [])] : own
}
