// Where the expected loss gathers: squares of 3 × 3 cells on an even lattice over the nodes that lose anything.
import { gather, nonZeroPositions, total } from '../../arrays'
import { RADIANS, type Places } from '../../spatial/sphere'
import { boundsOf } from '../exposure/footprint'
import { lonNear } from '../exposure/polygons'

const CELLS_ACROSS = 36
/** A border of empty cells gives every cell its eight neighbours. */
const SIDE = CELLS_ACROSS + 3
const SMALLEST_CELL_DEGREES = 0.003
const MOST_SQUARES = 6
/** A square is kept only if it holds at least this share of the loss. */
const LEAST_SHARE = 0.02
/** A square's closed outline, in cells from its south-west corner. */
const OUTLINE = [
  [0, 0],
  [3, 0],
  [3, 3],
  [0, 3],
  [0, 0],
]

export interface LossSquare {
  rings: [number, number][][]
  /** The centre of its loss. */
  lon: number
  lat: number
  lost: number
  customersOut: number
  /** Its share of the whole loss. */
  share: number
}

const columnOf = (cell: number): number => cell % SIDE
const rowOf = (cell: number): number => Math.floor(cell / SIDE)

const sumAround = (values: Float64Array, cell: number): number =>
  total([-SIDE, 0, SIDE].flatMap((row) => [-1, 0, 1].map((column) => values[cell + row + column])))

const squaresOverlap = (a: number, b: number): boolean =>
  Math.abs(columnOf(a) - columnOf(b)) <= 2 && Math.abs(rowOf(a) - rowOf(b)) <= 2

/** The middle cells of the squares with the most loss, taken greedily so that none overlap. */
function heaviestCells(loss: Float64Array, leastLoss: number): number[] {
  const ranked = nonZeroPositions(loss).sort(
    (a, b) => sumAround(loss, b) - sumAround(loss, a) || loss[b] - loss[a],
  )
  const chosen: number[] = []
  for (const cell of ranked) {
    if (chosen.length === MOST_SQUARES || sumAround(loss, cell) < leastLoss) break
    if (!chosen.some((other) => squaresOverlap(cell, other))) chosen.push(cell)
  }
  return chosen
}

/** The squares that hold the most loss, the greatest first. */
export function lossSquares(places: Places, lost: Float64Array, customersOut?: Float64Array): LossSquare[] {
  const allLost = total(lost)
  const nodes = nonZeroPositions(lost).filter((node) => !Number.isNaN(places.lon[node]))
  const box = boundsOf({ lon: gather(places.lon, nodes), lat: gather(places.lat, nodes) })
  if (!box) return []
  const cosLat = Math.cos(((box.south + box.north) / 2) * RADIANS)
  const longerSide = Math.max((box.east - box.west) * cosLat, box.north - box.south)
  const height = Math.max(SMALLEST_CELL_DEGREES, longerSide / CELLS_ACROSS)
  const width = height / cosLat

  const [loss, customers, lonTimesLoss, latTimesLoss] = Array.from(
    { length: 4 },
    () => new Float64Array(SIDE * SIDE),
  )
  for (const node of nodes) {
    const lon = lonNear(places.lon[node], (box.west + box.east) / 2)
    const row = 1 + Math.floor((places.lat[node] - box.south) / height)
    const column = 1 + Math.floor((lon - box.west) / width)
    const cell = row * SIDE + column
    loss[cell] += lost[node]
    customers[cell] += customersOut?.[node] ?? 0
    lonTimesLoss[cell] += lost[node] * lon
    latTimesLoss[cell] += lost[node] * places.lat[node]
  }

  return heaviestCells(loss, LEAST_SHARE * allLost).map((cell) => {
    const lostHere = sumAround(loss, cell)
    const outline = OUTLINE.map(([x, y]): [number, number] => [
      box.west + (columnOf(cell) - 2 + x) * width,
      box.south + (rowOf(cell) - 2 + y) * height,
    ])
    return {
      rings: [outline],
      lon: lonNear(sumAround(lonTimesLoss, cell) / lostHere, 0),
      lat: sumAround(latTimesLoss, cell) / lostHere,
      lost: lostHere,
      customersOut: sumAround(customers, cell),
      share: lostHere / allLost,
    }
  })
}
