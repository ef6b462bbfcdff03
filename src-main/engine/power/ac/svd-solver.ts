import { Matrix, SingularValueDecomposition } from 'ml-matrix'
import type { Graph } from '../../graph/graph'
import type { BlockSolver } from '../../sparse/block-lu'

/** Dense least squares of least norm, which still gives a step where the matrix is singular. */
export function svdSolver({ nodeCount, offsets, neighbours }: Graph): BlockSolver {
  const matrix = new Float64Array(4 * (neighbours.length + nodeCount))
  let factors: SingularValueDecomposition
  return {
    matrix,
    factor() {
      const dense = new Matrix(2 * nodeCount, 2 * nodeCount)
      const put = (block: number, row: number, column: number): void => {
        for (let i = 0; i < 4; i++) dense.set(2 * row + (i >> 1), 2 * column + (i & 1), matrix[4 * block + i])
      }
      for (let node = 0; node < nodeCount; node++) {
        put(neighbours.length + node, node, node)
        for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) put(arc, node, neighbours[arc])
      }
      factors = new SingularValueDecomposition(dense)
    },
    solve(values) {
      const { leftSingularVectors, rightSingularVectors, diagonal, threshold } = factors
      const along = Matrix.rowVector(values).mmul(leftSingularVectors).getRow(0)
      const scaled = along.map((value, i) => (diagonal[i] > threshold ? value / diagonal[i] : 0))
      values.set(rightSingularVectors.mmul(Matrix.columnVector(scaled)).getColumn(0))
    },
  }
}
