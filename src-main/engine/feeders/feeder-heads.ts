// Which feeder each node hangs on.
import { feedTreesOf } from './back-feed/limits'
import { DEVICE, fromEnd, toEnd } from './devices'
import type { FeederNetwork } from './network'

/** What a line is, where that matters to telling a substation from its feeders. A joint is a switch or a busbar. */
export const LINE_ROLE = { line: 0, joint: 1, transformer: 2 } as const

/** Where a node stands, going down from its source. */
const PLACE = { onFeeder: 0, behindTransformer: 1, inSubstation: 2 } as const

export interface Feeders {
  /** Each feeder's first line, in the order of the lines. */
  heads: Int32Array
  /** Each node's feeder; −1 at a source's own substation, and without supply. */
  ofNode: Int32Array
}

/**
 * A feeder starts at each line that leaves a substation. That is a source with the transformers and joints behind it, or any
 * other transformer that has a breaker before its lines.
 */
export function feedersOf(network: FeederNetwork, roles?: Uint8Array): Feeders {
  const { from, to, load, devices } = network
  const { order, lineUp } = feedTreesOf(network)
  const place = new Uint8Array(load.length)
  const headOf = new Int32Array(load.length).fill(-1)
  const heads: number[] = []
  for (const node of order) {
    const line = lineUp[node]
    if (line < 0) {
      place[node] = PLACE.inSubstation
      continue
    }
    const above = from[line] + to[line] - node
    const role = roles?.[line] ?? LINE_ROLE.line
    let before = place[above]
    if (role === LINE_ROLE.transformer) before ||= PLACE.behindTransformer
    const hasBreaker =
      devices.kind[fromEnd(line)] === DEVICE.breaker || devices.kind[toEnd(line)] === DEVICE.breaker
    if (before === PLACE.behindTransformer && hasBreaker) before = PLACE.inSubstation
    const isHead = role === LINE_ROLE.line && before === PLACE.inSubstation
    place[node] = role === LINE_ROLE.line ? PLACE.onFeeder : before
    headOf[node] = isHead ? line : headOf[above]
    if (isHead) heads.push(line)
  }
  const sorted = Int32Array.from(heads).sort()
  const feederAt = new Int32Array(from.length)
  sorted.forEach((head, feeder) => {
    feederAt[head] = feeder
  })
  return { heads: sorted, ofNode: headOf.map((head) => (head < 0 ? -1 : feederAt[head])) }
}
