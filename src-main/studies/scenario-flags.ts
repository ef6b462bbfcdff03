import { findAsset } from '../grid/changes/assets'
import type { Scenario } from '../grid/changes/changes'
import type { Grid } from '../grid/grid'
import type { Values } from './parameters'

const MOST_SPELT_OUT = 200

/** The name under which a scenario's changes are saved as a table. */
export const changesFileName = ({ name }: Scenario): string =>
  `${name.replace(/[^\p{L}\p{N} _-]/gu, '_').slice(0, 80)}.csv`

/** The options that put a command in this scenario: plain switching is spelt out, and the rest needs its table. */
export function scenarioFlags(changed: Grid, scenario: Scenario): Values {
  const offNodes: string[] = []
  const offLines: number[] = []
  for (const change of scenario.changes) {
    const asset = change.type === 'switch' && !change.on ? change.asset : undefined
    if (asset?.kind === 'line') offLines.push(findAsset(changed, asset) + 1)
    else if (asset?.kind === 'node' && !asset.id.includes(',')) offNodes.push(asset.id)
    else return { changes: changesFileName(scenario) }
  }
  if (offNodes.length + offLines.length > MOST_SPELT_OUT) return { changes: changesFileName(scenario) }
  return {
    offNodes: offNodes.length ? offNodes : undefined,
    offLines: offLines.length ? offLines : undefined,
  }
}
