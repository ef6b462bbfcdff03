import type { DcLines, Network } from './case'

/** What each DC line carries, with the signs of `pf` and `pt`. */
export interface DcTransfers {
  /** Whether each line is in service between energised buses. */
  running: boolean[]
  sentMw: number[]
  deliveredMw: number[]
}

interface Islands {
  islands: { reference: number; loadMw: number; capacityMw: number }[]
  islandOf: Int32Array
}

const SETTLED_MW = 1e-9
const MOST_PASSES = 200

/** The MW that a line takes at its sending end and gives at the other, when it carries this share of its set transfer. */
function transferAt(
  { pf, pt, fixedLossMw }: DcLines,
  line: number,
  share: number,
): { taken: number; given: number } {
  const [taken, given] = pf[line] + pt[line] >= 0 ? [pf[line], pt[line]] : [-pt[line], -pf[line]]
  if (share === 1) return { taken, given }
  const fixedLoss = fixedLossMw?.[line] ?? 0
  return { taken: share * taken, given: Math.max(0, share * (given + fixedLoss) - fixedLoss) }
}

/**
 * The set transfers, cut back pro rata where an island sends more than its generators and imports leave over.
 * With `limitImports`, they are also cut where an island receives more than it can use.
 */
export function dcTransfers(
  { dcLines }: Network,
  { islands, islandOf }: Islands,
  limitImports = false,
): DcTransfers {
  if (dcLines.from.length === 0) return { running: [], sentMw: [], deliveredMw: [] }
  const lines = Array.from(dcLines.from, (from, line) => {
    const ends = [islandOf[from], islandOf[dcLines.to[line]]]
    const forward = dcLines.pf[line] + dcLines.pt[line] >= 0
    const [sender, receiver] = forward ? ends : ends.toReversed()
    const running = dcLines.inService[line] !== 0 && ends.every((island) => islands[island].reference >= 0)
    return { line, forward, sender, receiver, running, share: 1 }
  })
  const ties = lines.filter(({ running, sender, receiver }) => running && sender !== receiver)
  const totalMw = (some: typeof ties, part: 'taken' | 'given'): number =>
    some.reduce((sum, { line, share }) => sum + transferAt(dcLines, line, share)[part], 0)

  /** Scales these lines down until their total is at most `most`. False if it was already. */
  function cutBack(some: typeof ties, part: 'taken' | 'given', most: number): boolean {
    const mw = totalMw(some, part)
    if (mw <= Math.max(0, most) + SETTLED_MW) return false
    for (const tie of some) tie.share *= Math.max(0, most) / mw
    return true
  }

  // One cut can force another further along a chain of islands.
  for (let pass = 0, cut = true; cut && pass < MOST_PASSES; pass++) {
    cut = false
    for (const island of new Set(ties.flatMap(({ sender, receiver }) => [sender, receiver]))) {
      const { capacityMw, loadMw } = islands[island]
      const exports = ties.filter(({ sender }) => sender === island)
      const imports = ties.filter(({ receiver }) => receiver === island)
      if (cutBack(exports, 'taken', capacityMw + totalMw(imports, 'given') - loadMw)) cut = true
      if (limitImports && cutBack(imports, 'given', loadMw + totalMw(exports, 'taken'))) cut = true
    }
  }
  const carried = lines.map(({ line, forward, running, share }) => {
    const { taken, given } = transferAt(dcLines, line, running ? share : 0)
    return forward ? [taken, given] : [-given, -taken]
  })
  return {
    running: lines.map(({ running }) => running),
    sentMw: carried.map(([sent]) => sent),
    deliveredMw: carried.map(([, delivered]) => delivered),
  }
}
