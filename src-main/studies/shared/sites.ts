// A substation as one thing, whatever the number of nodes that the grid's files give it.
import { indices } from '../../engine/arrays'
import { LINE_ROLE } from '../../engine/feeders/feeder-heads'
import { UnionFind } from '../../engine/graph/union-find'
import { onceFor } from '../../engine/once'
import { distanceKm } from '../../engine/spatial/sphere'
import { lineRoles } from '../../formats/electrical/line-lengths'
import type { Grid } from '../../grid/grid'
import { nodeLabel } from '../../grid/lookup'
import { nodeByName } from '../../results/sentences/names'
import { jointsOf } from './events/joints'
import { nodeInWords } from './node-names'
import { voltagePrefix, whereabouts } from './outages/sentences'

/** Such as “at West substation” or “at Umspannwerk Karben”. */
const NAMES_ITS_KIND = /^at .*(station|werk\b|estaci|\bposte\b)/i

/** In km: no transformer or coupler is longer. */
const WIDEST_SITE = 1

/** Some cases give long lines a tap, so a transformer counts only where the voltage changes. */
function isWithinSite(
  { nodes }: Grid,
  first: number,
  second: number,
  role: number = LINE_ROLE.line,
): boolean {
  const { lon, lat, voltageKv } = nodes
  if (lon[first] === lon[second] && lat[first] === lat[second]) return true
  if (role === LINE_ROLE.line || distanceKm(nodes, first, second) > WIDEST_SITE) return false
  const keepsVoltage = !!voltageKv?.[first] && voltageKv[first] === voltageKv[second]
  return role === LINE_ROLE.joint || !keepsVoltage
}

/**
 * Each node's site, named by its first node. A site is what transformers, couplers and lines of no length hold
 * together. A node that is off or hardened does not fall with it, and so is a site of its own.
 */
export const electricalSitesOf = onceFor((grid: Grid): Int32Array => {
  const { count, off, hardened } = grid.nodes
  const { from, to, inService } = grid.lines
  const roles = lineRoles(grid)
  const isApart = (node: number): boolean => !!off?.[node] || !!hardened?.[node]
  const joined = new UnionFind(count)
  for (let line = 0; line < from.length; line++) {
    if (!inService[line] || isApart(from[line]) || isApart(to[line])) continue
    if (isWithinSite(grid, from[line], to[line], roles?.[line])) joined.union(from[line], to[line])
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
  const nodes: number[] = []
  for (let node = siteOf.indexOf(site); node >= 0; node = siteOf.indexOf(site, node + 1)) nodes.push(node)
  return nodes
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
