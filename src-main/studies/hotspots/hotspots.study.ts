import * as z from 'zod'
import { tallyCellRange } from '../../compute/tasks/cells'
import { splitRange } from '../../engine/arrays'
import { visitsByCell } from '../../engine/spatial/concentrations'
import { greatestExtentKm } from '../../engine/spatial/extent'
import {
  edgeKm,
  findHotspots,
  resolutionFor,
  sumTallies,
  type CellTallies,
} from '../../engine/spatial/hotspots'
import { loadTowns } from '../../formats/gis/atlas'
import { nearestTown } from '../../grid/atlas'
import { counted, formatNumber, listed, percent } from '../../results/sentences/phrases'
import { failedParameters, failedSet } from '../shared/attack/failed-set'
import { OPTIMISED_TERM } from '../shared/attack/parameters'
import { lacksPlaces } from '../shared/needs'
import { TERMS } from '../shared/terms'
import { defineStudy } from '../study'
import { rankedAreas, type NamedHotspot } from './areas'
import { hasCorridors, hotspotLayers, hotspotTables, shapesOf, type HotspotOutcome } from './figures'

const FALSE_DISCOVERY_RATE = 0.05
const NODES_PER_PART = 50_000

function significanceSentence({ hotspots, failed: { adjective } }: HotspotOutcome): string {
  if (hotspots.length === 0)
    return `No area has significantly more ${adjective} nodes than its number of nodes explains.`
  const [{ name, failed, nodes, expected }] = hotspots
  const which =
    hotspots.length === 1 ? 'The one hotspot' : `The strongest of ${counted(hotspots.length, 'hotspot')}`
  const byChance = expected < 1 ? 'less than one' : `about ${formatNumber(Math.round(expected))}`
  return `${which} is near ${name}: ${formatNumber(failed)} of its ${counted(nodes, 'node')} are ${adjective}, where chance would give ${byChance}.`
}

function sentences(outcome: HotspotOutcome, level: number): string[] {
  const { areas, hotspots, failed } = outcome
  const significance = significanceSentence(outcome)
  if (areas.length === 0) return [significance]
  if (hasCorridors(outcome)) {
    const leading = areas.slice(0, 3)
    const least = Math.floor(100 * Math.min(...leading.map(({ share }) => share))) / 100
    const each = leading.length > 1 ? 'each of those' : 'it'
    return [
      `The ${formatNumber(failed.sets.length)} near-best attacks found for ${percent(level)} loss take the most nodes in the ${leading.length > 1 ? 'corridors' : 'corridor'} near ${listed([...new Set(leading.map(({ name }) => name))])}; ${least < 1 ? `at least ${percent(least)}` : 'all'} of them cross ${each}.`,
      `Shares are among the sets that one search met, and are no probabilities. The test of significance takes the best set alone. ${significance}`,
    ]
  }
  const [{ name, meanCount }] = areas
  if (hotspots.length > 0) return [significance]
  if (meanCount < 2)
    return [`No two of the ${failed.adjective} nodes lie close together, so there is no hotspot.`]
  return [
    `The ${failed.adjective} nodes are thickest near ${name}, with ${formatNumber(meanCount)} of ${formatNumber(failed.count)}, but no area is a significant hotspot.`,
  ]
}

export default defineStudy({
  name: 'hotspots',
  title: 'Hotspots',
  question: 'Where do failures gather?',
  group: 'Failure',
  order: 2,
  example: 'grid --strategy optimised --table corridors --out corridors.csv',
  method:
    'Nodes are grouped into hexagonal cells, and an area is a cell with its six neighbours. The optimised attack meets many sets that are nearly as good as its best, and the areas in which they take most nodes are the corridors. Apart from that, an area is a hotspot if it holds more of one set’s nodes than its number of nodes explains, by an exact test that allows 5% false discoveries; hotspots that touch are merged. A dense city is therefore no hotspot in itself. The outlines depend on the size of the cells.',
  terms: {
    Corridor:
      'An area that many different attacks cross, because few lines there hold large parts of the grid together.',
    Hotspot: 'An area with significantly more attacked or listed nodes than its number of nodes explains.',
    'Gi*':
      'The Getis-Ord statistic: by how many standard deviations an area’s count exceeds what chance would give.',
    'p-value': 'How often chance alone would put at least this many there.',
    ...OPTIMISED_TERM,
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
  suggested: () => ({ scenario: 'optimised' as const }),
  report: {
    topic: 'Where the weak places lie',
    caveat: 'The weak places are marked by area, so their order and outlines are approximate.',
    rank: 50,
    usual: () => ({}),
    compared: true,
  },
  async run(context, parameters) {
    const { lon, lat } = (await context.grid()).nodes
    const failed = await failedSet(context, parameters)
    const { located, isFailed, count, sets } = failed
    const resolution = resolutionFor(parameters.cellKm ?? greatestExtentKm({ lon, lat }, located) / 100)
    const parts = splitRange(located.length, Math.ceil(located.length / NODES_PER_PART))
    const tallies: CellTallies = {}
    const shared = { lon, lat, nodes: located, isFailed, resolution }
    for await (const part of context.compute.stream(tallyCellRange, shared, parts, {
      label: 'Grouping nodes into cells',
    }))
      for (const cell in part) tallies[cell] = sumTallies([tallies[cell], part[cell]])

    const hotspots = findHotspots(tallies, FALSE_DISCOVERY_RATE).map((hotspot): NamedHotspot => ({
      ...hotspot,
      name: nearestTown(loadTowns(), hotspot.lon, hotspot.lat).name,
      expected: (hotspot.nodes * count) / located.length,
    }))
    const visits = visitsByCell({ lon, lat }, sets, resolution)
    const areas = rankedAreas({ lon, lat }, visits, sets.length, resolution, hotspots)
    const outcome: HotspotOutcome = { failed, tallies, visits, hotspots, areas }
    const [headline, ...notes] = sentences(outcome, parameters.level)
    const isCorridors = hasCorridors(outcome)
    return {
      headline,
      notes: [
        ...notes,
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
        sets: sets.length,
        [isCorridors ? 'corridors' : 'concentrations']: areas.map(
          ({ name, lon, lat, share, meanCount, significant }) => ({
            name,
            lon,
            lat,
            ...(isCorridors ? { share, meanNodes: meanCount } : { failed: meanCount }),
            significant,
          }),
        ),
      },
      findings: () => ({
        nothingFound: !isCorridors && hotspots.length === 0,
        evidence: isCorridors
          ? { layer: 'corridors', table: 'corridors' }
          : { table: hotspots.length ? 'hotspots' : 'concentrations' },
        figures: [{ label: 'Significant hotspots', value: hotspots.length }],
        hotspots: shapesOf(isCorridors || hotspots.length === 0 ? areas : hotspots),
        hotspotLabel: isCorridors
          ? 'Corridor'
          : hotspots.length
            ? 'Hotspot'
            : 'Concentration, not significant',
      }),
      tables: () => hotspotTables(outcome),
      figures: () => ({ charts: [], layers: hotspotLayers(outcome) }),
    }
  },
})
