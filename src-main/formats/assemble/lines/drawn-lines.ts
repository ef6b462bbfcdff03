// Applies the geometry of the lines to the grid, and says what it did and where names and geometry disagree.
import type { Places } from '../../../engine/spatial/sphere'
import { textAt } from '../../../grid/columns/text-column'
import { locationOf, type Lines, type Routes } from '../../../grid/grid'
import { joinMessages, option, phrase } from '../../../messages'
import { counted, formatNumber, listed } from '../../../results/sentences/phrases'
import { flaggedAmong, note, warning, type Flagged } from '../../import/findings'
import type { ReadContext } from '../../import/read-context'
import { DEFAULT_SNAP_METRES, joinByPlace, type Joined, type JoinRules } from '../../join/join'
import { isDrawn } from '../../join/line-ends'
import {
  isDrawnElsewhere,
  joinByGeometry,
  withPlacesFromRoutes,
  withRoutesAligned,
} from '../../join/named-ends'
import { piecesOf, type Joining } from '../checks/health'
import type { Topology } from '../pick'

/** The lines that run between the same nodes and over the same points as an earlier one, either way round. */
function drawnTwice({ count, from, to, routes }: Lines, nodeCount: number): Flagged {
  const { offsets, lon, lat } = routes as Routes
  const seen = new Set<number>()
  const lineCount = new Int32Array(nodeCount)
  for (let line = 0; line < count; line++) lineCount[Math.min(from[line], to[line])]++
  return flaggedAmong(count, (line) => {
    if (offsets[line] === offsets[line + 1] || lineCount[Math.min(from[line], to[line])] < 2) return false
    // A sum over the points is the same whichever way the line is drawn.
    let fingerprint = from[line] + to[line]
    for (let point = offsets[line]; point < offsets[line + 1]; point++)
      fingerprint += Math.round(1e7 * lon[point]) * 7919 + Math.round(1e7 * lat[point])
    const isRepeat = seen.has(fingerprint)
    seen.add(fingerprint)
    return isRepeat
  })
}

/** The nodes from `firstNew` on that have only one neighbour. Counting lines would miss a line that is drawn twice. */
function danglingEnds({ nodes, lines }: Topology, firstNew: number): Flagged {
  const [NONE, SEVERAL] = [-1, -2]
  const neighbour = new Int32Array(nodes.count).fill(NONE)
  const meet = (node: number, other: number): void => {
    if (node !== other && neighbour[node] !== other)
      neighbour[node] = neighbour[node] === NONE ? other : SEVERAL
  }
  for (let line = 0; line < lines.count; line++) {
    meet(lines.from[line], lines.to[line])
    meet(lines.to[line], lines.from[line])
  }
  return flaggedAmong(nodes.count, (node) => node >= firstNew && neighbour[node] >= 0)
}

function reportJoin(
  { nodes, lines, partOf }: Joined,
  firstNew: number,
  snap: number,
  context: ReadContext,
): void {
  const { file } = locationOf(lines, lines.count - 1)
  const taps = lines.count - 1 - partOf[lines.count - 1]
  const cuts = taps ? `, and lines were cut at ${counted(taps, 'T-junction')}` : ''
  const made = counted(nodes.count - firstNew, 'new node')
  context.report(
    note('snapped', { file }, `Line ends within ${snap} m were joined, which made ${made}${cuts}.`),
  )

  const dangling = danglingEnds({ nodes, lines }, firstNew)
  if (dangling.count)
    context.report(
      note(
        'dangling-ends',
        { file },
        phrase`${counted(dangling.count, 'dangling end')} met nothing within ${snap} m: ${dangling.named((node) => textAt(nodes.id, node))}. If they should, raise ${option('snap')}.`,
        { nodes: dangling.items },
      ),
    )
  const twice = drawnTwice(lines, nodes.count)
  if (twice.count)
    context.report(
      note(
        'drawn-twice',
        locationOf(lines, twice.items[0]),
        `Drawn exactly over another line, and kept as parallel to it: ${counted(twice.count, 'line')}.`,
        { lines: twice.items },
      ),
    )
}

type NodePair = [number, number]

/** The pairs that no line joins. The two sides of a transformer stand at one place, and rightly have two names. */
function pairsWithoutLine(pairs: NodePair[], { nodes, lines }: Topology): NodePair[] {
  const keyOf = (a: number, b: number): number => Math.min(a, b) * nodes.count + Math.max(a, b)
  const unlinked = new Map(pairs.map((pair) => [keyOf(...pair), pair]))
  lines.from.forEach((from, line) => unlinked.delete(keyOf(from, lines.to[line])))
  return [...unlinked.values()]
}

