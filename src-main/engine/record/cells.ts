// The H3 cell of each of many places. H3 takes 2 µs for a place, and a log's places repeat a few thousand cells, so a place is
// first tried against the edges of the cells that were found near it.
import { cellToBoundary, latLngToCell } from 'h3-js'
import { edgeKm } from '../spatial/hotspots'
import { EARTH_RADIUS_KM, RADIANS, unitVectors, type Places } from '../spatial/sphere'
import type { Grouping } from './tally'

/** A place that lies nearer to an edge than this, in radians, is left to H3. It is about 6 mm. */
const MARGIN = 1e-9

export interface Cells extends Grouping {
  ids: string[]
}

/** For each edge of the cell, which is part of a great circle, that circle's unit normal towards the inside. */
function edgeNormals(id: string): Float64Array {
  const corners = cellToBoundary(id)
  const vectors = unitVectors({
    lon: Float64Array.from(corners, ([, lon]) => lon),
    lat: Float64Array.from(corners, ([lat]) => lat),
  })
  const normals = new Float64Array(vectors.length)
  for (let at = 0; at < vectors.length; at += 3) {
    const next = (at + 3) % vectors.length
    // The step along the edge, in place of the next corner, keeps the digits of a short edge.
    const dx = vectors[next] - vectors[at]
    const dy = vectors[next + 1] - vectors[at + 1]
    const dz = vectors[next + 2] - vectors[at + 2]
    const x = vectors[at + 1] * dz - vectors[at + 2] * dy
    const y = vectors[at + 2] * dx - vectors[at] * dz
    const z = vectors[at] * dy - vectors[at + 1] * dx
    const length = Math.sqrt(x * x + y * y + z * z)
    normals.set([x / length, y / length, z / length], at)
  }
  return normals
}

function isWellInside(normals: Float64Array, x: number, y: number, z: number): boolean {
  for (let at = 0; at < normals.length; at += 3)
    if (!(normals[at] * x + normals[at + 1] * y + normals[at + 2] * z > MARGIN)) return false
  return true
}

class CellFinder {
  readonly ids: string[] = []
  private readonly codeOfId = new Map<string, number>()
  private readonly normals = new Map<number, Float64Array>()
  /** The cells that were found in each square of a lattice. Two squares may share a key, which only costs time. */
  private readonly foundIn = new Map<number, number[]>()
  private readonly squaresPerDegree: number

  constructor(private readonly resolution: number) {
    this.squaresPerDegree = (EARTH_RADIUS_KM * RADIANS) / (2 * edgeKm(resolution))
  }

  codeAt(lon: number, lat: number): number {
    const column = Math.floor(lon * this.squaresPerDegree)
    const row = Math.floor(lat * this.squaresPerDegree)
    const square = (Math.imul(column, 32_749) + row) & 0x3fffffff
    const near = this.foundIn.get(square)
    const known = near ? this.holderAmong(near, lon, lat) : -1
    if (known >= 0) return known
    const code = this.codeOf(latLngToCell(lat, lon, this.resolution))
    if (!near) this.foundIn.set(square, [code])
    else if (!near.includes(code)) near.push(code)
    return code
  }

  private holderAmong(codes: number[], lon: number, lat: number): number {
    const ring = Math.cos(lat * RADIANS)
    const x = ring * Math.cos(lon * RADIANS)
    const y = ring * Math.sin(lon * RADIANS)
    const z = Math.sin(lat * RADIANS)
    for (let i = 0; i < codes.length; i++)
      if (isWellInside(this.normalsOf(codes[i]), x, y, z)) return codes[i]
    return -1
  }

  private normalsOf(code: number): Float64Array {
    const known = this.normals.get(code)
    if (known) return known
    const normals = edgeNormals(this.ids[code])
    this.normals.set(code, normals)
    return normals
  }

  private codeOf(id: string): number {
    const known = this.codeOfId.get(id)
    if (known !== undefined) return known
    this.codeOfId.set(id, this.ids.length)
    this.ids.push(id)
    return this.ids.length - 1
  }
}

export function cellsOfPlaces({ lon, lat }: Places, resolution: number): Cells {
  const finder = new CellFinder(resolution)
  const codes = new Int32Array(lon.length)
  for (let place = 0; place < lon.length; place++)
    codes[place] = Number.isNaN(lon[place]) ? -1 : finder.codeAt(lon[place], lat[place])
  return { codes, count: finder.ids.length, ids: finder.ids }
}
