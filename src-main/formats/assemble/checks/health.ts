// The verdict that ends an import: does the grid hang together, and if not, what would mend it?
import { UnionFind } from '../../../engine/graph/union-find'
import type { Grid, Health, OfferedFix, Routes } from '../../../grid/grid'
import { OSM_CREDIT } from '../../../grid/provenance'
import { isPlacesAlone } from '../../../grid/supply/places'
import { option, phrase, type Message } from '../../../messages'
import { formatNumber, percent } from '../../../results/sentences/phrases'
import type { Topology } from '../pick'

/** A grid is healthy if this share of its nodes lies in its largest piece, or in pieces with a source. */
const HEALTHY_SHARE = 0.95
/** Where no other reading of the files would join anything, this share will do: real grids have islands. */
const UNMENDABLE_SHARE = 0.8
const SNAP_STEPS = [2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000]
/** Up to this many points of routes, the lines are joined anew at each snap distance. Beyond it, pieces are estimated. */
const POINTS_FOR_EVERY_STEP = 100_000
/** Up to this many points, they are at least joined anew at the distance that is offered. */
const POINTS_FOR_ONE_STEP = 1_000_000
const GAPS_KEPT = 200

/** How the lines came by their ends, and what other choices would give. */
export interface Joining {
  /** Set if any end was joined by its place. `at` joins the lines again, with another snap distance. */
  byPlace?: { snap: number; endsOnly?: boolean; at(metres: number): Topology }
  /** Other ways to read the files that the checks have found, such as merging ids. */
  alternatives: { mend: OfferedFix; called: Message; pieces: number }[]
  /** More of those, which take time and so are worked out only for a grid that is not healthy. */
  slowAlternatives?: () => Joining['alternatives']
}

/** The connected pieces that the lines in service make. */
export function piecesOf({ nodes, lines: { from, to, inService } }: Topology): {
  sets: UnionFind
  count: number
} {
  const sets = new UnionFind(nodes.count)
  let count = nodes.count
  for (let line = 0; line < from.length && count > 1; line++)
    if (inService[line] && sets.union(from[line], to[line])) count--
  return { sets, count }
}

/** The shares of the nodes that lie in the largest piece, and in pieces with a source. */
function sharesOf({ nodes, sources }: Grid, sets: UnionFind): { largest: number; fed: number } {
  const largest = sets.largestSize() / nodes.count
  if (!sources) return { largest, fed: 0 }
  const isFed = new Uint8Array(nodes.count)
  let fed = 0
  for (let source = 0; source < sources.node.length; source++) {
    const piece = sets.find(sources.node[source])
    if (!sources.inService[source] || sources.follows?.[source] || isFed[piece]) continue
    isFed[piece] = 1
    fed += sets.sizeOf(piece)
  }
  return { largest, fed: fed / nodes.count }
}

type SnapSurvey = Pick<Health, 'bySnap' | 'gaps'> & {
  best?: { metres: number; pieces: number; isExact: boolean }
}

/** Tries wider snap distances, but none that would swallow a usual line, and picks the least that does most of the good. */
async function surveySnap(
  grid: Grid,
  pieces: ReturnType<typeof piecesOf>,
  { snap, endsOnly, at }: NonNullable<Joining['byPlace']>,
): Promise<SnapSurvey> {
  const { findGaps, meanLineMetres } = await import('../../join/gaps')
  const routes = grid.lines.routes as Routes
  const widest = Math.min(meanLineMetres(routes) / 3, Math.max(1000, 4 * snap))
  const steps = SNAP_STEPS.filter((metres) => metres > snap && metres <= widest)
  if (steps.length === 0) return {}
  const gaps = findGaps(grid, pieces.sets, steps[steps.length - 1], endsOnly)
  const isSmall = routes.lon.length <= POINTS_FOR_EVERY_STEP
  const piecesAt = (metres: number): number => {
    if (isSmall && gaps.length > 0) return piecesOf(at(metres)).count
    const closedGaps = gaps.findLastIndex((gap) => gap.metres <= metres) + 1
    return pieces.count - closedGaps
  }
  const wider = steps.map((metres) => ({ metres, pieces: piecesAt(metres) }))
  const gain = pieces.count - Math.min(...wider.map((step) => step.pieces))
  const best = gain > 0 ? wider.find((step) => pieces.count - step.pieces >= 0.9 * gain) : undefined
  const isExact = routes.lon.length <= POINTS_FOR_ONE_STEP
  if (best && isExact && !isSmall) best.pieces = piecesOf(at(best.metres)).count
  return {
    bySnap: [{ metres: snap, pieces: pieces.count }, ...wider],
    gaps: gaps.slice(0, GAPS_KEPT),
    best: best && best.pieces < pieces.count ? { ...best, isExact } : undefined,
  }
}

