import type { Model } from 'highs'
import { SOLVER_FAILURE } from './network'

/** HiGHS found no optimum, although one always exists: the numbers of the case are beyond it. */
export class SolverFailure extends Error {
  override name = 'SolverFailure'
  override message = SOLVER_FAILURE
}

/** A way to change the operating point by 0 to `most` MW: into the grid at one node, out of it at another, or both. */
export interface Move {
  kind: 'output' | 'shed' | 'transfer'
  /** The node, or the DC line. */
  item: number
  /** 1 if the item's MW rise, −1 if they fall. */
  sign: number
  /** The nodes at which the MW enter and leave the grid; −1 for none. */
  into: number
  outOf: number
  most: number
  cost: number
}

/** A sum of the injections' changes, each times its node's factor, that must stay within bounds. */
export interface Limit {
  factors: Float64Array
  least: number
  most: number
}

const OPTIMAL = 7
const UNKNOWN = 15
const INFEASIBILITY = 1e-4
/** HiGHS drops smaller coefficients itself. */
const SMALLEST_FACTOR = 1e-9
const PRICE_TOLERANCE = 1e-6
const MOVES_A_ROUND = 40
/** The cost of a MW beyond a limit, which keeps the programme solvable until it has been given the moves it needs. */
const EXCESS_COST = 1e5
const DEAREST_EXCESS = 1e11

/**
 * The cheapest moves that keep the limits. HiGHS sees only the moves whose reduced cost has been negative, which
 * are few, and goes on from its last basis as moves and limits are added.
 */
export class RedispatchProgramme {
  private readonly limits: Limit[] = []
  /** The move in each column; undefined for a column that lets a limit be exceeded. */
  private readonly columns: (Move | undefined)[] = []
  private waiting: Move[]
  private excessCost = EXCESS_COST
  private hasExcess = false
  /** What one more MW of injection at each node would save. */
  readonly price: Float64Array
  duals: Float64Array = new Float64Array()

  constructor(
    private readonly solver: Model,
    moves: Move[],
    nodeCount: number,
  ) {
    this.waiting = moves
    this.price = new Float64Array(nodeCount)
    solver.clearModel()
  }

  addLimits(limits: Limit[]): void {
    const { columns, solver } = this
    const first = this.limits.length
    this.limits.push(...limits)
    solver.addRows({
      lower: Float64Array.from(limits, ({ least }) => least),
      upper: Float64Array.from(limits, ({ most }) => most),
      matrix: {
        ...sparseVectors(limits.length, columns.length, (row, column) =>
          effect(columns[column], limits[row]),
        ),
        format: 'csr',
        numRows: limits.length,
        numCols: columns.length,
      },
    })
    // Excess columns keep "no move" feasible, so only the limits that "no move" breaks need one.
    const broken = limits.flatMap(({ least, most }, row) => (least > 0 || most < 0 ? [row] : []))
    if (broken.length === 0) return
    this.addColumns(
      broken.map(() => undefined),
      {
        starts: Int32Array.from({ length: broken.length + 1 }, (_, column) => column),
        indices: Int32Array.from(broken, (row) => first + row),
        values: Float64Array.from(broken, (row) => Math.sign(limits[row].least)),
      },
    )
  }

  /** Solves with the moves that HiGHS has, and gives those in use with their MW. */
  solve(): { move: Move; mw: number }[] {
    if (this.columns.length === 0) return []
    const isSolved = this.run() || this.runAfresh()
    if (!isSolved) throw new SolverFailure()
    const { colValue, rowDual } = this.solver.getSolution()
    this.duals = rowDual
    this.hasExcess = this.columns.some((move, column) => !move && colValue[column] > INFEASIBILITY)
    const price = this.price.fill(0)
    this.limits.forEach(({ factors }, row) => {
      const dual = rowDual[row]
      if (dual !== 0) for (let node = 0; node < price.length; node++) price[node] += dual * factors[node]
    })
    return this.columns.flatMap((move, column) =>
      move && colValue[column] > 0 ? [{ move, mw: colValue[column] }] : [],
    )
  }

