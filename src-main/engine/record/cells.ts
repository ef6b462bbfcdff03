// The H3 cell of each of many places. H3 takes 2 µs for a place, and a log's places repeat a few thousand cells. Seen from the
// Earth's centre, the cells on one face of H3's icosahedron are a regular lattice. So places are rounded to that lattice, and
// H3 is asked once for each of its points.
import { cellToLatLng, getPentagons, gridRing, latLngToCell } from 'h3-js'
import { placeOfSum } from '../spatial/extent'
import { RADIANS, type Places } from '../spatial/sphere'
import type { Grouping } from './tally'

type Vector = [x: number, y: number, z: number]

/** A place that lies nearer to a cell's edge than this share of the step between cells is left to H3. */
const MARGIN = 1e-6
/** The centres of two faces that share an edge have a dot product of 0.75, and any others at most 0.33. */
const ADJOINING = 0.5

export interface Cells extends Grouping {
  ids: string[]
}

function unitVector([lat, lon]: number[]): Vector {
  const ring = Math.cos(lat * RADIANS)
  return [ring * Math.cos(lon * RADIANS), ring * Math.sin(lon * RADIANS), Math.sin(lat * RADIANS)]
}

const along = (a: Vector, x: number, y: number, z: number): number => a[0] * x + a[1] * y + a[2] * z

/** A face lies between three pentagons that are each other's neighbours. */
function faceCentres(): Vector[] {
  const corners = getPentagons(0).map((cell) => unitVector(cellToLatLng(cell)))
  const laterNeighbours = (a: Vector): Vector[] =>
    corners.slice(corners.indexOf(a) + 1).filter((b) => along(a, ...b) > 0)
  return corners.flatMap((a) =>
    laterNeighbours(a).flatMap((b) =>
      laterNeighbours(b)
        .filter((c) => along(a, ...c) > 0)
        .map((c) => {
          const { lon, lat } = placeOfSum([0, 1, 2].map((axis) => a[axis] + b[axis] + c[axis]))
          return unitVector([lat, lon])
        }),
    ),
  )
}

/** A point of the face's plane lies `along(across)` steps towards a neighbouring cell, and `along(up)` at a right angle to that. */
interface Lattice {
  centre: Vector
  across: Vector
  up: Vector
}

function latticeOn(centre: Vector, resolution: number): Lattice {
  // Every second resolution has the same directions, at a seventh of the step. A coarse one gives them to more digits.
  const coarse = 2 + (resolution % 2)
  const { lon, lat } = placeOfSum(centre)
  const neighbour = unitVector(cellToLatLng(gridRing(latLngToCell(lat, lon, coarse), 1)[0]))
  const step = neighbour.map((part, axis) => part / along(centre, ...neighbour) - centre[axis]) as Vector
  const scale = 7 ** ((resolution - coarse) / 2) / along(step, ...step)
  const [x, y, z] = step.map((part) => part * scale)
  const up: Vector = [
    centre[1] * z - centre[2] * y,
    centre[2] * x - centre[0] * z,
    centre[0] * y - centre[1] * x,
  ]
  return { centre, across: [x, y, z], up }
}

const ROW_HEIGHT = Math.sqrt(3) / 2

class LatticeRounder {
  private readonly centres = faceCentres()
  private readonly adjoining = this.centres.map((own) =>
    this.centres.flatMap((other, face) => (other !== own && along(own, ...other) > ADJOINING ? face : [])),
  )
  private readonly lattices: Lattice[] = []
  /** More steps than a face is wide. */
  private readonly width: number
  private face = 0

  constructor(private readonly resolution: number) {
    this.width = Math.ceil(6 * 7 ** (resolution / 2)) + 8
  }

  /** A number for the lattice's point that is nearest to the place; −1 if two are about as near. */
  pointAt(lon: number, lat: number): number {
    const ring = Math.cos(lat * RADIANS)
    const x = ring * Math.cos(lon * RADIANS)
    const y = ring * Math.sin(lon * RADIANS)
    const z = Math.sin(lat * RADIANS)
    const { centre, across, up } = this.latticeAt(x, y, z)
    const height = along(centre, x, y, z)
    const right = along(across, x, y, z) / height
    const rows = along(up, x, y, z) / height / ROW_HEIGHT
    // The nearest point lies in the row below or the row above. Each row is shifted by half a step.
    for (let row = Math.floor(rows); row < rows + 1; row++) {
      const column = Math.round(right - row / 2)
      const aside = Math.abs(right - row / 2 - column)
      const isInside = aside < 0.5 - MARGIN && aside / 2 + 0.75 * Math.abs(rows - row) < 0.5 - MARGIN
      if (isInside) return ((this.face + 1) * this.width + row) * this.width + column
    }
    return -1
  }

  /** A place belongs to the face whose centre is nearest. That is mostly the last place's face, so the search walks on from there. */
  private latticeAt(x: number, y: number, z: number): Lattice {
    const { centres, face } = this
    const adjoining = this.adjoining[face]
    const nearness = along(centres[face], x, y, z)
    for (let side = 0; side < adjoining.length; side++) {
      if (along(centres[adjoining[side]], x, y, z) <= nearness) continue
      this.face = adjoining[side]
      return this.latticeAt(x, y, z)
    }
    this.lattices[face] ??= latticeOn(centres[face], this.resolution)
    return this.lattices[face]
  }
}

export function cellsOfPlaces({ lon, lat }: Places, resolution: number): Cells {
  const rounder = new LatticeRounder(resolution)
  const codeOfId = new Map<string, number>()
  const codeOfPoint = new Map<number, number>()
  function askH3(place: number): number {
    const id = latLngToCell(lat[place], lon[place], resolution)
    if (!codeOfId.has(id)) codeOfId.set(id, codeOfId.size)
    return codeOfId.get(id) as number
  }
  const codes = new Int32Array(lon.length).fill(-1)
  for (let place = 0; place < lon.length; place++) {
    if (!Number.isFinite(lon[place] + lat[place])) continue
    const point = rounder.pointAt(lon[place], lat[place])
    const known = codeOfPoint.get(point)
    codes[place] = known ?? askH3(place)
    if (known === undefined && point >= 0) codeOfPoint.set(point, codes[place])
  }
  return { codes, count: codeOfId.size, ids: [...codeOfId.keys()] }
}
