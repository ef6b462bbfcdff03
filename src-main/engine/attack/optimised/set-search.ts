import type { Random } from '../../random'
import { BestVertexFinder } from './best-vertex'
import { FlowCutter } from './flow-cutter'
import { Pieces, type Piece } from './pieces'
import { keyOfSet, valuationOf, type AttackProblem, type VertexCut } from './problem'
import { Skeleton } from './skeleton'

/** Spurs and chains up to this share of a piece are folded away before it is cut. */
const LIGHT_SHARE = 0.03
/** A cut's gain per vertex is lowered at random by up to this share, so that a piece is not always cut in the same way. */
const NOISE = 0.3
/** How much worse a step may be and still be taken, as a share of what one removal is worth. */
const TEMPERATURE = 0.12
/** The share of steps that put back one vertex only. */
const SWAP_SHARE = 0.2
/** The share of steps that also remove a vertex at random. */
const BLIND_SHARE = 0.1
/** The share of steps that remove too many vertices, and then put the cheapest back. */
const OVERSHOOT_SHARE = 0.6
/** Steps without progress, for each removal, after which the search is stuck. */
const PATIENCE = 4
const MOST_MERGED = 4
const STEPS_BETWEEN_SAMPLES = 12
const LARGEST_CUT = 400
/** Work is counted in vertices visited. A step costs about this much more, however small its pieces. */
const STEP_WORK = 500

/** A local search for few removals that bring the value down to `limit`. */
export class SetSearch {
  /** Every set found that reaches the limit, by its key. */
  private readonly found = new Map<string, Int32Array>()
  private readonly pieces: Pieces
  private readonly skeleton: Skeleton
  private readonly cutter: FlowCutter
  private readonly finder: BestVertexFinder
  private ownWork = 0

  constructor(
    private readonly problem: AttackProblem,
    private readonly limit: number,
    private readonly random: Random,
  ) {
    this.pieces = new Pieces(problem)
    this.skeleton = new Skeleton(problem, this.pieces.removed)
    this.cutter = new FlowCutter(this.skeleton, valuationOf(problem), random)
    this.finder = new BestVertexFinder(problem, this.pieces.removed)
  }

  private get work(): number {
    return this.ownWork + this.pieces.work + this.cutter.work
  }

  /** Searches from `start`, and afresh whenever it is stuck. The smallest sets come first, and of those the latest. */
  run(start: ArrayLike<number>, work: number): Int32Array[] {
    this.descend(start, work)
    while (this.work < work) this.descend([], work)
    return [...this.found.values()].reverse().sort((a, b) => a.length - b.length)
  }

  /** Completes `start` to a set, and then aims at one removal fewer until it is stuck or has done `work` in all. */
  private descend(start: ArrayLike<number>, work: number): void {
    const { pieces, limit, random } = this
    pieces.reset(start)
    this.ownWork += STEP_WORK + this.problem.graph.nodeCount
    if (!this.complete()) return
    while (pieces.removals.length > 1 && this.work < work) {
      const count = pieces.removals.length - 1
      const temperature = (TEMPERATURE * limit) / count
      this.putBackDownTo(count)
      pieces.keep()
      let least = pieces.value
      for (let idle = 1; pieces.value > limit; idle++) {
        if (idle > PATIENCE * (count + 4) || this.work >= work) return
        if (idle % STEPS_BETWEEN_SAMPLES === 0) this.sample()
        const before = pieces.value
        this.step(count)
        if (pieces.value <= before - temperature * Math.log(1 - random.next())) pieces.keep()
        else pieces.takeBack()
        if (pieces.value < least - 0.05 * temperature) {
          least = pieces.value
          idle = 0
        }
      }
      this.complete()
    }
  }

  /** Completes the present removals to a set that reaches the limit, records that set, and goes back. */
  private sample(): void {
    this.complete()
    this.pieces.takeBack()
  }

  /** Cuts until the limit is met, puts back what is not needed, and notes the set. False if it cannot be met. */
  private complete(): boolean {
    const { pieces, limit } = this
    while (pieces.value > limit) {
      const cut = this.bestCut(LARGEST_CUT, pieces.value - limit)
      if (!cut) return false
      pieces.remove(cut.vertices)
    }
    while (pieces.removals.length > 0) {
      const vertex = this.cheapestRemoval()
      if (pieces.value + pieces.worthOf(vertex) > limit) break
      pieces.putBack([vertex])
    }
    this.found.set(keyOfSet(pieces.removals), Int32Array.from(pieces.removals))
    return true
  }

