import { tallyCellRange } from '../../compute/tasks/cells'
import { splitRange } from '../../engine/arrays'
import { visitsByCell, type Visits } from '../../engine/spatial/concentrations'
import { greatestExtentKm } from '../../engine/spatial/extent'
import {
  findHotspots,
  resolutionFor,
  sumTallies,
  testOfCounts,
  testOfDraws,
  type CellTallies,
} from '../../engine/spatial/hotspots'
import type { Places } from '../../engine/spatial/sphere'
import { loadTowns } from '../../formats/gis/atlas'
import { nearestTown, toldApart } from '../../grid/atlas'
import type { Compute } from '../../task'
import { failedSet, type FailedSet } from '../shared/failed-set/failed-set'
import type { StudyContext } from '../study'
import { rankedAreas, type NamedArea, type NamedHotspot } from './areas'
import type { HotspotsChoices } from './parameters'

const NODES_PER_PART = 50_000

export interface HotspotAnalysis {
  failed: FailedSet
  /** The size of the cells, as H3 numbers it. */
  resolution: number
  tallies: CellTallies
  visits: Visits
  hotspots: NamedHotspot[]
  /** Many near-best sets show corridors. One set shows only where its own nodes are concentrated. */
  hasCorridors: boolean
  areas: NamedArea[]
}

/** Counts the nodes, and the failed nodes, in each cell. */
async function tallyCells(
  compute: Compute,
  places: Places,
  { located, isFailed, repeats }: FailedSet,
  resolution: number,
): Promise<CellTallies> {
  const parts = splitRange(located.length, Math.ceil(located.length / NODES_PER_PART))
  const shared = {
    ...places,
    nodes: located,
    failures: repeats?.byNode ?? isFailed,
    exposure: repeats?.exposure.byNode,
    resolution,
  }
  const tallies: CellTallies = {}
  for await (const part of compute.stream(tallyCellRange, shared, parts, {
    label: 'Grouping nodes into cells',
  }))
    for (const cell in part) tallies[cell] = sumTallies([tallies[cell], part[cell]])
  return tallies
}

export async function analyseHotspots(
  context: StudyContext,
  choices: HotspotsChoices,
): Promise<HotspotAnalysis> {
  const failed = await failedSet(context, choices)
  const { nodes } = await context.grid()
  const places = { lon: nodes.lon, lat: nodes.lat }
  const { located, sets, repeats } = failed
  const usualKm = (): number =>
    Math.max(greatestExtentKm(places, located) / 100, repeats?.exposure.grainKm ?? 0)
  const resolution = resolutionFor(choices.cellKm ?? usualKm())
  const tallies = await tallyCells(context.compute, places, failed, resolution)
  const named = findHotspots(tallies, repeats ? testOfCounts : testOfDraws).map((hotspot): NamedHotspot => ({
    ...hotspot,
    name: nearestTown(loadTowns(), hotspot.lon, hotspot.lat).name,
  }))
  const hotspots = toldApart(named)
  const visits = visitsByCell(places, sets, resolution, repeats?.byNode)
  const areas = toldApart(rankedAreas(places, visits, sets.length, resolution, hotspots))
  return { failed, resolution, tallies, visits, hotspots, hasCorridors: sets.length > 1, areas }
}

/** The share of the sets that hold each node. */
export function shareOfSets({ sets, isFailed }: FailedSet): Float64Array {
  const counts = new Float64Array(isFailed.length)
  for (const set of sets) for (const node of set) counts[node]++
  return counts.map((count) => count / sets.length)
}
