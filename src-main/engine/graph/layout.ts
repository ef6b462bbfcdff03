import { Random } from '../random'
import { sortedOrder } from '../sort'
import { componentSizes, type Components } from './components'
import type { Graph } from './graph'

export interface SchematicLayout {
  x: Float64Array
  y: Float64Array
}

const MOST_PIVOTS = 60
/** The most hops in a random walk that looks for nearby nodes to push away. */
const LONGEST_WALK = 6
/** Pivots and passes shrink as the graph grows, to hold the work near this many moves. */
const MOVES = 2e8

/** Positions whose distances follow hop counts, a unit to the edge, with the components on shelves by size. */
export function schematicLayout(graph: Graph, components: Components): SchematicLayout {
  const layout = { x: new Float64Array(graph.nodeCount), y: new Float64Array(graph.nodeCount) }
  const placer = new StressPlacer(graph, layout)
  const pieces = Array.from(sortedOrder(componentSizes(components), true), (component) => {
    const members = components.members.subarray(
      components.offsets[component],
      components.offsets[component + 1],
    )
    placer.place(members)
    return { members, ...moveToOrigin(layout, members) }
  })
  const area = pieces.reduce((sum, { width, height }) => sum + width * height, 0)
  const shelfWidth = Math.max(pieces[0].width, 1.5 * Math.sqrt(area))
  let left = 0
  let top = 0
  let shelfHeight = 0
  for (const { members, width, height } of pieces) {
    if (left + width > shelfWidth) {
      left = 0
      top += shelfHeight
      shelfHeight = 0
    }
    for (const node of members) {
      layout.x[node] += left
      layout.y[node] += top
    }
    left += width
    shelfHeight = Math.max(shelfHeight, height)
  }
  return layout
}

/** Returns the room that the piece needs, with a margin. */
function moveToOrigin(layout: SchematicLayout, members: Int32Array): { width: number; height: number } {
  const [width, height] = [layout.x, layout.y].map((values) => {
    let least = Infinity
    let greatest = -Infinity
    for (const node of members) {
      least = Math.min(least, values[node])
      greatest = Math.max(greatest, values[node])
    }
    for (const node of members) values[node] -= least
    return greatest - least + 1.5
  })
  return { width, height }
}

/** Turns a piece so that its longest spread runs across, as windows and pages are wider than tall. */
function layLengthwise({ x, y }: SchematicLayout, members: Int32Array): void {
  const mean = (valueOf: (node: number) => number): number =>
    members.reduce((sum, node) => sum + valueOf(node), 0) / members.length
  const midX = mean((node) => x[node])
  const midY = mean((node) => y[node])
  const skew = mean((node) => 2 * (x[node] - midX) * (y[node] - midY))
  const elongation = mean((node) => (x[node] - midX) ** 2 - (y[node] - midY) ** 2)
  const turn = Math.atan2(skew, elongation) / 2
  const cos = Math.cos(turn)
  const sin = Math.sin(turn)
  for (const node of members) {
    const turnedX = cos * x[node] + sin * y[node]
    y[node] = cos * y[node] - sin * x[node]
    x[node] = turnedX
  }
}

interface Pivot {
  node: number
  /** The hops to each member of the piece. */
  hops: Int32Array
}

/** Sparse stress minimised by stochastic descent (Zheng, Pawar and Goodman), against a few far-apart pivots. */
class StressPlacer {
  private readonly random = new Random(1)
  private readonly placeOf: Int32Array
  private readonly passes: number
  private readonly mostPivots: number
  private readonly walks: number

  constructor(
    private readonly graph: Graph,
    private readonly layout: SchematicLayout,
  ) {
    const size = graph.nodeCount + graph.neighbours.length / 8
    this.placeOf = new Int32Array(graph.nodeCount)
    this.passes = size > 100_000 ? 10 : 40
    this.walks = size > 100_000 ? 0 : 3
    this.mostPivots = Math.max(6, Math.min(MOST_PIVOTS, Math.floor(MOVES / this.passes / size)))
  }

