import { concatenate, nonZeroPositions, toShared, total } from '../../../engine/arrays'
import { LOSS_LEVELS, type ConnectivityMeasure } from '../../../engine/attack/loss-curve'
import { markedCapacities, type AttackProblem } from '../../../engine/attack/optimised/problem'
import { Remains } from '../../../engine/attack/optimised/put-back'
import {
  lineTarget,
  nodesOfSites,
  siteTarget,
  type AttackTarget,
} from '../../../engine/attack/optimised/target'
import { simpleGraph } from '../../../engine/graph/graph'
import { onceFor } from '../../../engine/once'
import { InputError } from '../../../errors'
import type { Grid } from '../../../grid/grid'
import { hasSupply, nodeSupply, supplyNetwork } from '../../../grid/supply/supply-network'
import { graphOf, locatedNodes } from '../../../grid/topology'
import { option, phrase } from '../../../messages'

export const TARGET_KINDS = ['nodes', 'sites', 'lines'] as const
export const AIMS = ['connections', 'load'] as const

const NOUNS = { nodes: 'node', sites: 'site', lines: 'line' }
/** A tenth of the load is already a national emergency, so these are lower than the levels for connections. */
const LOAD_LEVELS = [0.1, 0.25, 0.5]

export interface TargetChoices {
  targets?: (typeof TARGET_KINDS)[number]
  aim?: (typeof AIMS)[number]
  measure?: ConnectivityMeasure
  /** Nodes that never fail, beside the grid's own. */
  harden?: Int32Array
}

/** A grid as an attack sees it: what can fail, and what counts as loss. */
export interface GridTarget extends Required<Omit<TargetChoices, 'harden'>> {
  grid: Grid
  /** "node", "site" or "line". */
  noun: string
  /** What is lost: "connections", "the load" or "the customers". */
  stake: string
  levels: number[]
  /** 1 for each node that no attack takes, since it is hardened or off. */
  spared?: Uint8Array
  /** Identifies these choices among the targets on one grid. */
  key: string
}

function sparedNodes({ nodes }: Grid, harden: Int32Array | undefined): Uint8Array | undefined {
  if (!nodes.hardened && !nodes.off && !harden) return undefined
  const spared = new Uint8Array(nodes.count).map(
    (_, node) => nodes.hardened?.[node] || nodes.off?.[node] || 0,
  )
  for (const node of harden ?? []) spared[node] = 1
  return toShared(spared)
}

const demandAtStake = (grid: Grid): string => (nodeSupply(grid).unit === 'MW' ? 'the load' : 'the customers')

export function targetOn(grid: Grid, choices: TargetChoices = {}): GridTarget {
  const { targets = 'nodes', aim = 'connections', measure = 'pairs' } = choices
  if (aim === 'load' && !hasSupply(grid))
    throw new InputError(
      'An attack on load needs both sources and demand, and this grid lacks one of them.',
      phrase`Add capacity_mw and load_mw to its node table, or use ${option('aim', 'connections')}.`,
    )
  if (targets === 'sites' && locatedNodes(grid).length === 0)
    throw new InputError(
      'The nodes have no places, so they cannot be grouped into sites.',
      phrase`Add their places, or use ${option('targets', 'nodes')}.`,
    )
  const spared = sparedNodes(grid, choices.harden)
  const isLoad = aim === 'load'
  return {
    grid,
    targets,
    aim,
    measure,
    noun: NOUNS[targets],
    stake: isLoad ? demandAtStake(grid) : 'connections',
    levels: isLoad ? LOAD_LEVELS : LOSS_LEVELS,
    spared,
    key: [targets, aim, measure, spared ? nonZeroPositions(spared).join() : ''].join(' '),
  }
}

/** Whether the strategies that rank nodes apply to this target. */
export const ranksNodes = ({ targets, aim }: GridTarget): boolean =>
  targets === 'nodes' && aim === 'connections'

