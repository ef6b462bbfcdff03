import { valuationOf, type AttackProblem, type Valuation } from '../../attack/optimised/problem'
import { Remains } from '../../attack/optimised/put-back'

/** In removals. A step that spoils a set is worth at least this, since the attacker has one set fewer to choose from. */
const LEAST_SURCHARGE = 0.3

/** A set that reaches its level on the grid as it is, with an estimate of the removals that each step would add to it. */
export class KnownAttack {
  /** For each removed node, the extra removals that the set would need if that node were hardened. */
  readonly detours = new Map<number, number>()
  /** The piece in which each end of a candidate line lies after the attack; −1 for a removed end. */
  private readonly pieceOf: Int16Array
  private readonly weight: number[] = []
  private readonly capacity: number[] = []
  private readonly valueOf: Valuation
  /** The value that may be restored before the set falls short, and what one more removal takes away. */
  private readonly slack: number
  private readonly oneRemoval: number

  constructor(
    problem: AttackProblem,
    readonly removals: Int32Array,
    limit: number,
    ends: number[],
  ) {
    const remains = new Remains(problem, removals)
    this.valueOf = valuationOf(problem)
    this.slack = limit - remains.value
    this.oneRemoval = removals.reduce(
      (least, node) => Math.min(least, remains.worthOf(node)),
      limit / removals.length,
    )
    const numbers = new Map<number, number>([[-1, -1]])
    this.pieceOf = Int16Array.from(ends, (node) => {
      const root = remains.pieceOf(node)
      if (!numbers.has(root)) {
        numbers.set(root, this.weight.length)
        this.weight.push(remains.weight[root])
        this.capacity.push(remains.capacity[root])
      }
      return numbers.get(root) as number
    })
    for (const node of removals) this.detours.set(node, this.detourRound(problem, remains, node))
  }

  /** The extra removals that a new line between two candidate ends forces. If it joins large pieces, one of its ends must go too. */
  surcharge(from: number, to: number): number {
    const a = this.pieceOf[from]
    const b = this.pieceOf[to]
    if (a === b || a < 0 || b < 0) return 0
    return this.costOfJoining(this.weight[a], this.capacity[a], this.weight[b], this.capacity[b])
  }

  private costOfJoining(weightA: number, capacityA: number, weightB: number, capacityB: number): number {
    const { valueOf } = this
    const restored =
      valueOf(weightA + weightB, capacityA + capacityB) -
      valueOf(weightA, capacityA) -
      valueOf(weightB, capacityB)
    if (restored <= this.slack) return restored > 0 ? (LEAST_SURCHARGE * restored) / this.slack : 0
    return Math.min(1, LEAST_SURCHARGE + restored / this.oneRemoval)
  }

  /** A hardened node joins one of the pieces beside it, and the attack removes its neighbours in the other pieces instead. */
  private detourRound({ graph, hardened }: AttackProblem, remains: Remains, node: number): number {
    const { weight, capacity } = remains
    const beside = [...graph.neighbours.subarray(graph.offsets[node], graph.offsets[node + 1])].filter(
      (neighbour) => remains.pieceOf(neighbour) >= 0,
    )
    const costOfStaying = (kept: number): number =>
      beside.reduce((sum, neighbour) => {
        const piece = remains.pieceOf(neighbour)
        if (piece === kept) return sum
        const cost = this.costOfJoining(weight[kept], capacity[kept], weight[piece], capacity[piece])
        return sum + (hardened[neighbour] ? 2 : 1) * cost
      }, 0)
    const pieces = [...new Set(beside.map((neighbour) => remains.pieceOf(neighbour)))]
    const least = pieces
      .slice(0, 30)
      .reduce((least, kept) => Math.min(least, costOfStaying(kept)), beside.length)
    return LEAST_SURCHARGE + Math.max(0, least - 1)
  }
}
