import { valuationOf, type AttackProblem, type VertexCut, type Valuation } from './problem'

/** A connected part of what is left. Its vertices never change: a removal or a return makes new pieces. */
export interface Piece {
  id: number
  vertices: Int32Array
  weight: number
  capacity: number
  value: number
  /** The best known cut of each size, and the largest size that was looked for. */
  cuts: (VertexCut | undefined)[]
  searchedUpTo: number
}

/** A set of removals with the pieces that it leaves. Changes can be taken back, as far as the last `keep`. */
export class Pieces {
  /** Vertices visited so far. */
  work = 0
  value = 0
  removals: number[] = []
  all: Piece[] = []
  readonly removed: Uint8Array
  private readonly idOf: Int32Array
  private readonly byId = new Map<number, Piece>()
  private readonly queue: Int32Array
  private readonly valueOf: Valuation
  private nextId = 1
  private kept = { removals: this.removals, all: this.all, value: 0, nextId: 1 }

  constructor(private readonly problem: AttackProblem) {
    const { nodeCount } = problem.graph
    this.removed = new Uint8Array(nodeCount)
    this.idOf = new Int32Array(nodeCount)
    this.queue = new Int32Array(nodeCount)
    this.valueOf = valuationOf(problem)
  }

  reset(removals: ArrayLike<number>): void {
    this.removals = Array.from(removals)
    this.removed.fill(0)
    for (const vertex of this.removals) this.removed[vertex] = 1
    this.all = []
    this.byId.clear()
    this.value = 0
    this.idOf.fill(0)
    for (let vertex = 0; vertex < this.idOf.length; vertex++)
      if (!this.removed[vertex] && this.idOf[vertex] === 0) this.explore(vertex)
    this.keep()
  }

  keep(): void {
    this.kept = { removals: [...this.removals], all: [...this.all], value: this.value, nextId: this.nextId }
    this.work += this.all.length
  }

  takeBack(): void {
    const { kept, removed, byId } = this
    for (const vertex of this.removals) removed[vertex] = 0
    for (const vertex of kept.removals) removed[vertex] = 1
    for (const { id } of this.all) if (id >= kept.nextId) byId.delete(id)
    for (const piece of kept.all) if (!byId.has(piece.id)) this.label(piece)
    this.removals = [...kept.removals]
    this.all = [...kept.all]
    this.value = kept.value
    this.work += this.all.length
  }

  pieceOf(vertex: number): Piece {
    return this.byId.get(this.idOf[vertex]) as Piece
  }

  /** The pieces that a removed vertex would join. */
  around(vertex: number): Piece[] {
    const { offsets, neighbours } = this.problem.graph
    const found: Piece[] = []
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      if (this.removed[neighbours[arc]]) continue
      const piece = this.pieceOf(neighbours[arc])
      if (!found.includes(piece)) found.push(piece)
    }
    this.work += 4 + found.length ** 2
    return found
  }

  /** The value that putting a removed vertex back would restore. */
  worthOf(vertex: number): number {
    let weight = this.problem.weight[vertex]
    let capacity = this.problem.capacity[vertex]
    let valueApart = 0
    for (const piece of this.around(vertex)) {
      weight += piece.weight
      capacity += piece.capacity
      valueApart += piece.value
    }
    return this.valueOf(weight, capacity) - valueApart
  }

  /** Removes vertices of one piece. */
  remove(vertices: number[]): void {
    const { offsets, neighbours } = this.problem.graph
    const piece = this.pieceOf(vertices[0])
    this.drop(piece)
    for (const vertex of vertices) this.removed[vertex] = 1
    this.removals.push(...vertices)
    for (const vertex of vertices)
      for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++)
        if (!this.removed[neighbours[arc]] && this.idOf[neighbours[arc]] === piece.id)
          this.explore(neighbours[arc])
  }

  putBack(vertices: number[]): void {
    for (const piece of new Set(vertices.flatMap((vertex) => this.around(vertex)))) this.drop(piece)
    for (const vertex of vertices) {
      this.removed[vertex] = 0
      this.idOf[vertex] = 0
    }
    this.removals = this.removals.filter((vertex) => this.removed[vertex])
    for (const vertex of vertices) if (this.idOf[vertex] === 0) this.explore(vertex)
  }

  private drop(piece: Piece): void {
    this.all[this.all.indexOf(piece)] = this.all[this.all.length - 1]
    this.all.pop()
    this.byId.delete(piece.id)
    this.value -= piece.value
  }

  private label(piece: Piece): void {
    const { id, vertices } = piece
    for (let i = 0; i < vertices.length; i++) this.idOf[vertices[i]] = id
    this.byId.set(id, piece)
  }

  private explore(root: number): void {
    const { queue, idOf, removed, problem } = this
    const { offsets, neighbours } = problem.graph
    const id = this.nextId++
    let weight = 0
    let capacity = 0
    let size = 1
    queue[0] = root
    idOf[root] = id
    for (let head = 0; head < size; head++) {
      const vertex = queue[head]
      weight += problem.weight[vertex]
      capacity += problem.capacity[vertex]
      for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
        const next = neighbours[arc]
        if (idOf[next] === id || removed[next]) continue
        idOf[next] = id
        queue[size++] = next
      }
    }
    const value = this.valueOf(weight, capacity)
    const piece = { id, vertices: queue.slice(0, size), weight, capacity, value, cuts: [], searchedUpTo: 0 }
    this.all.push(piece)
    this.byId.set(id, piece)
    this.value += value
    this.work += size + 20
  }
}
