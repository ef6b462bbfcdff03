/** Stands in for a pivot of zero, so that an unknown with no effect comes out huge instead of NaN. */
const LEAST_PIVOT = 1e-9

/**
 * Factors a square matrix, stored by rows, in place. Returns a function that overwrites a right-hand side with the
 * solution.
 */
export function denseLu(matrix: Float64Array, size: number): (values: Float64Array) => void {
  const rows = Array.from({ length: size }, (_, row) => matrix.subarray(row * size, (row + 1) * size))
  const order = [...rows.keys()]
  for (let k = 0; k < size; k++) {
    let best = k
    for (let i = k + 1; i < size; i++)
      if (Math.abs(rows[order[i]][k]) > Math.abs(rows[order[best]][k])) best = i
    ;[order[k], order[best]] = [order[best], order[k]]
    const pivotRow = rows[order[k]]
    if (Math.abs(pivotRow[k]) < LEAST_PIVOT) pivotRow[k] = LEAST_PIVOT
    for (let i = k + 1; i < size; i++) {
      const row = rows[order[i]]
      const factor = row[k] / pivotRow[k]
      row[k] = factor
      if (factor !== 0) for (let j = k + 1; j < size; j++) row[j] -= factor * pivotRow[j]
    }
  }
  return (values) => {
    values.set(order.map((row) => values[row]))
    for (let i = 0; i < size; i++)
      for (let j = 0, row = rows[order[i]]; j < i; j++) values[i] -= row[j] * values[j]
    for (let i = size - 1; i >= 0; i--) {
      const row = rows[order[i]]
      for (let j = i + 1; j < size; j++) values[i] -= row[j] * values[j]
      values[i] /= row[i]
    }
  }
}
