// Ids at the ends of lines that are probably another node's, typed in another way.
import { indices } from '../../../engine/arrays'
import { textAt, type TextColumn } from '../../../grid/columns/text-column'
import { locationOf, type Nodes } from '../../../grid/grid'
import { joined, option, phrase } from '../../../messages'
import { counted, listed } from '../../../results/sentences/phrases'
import { flaggedAmong, note, warning } from '../../import/findings'
import type { ReadContext } from '../../import/read-context'
import { piecesOf, type Joining } from '../checks/health'
import { withNodesMerged, type Topology } from '../pick'

const POINT = 46

/** Without case and spacing, and without the `.0` that a data frame gives to whole numbers. */
const folded = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s/g, '')
    .replace(/^(\d+)\.0$/, '$1')

/** The same for texts that are the same when folded. Most ids are ASCII, and need no string. */
function foldedHash(column: TextColumn, row: number): number {
  const { bytes, offsets } = column
  let hash = 0x811c9dc5 | 0
  for (let at = offsets[row]; at < offsets[row + 1]; at++) {
    const byte = bytes[at]
    if (byte > 127 || byte === POINT) {
      hash = 0x811c9dc5 | 0
      for (const letter of folded(textAt(column, row)))
        hash = Math.imul(hash ^ letter.charCodeAt(0), 0x01000193)
      break
    }
    if (byte > 32) hash = Math.imul(hash ^ (byte >= 65 && byte <= 90 ? byte + 32 : byte), 0x01000193)
  }
  return hash ^ (hash >>> 15)
}

/**
 * For each node from `listedCount` on, an earlier one that has its id but for case and spacing, or else the one listed
 * node that has it as a name; else itself. Undefined if there are none.
 */
function likelyTwins({ count, id, name }: Nodes, listedCount: number): Int32Array | undefined {
  let hasLetters = false
  for (let at = id.offsets[listedCount]; at < id.bytes.length && !hasLetters; at++)
    hasLetters = id.bytes[at] > 57 || id.bytes[at] === 32
  if (listedCount === count || (!hasLetters && !name && !id.bytes.includes(POINT))) return undefined
  // An entry is a node for its id, or count + node for its name.
  const size = 2 ** Math.ceil(Math.log2(2 * (count + (name ? listedCount : 0))))
  const entries = new Int32Array(size).fill(-1)
  const hashes = new Int32Array(size)
  const textOf = (entry: number): string =>
    folded(entry < count ? textAt(id, entry) : textAt(name as TextColumn, entry - count))
  const firstLike = (entry: number): number => {
    const hash = entry < count ? foldedHash(id, entry) : foldedHash(name as TextColumn, entry - count)
    for (let slot = hash & (size - 1); ; slot = (slot + 1) & (size - 1)) {
      if (entries[slot] < 0) {
        hashes[slot] = hash
        return (entries[slot] = entry)
      }
      if (hashes[slot] === hash && textOf(entries[slot]) === textOf(entry)) return entries[slot]
    }
  }
  const ambiguous = new Set<number>()
  const list = (entry: number): void => {
    const first = firstLike(entry)
    if (first % count !== entry % count && first >= count === entry >= count) ambiguous.add(first)
  }
  for (let node = 0; node < listedCount; node++) list(node)
  for (let node = 0; name && node < listedCount; node++)
    if (name.offsets[node] < name.offsets[node + 1]) list(count + node)
  let target: Int32Array | undefined
  for (let node = listedCount; node < count; node++) {
    const first = firstLike(node)
    if (first !== node && !ambiguous.has(first)) (target ??= indices(count))[node] = first % count
  }
  return target
}

/** Merges such ids if asked to, and else warns of them. The first `listedCount` nodes come from node tables. */
export function withSimilarIdsChecked(
  read: Topology,
  listedCount: number,
  context: ReadContext,
): Topology & Pick<Joining, 'alternatives'> {
  const { nodes, lines } = read
  const target = likelyTwins(nodes, listedCount)
  if (!target) return { nodes, lines, alternatives: [] }
  const twins = flaggedAmong(nodes.count, (node) => target[node] !== node)
  const quoted = (node: number): string => `“${textAt(nodes.id, node).slice(0, 60)}”`
  const pairs = twins.items.slice(0, 5).map((node) => `${quoted(node)} with ${quoted(target[node])}`)
  const examples = listed(pairs, 5, twins.count)
  const merged = withNodesMerged(read, target)
  if (context.options.mergeIds) {
    context.report(note('merged-ids', {}, `Merged ${counted(twins.count, 'id')}: ${examples}.`))
    return { ...merged, alternatives: [] }
  }
  const isTwin = (node: number): boolean => node >= 0 && target[node] !== node
  const { items } = flaggedAmong(lines.count, (line) => isTwin(lines.from[line]) || isTwin(lines.to[line]))
  const mend = { label: `Merge ${counted(twins.count, 'id')}`, options: { mergeIds: true } }
  const called = joined(option('mergeIds'))
  context.report({
    ...warning(
      'similar-ids',
      locationOf(lines, items[0]),
      phrase`Some ends differ from another node’s id only in case, spacing or a final .0, or match its name, and are separate nodes. Correct them, or use ${called} to merge ${examples}.`,
      {
        nodes: twins.items.flatMap((node) => [node, target[node]]),
        rows: items.map((line) => locationOf(lines, line)),
      },
    ),
    mend,
  })
  const isJoined = !lines.from.includes(-1) && !lines.to.includes(-1)
  return { nodes, lines, alternatives: isJoined ? [{ mend, called, pieces: piecesOf(merged).count }] : [] }
}
