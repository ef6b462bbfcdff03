// A substation as one thing, whatever the number of nodes that the grid's files give it.
import { indices } from '../../engine/arrays'
import { LINE_ROLE } from '../../engine/feeders/feeder-heads'
import { UnionFind } from '../../engine/graph/union-find'
import { onceFor } from '../../engine/once'
import { lineRoles } from '../../formats/electrical/line-lengths'
import type { Grid } from '../../grid/grid'
import { nodeLabel } from '../../grid/lookup'
import { nodeByName } from '../../results/sentences/names'
import { jointsOf } from './events/joints'
import { nodeInWords } from './node-names'
import { voltagePrefix, whereabouts } from './outages/sentences'

/** Such as “at West substation” or “at Umspannwerk Karben”. */
const NAMES_ITS_KIND = /^at .*(station|werk\b|estaci|\bposte\b)/i

/**
 * Each node's site, named by its first node. A site is what transformers, couplers and lines of no length hold
 * together. A node that is off or hardened does not fall with it, and so is a site of its own.
 */
export const electricalSitesOf = onceFor((grid: Grid): Int32Array => {
  const { count, lon, lat, off, hardened } = grid.nodes
  const { from, to, inService } = grid.lines
  const roles = lineRoles(grid)
  const isApart = (node: number): boolean => !!off?.[node] || !!hardened?.[node]
  const joined = new UnionFind(count)
  for (let line = 0; line < from.length; line++) {
    const [first, second] = [from[line], to[line]]
    if (!inService[line] || isApart(first) || isApart(second)) continue
    const isOnePlace = lon[first] === lon[second] && lat[first] === lat[second]
    if (isOnePlace || (roles && roles[line] !== LINE_ROLE.line)) joined.union(first, second)
  }
  const firstOfRoot = new Int32Array(count).fill(-1)
  return indices(count).map((node) => {
    const root = joined.find(node)
    if (firstOfRoot[root] < 0) firstOfRoot[root] = node
    return firstOfRoot[root]
  })
})

export function nodesOfSite(grid: Grid, site: number): number[] {
  const siteOf = electricalSitesOf(grid)
  return Array.from(indices(siteOf.length).filter((node) => siteOf[node] === site))
}

/** "the 230/138 kV substation near Ojojona", or with neither names nor places "the 115 kV substation at node 12". */
export function siteInWords(grid: Grid, site: number): string {
  const nodes = nodesOfSite(grid, site)
  const isJoint = jointsOf(grid)
  const kind = nodes.every((node) => isJoint[node]) ? 'junction of lines' : 'substation'
  const where = whereabouts(grid, [site]) ?? `at ${nodeInWords(grid, site)}`
  if (NAMES_ITS_KIND.test(where)) return where.replace(/^at /, '')
  return `the ${voltagePrefix(
    grid,
    nodes.filter((node) => !isJoint[node]),
  )}${kind} ${where}`
}

/** Sites near one town would read alike, so each of those is given its id too. */
export function sitesInWords(grid: Grid, sites: number[]): string[] {
  const names = sites.map((site) => siteInWords(grid, site))
  const isShared = (name: string): boolean => names.indexOf(name) !== names.lastIndexOf(name)
  return names.map((name, at) => (isShared(name) ? `${name} (${nodeByName(grid, sites[at])})` : name))
}

/** Short enough for a map: "Karben", "near Ojojona". */
export const siteName = (grid: Grid, site: number): string =>
  whereabouts(grid, [site])?.replace(/^at /, '') ?? nodeLabel(grid, site)
