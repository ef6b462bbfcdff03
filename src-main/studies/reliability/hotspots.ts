// Where the expected customer-minutes lie thickest.
import { gridDisk, latLngToCell } from 'h3-js'
import { total } from '../../engine/arrays'
import { greatestExtentKm } from '../../engine/spatial/extent'
import { resolutionFor } from '../../engine/spatial/hotspots'
import { loadTowns } from '../../formats/gis/atlas'
import { nearestTown, toldApart } from '../../grid/atlas'
import { locatedNodes } from '../../grid/topology'
import type { FeederSetting } from '../shared/feeders/setting'
import { NO_REGION } from '../shared/supply/regions'

const CELLS_ACROSS = 40
const MOST_HOTSPOTS = 5
/** An area with less than this share of the first one's minutes is not worth naming. */
const LEAST_SHARE_OF_FIRST = 0.25

interface CellSum {
  customers: number
  customerHours: number
  /** The node that loses the most customer-hours. */
  worst: number
}

export interface MinuteHotspot extends CellSum {
  /** The region of its worst node, or else the nearest town. */
  name: string
  cells: string[]
  lon: number
  lat: number
}

export interface MinuteMap {
  cells: Map<string, CellSum>
  hotspots: MinuteHotspot[]
}

function sumsByCell(
  { grid, customers }: FeederSetting,
  customerHours: Float64Array,
  cellKm?: number,
): Map<string, CellSum> {
  const { nodes } = grid
  const located = locatedNodes(grid)
  const resolution = resolutionFor(cellKm ?? greatestExtentKm(nodes, located) / CELLS_ACROSS)
  const cells = new Map<string, CellSum>()
  for (const node of located) {
    if (customers[node] === 0) continue
    const cell = latLngToCell(nodes.lat[node], nodes.lon[node], resolution)
    const sum = cells.get(cell) ?? { customers: 0, customerHours: 0, worst: node }
    sum.customers += customers[node]
    sum.customerHours += customerHours[node]
    if (customerHours[node] > customerHours[sum.worst]) sum.worst = node
    cells.set(cell, sum)
  }
  return cells
}

function placeName({ grid: { nodes }, regions }: FeederSetting, node: number): string {
  const region = regions && regions.names.length > 1 ? regions.names[regions.ofNode[node]] : NO_REGION
  return region === NO_REGION ? nearestTown(loadTowns(), nodes.lon[node], nodes.lat[node]).name : region
}

/**
 * A hotspot is a cell with the six round it. They are those with the most customer-hours, do not overlap, and are
 * served worse than the grid as a whole. A grid without places has none.
 */
export function minuteMap(setting: FeederSetting, customerHours: Float64Array, cellKm?: number): MinuteMap {
  const cells = sumsByCell(setting, customerHours, cellKm)
  const usualHours = total(customerHours) / total(setting.customers)
  const areas = Array.from(cells.keys(), (centre) => {
    const ring = gridDisk(centre, 1)
    const sums = ring.flatMap((cell) => cells.get(cell) ?? [])
    return {
      cells: ring,
      customers: total(sums.map((sum) => sum.customers)),
      customerHours: total(sums.map((sum) => sum.customerHours)),
      worst: sums.map((sum) => sum.worst).reduce((a, b) => (customerHours[b] > customerHours[a] ? b : a)),
    }
  })
  const ranked = areas
    .filter((area) => area.customerHours > 1.001 * usualHours * area.customers)
    .sort((a, b) => b.customerHours - a.customerHours)
  const taken = new Set<string>()
  const hotspots: MinuteHotspot[] = []
  for (const area of ranked) {
    if (
      hotspots.length === MOST_HOTSPOTS ||
      area.customerHours < LEAST_SHARE_OF_FIRST * ranked[0].customerHours
    )
      break
    if (area.cells.some((cell) => taken.has(cell))) continue
    for (const cell of area.cells) taken.add(cell)
    const { lon, lat } = setting.grid.nodes
    hotspots.push({
      ...area,
      name: placeName(setting, area.worst),
      lon: lon[area.worst],
      lat: lat[area.worst],
    })
  }
  return { cells, hotspots: toldApart(hotspots) }
}
