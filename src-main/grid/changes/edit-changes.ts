// Editing a scenario's list of changes, so that it says each thing once and names only what exists.
import type { Grid } from '../grid'
import { findAsset } from './assets'
import { requireEnd } from './changed-devices'
import { sameAsset, type Asset, type Change, type LineEnd } from './changes'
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

type DeviceChange = Change & LineEnd

const isAtSameEnd = (one: DeviceChange, other: DeviceChange): boolean =>
  one.at === other.at && sameAsset(one.asset, other.asset)

/** The last of these changes to set the device at this end. */
const lastPlaced = (changes: readonly Change[], end: DeviceChange): Change | undefined =>
  changes.findLast((change) => change.type === 'set-device' && isAtSameEnd(change, end))

/** Whether the device at this end is there only because a change placed it, given the changes before that one. */
function isOnlyDevice(placed: DeviceChange, before: readonly Change[], asRead: Grid): boolean {
  const earlier = lastPlaced(before, placed)
  if (earlier?.type === 'set-device') return earlier.device === 'none'
  if (findAsset(asRead, placed.asset) >= 0) return !asRead.devices?.kind[requireEnd(asRead, placed)]
  return !before.some((change) => change.type === 'add-line' && change.isTie && namesLine(placed, change.id))
}

const namesLine = (change: Change, id: string): boolean =>
  'asset' in change && sameAsset(change.asset, { kind: 'line', id })

/**
 * Removing a new line also removes the other changes to that line, and removing a new device its opening. `asRead` tells
 * whether the grid has a device of its own there, which can still be opened.
 */
export function withoutChange(changes: readonly Change[], position: number, asRead: Grid): Change[] {
  const gone = changes[position]
  const leavesNoDevice = gone.type === 'set-device' && isOnlyDevice(gone, changes.slice(0, position), asRead)
  function dependsOnIt(change: Change, at: number): boolean {
    if (gone.type === 'add-line') return namesLine(change, gone.id)
    return (
      leavesNoDevice && change.type === 'open-device' && lastPlaced(changes.slice(0, at), change) === gone
    )
  }
  return changes.filter((change, at) => at !== position && !dependsOnIt(change, at))
}

/** The changes, with a fresh id for each new line whose id the grid already uses. Those that name such a line follow it. */
export function withFreshLineIds(grid: Grid, changes: readonly Change[]): Change[] {
  const taken = changes.flatMap((change) => (change.type === 'add-line' ? [change.id] : []))
  const fresh = new Map<string, string>()
  return changes.map((change) => {
    if (change.type === 'add-line' && findAsset(grid, { kind: 'line', id: change.id }) >= 0) {
      const id = unusedLineId(grid, taken)
      taken.push(id)
      fresh.set(change.id, id)
      return { ...change, id }
    }
    if (!('asset' in change) || change.asset.kind !== 'line' || !('id' in change.asset)) return change
    const id = fresh.get(change.asset.id)
    return id ? { ...change, asset: { kind: 'line', id } } : change
  })
}
