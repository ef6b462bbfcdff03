import { sharedArray } from '../arrays'
import type { Components } from './components'

/** Trees, as one list in which each node comes after its parent. */
export interface Forest {
  nodes: Int32Array
  /** For each place in the list, the parent's place, or −1 for a root. */
  parent: Int32Array
}

/** The components that have no loop. */
export function treesAmong({ count, members, offsets, reachedFrom, isTree }: Components): Forest {
  if (!isTree.subarray(0, count).includes(0)) return { nodes: members, parent: reachedFrom }
  const nodes = sharedArray(Int32Array, members.length)
  const parent = sharedArray(Int32Array, members.length)
  let length = 0
  for (let component = 0; component < count; component++) {
    if (!isTree[component]) continue
    const skipped = offsets[component] - length
    for (let place = offsets[component], end = offsets[component + 1]; place < end; place++) {
      nodes[length] = members[place]
      parent[length++] = reachedFrom[place] < 0 ? -1 : reachedFrom[place] - skipped
    }
  }
  return { nodes: nodes.subarray(0, length), parent: parent.subarray(0, length) }
}

/** What the sizes of a forest's subtrees say about each of its places. The arrays are reused. */
export class ForestSurvey {
  /** The place of the tree's root. */
  readonly root: Int32Array
  readonly subtreeSize: Int32Array
  readonly degree: Int32Array
  /** The pairs that the node separates, which in a tree is its betweenness. */
  readonly score: Float64Array

  constructor(capacity: number) {
    this.root = new Int32Array(capacity)
    this.subtreeSize = new Int32Array(capacity)
    this.degree = new Int32Array(capacity)
    this.score = new Float64Array(capacity)
  }

  measure(parent: Int32Array): this {
    this.subtreeSize.fill(1, 0, parent.length)
    this.degree.fill(0, 0, parent.length)
    this.score.fill(0, 0, parent.length)
    this.joinBranches(parent)
    this.addPairsAbove(parent)
    return this
  }

  private joinBranches(parent: Int32Array): void {
    const { subtreeSize, degree, score } = this
    for (let place = parent.length - 1; place >= 0; place--) {
      const above = parent[place]
      if (above < 0) continue
      score[above] += (subtreeSize[above] - 1) * subtreeSize[place]
      subtreeSize[above] += subtreeSize[place]
      degree[above]++
      degree[place]++
    }
  }

  private addPairsAbove(parent: Int32Array): void {
    const { root, subtreeSize, score } = this
    for (let place = 0; place < parent.length; place++) {
      const top = parent[place] < 0 ? place : root[parent[place]]
      root[place] = top
      score[place] += (subtreeSize[place] - 1) * (subtreeSize[top] - subtreeSize[place])
    }
  }
}
