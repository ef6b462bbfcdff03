// H3 cells, as shapes for the map.
import { cellsToMultiPolygon, cellToBoundary, cellToLatLng } from 'h3-js'
import type { Shape } from '../../results/layer'

export interface NamedCells {
  name: string
  cells: string[]
  lon: number
  lat: number
}

export const areaShapes = (places: NamedCells[]): Shape[] =>
  places.map(({ name, cells, lon, lat }, i) => ({
    name: `${i + 1}. ${name}`,
    lon,
    lat,
    rings: cellsToMultiPolygon(cells, true).flat(),
  }))

export const cellShapes = (cells: string[]): Shape[] =>
  cells.map((cell) => {
    const [lat, lon] = cellToLatLng(cell)
    return { lon, lat, rings: [cellToBoundary(cell, true)] }
  })
