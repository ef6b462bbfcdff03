// Editing a scenario's list of changes, so that it says each thing once and names only what exists.
import type { Grid } from '../grid'
import { findAsset } from './assets'
import { sameAsset, type Asset, type Change } from './changes'
import { unusedLineId } from './new-lines'

/**
 * Removes the list's change of this type to the asset, or adds one if it has none. `asRead` is the grid without
 * changes.
 */
export function withToggled(
  asRead: Grid,
  changes: readonly Change[],
  type: 'switch' | 'harden',
  asset: Asset,
): Change[] {
  const others = changes.filter((change) => change.type !== type || !sameAsset(change.asset, asset))
  if (others.length < changes.length) return others
  if (type === 'harden') return [...changes, { type, asset }]
  const { lines, sources, demand, electrical } = asRead
  const items = {
    node: undefined,
    line: lines,
    source: sources,
    load: demand,
    'dc-line': electrical?.dcLines,
  }[asset.kind]
  const isOut = items?.inService[findAsset(asRead, asset)] === 0
  return [...changes, { type, asset, on: isOut }]
}

/** Removing a new line also removes the other changes to that line. */
export function withoutChange(changes: readonly Change[], position: number): Change[] {
  const gone = changes[position]
  const dependsOnIt = (change: Change): boolean =>
    gone.type === 'add-line' && 'asset' in change && sameAsset(change.asset, { kind: 'line', id: gone.id })
  return changes.filter((change, at) => at !== position && !dependsOnIt(change))
}

/** The changes, with a fresh id for each new line whose id the grid already uses. */
export function withFreshLineIds(grid: Grid, changes: readonly Change[]): Change[] {
  const taken = changes.flatMap((change) => (change.type === 'add-line' ? [change.id] : []))
  return changes.map((change) => {
    if (change.type !== 'add-line' || findAsset(grid, { kind: 'line', id: change.id }) < 0) return change
    const id = unusedLineId(grid, taken)
    taken.push(id)
    return { ...change, id }
  })
}
