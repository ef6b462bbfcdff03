import { gather, nonZeroPositions, total } from '../../engine/arrays'
import { boundsOf } from '../../engine/hazard/exposure/footprint'
import { lonNear } from '../../engine/hazard/exposure/polygons'
import { RADIANS, type Places } from '../../engine/spatial/sphere'
import { loadTowns } from '../../formats/gis/atlas'
import { nearestTown } from '../../grid/atlas'
import type { Shape } from '../../results/layer'

const CELLS_ACROSS = 36
const SMALLEST_CELL_DEGREES = 0.003
const MOST_HOTSPOTS = 6
/** A hotspot holds at least this share of the loss. */
const LEAST_SHARE = 0.02

export type RiskHotspot = Required<Shape> & { lost: number; customersOut: number; share: number }

/** The squares of 3 × 3 cells that hold the most expected loss and do not overlap, each named after its nearest town. */
export function riskHotspots(places: Places, lost: Float64Array, customersOut?: Float64Array): RiskHotspot[] {
  const all = total(lost)
  const nodes = nonZeroPositions(lost).filter((node) => !Number.isNaN(places.lon[node]))
  const box = boundsOf({ lon: gather(places.lon, nodes), lat: gather(places.lat, nodes) })
  if (!box) return []
  const squeeze = Math.cos(((box.south + box.north) / 2) * RADIANS)
  const height = Math.max(
    SMALLEST_CELL_DEGREES,
    Math.max((box.east - box.west) * squeeze, box.north - box.south) / CELLS_ACROSS,
  )
  const width = height / squeeze
  // A border of empty cells gives every cell its eight neighbours.
  const side = CELLS_ACROSS + 3
  const [loss, people, east, north] = Array.from({ length: 4 }, () => new Float64Array(side * side))
  for (const node of nodes) {
    const lon = lonNear(places.lon[node], (box.west + box.east) / 2)
    const cell =
      (1 + Math.floor((places.lat[node] - box.south) / height)) * side +
      1 +
      Math.floor((lon - box.west) / width)
    loss[cell] += lost[node]
    people[cell] += customersOut?.[node] ?? 0
    east[cell] += lost[node] * lon
    north[cell] += lost[node] * places.lat[node]
  }
  const around = (values: Float64Array, cell: number): number =>
    total([-side, 0, side].flatMap((row) => [-1, 0, 1].map((column) => values[cell + row + column])))
  const isApart = (a: number, b: number): boolean =>
    Math.abs((a % side) - (b % side)) > 2 || Math.abs(Math.floor(a / side) - Math.floor(b / side)) > 2
  const chosen: number[] = []
  for (const cell of nonZeroPositions(loss).sort(
    (a, b) => around(loss, b) - around(loss, a) || loss[b] - loss[a],
  ))
    if (
      chosen.length < MOST_HOTSPOTS &&
      around(loss, cell) >= LEAST_SHARE * all &&
      chosen.every((other) => isApart(cell, other))
    )
      chosen.push(cell)
  return chosen.map((cell) => {
    const sum = around(loss, cell)
    const lon = lonNear(around(east, cell) / sum, 0)
    const lat = around(north, cell) / sum
    const corners = [
      [0, 0],
      [3, 0],
      [3, 3],
      [0, 3],
      [0, 0],
    ].map(([x, y]): [number, number] => [
      box.west + ((cell % side) - 2 + x) * width,
      box.south + (Math.floor(cell / side) - 2 + y) * height,
    ])
    return {
      name: nearestTown(loadTowns(), lon, lat).name,
      rings: [corners],
      lon,
      lat,
      lost: sum,
      customersOut: around(people, cell),
      share: sum / all,
    }
  })
}
