const UNSEEN = -1
const TAKEN = -2

/** Nodes by their least offer so far: by `key`, then by `tie`. A node that has been taken accepts no more offers. */
export class NodeHeap {
  readonly key: Float64Array
  readonly tie: Int32Array
  size = 0
  private readonly heap: Int32Array
  private readonly place: Int32Array

  constructor(nodeCount: number) {
    this.key = new Float64Array(nodeCount).fill(Infinity)
    this.tie = new Int32Array(nodeCount)
    this.heap = new Int32Array(nodeCount)
    this.place = new Int32Array(nodeCount).fill(UNSEEN)
  }

  private precedes(key: number, tie: number, node: number): boolean {
    return key < this.key[node] || (key === this.key[node] && tie < this.tie[node])
  }

  private put(node: number, at: number): void {
    this.heap[at] = node
    this.place[node] = at
  }

  offer(node: number, key: number, tie: number): void {
    let at = this.place[node]
    if (at === TAKEN || !this.precedes(key, tie, node)) return
    if (at === UNSEEN) at = this.size++
    this.key[node] = key
    this.tie[node] = tie
    while (at > 0) {
      const above = (at - 1) >> 1
      if (!this.precedes(key, tie, this.heap[above])) break
      this.put(this.heap[above], at)
      at = above
    }
    this.put(node, at)
  }

  /** Lets a node that has been taken wait again, under any key. */
  offerAgain(node: number, key: number): void {
    this.place[node] = UNSEEN
    this.key[node] = Infinity
    this.offer(node, key, this.tie[node])
  }

  take(): number {
    const { heap, key, tie } = this
    const first = heap[0]
    const last = heap[--this.size]
    let at = 0
    for (let child = 1; child < this.size; child = 2 * at + 1) {
      if (child + 1 < this.size && this.precedes(key[heap[child + 1]], tie[heap[child + 1]], heap[child]))
        child++
      if (!this.precedes(key[heap[child]], tie[heap[child]], last)) break
      this.put(heap[child], at)
      at = child
    }
    this.put(last, at)
    this.place[first] = TAKEN
    return first
  }
}
