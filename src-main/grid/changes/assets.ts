// Converts between an asset's stable ids and its position in a grid's columns.
import { onceFor } from '../../engine/once'
import { InputError, type Location } from '../../errors'
import { findId, IdInterner, type IdIndex } from '../columns/id-index'
import { textAt, type TextColumn } from '../columns/text-column'
import type { Grid, Lines } from '../grid'
import { findNode, nodeId } from '../lookup'
import type { Asset, AssetKind } from './changes'

export const ASSET_NOUNS: Record<AssetKind, string> = {
  node: 'node',
  line: 'line',
  source: 'generator',
  load: 'load',
  'dc-line': 'DC line',
}

const indexOf = onceFor((ids: TextColumn): IdIndex => new IdInterner(ids))

const idsOf = (grid: Grid, kind: AssetKind): TextColumn | undefined =>
  ({
    node: grid.nodes.id,
    line: grid.lines.id,
    source: grid.sources?.id,
    load: grid.demand?.id,
    'dc-line': grid.dcLineIds,
  })[kind]

/** Linked lists of lines in file order. Each line is in the list of its earlier end. */
const chains = new WeakMap<Int32Array, { first: Int32Array; next: Int32Array }>()

function chainsOf({ count, from, to }: Lines, nodeCount: number): { first: Int32Array; next: Int32Array } {
  const known = chains.get(from)
  if (known) return known
  const first = new Int32Array(nodeCount).fill(-1)
  const next = new Int32Array(count)
  for (let line = count - 1; line >= 0; line--) {
    const end = Math.min(from[line], to[line])
    next[line] = first[end]
    first[end] = line
  }
  chains.set(from, { first, next })
  return { first, next }
}

/** The lines that join two nodes, either way round, in file order. */
export function linesBetween({ nodes, lines }: Grid, one: number, other: number): number[] {
  if (one < 0 || other < 0) return []
  const { first, next } = chainsOf(lines, nodes.count)
  const found: number[] = []
  for (let line = first[Math.min(one, other)]; line >= 0; line = next[line])
    if (Math.max(lines.from[line], lines.to[line]) === Math.max(one, other)) found.push(line)
  return found
}

/** The file's circuit ids where they tell these parallel lines apart, else 1, 2, … in file order. */
function circuitsOf({ circuit }: Lines, parallel: number[]): string[] {
  const given = parallel.map((line) => (circuit ? textAt(circuit, line) : ''))
  const distinct = new Set(given.filter(Boolean)).size === parallel.length
  return distinct ? given : parallel.map((_, i) => String(i + 1))
}

export function circuitOfLine(grid: Grid, line: number): string {
  const parallel = linesBetween(grid, grid.lines.from[line], grid.lines.to[line])
  return circuitsOf(grid.lines, parallel)[parallel.indexOf(line)]
}

/** A line is known by its id only if that id finds it again, and otherwise by its ends and circuit. */
export function assetAt(grid: Grid, kind: AssetKind, position: number): Asset {
  const ids = idsOf(grid, kind)
  const id = ids ? textAt(ids, position) : ''
  if (kind !== 'line' || (ids && id && findId(indexOf(ids), id) === position)) return { kind, id }
  const { from, to } = grid.lines
  return {
    kind,
    from: nodeId(grid, from[position]),
    to: nodeId(grid, to[position]),
    circuit: circuitOfLine(grid, position),
  }
}

/** The asset's position, or −1. */
export function findAsset(grid: Grid, asset: Asset): number {
  if ('circuit' in asset) {
    const parallel = linesBetween(grid, findNode(grid, asset.from), findNode(grid, asset.to))
    return parallel[circuitsOf(grid.lines, parallel).indexOf(asset.circuit)] ?? -1
  }
  if (asset.kind === 'node') return findNode(grid, asset.id)
  const ids = idsOf(grid, asset.kind)
  return ids && asset.id ? findId(indexOf(ids), asset.id.normalize()) : -1
}

export function requireAsset(grid: Grid, asset: Asset, where: Location = {}): number {
  const position = findAsset(grid, asset)
  if (position >= 0) return position
  throw new InputError(
    'circuit' in asset
      ? `This grid has no circuit “${asset.circuit}” between “${asset.from}” and “${asset.to}”.`
      : `“${asset.id}” is no ${ASSET_NOUNS[asset.kind]} of this grid.`,
    'Use the ids that the grid’s files give.',
    { ...where, code: 'unknown-id' },
  )
}
