import { gather } from '../arrays'
import { sortedOrder } from '../sort'

const TIE = 1e-9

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

/** Every node, in the order of `failsFirst`. */
export function rankNodes(score: Float64Array, degree: Int32Array): Int32Array {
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