/** Says how the names and the geometry disagree. */
function describeConflicts({ nodes }: Topology, meetings: NodePair[], farLineCount: number): string {
  const conflicts: string[] = []
  if (meetings.length > 0) {
    const quoted = (node: number): string => `“${textAt(nodes.id, node)}”`
    const pairs = meetings.slice(0, 3).map(([a, b]) => `${quoted(a)} with ${quoted(b)}`)
    conflicts.push(`ends with different names are drawn at one place (${listed(pairs, 3, meetings.length)})`)
  }
  if (farLineCount > 0)
    conflicts.push(`${counted(farLineCount, 'line is', 'lines are')} drawn far from the named nodes`)
  return conflicts.join(', and ') || 'lines end on the middle of others'
}

/** Warns if joining by geometry would give another grid than the end columns do, and offers that. */
function compareWithGeometry(
  named: Topology,
  result: Topology,
  tablePlaces: Places,
  rules: JoinRules,
  context: ReadContext,
): Joining['alternatives'] {
  const { lines } = named
  const routes = lines.routes as Routes
  const elsewhere = flaggedAmong(result.lines.count, (line) => isDrawnElsewhere(result, line))
  const isUnlisted = (node: number): boolean => node >= 0 && Number.isNaN(tablePlaces.lon[node])
  const hasUnlisted = lines.from.some(
    (from, line) => isDrawn(routes, line) && (isUnlisted(from) || isUnlisted(lines.to[line])),
  )
  if (elsewhere.count === 0 && !hasUnlisted) return []
  const other = joinByGeometry(withRoutesAligned(named), tablePlaces, rules)
  const meetings = pairsWithoutLine(other.meetings, named)
  const byNames = piecesOf(result).count
  const byGeometry = piecesOf(other).count
  if (meetings.length + elsewhere.count === 0 && byGeometry >= byNames) return []

  if (!hasUnlisted && byGeometry > 2 * byNames) {
    // A schematic map draws lines only roughly to their nodes, and joining by it is no remedy.
    const text = `Drawn far from the nodes that they name, which were followed: ${counted(elsewhere.count, 'line')}.`
    context.report(
      note('names-and-geometry', locationOf(result.lines, elsewhere.items[0]), text, {
        lines: elsewhere.items,
      }),
    )
    return []
  }

  if (context.options.joinBy === 'names') return []
  const mend = { label: 'Join by geometry', options: { joinBy: 'geometry' } }
  const called = joinMessages(option('joinBy', 'geometry'))
  const conflicts = describeConflicts(named, meetings, elsewhere.count)
  const where = elsewhere.count
    ? locationOf(result.lines, elsewhere.items[0])
    : { file: locationOf(lines, lines.count - 1).file }
  const text = phrase`The end columns and the geometry disagree: ${conflicts}. The names were followed, and give ${counted(byNames, 'piece')}; the geometry gives ${formatNumber(byGeometry)}. Choose with ${called} or ${option('joinBy', 'names')}.`
  const items = { nodes: meetings.slice(0, 25).flat(), lines: elsewhere.items }
  context.report({ ...warning('names-and-geometry', where, text, items), mend })
  return [{ mend, called, pieces: byGeometry }]
}

/** The grid with the places and the ends that its routes give. */
export function withGeometryApplied(
  read: Topology,
  given: Pick<JoinRules, 'outlines' | 'firstCuttable' | 'listedCount'>,
  context: ReadContext,
): Topology & Joining {
  const { snap = DEFAULT_SNAP_METRES, endsOnly, joinBy } = context.options
  const rules = { ...given, snap, endsOnly }
  const placed = withPlacesFromRoutes(read)
  const { from, to, routes } = placed.lines
  const hasNamedRoutes = from.some(
    (node, line) => Math.max(node, to[line]) >= 0 && isDrawn(routes as Routes, line),
  )
  const byGeometry = hasNamedRoutes && joinBy === 'geometry'
  const alternativesTo = (result: Topology): Joining['alternatives'] =>
    hasNamedRoutes && !byGeometry ? compareWithGeometry(placed, result, read.nodes, rules, context) : []
  if (!byGeometry && !from.includes(-1) && !to.includes(-1))
    return { ...placed, alternatives: alternativesTo(placed) }

  const aligned = withRoutesAligned(placed)
  const at = (metres: number): Joined =>
    byGeometry
      ? joinByGeometry(aligned, read.nodes, { ...rules, snap: metres })
      : joinByPlace(aligned, { ...rules, snap: metres })
  const result = at(snap)
  reportJoin(result, Math.min(read.nodes.count, result.nodes.count), snap, context)
  return {
    nodes: result.nodes,
    lines: result.lines,
    byPlace: { snap, endsOnly, at },
    alternatives: alternativesTo(result),
  }
}
