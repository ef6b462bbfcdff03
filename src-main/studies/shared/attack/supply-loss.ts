// What an attack costs in MW and customers, by the `balance` model.
import { total } from '../../../engine/arrays'
import { Islands } from '../../../engine/supply/islands'
import { masksOf, type Loss, type OutageMasks, type SupplyNetwork } from '../../../engine/supply/network'
import type { Grid } from '../../../grid/grid'
import { nodeSupply, supplyNetwork } from '../../../grid/supply/supply-network'
import type { Chart, Series } from '../../../results/charts/chart'
import type { KeyFigure } from '../../../results/findings'
import { counted, formatNumber, listed, percent } from '../../../results/sentences/phrases'
import { priorityReport, prioritySites } from '../supply/priority-sites'
import type { RemovedAssets } from './target'

const outageOf = (network: SupplyNetwork, kind: RemovedAssets['kind'], positions: Int32Array): OutageMasks =>
  kind === 'node' ? masksOf(network, positions) : masksOf(network, [], positions)

/** By step, from 0. On a grid without MW, `unserved` counts customers too. */
export type SupplyCurves = Record<keyof Loss, Float64Array>

/** Runs backwards, since islands can be joined but not split. */
export function supplyAlong(grid: Grid, { kind, positions, gone }: RemovedAssets): SupplyCurves {
  const network = supplyNetwork(grid, 'balance')
  const islands = new Islands(network).apply(outageOf(network, kind, positions))
  const unserved = new Float64Array(positions.length + 1)
  const customersOut = new Float64Array(positions.length + 1)
  for (let step = positions.length; step >= 0; step--) {
    unserved[step] = islands.unserved
    customersOut[step] = islands.customersOut
    if (step > 0) islands[kind === 'node' ? 'restoreNode' : 'restoreLine'](positions[step - 1])
  }
  const byRemoval = (curve: Float64Array): Float64Array =>
    gone ? Float64Array.from(gone, (count) => curve[count]) : curve
  return { unserved: byRemoval(unserved), customersOut: byRemoval(customersOut) }
}

/** How the grid's priority sites fare with these assets out; nothing if it marks none. */
export function priorityNotes(grid: Grid, { kind, positions }: RemovedAssets): string[] {
  const priority = prioritySites(grid)
  if (priority.length === 0) return []
  const network = supplyNetwork(grid, 'balance')
  const share = new Islands(network).apply(outageOf(network, kind, positions)).shares()
  return priorityReport({ grid, priority }, share, (node) => `${percent(share[node])} lost`).notes
}

/** Each is there if the grid has it. */
export type SupplyLost = { unservedMw?: number; customersOut?: number }

export function lostAt(grid: Grid, curves: SupplyCurves, step: number): SupplyLost {
  const { unit, customers } = nodeSupply(grid)
  const at = Math.min(step, curves.unserved.length - 1)
  return {
    unservedMw: unit === 'MW' ? curves.unserved[at] : undefined,
    customersOut: customers && curves.customersOut[at],
  }
}

export const isNothingLost = ({ unservedMw, customersOut }: SupplyLost): boolean =>
  !unservedMw && !customersOut

/** "about 1,200 customers and at least 35 MW (7% of the load)". */
export function lostInWords(grid: Grid, { unservedMw, customersOut }: SupplyLost): string {
  const words: string[] = []
  if (customersOut !== undefined)
    words.push(`about ${counted(Math.round(Number(customersOut.toPrecision(3))), 'customer')}`)
  if (unservedMw !== undefined) {
    const share = percent(unservedMw / total(nodeSupply(grid).loadMw))
    words.push(`at least ${formatNumber(unservedMw)} MW (${share} of the load)`)
  }
  return listed(words)
}

export const supplyFigures = ({ unservedMw, customersOut }: SupplyLost): KeyFigure[] =>
  [
    { label: 'Customers cut off', value: customersOut && Math.round(customersOut) },
    { label: 'Load cut off, at least (MW)', value: unservedMw },
  ].flatMap(({ label, value }) => (value === undefined ? [] : [{ label, value }]))

export function unservedChart(grid: Grid, xLabel: string, series: Series[]): Chart {
  const inMw = nodeSupply(grid).unit === 'MW'
  return {
    id: 'unserved',
    title: inMw ? 'Load not served' : 'Customers without supply',
    caption: inMw
      ? 'The load of lost nodes, and what each island’s sources cannot cover. Line ratings are not checked.'
      : 'The customers of lost nodes, and of islands without a source.',
    x: { label: xLabel },
    y: { label: inMw ? 'Load not served (MW)' : 'Customers' },
    series,
  }
}
