import { ASSET_NOUNS, findAsset, linesBetween } from '../../grid/changes/assets'
import type { Asset, Change } from '../../grid/changes/changes'
import type { Grid } from '../../grid/grid'
import { lineLabel } from '../../grid/lookup'
import { nodeByName } from './names'
import { counted, formatNumber, listed, percent } from './phrases'

const NODES_NAMED = 3

/** "25% of the feeders", "all the feeders". */
export const feederShareInWords = (share: number): string =>
  `${share === 1 ? 'all' : `${percent(share)} of`} the feeders`

/** `grid` is the changed one, which has the new lines too. */
function assetInWords(grid: Grid, asset: Asset): string {
  const position = findAsset(grid, asset)
  if (position >= 0 && asset.kind === 'node') return nodeByName(grid, position)
  if (position >= 0 && asset.kind === 'line') {
    const isAlone = linesBetween(grid, grid.lines.from[position], grid.lines.to[position]).length === 1
    const line = `the line ${lineLabel(grid, position)}`
    if (isAlone) return line
    return 'circuit' in asset ? `${line}, circuit ${asset.circuit}` : `${line} (${asset.id})`
  }
  return `${ASSET_NOUNS[asset.kind]} ${'id' in asset ? asset.id : `${asset.from} – ${asset.to}`}`
}

function feederWorkInWords(grid: Grid, change: Change & { type: 'treat-feeders' }): string {
  const { share, nodes, region } = change
  const named = nodes?.slice(0, NODES_NAMED).map((id) => assetInWords(grid, { kind: 'node', id }))
  const behind = named ? ` behind ${listed(named, NODES_NAMED, nodes?.length)}` : ''
  const where =
    region === undefined ? behind : ` in ${region}${nodes ? ` (${counted(nodes.length, 'node')})` : ''}`
  const feeders = `${feederShareInWords(share)}${where}`
  if (change.work === 'bury') return `Bury ${feeders}`
  return `Strengthen ${feeders}, to withstand ${formatNumber(change.factor)} times the wind`
}

export function changeInWords(grid: Grid, change: Change): string {
  const node = (id: string): string => assetInWords(grid, { kind: 'node', id })
  switch (change.type) {
    case 'switch':
      return `Switch ${change.on ? 'on' : 'off'} ${assetInWords(grid, change.asset)}`
    case 'harden':
      return `Harden ${assetInWords(grid, change.asset)}`
    case 'set-device': {
      const where = `${assetInWords(grid, change.asset)} at ${node(change.at)}`
      return change.device === 'none' ? `Take the device off ${where}` : `Put a ${change.device} on ${where}`
    }
    case 'open-device':
      return `Open ${assetInWords(grid, change.asset)} at ${node(change.at)}`
    case 'set-forming':
      if (change.source !== undefined)
        return `Let generator ${change.source} ${change.forms ? 'form a' : 'only follow the'} grid`
      return change.forms
        ? 'Let every source form a grid'
        : 'Let every source but the infeeds only follow the grid'
    case 'add-line':
      return `Add ${change.isTie ? 'an open tie' : 'a line'} from ${node(change.from)} to ${node(change.to)}${change.ratingMva ? `, rated ${formatNumber(change.ratingMva)} MVA` : ''}`
    case 'treat-feeders':
      return feederWorkInWords(grid, change)
    case 'scale-load': {
      const factor = percent(change.factor)
      if (change.node) return `Scale the load at ${node(change.node)} to ${factor}`
      if (change.region) return `Scale the load in ${change.region} to ${factor}`
      return `Scale the load to ${factor}`
    }
  }
}

/** "2 new lines and 1 asset switched off". It names no asset, so a public report may say it. */
export function changesInBrief(changes: readonly Change[]): string {
  const count = (holds: (change: Change) => boolean): number => changes.filter(holds).length
  const parts: [number, string, string][] = [
    [count(({ type }) => type === 'add-line'), 'new line', 'new lines'],
    [
      count((change) => change.type === 'set-device' && change.device !== 'none'),
      'new device',
      'new devices',
    ],
    [
      count((change) => change.type === 'set-device' && change.device === 'none'),
      'device removed',
      'devices removed',
    ],
    [count(({ type }) => type === 'open-device'), 'device opened', 'devices opened'],
    [
      count(({ type }) => type === 'set-forming'),
      'change to which sources form a grid',
      'changes to which sources form a grid',
    ],
    [count(({ type }) => type === 'harden'), 'asset hardened', 'assets hardened'],
    [count((change) => change.type === 'switch' && !change.on), 'asset switched off', 'assets switched off'],
    [count((change) => change.type === 'switch' && change.on), 'asset switched on', 'assets switched on'],
    [count(({ type }) => type === 'scale-load'), 'change of load', 'changes of load'],
    [count(({ type }) => type === 'treat-feeders'), 'measure for feeders', 'measures for feeders'],
  ]
  return listed(parts.filter(([number]) => number > 0).map((part) => counted(...part))) || 'no change'
}