/** Nodes at the very same place are one site. One that is off, or has no place, is a site of its own. */
function sitesOf({ nodes }: Grid): Int32Array {
  const sites = new Map<string | number, number>()
  return Int32Array.from(nodes.lon, (lon, node) => {
    const place = Number.isNaN(lon) || nodes.off?.[node] ? node : `${lon} ${nodes.lat[node]}`
    if (!sites.has(place)) sites.set(place, sites.size)
    return sites.get(place) as number
  })
}

/** The problem for an attack on load, with its lines. DC lines carry supply too, so they follow the grid's own lines. */
function suppliedProblem(grid: Grid, hardened: Uint8Array): [AttackProblem, Grid['lines']] {
  const { from, to, off, load, capacity, follows, ...network } = supplyNetwork(grid, 'balance')
  const inService = network.inService.map((isOn, line) => Number(isOn && !off[from[line]] && !off[to[line]]))
  const allLoad = total(load)
  const usable = capacity.map((mw, node) => (off[node] ? 0 : Math.min(mw, allLoad)))
  const problem: AttackProblem = {
    graph: simpleGraph(grid.nodes.count, from, to, inService),
    hardened,
    weight: load,
    ...markedCapacities(usable, follows),
    objective: 'load',
  }
  return [problem, { ...grid.lines, from, to, inService }]
}

/** The target as the optimised attack's engine takes it. */
export const engineTargetOf = onceFor(({ grid, targets, aim, measure, spared }: GridTarget): AttackTarget => {
  const { count } = grid.nodes
  const hardened = spared ?? new Uint8Array(count)
  const weight = new Float64Array(count).fill(1)
  const [byNode, lines] =
    aim === 'load'
      ? suppliedProblem(grid, hardened)
      : [{ graph: graphOf(grid), hardened, weight, capacity: weight, objective: measure }, grid.lines]
  if (targets === 'nodes') return { problem: byNode }
  if (targets === 'sites') return siteTarget(byNode, lines, sitesOf(grid))
  const dcLines = new Uint8Array(lines.from.length - grid.lines.count).fill(1)
  const sparedLines = concatenate(Uint8Array, [grid.lines.hardened ?? new Uint8Array(lines.count), dcLines])
  return lineTarget(byNode, lines, sparedLines)
})

export const intactValueOf = onceFor((target: GridTarget): number => {
  const { problem, sites } = engineTargetOf(target)
  return new Remains(sites?.byNode ?? problem, []).value
})

/** How many nodes, sites or lines the grid has in service. */
export function assetCount(target: GridTarget): number {
  const { nodes, lines } = target.grid
  if (target.targets === 'lines') return total(lines.inService)
  return (
    (target.targets === 'sites' ? engineTargetOf(target).problem.graph : graphOf(target.grid)).nodeCount -
    total(nodes.off)
  )
}

/** What an attack's removals are on the grid, in order. */
export interface RemovedAssets {
  kind: 'node' | 'line'
  positions: Int32Array
  /** If one removal takes several assets, as a site does: how many have gone after 0, 1, … removals. */
  gone?: Int32Array
}

export function removedAssets(target: GridTarget, removals: Int32Array): RemovedAssets {
  if (target.targets === 'lines')
    return { kind: 'line', positions: removals.map((vertex) => vertex - target.grid.nodes.count) }
  const sites = target.targets === 'sites' ? engineTargetOf(target).sites : undefined
  if (!sites) return { kind: 'node', positions: removals }
  const { nodes, offsets } = nodesOfSites(sites, removals)
  return { kind: 'node', positions: nodes, gone: offsets }
}

/** For each of the assets, the removal that takes it, from 1. */
export function removalSteps({ positions, gone }: RemovedAssets): Int32Array {
  let step = 0
  return positions.map((_, i) => {
    if (!gone || gone[step] === i) step++
    return step
  })
}

/** The nodes that are taken, or the ends of the lines. */
export function nodesAmong({ lines }: Grid, { kind, positions }: RemovedAssets): Int32Array {
  if (kind === 'node') return positions
  return Int32Array.from(new Set([...positions].flatMap((line) => [lines.from[line], lines.to[line]])))
}
