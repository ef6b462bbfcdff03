// Minimum vertex cuts of growing size and balance, after Hamann and Strasser's FlowCutter.
//
// Two regions grow from two seeds, with a maximum flow between them in which a junction carries one unit. Seen from a
// region, junction j has a near half (state 2j) and a far half (2j + 1), and the cut is the junctions of which only the
// near half can be reached. The lighter region then takes in one junction of its cut, and the flow is made maximal again.
import type { Random } from '../../random'
import type { VertexCut, Valuation } from './problem'
import type { Skeleton } from './skeleton'

const WITHIN_JUNCTION = -1

class Region {
  /**
   * The states reached, in order. Those before `settled` are in the region for good. The rest were reached from
   * `reached[settled]`.
   */
  readonly reached: Int32Array
  count = 0
  settled = 0
  /** Each state's place in `reached`, counted from 1, and the arc that led to it. */
  readonly place: Int32Array
  readonly via: Int32Array
  /** The flow along each arc, away from this region. */
  readonly flow: Int32Array
  /** Each junction's hops from the seed. */
  readonly hops: Int32Array
  /** Junctions that may be in the cut. */
  border: number[] = []
  weight = 0
  capacity = 0
  settledBorder = 0
  settledWeight = 0
  settledCapacity = 0

  constructor({ vertexOf, neighbours }: Skeleton) {
    this.reached = new Int32Array(2 * vertexOf.length)
    this.place = new Int32Array(2 * vertexOf.length)
    this.via = new Int32Array(2 * vertexOf.length)
    this.flow = new Int32Array(neighbours.length)
    this.hops = new Int32Array(vertexOf.length)
  }

  clear({ count, offsets }: Skeleton): void {
    this.place.fill(0, 0, 2 * count)
    this.flow.fill(0, 0, offsets[count])
    this.count = 0
    this.weight = 0
    this.capacity = 0
    this.border.length = 0
  }

  /** Keeps all that is reached, and goes on from the far half of this junction. */
  settle(junction: number): void {
    this.settled = this.count
    this.settledBorder = this.border.length
    this.settledWeight = this.weight
    this.settledCapacity = this.capacity
    this.reached[this.count] = 2 * junction + 1
    this.place[2 * junction + 1] = ++this.count
  }

  forgetUnsettled(): void {
    while (this.count > this.settled + 1) this.place[this.reached[--this.count]] = 0
    this.border.length = this.settledBorder
    this.weight = this.settledWeight
    this.capacity = this.settledCapacity
  }
}

export class FlowCutter {
  /** States visited so far. */
  work = 0
  private readonly first: Region
  private readonly second: Region
  /** The flow through each junction. */
  private readonly through: Int32Array

  constructor(
    private readonly skeleton: Skeleton,
    private readonly valueOf: Valuation,
    private readonly random: Random,
  ) {
    this.first = new Region(skeleton)
    this.second = new Region(skeleton)
    this.through = new Int32Array(skeleton.vertexOf.length)
  }

  /**
   * Grows cuts between two random seeds. `bySize` holds the best cut of each size up to `largest`, and is improved
   * in place.
   */
  improve(bySize: (VertexCut | undefined)[], largest: number, weight: number, capacity: number): void {
    const { first, second, skeleton, random } = this
    const start = random.below(skeleton.count)
    this.measureHops(first, start)
    // The goal is drawn from the half of the junctions furthest from the start, and most often from the very furthest.
    const fromFurthest = Math.floor(0.5 * skeleton.count * random.next() ** 2)
    const goal = first.reached[skeleton.count - 1 - fromFurthest]
    if (first.hops[goal] < 2) return
    this.measureHops(second, goal)
    first.clear(skeleton)
    second.clear(skeleton)
    this.through.fill(0, 0, skeleton.count)
    first.place[2 * start] = 1
    second.place[2 * goal] = 1
    second.settle(goal)
    this.search(second, first)

    const whole = this.valueOf(weight, capacity)
    let growing = first
    let other = second
    for (let junction = start, size = 0; junction >= 0; junction = this.nextToTakeIn(growing, other)) {
      growing.settle(junction)
      while (other.place[2 * junction] > 0) {
        size++
        if (size > largest) return
        this.augment(other, growing, 2 * junction)
        other.forgetUnsettled()
        this.search(other, growing)
      }
      this.search(growing, other)
      if (growing.weight > other.weight) [growing, other] = [other, growing]
      // The heavier region's cut is as small, and mostly the better balanced.
      this.offer(other, bySize, size, whole, weight, capacity)
      this.offer(growing, bySize, size, whole, weight, capacity)
    }
  }

