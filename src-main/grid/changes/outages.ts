// An outage is a list of changes. Only the solvers take it as positions.
import { onceFor } from '../../engine/once'
import { windingsOf, type Outage } from '../../engine/power/outages/outage'
import { textAt } from '../columns/text-column'
import type { Grid } from '../grid'
import { findNode } from '../lookup'
import { assetAt, findAsset, linesBetween } from './assets'
import { positionsOff } from './changed-grid'
import { switchOff, type AssetKind, type Change } from './changes'

/** The kind of asset behind each of an outage's lists. */
export const OUTAGE_ASSETS = {
  branches: 'line',
  generators: 'source',
  buses: 'node',
  dcLines: 'dc-line',
  loads: 'load',
} as const satisfies Record<keyof Outage, AssetKind>

export const OUTAGE_KINDS = Object.keys(OUTAGE_ASSETS) as (keyof Outage)[]

export function outageOf(grid: Grid, changes: readonly Change[]): Outage {
  const lists = OUTAGE_KINDS.map((kind) => [kind, positionsOff(grid, changes, OUTAGE_ASSETS[kind])] as const)
  return Object.fromEntries(lists.filter(([, positions]) => positions.length > 0))
}

export const changesOf = (grid: Grid, outage: Outage): Change[] =>
  OUTAGE_KINDS.flatMap((kind) =>
    (outage[kind] ?? []).map((item) => switchOff(assetAt(grid, OUTAGE_ASSETS[kind], item))),
  )

const windings = onceFor(({ electrical, lines }: Grid) =>
  electrical ? windingsOf({ buses: electrical.buses, to: lines.to }) : new Map<number, number[]>(),
)

/** What goes out with a branch: all the windings of a three-winding transformer, and else the branch alone. */
export const wholeUnit = (grid: Grid, branch: number): number[] =>
  windings(grid).get(grid.lines.to[branch]) ?? [branch]

/**
 * Sorts branches into whole lines and transformers (`units`, each as its first branch), and the `windings` of
 * three-winding transformers that are only partly among them.
 */
export function unitsAmong(grid: Grid, branches: readonly number[]): { units: number[]; windings: number[] } {
  if (windings(grid).size === 0) return { units: [...branches], windings: [] }
  const listed = new Set(branches)
  const isWhole = (branch: number): boolean => wholeUnit(grid, branch).every((other) => listed.has(other))
  return {
    units: branches.filter((branch) => isWhole(branch) && wholeUnit(grid, branch)[0] === branch),
    windings: branches.filter((branch) => !isWhole(branch)),
  }
}

function branchesBetweenTwo(grid: Grid, [from, to]: string[], circuit?: string): number[] {
  if (circuit === undefined) return linesBetween(grid, findNode(grid, from), findNode(grid, to))
  const spellings = [circuit, circuit.toUpperCase(), circuit.toLowerCase()]
  const found = spellings.map((spelling) => findAsset(grid, { kind: 'line', from, to, circuit: spelling }))
  return found.filter((line) => line >= 0).slice(0, 1)
}

function windingsAmongThree(grid: Grid, ids: string[], circuit?: string): number[] {
  const { from, circuit: circuits } = grid.lines
  const buses = ids.map((id) => findNode(grid, id))
  if (new Set(buses).size !== 3) return []
  const joinsAll = (own: number[]): boolean =>
    buses.every((bus) => own.some((branch) => from[branch] === bus))
  const transformers = [...windings(grid).values()].filter(joinsAll)
  const parallel = transformers.flatMap((own) => own.filter((branch) => from[branch] === buses[0]))
  if (circuit === undefined) return parallel
  const idOf = (branch: number, rank: number): string =>
    (circuits && textAt(circuits, branch)) || String(rank + 1)
  return parallel.filter((branch, rank) => idOf(branch, rank).toUpperCase() === circuit.toUpperCase())
}

/**
 * The branches between two buses, or the three-winding transformers between three, each as its winding at the first
 * bus. Circuit ids ignore case.
 */
export const branchesJoining = (grid: Grid, ids: string[], circuit?: string): number[] =>
  ids.length === 2 ? branchesBetweenTwo(grid, ids, circuit) : windingsAmongThree(grid, ids, circuit)

/** Whether the outage takes out a node or line that a scenario has hardened. */
export const touchesHardened = ({ nodes, lines }: Grid, { buses = [], branches = [] }: Outage): boolean =>
  buses.some((bus) => nodes.hardened?.[bus]) || branches.some((branch) => lines.hardened?.[branch])