  /** With costs so far apart, HiGHS may doubt an optimum over rounding in its objective. Its residuals decide. */
  private run(): boolean {
    const { solver } = this
    if (solver.raw.run().status < 0) return false
    const status = solver.getModelStatus()
    const isSmall = (name: string): boolean => Math.abs(Number(solver.info.get(name))) < INFEASIBILITY
    return (
      status === OPTIMAL ||
      (status === UNKNOWN && isSmall('max_primal_infeasibility') && isSmall('max_dual_infeasibility'))
    )
  }

  /** Runs again without the last basis, and with scaling, which is usually slower. */
  private runAfresh(): boolean {
    this.solver.clearSolver()
    this.solver.options.set('simplex_scale_strategy', 2)
    const solved = this.run()
    this.solver.options.set('simplex_scale_strategy', 0)
    return solved
  }

  /**
   * Hands HiGHS the waiting moves that would lower the cost most. False if there is none: the last solution is the
   * best.
   */
  addBetterMoves(): boolean {
    const { price, limits } = this
    const saving = ({ into, outOf, cost }: Move): number =>
      (into < 0 ? 0 : price[into]) - (outOf < 0 ? 0 : price[outOf]) - cost
    const better = this.waiting.filter((move) => saving(move) > PRICE_TOLERANCE)
    if (better.length === 0) return this.raiseExcessCost()
    const room = Math.max(MOVES_A_ROUND, this.columns.length >> 1)
    const taken = better.length > room ? better.sort((a, b) => saving(b) - saving(a)).slice(0, room) : better
    const isTaken = new Set(taken)
    this.waiting = this.waiting.filter((move) => !isTaken.has(move))
    this.addColumns(
      taken,
      sparseVectors(taken.length, limits.length, (column, row) => effect(taken[column], limits[row])),
    )
    return true
  }

  /** If the best solution still exceeds a limit, exceeding is too cheap. Returns whether its cost was raised. */
  private raiseExcessCost(): boolean {
    if (!this.hasExcess) return false
    this.excessCost *= 100
    if (this.excessCost > DEAREST_EXCESS) throw new SolverFailure()
    this.columns.forEach((move, column) => {
      if (!move) this.solver.changeColCost(column, this.excessCost)
    })
    return true
  }

  private addColumns(moves: (Move | undefined)[], entries: SparseVectors): void {
    this.columns.push(...moves)
    this.solver.addCols({
      cost: Float64Array.from(moves, (move) => move?.cost ?? this.excessCost),
      lower: new Float64Array(moves.length),
      upper: Float64Array.from(moves, (move) => move?.most ?? Infinity),
      matrix: { ...entries, format: 'csc', numRows: this.limits.length, numCols: moves.length },
    })
  }
}

/** How much one MW of a move adds to a limit's sum. */
function effect(move: Move | undefined, { factors }: Limit): number {
  if (!move) return 0
  return (move.into < 0 ? 0 : factors[move.into]) - (move.outOf < 0 ? 0 : factors[move.outOf])
}

interface SparseVectors {
  starts: Int32Array
  indices: Int32Array
  values: Float64Array
}

/** `count` vectors of this length, without their zeros. */
function sparseVectors(
  count: number,
  length: number,
  valueAt: (vector: number, index: number) => number,
): SparseVectors {
  const starts = new Int32Array(count + 1)
  const indices = new Int32Array(count * length)
  const values = new Float64Array(count * length)
  let used = 0
  for (let vector = 0; vector < count; vector++) {
    for (let index = 0; index < length; index++) {
      const value = valueAt(vector, index)
      if (Math.abs(value) <= SMALLEST_FACTOR) continue
      indices[used] = index
      values[used++] = value
    }
    starts[vector + 1] = used
  }
  return { starts, indices: indices.subarray(0, used), values: values.subarray(0, used) }
}
