/** P(X ≥ found) for the failed nodes X among `drawn` of `total` nodes, of which `failed` failed. */
export function hypergeometricTail(total: number, failed: number): (drawn: number, found: number) => number {
  const logFactorial = new Float64Array(total + 1)
  for (let n = 2; n <= total; n++) logFactorial[n] = logFactorial[n - 1] + Math.log(n)
  const logChoose = (n: number, k: number): number => logFactorial[n] - logFactorial[k] - logFactorial[n - k]

  return (drawn, found) => {
    const least = Math.max(0, drawn - (total - failed))
    const most = Math.min(drawn, failed)
    // Sum away from the mean, where the terms only shrink.
    const upper = found > (drawn * failed) / total
    let sum = 0
    for (let k = upper ? found : found - 1; k >= least && k <= most; k += upper ? 1 : -1) {
      const term = Math.exp(
        logChoose(failed, k) + logChoose(total - failed, drawn - k) - logChoose(total, drawn),
      )
      sum += term
      if (term <= 1e-17 * sum) break
    }
    return upper ? sum : 1 - sum
  }
}

/** Getis-Ord Gi* of a 0/1 variable over the nodes, for a neighbourhood of `drawn` nodes. */
export function getisOrd(total: number, failed: number, drawn: number, found: number): number {
  const share = failed / total
  const variance = (share * (1 - share) * drawn * (total - drawn)) / (total - 1)
  return variance > 0 ? (found - drawn * share) / Math.sqrt(variance) : 0
}

/** The greatest p-value that passes Benjamini-Hochberg at this false discovery rate; −1 if none does. */
export function discoveryThreshold(pValues: number[], rate: number): number {
  return (
    pValues.toSorted((a, b) => a - b).findLast((p, rank) => p <= (rate * (rank + 1)) / pValues.length) ?? -1
  )
}
