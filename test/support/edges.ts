import fc from 'fast-check'
import type { Edges } from '../../src-main/engine/graph/weighted'

export const edgesFrom = (nodeCount: number, rows: number[][]): Edges => ({
  nodeCount,
  from: Int32Array.from(rows, (row) => row[0]),
  to: Int32Array.from(rows, (row) => row[1]),
  weight: Float64Array.from(rows, (row) => row[2] ?? 1),
})

/** Small graphs with loops, parallel edges and several components. */
export const anyEdges = (weight: fc.Arbitrary<number>, nodes = 14, maxLength = 40) =>
  fc
    .integer({ min: 1, max: nodes })
    .chain((count) =>
      fc
        .array(fc.tuple(fc.nat(count - 1), fc.nat(count - 1), weight), { maxLength, size: 'max' })
        .map((rows) => edgesFrom(count, rows)),
    )

/** The earliest node of each node's component, by relaxing the edges until nothing changes. */
export function earliestByBruteForce({ nodeCount, from, to }: Edges, isUsed = (edge: number) => edge >= 0) {
  const label = Array.from({ length: nodeCount }, (_, node) => node)
  for (let pass = 0; pass < nodeCount; pass++)
    from.forEach((a, edge) => {
      if (!isUsed(edge)) return
      const earliest = Math.min(label[a], label[to[edge]])
      label[a] = earliest
      label[to[edge]] = earliest
    })
  return label
}