  place(members: Int32Array): void {
    const { offsets, neighbours } = this.graph
    const { x, y } = this.layout
    const size = members.length
    if (size <= 2) {
      for (let i = 0; i < size; i++) x[members[i]] = i
      return
    }
    for (let i = 0; i < size; i++) this.placeOf[members[i]] = i

    const pivots = this.choosePivots(members)
    members.forEach((node, i) => {
      x[node] = (pivots[0].hops[i] - pivots[1].hops[i]) / 2 + this.random.next()
      y[node] = (pivots[2].hops[i] - pivots[3 % pivots.length].hops[i]) / 2 + this.random.next()
    })

    const diameter = pivots[0].hops[this.placeOf[pivots[1].node]]
    const nodesPerPivot = size / pivots.length / 2
    for (let pass = 0; pass < this.passes; pass++) {
      const rate = diameter * (0.1 / diameter) ** (pass / (this.passes - 1))
      for (let i = 0; i < size; i++) {
        const node = members[i]
        for (let k = 0; k < pivots.length; k++) {
          const pivot = pivots[(k + pass) % pivots.length]
          const hops = pivot.hops[i]
          if (hops > 1)
            this.pull(node, pivot.node, hops, (rate * Math.min(nodesPerPivot, hops)) / (hops * hops))
        }
        for (let k = 0; k < this.walks; k++) this.keepApart(node, rate)
        for (let arc = offsets[node]; arc < offsets[node + 1]; arc++)
          this.pull(node, neighbours[arc], 1, rate)
      }
    }
    layLengthwise(this.layout, members)
  }

  /** Each pivot is the member furthest from those before it. */
  private choosePivots(members: Int32Array): Pivot[] {
    const size = members.length
    const pivots: Pivot[] = []
    const nearestPivot = new Int32Array(size).fill(size)
    let next = size - 1
    while (pivots.length < Math.min(size, this.mostPivots)) {
      const hops = this.hopsFrom(next, members)
      pivots.push({ node: members[next], hops })
      for (let i = 0; i < size; i++) nearestPivot[i] = Math.min(nearestPivot[i], hops[i])
      for (let i = 0; i < size; i++) if (nearestPivot[i] > nearestPivot[next]) next = i
    }
    return pivots
  }

  /**
   * Pushes a node away from those on a short random walk. The spurs of one branch are equally far from every pivot, so
   * the pivots alone would draw them on top of each other.
   */
  private keepApart(node: number, rate: number): void {
    const { offsets, neighbours } = this.graph
    const { x, y } = this.layout
    for (let hops = 1, at = node, before = -1; hops <= LONGEST_WALK; hops++) {
      const degree = offsets[at + 1] - offsets[at]
      let arc = this.random.below(degree)
      if (neighbours[offsets[at] + arc] === before) arc = (arc + 1) % degree
      const next = neighbours[offsets[at] + arc]
      if (next === before || next === node) return
      before = at
      at = next
      const wanted = Math.sqrt(hops)
      if (hops > 1 && (x[node] - x[at]) ** 2 + (y[node] - y[at]) ** 2 < wanted * wanted)
        this.pull(node, at, wanted, rate / hops)
    }
  }

  /** Moves `node` part of the way to where it lies `wanted` from `other`. */
  private pull(node: number, other: number, wanted: number, strength: number): void {
    const { x, y } = this.layout
    const east = x[node] - x[other]
    const south = y[node] - y[other]
    const move = Math.min(0.5, strength) * (wanted / (Math.sqrt(east * east + south * south) + 1e-9) - 1)
    x[node] += move * east
    y[node] += move * south
  }

  private hopsFrom(source: number, members: Int32Array): Int32Array {
    const { offsets, neighbours } = this.graph
    const hops = new Int32Array(members.length).fill(-1)
    const queue = [source]
    hops[source] = 0
    for (const at of queue)
      for (let arc = offsets[members[at]]; arc < offsets[members[at] + 1]; arc++) {
        const next = this.placeOf[neighbours[arc]]
        if (hops[next] >= 0) continue
        hops[next] = hops[at] + 1
        queue.push(next)
      }
    return hops
  }
}
