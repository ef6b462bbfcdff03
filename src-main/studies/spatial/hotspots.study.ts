import { cellArea, cellsToMultiPolygon, cellToBoundary, cellToLatLng } from 'h3-js'
import * as z from 'zod'
import { tally } from '../../compute/tasks/cells'
import { extent, splitRange } from '../../engine/arrays'
import { greatestExtentKm } from '../../engine/spatial/extent'
import {
  edgeKm,
  findHotspots,
  resolutionFor,
  sumTallies,
  type CellTallies,
  type Hotspot,
} from '../../engine/spatial/hotspots'
import { loadTowns } from '../../formats/atlas'
import { nearestTown } from '../../grid/atlas'
import type { Layer } from '../../results/layer'
import type { Table } from '../../results/table'
import { counted, formatNumber } from '../../results/wording'
import { lacksPlaces } from '../needs'
import { defineStudy } from '../study'
import { TERMS } from '../terms'
import { failedPaint, failedParameters, failedSet } from './failed-set'

type Named = Hotspot & { name: string; expected: number }

const FALSE_DISCOVERY_RATE = 0.05
const NODES_PER_PART = 50_000

function hotspotTable(hotspots: Named[]): Table {
  const each = (key: keyof Named): number[] => hotspots.map((hotspot) => Number(hotspot[key]))
  return {
    id: 'hotspots',
    title: 'Hotspots',
    place: { lon: 'lon', lat: 'lat' },
    columns: [
      { key: 'rank', title: 'Rank', kind: 'number', values: hotspots.map((_, i) => i + 1) },
      { key: 'name', title: 'Near', kind: 'text', values: hotspots.map(({ name }) => name) },
      { key: 'failed', title: 'Failed', kind: 'number', values: each('failed') },
      { key: 'nodes', title: 'Nodes', kind: 'number', values: each('nodes') },
      { key: 'expected', title: 'By chance', kind: 'number', format: 1, values: each('expected') },
      { key: 'gi_star', title: 'Strength (Gi*)', kind: 'number', format: 1, values: each('giStar') },
      { key: 'p_value', title: 'p-value', kind: 'number', values: each('pValue') },
      { key: 'lon', title: 'Longitude', kind: 'number', format: 3, values: each('lon') },
      { key: 'lat', title: 'Latitude', kind: 'number', format: 3, values: each('lat') },
    ],
  }
}

function hotspotAreas(hotspots: Named[]): Layer['areas'] {
  if (hotspots.length === 0) return undefined
  return {
    title: 'Hotspot strength (Gi*)',
    values: hotspots.map(({ giStar }) => giStar),
    scale: { kind: 'sequential', min: 0, max: hotspots[0].giStar },
    shapes: hotspots.map(({ name, cells, lon, lat }, i) => ({
      name: `${i + 1}. ${name}`,
      lon,
      lat,
      rings: cellsToMultiPolygon(cells, true).flat(),
    })),
  }
}

function densityAreas(tallies: CellTallies): Layer['areas'] {
  const cells = Object.keys(tallies).filter((cell) => tallies[cell].failed > 0)
  const values = cells.map((cell) => (100 * tallies[cell].failed) / cellArea(cell, 'km2'))
  const [min, max] = values.length ? extent(values) : [0, 0]
  return {
    title: 'Failures per 100 km²',
    values,
    scale: max > 30 * min ? { kind: 'sequential', min, max, log: true } : { kind: 'sequential', min: 0, max },
    shapes: cells.map((cell) => {
      const [lat, lon] = cellToLatLng(cell)
      return { lon, lat, rings: [cellToBoundary(cell, true)] }
    }),
  }
}

function headlineFor(hotspots: Named[]): string {
  if (hotspots.length === 0) return 'No area has more failures than its number of nodes explains.'
  const [{ name, failed, nodes, expected }] = hotspots
  const which =
    hotspots.length === 1 ? 'The one hotspot' : `The strongest of ${counted(hotspots.length, 'hotspot')}`
  const byChance = expected < 1 ? 'less than one' : `about ${formatNumber(Math.round(expected))}`
  return `${which} is near ${name}: ${formatNumber(failed)} of its ${counted(nodes, 'node')} failed, where chance would give ${byChance}.`
}

export default defineStudy({
  name: 'hotspots',
  title: 'Hotspots',
  question: 'Where do failures gather?',
  group: 'Failure',
  order: 2,
  example: 'grid --level 0.8 --out hotspots.csv',
  method:
    'Nodes are grouped into hexagonal cells. A cell is kept if, together with its six neighbours, it holds more failures than its number of nodes explains, by an exact test that allows 5% false discoveries. Kept cells that touch are merged, and named after the nearest town. A dense city is therefore no hotspot in itself. The outlines depend on the size of the cells.',
  terms: {
    Hotspot: 'An area with more failures than its number of nodes explains.',
    'Gi*':
      'The Getis-Ord statistic: by how many standard deviations an area’s failures exceed what chance would give.',
    'p-value': 'How often chance alone would put at least this many failures there.',
    ...TERMS.cascadingAttack,
  },
  parameters: z.object({
    ...failedParameters,
    cellKm: z.number().positive().optional().meta({
      label: 'Cell edge',
      unit: 'km',
      help: 'The nearest H3 cell size is used; by default a hundredth of the grid’s extent.',
      advanced: true,
    }),
  }),
  lacks: lacksPlaces,
  report: { rank: 50, usual: () => ({}), compared: true },
  async run(context, parameters) {
    const { lon, lat } = (await context.grid()).nodes
    const failed = await failedSet(context, parameters)
    const { located, isFailed, count } = failed
    const resolution = resolutionFor(parameters.cellKm ?? greatestExtentKm({ lon, lat }, located) / 100)
    const parts = splitRange(located.length, Math.ceil(located.length / NODES_PER_PART))
    const tallies: CellTallies = {}
    const shared = { lon, lat, nodes: located, isFailed, resolution }
    for await (const part of context.compute.stream(tally, shared, parts, {
      label: 'Grouping nodes into cells',
    }))
      for (const cell in part) tallies[cell] = sumTallies([tallies[cell], part[cell]])

    const hotspots = findHotspots(tallies, FALSE_DISCOVERY_RATE).map((hotspot): Named => ({
      ...hotspot,
      name: nearestTown(loadTowns(), hotspot.lon, hotspot.lat).name,
      expected: (hotspot.nodes * count) / located.length,
    }))
    return {
      headline: headlineFor(hotspots),
      notes: [
        `${failed.note} Cells have edges of about ${formatNumber(Number(edgeKm(resolution).toPrecision(2)))} km.`,
      ],
      summary: {
        failed: count,
        resolution,
        cellEdgeKm: edgeKm(resolution),
        hotspots: hotspots.map(({ name, lon, lat, giStar, pValue, failed, nodes, expected, cells }) => ({
          name,
          lon,
          lat,
          giStar,
          pValue,
          failed,
          nodes,
          expected,
          cells: cells.length,
        })),
      },
      findings: () => ({
        figures: [{ label: 'Hotspots', value: hotspots.length }],
        hotspots: hotspotAreas(hotspots)?.shapes,
      }),
      tables: () => [hotspotTable(hotspots)],
      figures: () => ({
        charts: [],
        layers: [
          {
            id: 'hotspots',
            title: 'Hotspots',
            areas: hotspotAreas(hotspots),
            nodes: failedPaint(failed),
            beside: 'density',
          },
          { id: 'density', title: 'Failure density', areas: densityAreas(tallies) },
        ],
      }),
    }
  },
})
