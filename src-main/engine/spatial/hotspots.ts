import { getHexagonEdgeLengthAvg, gridDisk, latLngToCell } from 'h3-js'
import { indices } from '../arrays'
import { placeOfSum } from './extent'
import { binomialTail, discoveryThreshold, getisOrd, hypergeometricTail } from './significance'
import { RADIANS, type Places } from './sphere'

const FALSE_DISCOVERY_RATE = 0.05

export interface CellTally {
  nodes: number
  /** What is exposed to failure there, such as km of line. By default, the nodes. */
  exposure: number
  /** The failures, which are the failed nodes unless a node may fail more than once. */
  failed: number
  /** The sum of the failures' unit vectors. */
  failedSum: number[]
}

/** The tally of each H3 cell that holds a node. */
export type CellTallies = Record<string, CellTally>

export interface Hotspot extends CellTally {
  cells: string[]
  lon: number
  lat: number
  /** The failures that its exposure explains. */
  expected: number
  /** The Gi* and p-value of its strongest cell, taken with that cell's ring. */
  giStar: number
  pValue: number
}

/** Given the tally of the whole map, judges an area's. */
export type HotspotTest = (all: CellTally) => (area: CellTally) => Pick<Hotspot, 'giStar' | 'pValue'>

/** Where the exposure is a number of things, such as nodes, of which each fails once or not at all. */
export const testOfDraws: HotspotTest = (all) => {
  const tail = hypergeometricTail(all.exposure, all.failed)
  return ({ exposure, failed }) => ({
    giStar: getisOrd(all.exposure, all.failed, exposure, failed),
    pValue: tail(exposure, failed),
  })
}

/** Where each failure may fall anywhere, in proportion to the exposure. An area without any cannot be judged. */
export const testOfCounts: HotspotTest = (all) => {
  const tail = binomialTail(all.failed)
  return ({ exposure, failed }) => {
    const share = exposure / all.exposure
    const variance = all.failed * share * (1 - share)
    if (!(variance > 0)) return { giStar: 0, pValue: 1 }
    return { giStar: (failed - all.failed * share) / Math.sqrt(variance), pValue: tail(share, failed) }
  }
}

export const edgeKm = (resolution: number): number => getHexagonEdgeLengthAvg(resolution, 'km')

export const resolutionFor = (km: number): number =>
  indices(16).reduce((a, b) => (Math.abs(edgeKm(b) - km) < Math.abs(edgeKm(a) - km) ? b : a))

/** `failures` and `exposure` are by node. */
export function tallyCells(
  { lon, lat }: Places,
  nodes: Int32Array,
  failures: Uint8Array | Float64Array,
  resolution: number,
  exposure?: Float64Array,
): CellTallies {
  const tallies: CellTallies = {}
  for (const node of nodes) {
    const cell = latLngToCell(lat[node], lon[node], resolution)
    tallies[cell] ??= sumTallies([])
    const tally = tallies[cell]
    tally.nodes++
    tally.exposure += exposure?.[node] ?? 1
    const times = failures[node]
    if (!times) continue
    const east = lon[node] * RADIANS
    const north = lat[node] * RADIANS
    tally.failed += times
    tally.failedSum[0] += times * Math.cos(north) * Math.cos(east)
    tally.failedSum[1] += times * Math.cos(north) * Math.sin(east)
    tally.failedSum[2] += times * Math.sin(north)
  }
  return tallies
}

export function sumTallies(tallies: (CellTally | undefined)[]): CellTally {
  const sum = { nodes: 0, exposure: 0, failed: 0, failedSum: [0, 0, 0] }
  for (const tally of tallies) {
    if (!tally) continue
    sum.nodes += tally.nodes
    sum.exposure += tally.exposure
    sum.failed += tally.failed
    for (let axis = 0; axis < 3; axis++) sum.failedSum[axis] += tally.failedSum[axis]
  }
  return sum
}

/** Areas with more failures than the test expects of them, the strongest first. */
export function findHotspots(tallies: CellTallies, test: HotspotTest): Hotspot[] {
  const tallyOf = (cells: string[]): CellTally => sumTallies(cells.map((cell) => tallies[cell]))
  const all = sumTallies(Object.values(tallies))
  const judge = test(all)
  const tests = Object.keys(tallies).map((cell) => {
    const ring = gridDisk(cell, 1)
    return { cell, ring, ...judge(tallyOf(ring)) }
  })
  const threshold = discoveryThreshold(
    tests.map(({ pValue }) => pValue),
    FALSE_DISCOVERY_RATE,
  )
  const significant = tests.filter(({ pValue }) => pValue <= threshold).sort((a, b) => b.giStar - a.giStar)

  const unmerged = new Map(significant.map((area) => [area.cell, area]))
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
      expected: (tally.exposure * all.failed) / all.exposure,
      giStar: strongest.giStar,
      pValue: strongest.pValue,
    })
  }
  return hotspots
}
