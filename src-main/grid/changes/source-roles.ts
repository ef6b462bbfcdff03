// Changes that overrule which sources form a grid and which follow it.
import { sharedArray } from '../../engine/arrays'
import { BUS_TYPE } from '../../engine/power/network/case'
import { InputError, type Location } from '../../errors'
import { textAt } from '../columns/text-column'
import type { Grid, Sources } from '../grid'
import { findNode } from '../lookup'
import { findAsset, requireAsset } from './assets'
import type { Change } from './changes'

function requireSources({ sources }: Grid, where: Location = {}): Sources {
  if (sources?.count) return sources
  throw new InputError(
    'This grid has no source that could form a grid or follow one.',
    'Add a capacity_mw column to its nodes, or a table of generators.',
    where,
  )
}

/** Whether a source is where the grid is fed from: a case's slack, or else one without a limit. */
function isInfeed({ electrical }: Grid, { node, capacityMw, follows }: Sources, source: number): boolean {
  if (follows?.[source]) return false
  return capacityMw[source] === Infinity || electrical?.buses.type[node[source]] === BUS_TYPE.reference
}

/** A change to all sources leaves the infeeds forming, since nothing would have power without them. */
export function withSourceRoles(grid: Grid, changes: readonly Change[]): Grid {
  const own = changes.filter((change) => change.type === 'set-forming')
  if (own.length === 0) return grid
  const sources = requireSources(grid)
  const follows = sharedArray(Uint8Array, sources.count)
  follows.set(sources.follows ?? [])
  for (const { source: id, forms } of own) {
    if (id !== undefined) follows[requireAsset(grid, { kind: 'source', id })] = Number(!forms)
    else
      for (let source = 0; source < sources.count; source++)
        follows[source] = Number(!forms && !isInfeed(grid, sources, source))
  }
  return { ...grid, sources: { ...sources, follows } }
}

export function roleOfAll(grid: Grid, forms: boolean, where: Location): Change {
  requireSources(grid, where)
  return { type: 'set-forming', forms }
}

/** The changes for the sources at one node. */
export function rolesAtNode(grid: Grid, node: number, forms: boolean, where: Location): Change[] {
  const sources = requireSources(grid, where)
  const atNode = [...sources.node.keys()].filter((source) => sources.node[source] === node)
  if (atNode.length > 0)
    return atNode.map((source) => ({ type: 'set-forming', source: textAt(sources.id, source), forms }))
  throw new InputError(
    `The node “${textAt(grid.nodes.id, node)}” has no source.`,
    'Name a node that has one.',
    {
      ...where,
      code: 'unknown-id',
    },
  )
}

/** The changes for a name that the user gave: a source's id, else a node's, else the word `all`. */
export function rolesNamed(grid: Grid, name: string, forms: boolean, where: Location): Change[] {
  const sources = requireSources(grid, where)
  if (findAsset(grid, { kind: 'source', id: name }) >= 0)
    return [{ type: 'set-forming', source: name, forms }]
  const node = findNode(grid, name)
  if (node >= 0) return rolesAtNode(grid, node, forms, where)
  if (name.toLowerCase() === 'all') return [roleOfAll(grid, forms, where)]
  throw new InputError(
    `“${name}” is no source of this grid.`,
    `Give a source’s id, such as “${textAt(sources.id, sources.count - 1)}”, or its node’s, or write all.`,
    { ...where, code: 'unknown-id' },
  )
}

/** The changes with this one in place of those that it overrules. One that would change nothing is left out. */
export function withRole(
  asRead: Grid,
  changes: readonly Change[],
  role: Change & { type: 'set-forming' },
): Change[] {
  const isOverruled = (change: Change): boolean =>
    change.type === 'set-forming' && (role.source === undefined || change.source === role.source)
  const kept = changes.filter((change) => !isOverruled(change))
  const [before, after] = [kept, [...kept, role]].map(
    (list) => withSourceRoles(asRead, list).sources?.follows,
  )
  const isNeeded = after?.some((follows, source) => follows !== (before?.[source] ?? 0))
  return isNeeded ? [...kept, role] : kept
}