  private measureHops({ hops, reached: queue }: Region, seed: number): void {
    const { count, offsets, neighbours } = this.skeleton
    hops.fill(-1, 0, count)
    queue[0] = seed
    hops[seed] = 0
    for (let head = 0, tail = 1; head < tail; head++) {
      const junction = queue[head]
      for (let arc = offsets[junction]; arc < offsets[junction + 1]; arc++) {
        const next = neighbours[arc]
        if (hops[next] >= 0) continue
        hops[next] = hops[junction] + 1
        queue[tail++] = next
      }
    }
    this.work += count
  }

  /** Extends the region to every state that the flow leaves room to reach. */
  private search(region: Region, other: Region): void {
    const { offsets, neighbours, hardened, weight, capacity } = this.skeleton
    const { reached, place, via, border } = region
    const { through } = this
    const inflow = other.flow
    let tail = region.count
    let addedWeight = 0
    let addedCapacity = 0
    for (let head = region.settled; head < tail; head++) {
      const state = reached[head]
      const junction = state >> 1
      const isFar = state & 1
      if (place[state ^ 1] === 0) {
        if (isFar || through[junction] === 0 || hardened[junction]) {
          reached[tail] = state ^ 1
          via[state ^ 1] = WITHIN_JUNCTION
          place[state ^ 1] = ++tail
        } else border.push(junction)
      }
      if (isFar) {
        addedWeight += weight[junction]
        addedCapacity += capacity[junction]
      } else if (through[junction] === 0) continue
      for (let arc = offsets[junction], end = offsets[junction + 1]; arc < end; arc++) {
        const next = 2 * neighbours[arc] + 1 - isFar
        if (place[next] > 0 || !(isFar || inflow[arc] > 0)) continue
        reached[tail] = next
        via[next] = arc
        place[next] = ++tail
      }
    }
    this.work += tail - region.settled
    region.count = tail
    region.weight += addedWeight
    region.capacity += addedCapacity
  }

  /** Sends one more unit along the way by which the region reached this state. */
  private augment(region: Region, other: Region, end: number): void {
    const { neighbours, twin } = this.skeleton
    for (let state = end; state !== region.reached[region.settled];) {
      const arc = region.via[state]
      const isFar = state & 1
      if (arc === WITHIN_JUNCTION) {
        this.through[state >> 1] += isFar ? 1 : -1
        state ^= 1
        continue
      }
      region.flow[isFar ? twin[arc] : arc] += isFar ? -1 : 1
      other.flow[isFar ? arc : twin[arc]] += isFar ? -1 : 1
      state = 2 * neighbours[twin[arc]] + 1 - isFar
    }
  }

  /** Keeps the region's present cut if it gains more than the best known of its size. */
  private offer(
    region: Region,
    bySize: (VertexCut | undefined)[],
    size: number,
    whole: number,
    weight: number,
    capacity: number,
  ): void {
    const { skeleton, valueOf } = this
    const { border, place } = region
    let restWeight = weight - region.weight
    let restCapacity = capacity - region.capacity
    for (const junction of border) {
      if (place[2 * junction + 1] > 0) continue
      restWeight -= skeleton.weight[junction]
      restCapacity -= skeleton.capacity[junction]
    }
    const gain = whole - valueOf(region.weight, region.capacity) - valueOf(restWeight, restCapacity)
    if (gain <= (bySize[size]?.gain ?? 0)) return
    const cut = border.filter((junction) => place[2 * junction + 1] === 0)
    bySize[size] = { gain, vertices: cut.map((junction) => skeleton.vertexOf[junction]) }
  }

  /**
   * The junction of the cut to take in next, or −1. It prefers one that leaves the flow as it is, far from the
   * other region.
   */
  private nextToTakeIn(region: Region, other: Region): number {
    const { neighbours, twin } = this.skeleton
    const { border, place } = region
    const otherRoot = other.reached[other.settled] >> 1
    let kept = 0
    let best = -1
    let top = -Infinity
    for (const junction of border) {
      if (place[2 * junction + 1] > 0) continue
      border[kept++] = junction
      const placeInOther = other.place[2 * junction]
      const isReachedByOther = placeInOther > 0
      if (isReachedByOther) {
        // No cut can part the regions once they touch.
        const arc = other.via[2 * junction]
        if (placeInOther <= other.settled || (arc >= 0 && neighbours[twin[arc]] === otherRoot)) continue
      }
      const merit = other.hops[junction] - region.hops[junction] - (isReachedByOther ? 1e9 : 0)
      if (merit > top) {
        top = merit
        best = junction
      }
    }
    border.length = kept
    this.work += 4 + kept
    return best
  }
}
