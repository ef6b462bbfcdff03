import { findConcentrations, type Concentration, type Visits } from '../../engine/spatial/concentrations'
import { edgeKm, type Hotspot } from '../../engine/spatial/hotspots'
import { greatCircleKm, type Places } from '../../engine/spatial/sphere'
import { loadTowns } from '../../formats/gis/atlas'
import { nearestTown } from '../../grid/atlas'
import { textAt } from '../../grid/columns/text-column'

export type NamedHotspot = Hotspot & { name: string }

/** An area is `significant` if it overlaps a hotspot. */
export type NamedArea = Concentration & { name: string; significant: boolean }

const MOST_AREAS = 10
/** An area that fewer of the near-best sets cross is no corridor. */
const LEAST_SHARE = 0.25

/** The largest town within reach, since a reader knows it, or else the nearest. The towns are listed largest first. */
function townAt(lon: number, lat: number, reachKm: number): string {
  const towns = loadTowns()
  const largest = towns.lon.findIndex(
    (east, town) =>
      111 * Math.abs(towns.lat[town] - lat) <= reachKm &&
      greatCircleKm(lon, lat, east, towns.lat[town]) <= reachKm,
  )
  return largest < 0 ? nearestTown(towns, lon, lat).name : textAt(towns.name, largest)
}

/** The corridors that many sets cross or, for a single set, the areas where its nodes are thickest. */
export function rankedAreas(
  places: Places,
  visits: Visits,
  setCount: number,
  resolution: number,
  hotspots: Hotspot[],
): NamedArea[] {
  const significant = new Set(hotspots.flatMap(({ cells }) => cells))
  const all = findConcentrations(places, visits, setCount, MOST_AREAS)
  // One node alone is no concentration, unless there is nothing else to show.
  const notable = all.filter(({ share, meanCount }) => (setCount > 1 ? share >= LEAST_SHARE : meanCount > 1))
  return (notable.length > 0 ? notable : all).map((area) => ({
    ...area,
    name: townAt(area.lon, area.lat, 1.5 * edgeKm(resolution)),
    significant: area.cells.some((cell) => significant.has(cell) && visits.has(cell)),
  }))
}
