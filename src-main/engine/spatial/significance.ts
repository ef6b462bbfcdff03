/** A distribution over the whole numbers from `least` to `most`. */
interface Distribution {
  least: number
  most: number
  mean: number
  logChance(k: number): number
}

/** P(X ≥ found). */
function upperTail({ least, most, mean, logChance }: Distribution, found: number): number {
  // Sum away from the mean, where the terms only shrink.
  const upper = found > mean
  let sum = 0
  for (let k = upper ? found : found - 1; k >= least && k <= most; k += upper ? 1 : -1) {
    const term = Math.exp(logChance(k))
    sum += term
    if (term <= 1e-17 * sum) break
  }
  return upper ? sum : 1 - sum
}

function logFactorialsUpTo(most: number): Float64Array {
  const logFactorial = new Float64Array(most + 1)
  for (let n = 2; n <= most; n++) logFactorial[n] = logFactorial[n - 1] + Math.log(n)
  return logFactorial
}

function logChooseUpTo(most: number): (n: number, k: number) => number {
  const logFactorial = logFactorialsUpTo(most)
  return (n, k) => logFactorial[n] - logFactorial[k] - logFactorial[n - k]
}

/** P(X ≥ found) for the failed nodes X among `drawn` of `total` nodes, of which `failed` failed. */
export function hypergeometricTail(total: number, failed: number): (drawn: number, found: number) => number {
  const logChoose = logChooseUpTo(total)
  return (drawn, found) => {
    const least = Math.max(0, drawn - (total - failed))
    const most = Math.min(drawn, failed)
    const logChance = (k: number): number =>
      logChoose(failed, k) + logChoose(total - failed, drawn - k) - logChoose(total, drawn)
    return upperTail({ least, most, mean: (drawn * failed) / total, logChance }, found)
  }
}

/** P(X ≥ found) for the number X of these failures in an area that each falls in with the chance `share`, above 0. */
export function binomialTail(failures: number): (share: number, found: number) => number {
  const logChoose = logChooseUpTo(failures)
  return (share, found) => {
    if (share >= 1) return 1
    const logChance = (k: number): number =>
      logChoose(failures, k) + k * Math.log(share) + (failures - k) * Math.log1p(-share)
    return upperTail({ least: 0, most: failures, mean: failures * share, logChance }, found)
  }
}

/** P(X ≥ found) for a Poisson count X with this mean. */
export function poissonTail(mean: number, found: number): number {
  if (mean === 0) return Number(found <= 0)
  // The terms beyond this are too small to change the sum.
  const most = 2 * found + 100
  const logFactorial = logFactorialsUpTo(most)
  const logChance = (k: number): number => k * Math.log(mean) - mean - logFactorial[k]
  return upperTail({ least: 0, most, mean, logChance }, found)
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
