// The chance that a cut-off piece finds no way to a source, where some ties may not be usable.
import { UnionFind } from '../../graph/union-find'
import { groupBy } from '../../group-by'

/** The message for a fault whose doubtful ties are too many to weigh. Callers know the error by this. */
export const TOO_MANY_DOUBTFUL_TIES = 'Too many ties may fail.'

/** The most combinations of usable and unusable ties that are weighed for one group of pieces. */
const MOST_COMBINATIONS = 200_000

/** The piece that stands for everything with supply. */
export const LIVE = 0

/** A tie between two pieces. */
export interface DoubtfulTie {
  one: number
  other: number
  chance: number
}

/** Ties between the same two pieces act as one, which fails only if all of them do. */
function withoutParallels(ties: DoubtfulTie[]): DoubtfulTie[] {
  const byPair = groupBy(ties, ({ one, other }) => `${Math.min(one, other)} ${Math.max(one, other)}`)
  return Array.from(byPair.values(), (parallel) => ({
    ...parallel[0],
    chance: 1 - parallel.reduce((failing, { chance }) => failing * (1 - chance), 1),
  }))
}

/** Adds to `fed` the chance of each piece being reached, by trying one tie out of the reached pieces at a time. */
function addChances(ties: DoubtfulTie[], fed: Float64Array): void {
  const reached = new Set([LIVE])
  let combinations = 0
  function explore(left: DoubtfulTie[], chanceSoFar: number): void {
    const tie = left.find(({ one, other }) => reached.has(one) !== reached.has(other))
    if (!tie || chanceSoFar === 0) return
    combinations++
    if (combinations > MOST_COMBINATIONS) throw new Error(TOO_MANY_DOUBTFUL_TIES)
    const rest = left.filter((other) => other !== tie)
    const piece = reached.has(tie.one) ? tie.other : tie.one
    fed[piece] += chanceSoFar * tie.chance
    reached.add(piece)
    explore(rest, chanceSoFar * tie.chance)
    reached.delete(piece)
    explore(rest, chanceSoFar * (1 - tie.chance))
  }
  explore(ties, 1)
}

/** For each of `count` pieces, the chance that usable ties join it to `LIVE`. */
export function chancesOfFeed(count: number, ties: DoubtfulTie[]): Float64Array {
  const fed = new Float64Array(count)
  fed[LIVE] = 1
  const distinct = withoutParallels(ties.filter(({ one, other }) => one !== other))
  // Pieces that meet only at the supply do not affect each other.
  const groups = new UnionFind(count)
  for (const { one, other } of distinct) if (one !== LIVE && other !== LIVE) groups.union(one, other)
  const byGroup = groupBy(distinct, ({ one, other }) => groups.find(Math.max(one, other)))
  for (const own of byGroup.values()) addChances(own, fed)
  return fed
}
