import { getHexagonEdgeLengthAvg, gridDisk, latLngToCell } from 'h3-js'
import { indices } from '../arrays'
import { placeOfSum } from './extent'
import { discoveryThreshold, getisOrd, hypergeometricTail } from './significance'
import { RADIANS, type Places } from './sphere'

export interface CellTally {
  nodes: number
  failed: number
  /** The sum of the failed nodes' unit vectors. */
  failedSum: number[]
}

/** The tally of each H3 cell that holds a node. */
export type CellTallies = Record<string, CellTally>

export interface Hotspot extends CellTally {
  cells: string[]
  lon: number
  lat: number
  /** The Gi* and p-value of its strongest cell, taken with that cell's ring. */
  giStar: number
  pValue: number
}

export const edgeKm = (resolution: number): number => getHexagonEdgeLengthAvg(resolution, 'km')

export const resolutionFor = (km: number): number =>
  indices(16).reduce((a, b) => (Math.abs(edgeKm(b) - km) < Math.abs(edgeKm(a) - km) ? b : a))

export function tallyCells(
  { lon, lat }: Places,
  nodes: Int32Array,
  isFailed: Uint8Array,
  resolution: number,
): CellTallies {
  const tallies: CellTallies = {}
  for (const node of nodes) {
    const cell = latLngToCell(lat[node], lon[node], resolution)
    tallies[cell] ??= sumTallies([])
    const tally = tallies[cell]
    tally.nodes++
    if (!isFailed[node]) continue
    const east = lon[node] * RADIANS
    const north = lat[node] * RADIANS
    tally.failed++
    tally.failedSum[0] += Math.cos(north) * Math.cos(east)
    tally.failedSum[1] += Math.cos(north) * Math.sin(east)
    tally.failedSum[2] += Math.sin(north)
  }
  return tallies
}

export function sumTallies(tallies: (CellTally | undefined)[]): CellTally {
  const sum = { nodes: 0, failed: 0, failedSum: [0, 0, 0] }
  for (const tally of tallies) {
    if (!tally) continue
    sum.nodes += tally.nodes
    sum.failed += tally.failed
    for (let axis = 0; axis < 3; axis++) sum.failedSum[axis] += tally.failedSum[axis]
  }
  return sum
}

/** Areas with more failures than their number of nodes explains, the strongest first. */
export function findHotspots(tallies: CellTallies, falseDiscoveryRate: number): Hotspot[] {
  const tallyOf = (cells: string[]): CellTally => sumTallies(cells.map((cell) => tallies[cell]))
  const all = sumTallies(Object.values(tallies))
  const tail = hypergeometricTail(all.nodes, all.failed)
  const tests = Object.keys(tallies).map((cell) => {
    const ring = gridDisk(cell, 1)
    const { nodes, failed } = tallyOf(ring)
    return { cell, ring, giStar: getisOrd(all.nodes, all.failed, nodes, failed), pValue: tail(nodes, failed) }
  })
  const threshold = discoveryThreshold(
    tests.map(({ pValue }) => pValue),
    falseDiscoveryRate,
  )
  const significant = tests.filter(({ pValue }) => pValue <= threshold).sort((a, b) => b.giStar - a.giStar)

  const unmerged = new Map(significant.map((test) => [test.cell, test]))
  const hotspots: Hotspot[] = []
  for (const strongest of significant) {
    if (!unmerged.has(strongest.cell)) continue
    unmerged.delete(strongest.cell)
    const members = [strongest]
    for (const { ring } of members)
      for (const cell of ring) {
        const touching = unmerged.get(cell)
        if (!touching) continue
        unmerged.delete(cell)
        members.push(touching)
      }
    // A cell's test counts the failures in its ring too, so the area includes the rings.
    const cells = [...new Set(members.flatMap(({ ring }) => ring))]
    const tally = tallyOf(cells)
    hotspots.push({
      ...tally,
      ...placeOfSum(tally.failedSum),
      cells,
      giStar: strongest.giStar,
      pValue: strongest.pValue,
    })
  }
  return hotspots
}
