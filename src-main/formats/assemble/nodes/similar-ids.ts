// Ids at the ends of lines that are probably another node's, typed in another way.
import { indices } from '../../../engine/arrays'
import { textAt, type TextColumn } from '../../../grid/columns/text-column'
import { locationOf, type Nodes } from '../../../grid/grid'
import { joinMessages, option, phrase } from '../../../messages'
import { counted, listed } from '../../../results/sentences/phrases'
import { flaggedAmong, note, warning } from '../../import/findings'
import type { ReadContext } from '../../import/read-context'
import { piecesOf, type Joining } from '../checks/health'
import { withNodesMerged, type Topology } from '../pick'

const [SPACE, POINT, NINE] = [32, 46, 57]

/** The text without case and spacing, and without the `.0` that a data frame gives to whole numbers. */
const fold = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s/g, '')
    .replace(/^(\d+)\.0$/, '$1')

/** The FNV-1a hash of a row's folded text. Most ids are ASCII, and are folded here without making a string. */
function foldedHash(column: TextColumn, row: number): number {
  const { bytes, offsets } = column
  let hash = 0x811c9dc5 | 0
  for (let at = offsets[row]; at < offsets[row + 1]; at++) {
    const byte = bytes[at]
    if (byte > 127 || byte === POINT) {
      hash = 0x811c9dc5 | 0
      for (const letter of fold(textAt(column, row)))
        hash = Math.imul(hash ^ letter.charCodeAt(0), 0x01000193)
      break
    }
    if (byte > 32) hash = Math.imul(hash ^ (byte >= 65 && byte <= 90 ? byte + 32 : byte), 0x01000193)
  }
  return hash ^ (hash >>> 15)
}

/** Whether any byte from `start` on is a letter, a space or another sign that folding might change. */
function hasLettersFrom(bytes: Uint8Array, start: number): boolean {
  for (let at = start; at < bytes.length; at++) if (bytes[at] > NINE || bytes[at] === SPACE) return true
  return false
}

/**
 * For each node from `listedCount` on, the node that it was probably meant to be: an earlier one that has its id but for
 * case and spacing, else the one listed node that has its id as a name, else itself. Undefined if each is itself.
 */
function likelyTwins({ count, id, name }: Nodes, listedCount: number): Int32Array | undefined {
  if (listedCount === count) return undefined
  if (!name && !hasLettersFrom(id.bytes, id.offsets[listedCount]) && !id.bytes.includes(POINT))
    return undefined
  // A hash table of folded texts. Entry `node` stands for a node's id, and entry `count + node` for its name.
  const size = 2 ** Math.ceil(Math.log2(2 * (count + (name ? listedCount : 0))))
  const entries = new Int32Array(size).fill(-1)
  const hashes = new Int32Array(size)
  const textOf = (entry: number): string =>
    fold(entry < count ? textAt(id, entry) : textAt(name as TextColumn, entry - count))
  /** The first entry with the same folded text. If there is none, this entry is added and is the first. */
  const firstLike = (entry: number): number => {
    const hash = entry < count ? foldedHash(id, entry) : foldedHash(name as TextColumn, entry - count)
    for (let slot = hash & (size - 1); ; slot = (slot + 1) & (size - 1)) {
      if (entries[slot] < 0) {
        hashes[slot] = hash
        entries[slot] = entry
        return entry
      }
      if (hashes[slot] === hash && textOf(entries[slot]) === textOf(entry)) return entries[slot]
    }
  }
  /** The entries whose text is the id of two listed nodes, or the name of two. */
  const ambiguous = new Set<number>()
  const isName = (entry: number): boolean => entry >= count
  const addListed = (entry: number): void => {
    const first = firstLike(entry)
    if (first !== entry && isName(first) === isName(entry)) ambiguous.add(first)
  }
  for (let node = 0; node < listedCount; node++) addListed(node)
  if (name)
    for (let node = 0; node < listedCount; node++)
      if (name.offsets[node] < name.offsets[node + 1]) addListed(count + node)
  let target: Int32Array | undefined
  for (let node = listedCount; node < count; node++) {
    const first = firstLike(node)
    if (first === node || ambiguous.has(first)) continue
    target ??= indices(count)
    target[node] = first % count
  }
  return target
}

/** Merges similar ids if asked to, and else warns of them. The first `listedCount` nodes come from node tables. */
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
  const called = joinMessages(option('mergeIds'))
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
