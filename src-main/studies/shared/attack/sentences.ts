import { total } from '../../../engine/arrays'
import { Islands } from '../../../engine/supply/islands'
import type { Grid } from '../../../grid/grid'
import { nodeSupply, supplyNetwork } from '../../../grid/supply/supply-network'
import { inWords } from '../../../results/amounts'
import { capitalised, formatNumber, listed, percent } from '../../../results/sentences/phrases'
import { priorityReport, prioritySites } from '../supply/priority-sites'
import { outageOfAssets, type SupplyLost } from './supply-loss'
import type { GridTarget, RemovedAssets } from './target'

/** "cut 60% of connections", "cut off 10% of the load". */
export const toCut = ({ aim, stake }: GridTarget, share: number, verb = 'cut'): string =>
  `${verb}${aim === 'load' ? ' off' : ''} ${percent(share)} of ${stake}`

export const pluralTitle = ({ targets }: GridTarget): string => capitalised(targets)

export const attackLossTitle = ({ aim, stake }: GridTarget): string =>
  aim === 'load' ? `Share of ${stake} cut off` : 'Connections cut'

/** "about 1,200 customers and at least 35 MW (7% of the load)". */
export function lostInWords(grid: Grid, { unservedMw, customersOut }: SupplyLost): string {
  const words: string[] = []
  if (customersOut !== undefined)
    words.push(`about ${inWords({ value: customersOut, unit: 'customers', isRough: true })}`)
  if (unservedMw !== undefined) {
    const share = percent(unservedMw / total(nodeSupply(grid).loadMw))
    words.push(`at least ${formatNumber(unservedMw)} MW (${share} of the load)`)
  }
  return listed(words)
}

/** How the grid's priority sites fare with these assets out; nothing if it marks none. */
export function priorityNotes(grid: Grid, { kind, positions }: RemovedAssets): string[] {
  const priority = prioritySites(grid)
  if (priority.length === 0) return []
  const network = supplyNetwork(grid, 'balance')
  const share = new Islands(network).apply(outageOfAssets(network, kind, positions)).shares()
  return priorityReport({ grid, priority }, share, (node) => `${percent(share[node])} lost`).notes
}
