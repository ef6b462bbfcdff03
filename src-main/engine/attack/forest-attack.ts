import { gather, nonZeroPositions } from '../arrays'
import { ForestSurvey, type Forest } from '../graph/forest'
import type { Removals } from './cascading'
import { failsFirst, rankNodes } from './ranking'

/** Writes each tree's head, the place that fails first, into `headOf` at the tree's root; −1 if every node is safe. */
function chooseHeads(
  { nodes }: Forest,
  { root, score, degree }: ForestSurvey,
  hardened: Uint8Array | undefined,
  headOf: Int32Array,
): void {
  headOf.fill(-1, 0, nodes.length)
  for (let place = 0; place < nodes.length; place++) {
    if (degree[place] === 0 || hardened?.[nodes[place]]) continue
    const head = headOf[root[place]]
    if (
      head < 0 ||
      failsFirst(nodes[place], score[place], degree[place], nodes[head], score[head], degree[head])
    )
      headOf[root[place]] = place
  }
}

/** Removes each tree's head, records it in `byNode`, and compacts the forest in place. Returns what is left to attack. */
function removeHeads(
  { nodes, parent }: Forest,
  { root, subtreeSize, score, degree }: ForestSurvey,
  headOf: Int32Array,
  byNode: Omit<Removals, 'node'>,
): Forest {
  // Each place's degree is read before its new place is written, so the two can share an array.
  const movedTo = degree
  let length = 0
  for (let place = 0; place < nodes.length; place++) {
    const head = headOf[root[place]]
    const node = nodes[place]
    const above = parent[place]
    if (place === head) {
      byNode.score[node] = score[place]
      byNode.degree[node] = degree[place]
      byNode.lostPairs[node] = score[place] + subtreeSize[root[place]] - 1
    } else if (head >= 0 && (above !== head || subtreeSize[place] > 1)) {
      nodes[length] = node
      parent[length] = above < 0 || above === head ? -1 : movedTo[above]
      movedTo[place] = length++
    }
  }
  return { nodes: nodes.subarray(0, length), parent: parent.subarray(0, length) }
}

/**
 * The cascading attack on trees, all at once: each round takes the best node of every tree. Scores and degrees in a
 * tree can only fall, so sorting the removals by what ranked them gives their order.
 */
export function attackForest(forest: Forest, nodeCount: number, hardened?: Uint8Array): Removals {
  const score = new Float64Array(nodeCount)
  const degree = new Int32Array(nodeCount)
  const lostPairs = new Float64Array(nodeCount)
  const survey = new ForestSurvey(forest.nodes.length)
  const headOf = new Int32Array(forest.nodes.length)
  let left: Forest = { nodes: new Int32Array(forest.nodes), parent: new Int32Array(forest.parent) }
  while (left.nodes.length > 0) {
    chooseHeads(left, survey.measure(left.parent), hardened, headOf)
    left = removeHeads(left, survey, headOf, { score, degree, lostPairs })
  }
  const removed = nonZeroPositions(degree)
  const node = gather(removed, rankNodes(gather(score, removed), gather(degree, removed)))
  return {
    node,
    score: gather(score, node),
    degree: gather(degree, node),
    lostPairs: gather(lostPairs, node),
  }
}