const thereAre = (pieces: number, isExact = true): string =>
  pieces === 1
    ? `it ${isExact ? 'is' : 'should be'} in one piece`
    : `there are ${isExact ? '' : 'about '}${formatNumber(pieces)}`

/** What to try when no other reading of the files joins any pieces. */
function adviceFor(grid: Grid, { bySnap }: SnapSurvey): Message {
  const widestTried = bySnap?.at(-1)?.metres
  if (widestTried)
    return phrase`no ${option('snap')} up to ${formatNumber(widestTried)} m joins any, so look for missing lines`
  if (grid.credit === OSM_CREDIT)
    return phrase`a map stops at its border and has gaps, some of which a wider ${option('snap')} may close`
  return 'if it should be one, look for a missing table of lines, transformers or switches'
}

export async function checkHealth(
  grid: Grid,
  { byPlace, alternatives, slowAlternatives }: Joining,
): Promise<Health> {
  const pieces = piecesOf(grid)
  if (pieces.count === 1)
    return { healthy: true, sentence: 'The grid is in one piece.', pieces: 1, largestShare: 1 }
  const { largest, fed } = sharesOf(grid, pieces.sets)
  if (isPlacesAlone(grid)) {
    const sentence = `These are ${formatNumber(pieces.count)} places without lines, which is enough to study a storm.`
    return { healthy: true, sentence, pieces: pieces.count, largestShare: largest }
  }
  const healthy = Math.max(largest, fed) >= HEALTHY_SHARE
  const figures = { healthy, pieces: pieces.count, largestShare: largest }
  const inPieces = `The grid is in ${formatNumber(pieces.count)} pieces`
  if (fed === 1) return { ...figures, sentence: `${inPieces}, each with a source.` }
  const state = `${inPieces}; the largest holds ${percent(largest)} of the nodes`
  const sentence =
    fed > largest ? `${inPieces}, and those with a source hold ${percent(fed)} of the nodes.` : `${state}.`
  if (healthy) return { ...figures, sentence }

  const { best, ...survey } = byPlace ? await surveySnap(grid, pieces, byPlace) : ({} as SnapSurvey)
  const [other] = [...alternatives, ...(slowAlternatives?.() ?? [])].sort((a, b) => a.pieces - b.pieces)
  if (other && other.pieces < (best?.pieces ?? pieces.count))
    return {
      ...figures,
      ...survey,
      mend: other.mend,
      sentence: phrase`${state}; with ${other.called} ${thereAre(other.pieces)}.`,
    }
  if (best)
    return {
      ...figures,
      ...survey,
      mend: { label: `Join ends within ${formatNumber(best.metres)} m`, options: { snap: best.metres } },
      sentence: phrase`${state}; at ${option('snap', String(best.metres))} ${thereAre(best.pieces, best.isExact)}.`,
    }
  if (Math.max(largest, fed) >= UNMENDABLE_SHARE) return { ...figures, healthy: true, sentence }
  return { ...figures, ...survey, sentence: phrase`${state}; ${adviceFor(grid, survey)}.` }
}