  /** Rearranges some of the removals, and leaves no more than `count`. */
  private step(count: number): void {
    const { pieces, random } = this
    const vertex = pieces.removals[random.below(pieces.removals.length)]
    this.ownWork += STEP_WORK
    if (vertex !== undefined)
      pieces.putBack(random.next() < SWAP_SHARE ? [vertex] : this.separatorsAround(vertex))
    if (random.next() < BLIND_SHARE) this.removeAny()
    const most = count + (random.next() < OVERSHOOT_SHARE ? 1 + random.below(3) : 0)
    while (pieces.removals.length < most) {
      const cut = this.bestCut(most - pieces.removals.length, Infinity)
      if (!cut) break
      pieces.remove(cut.vertices)
    }
    this.putBackDownTo(count)
  }

  /** Some vertices gain only together, as those of a clique do, and no cut leads to them. */
  private removeAny(): void {
    const vertex = this.random.below(this.problem.graph.nodeCount)
    if (!this.pieces.removed[vertex] && !this.problem.hardened[vertex]) this.pieces.remove([vertex])
  }

  /** The removals that part two to four neighbouring pieces, beginning with those beside `first`. */
  private separatorsAround(first: number): number[] {
    const { pieces, random } = this
    const sides = pieces.removals.map((vertex) => pieces.around(vertex))
    const merged = new Set<Piece>(pieces.around(first))
    const countMerged = (around: Piece[]): number => around.filter((piece) => merged.has(piece)).length
    for (let more = random.below(MOST_MERGED - 1); more > 0; more--) {
      const frontier = sides.filter(
        (around) => countMerged(around) > 0 && countMerged(around) < around.length,
      )
      for (const piece of frontier[random.below(frontier.length)] ?? []) merged.add(piece)
    }
    return pieces.removals.filter((vertex, i) => vertex === first || countMerged(sides[i]) > 1)
  }

  private cheapestRemoval(): number {
    let cheapest = -1
    let least = Infinity
    for (const vertex of this.pieces.removals) {
      const worth = this.pieces.worthOf(vertex)
      if (worth >= least) continue
      least = worth
      cheapest = vertex
    }
    return cheapest
  }

  private putBackDownTo(count: number): void {
    while (this.pieces.removals.length > count) this.pieces.putBack([this.cheapestRemoval()])
  }

  /** The cut of at most `largest` vertices that gains most per vertex. Gain beyond `needed` does not count. */
  private bestCut(largest: number, needed: number): VertexCut | undefined {
    const { all } = this.pieces
    let best: VertexCut | undefined
    let top = -1
    const weigh = (piece: Piece): void => {
      if (piece.value <= Math.max(0, top)) return
      if (piece.searchedUpTo < largest) this.findCuts(piece, largest)
      for (const cut of piece.cuts) {
        if (!cut || cut.vertices.length > largest) continue
        const merit = (Math.min(needed, cut.gain) / cut.vertices.length) * (1 - NOISE * this.random.next())
        if (merit <= top) continue
        top = merit
        best = cut
      }
    }
    // The most valuable piece goes first, since its cuts rule out most of the other pieces without a search.
    const greatest = all.reduce((a, b) => (b.value > a.value ? b : a), all[0])
    if (greatest) weigh(greatest)
    for (const piece of all) if (piece !== greatest) weigh(piece)
    this.ownWork += all.length
    return best
  }

  private findCuts(piece: Piece, largest: number): void {
    const { vertices, weight, capacity, cuts } = piece
    if (piece.searchedUpTo === 0) {
      cuts[1] = this.finder.find(vertices, weight, capacity)
      this.ownWork += 2 * vertices.length
    }
    piece.searchedUpTo = largest
    if (largest < 2 || vertices.length < 4) return
    this.skeleton.build(vertices, LIGHT_SHARE * weight)
    this.ownWork += 3 * vertices.length
    this.cutter.improve(cuts, largest, weight, capacity)
  }
}
