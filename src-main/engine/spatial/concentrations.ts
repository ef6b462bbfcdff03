import { gridDisk, latLngToCell } from 'h3-js'
import { placeOfSum } from './extent'
import { unitVectors, type Places } from './sphere'

/** A cell with its ring of neighbours, in which sets of nodes gather. */
export interface Concentration {
  cells: string[]
  /** The centre of the sets' nodes there. */
  lon: number
  lat: number
  /** The share of the sets that have a node there, and how many they have there on average. */
  share: number
  meanCount: number
}

/** For each H3 cell, the nodes of the sets that lie in it, each with the number of its set and how often it counts. */
export type Visits = Map<string, { set: number; node: number; times: number }[]>

export function visitsByCell(
  { lon, lat }: Places,
  sets: Int32Array[],
  resolution: number,
  counts?: Float64Array,
): Visits {
  const visits: Visits = new Map()
  const cellOf = new Map<number, string>()
  sets.forEach((nodes, set) => {
    for (const node of nodes) {
      if (Number.isNaN(lon[node])) continue
      const cell = cellOf.get(node) ?? latLngToCell(lat[node], lon[node], resolution)
      cellOf.set(node, cell)
      const inCell = visits.get(cell) ?? []
      inCell.push({ set, node, times: counts?.[node] ?? 1 })
      visits.set(cell, inCell)
    }
  })
  return visits
}

export const setsAmong = (visits: { set: number }[]): number => new Set(visits.map(({ set }) => set)).size

const timesAmong = (visits: { times: number }[]): number => visits.reduce((sum, { times }) => sum + times, 0)

/** Up to `most` areas that share no cell: each time the one that holds most of the nodes that are left. */
export function findConcentrations(
  places: Places,
  visits: Visits,
  setCount: number,
  most: number,
): Concentration[] {
  const rings = new Map(Array.from(visits.keys(), (cell) => [cell, gridDisk(cell, 1)]))
  const taken = new Set<string>()
  const counts = new Map(Array.from(visits, ([cell, inside]) => [cell, timesAmong(inside)]))
  const countIn = (cell: string): number => (taken.has(cell) ? 0 : (counts.get(cell) ?? 0))
  const xyz = unitVectors(places)
  const found: Concentration[] = []
  while (found.length < most) {
    let cells: string[] = []
    let top = 0
    for (const [centre, ring] of rings) {
      // The centre counts a little more, so that an area lies round its nodes.
      const count = ring.reduce((sum, cell) => sum + countIn(cell), 1e-6 * countIn(centre))
      if (count <= top || taken.has(centre)) continue
      top = count
      cells = ring.filter((cell) => !taken.has(cell))
    }
    if (top === 0) break
    for (const cell of cells) taken.add(cell)
    const inside = cells.flatMap((cell) => visits.get(cell) ?? [])
    const sum = [0, 1, 2].map((axis) =>
      inside.reduce((total, { node, times }) => total + times * xyz[3 * node + axis], 0),
    )
    found.push({
      cells,
      ...placeOfSum(sum),
      share: setsAmong(inside) / setCount,
      meanCount: timesAmong(inside) / setCount,
    })
  }
  return found
}
