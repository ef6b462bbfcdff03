/** Disjoint sets, by size with path halving. */
export class UnionFind {
  /** A root holds minus the size of its set. */
  private readonly parent: Int32Array

  constructor(count: number) {
    this.parent = new Int32Array(count).fill(-1)
  }

  find(item: number): number {
    const parent = this.parent
    for (let above = parent[item]; above >= 0; above = parent[item]) {
      if (parent[above] < 0) return above
      parent[item] = parent[above]
      item = parent[above]
    }
    return item
  }

  sizeOf(item: number): number {
    return -this.parent[this.find(item)]
  }

  largestSize(): number {
    const parent = this.parent
    let least = 0
    for (let item = 0; item < parent.length; item++) if (parent[item] < least) least = parent[item]
    return Math.abs(least)
  }

  /** Joins two sets; false if they were one already. */
  union(first: number, second: number): boolean {
    const parent = this.parent
    const a = this.find(first)
    const b = this.find(second)
    if (a === b) return false
    const larger = parent[a] <= parent[b] ? a : b
    const smaller = a + b - larger
    parent[larger] += parent[smaller]
    parent[smaller] = larger
    return true
  }
}
