import { gather } from '../arrays'
import { sortedOrder } from '../sort'

const TIE = 1e-9
const DEGREES_IN_KEY = 32

/** The least score that ties with `top`. */
export const tieFloor = (top: number): number => top - TIE * top

/** Whether node a fails before node b: by score, then by degree, then the earlier. */
export function failsFirst(
  a: number,
  scoreA: number,
  degreeA: number,
  b: number,
  scoreB: number,
  degreeB: number,
): boolean {
  if (scoreB < tieFloor(scoreA)) return true
  if (scoreA < tieFloor(scoreB)) return false
  return degreeA === degreeB ? a < b : degreeA > degreeB
}

/**
 * Score and degree as one integer key. Undefined unless the scores are small whole numbers, as they are in short
 * feeders: such scores tie only if they are equal.
 */
function jointKeys(score: Float64Array, degree: Int32Array): Int32Array | undefined {
  const keys = new Int32Array(score.length)
  for (let node = 0; node < keys.length; node++) {
    const whole = score[node] & 0xffffff
    if (whole !== score[node] || degree[node] >= DEGREES_IN_KEY) return undefined
    keys[node] = whole * DEGREES_IN_KEY + degree[node]
  }
  return keys
}

/** Every node, in the order of `failsFirst`. */
export function rankNodes(score: Float64Array, degree: Int32Array): Int32Array {
  const keys = jointKeys(score, degree)
  if (keys) return sortedOrder(keys, true)
  const byDegree = sortedOrder(degree, true)
  const scores = gather(score, byDegree)
  const order = sortedOrder(scores, true)
  // The sort is stable, so only runs that tie without being equal need putting back into degree order.
  for (let start = 0, end = 1; start < order.length; start = end++) {
    const top = scores[order[start]]
    while (end < order.length && scores[order[end]] >= tieFloor(top)) end++
    if (scores[order[end - 1]] !== top) order.subarray(start, end).sort()
  }
  return gather(byDegree, order)
}
