import * as z from 'zod'
import { powerFlow, type ModelOptions, type PowerFlow } from '../../../engine/power/power-flow'
import type { Grid } from '../../../grid/grid'
import { counted, formatNumber, listed } from '../../../results/sentences/phrases'
import { nodeWithName } from '../../../results/tables/table'
import { TERMS } from '../terms'

export const flag = (label: string, help: string, advanced = false): z.ZodDefault<z.ZodBoolean> =>
  z.boolean().default(false).meta({ label, help, advanced })

/** The choices of model that the power flow and the contingency analysis share. */
export const modelParameters = {
  dc: flag('DC flow', 'The linear model: active power only, with no losses.'),
  qLimits: flag('Reactive limits', 'A generator at its limit stops holding its voltage.'),
  distributedSlack: flag(
    'Distributed slack',
    'All generators share the imbalance, in proportion to Pmax and within their limits.',
  ),
  controls: flag(
    'Move taps and shunts',
    'Tap changers, phase shifters and stepped shunts move to hold their bands.',
    true,
  ),
  flat: flag('Flat start', 'Ignore the voltages stored in the case.', true),
}

/** How a real grid responds, which the window and the report assume. The command keeps MATPOWER's defaults. */
export const REALISTIC = { qLimits: true, distributedSlack: true }

export const ELECTRICAL_TERMS = {
  ...TERMS.island,
  'MW and MVAr': 'Active power, which does work, and reactive power, which holds up the voltage.',
  'PQ and PV': 'A bus whose load is given, and one whose generator holds its voltage.',
  pu: 'Per unit: a voltage as a share of the bus’s nominal voltage.',
  Loading: 'The apparent power at a branch’s heavier end, as a share of its rating.',
  'Reference bus': 'The bus that fixes an island’s angle, and whose generator makes up its losses.',
  'De-energised': 'In an island with no generator in service.',
  Shortfall: 'The amount by which an island’s load exceeds what its generators can give.',
}

export const megawatts = (mw: number): string => `${formatNumber(mw)} MW`

/** "12 MW (3,400 customers)" */
export const withCustomers = (load: string, customers = 0): string =>
  customers >= 0.5 ? `${load} (${counted(Math.round(customers), 'customer')})` : load

/** The buses of unsolved islands, greatest mismatch first. */
export function worstBuses({ missingMva, unsolved, conditions }: PowerFlow): Int32Array {
  const failed = new Set(unsolved)
  const buses = [...missingMva.keys()].filter((bus) => failed.has(conditions.islandOf[bus]))
  return Int32Array.from(buses.sort((a, b) => missingMva[b] - missingMva[a]))
}

export function divergenceSentence(grid: Grid, flow: PowerFlow, subject: string): string {
  const worst = Array.from(worstBuses(flow).subarray(0, 3))
    .filter((bus, rank) => rank === 0 || flow.missingMva[bus] > 0)
    .map((bus) => `bus ${nodeWithName(grid, bus)} (${formatNumber(flow.missingMva[bus])} MVA)`)
  const { length } = flow.conditions.islands
  const where = length > 1 ? ` in ${flow.unsolved.length} of ${counted(length, 'island')}` : ''
  return `${subject} does not converge${where}; the mismatch is greatest at ${listed(worst)}.`
}

/** Where a flow fails with reactive limits, the sentence that says whether they are the cause. */
export function limitsAsCause({ network, admittances }: PowerFlow, options: ModelOptions): string[] {
  const solvesWithout =
    options.qLimits &&
    !options.dc &&
    powerFlow(network, admittances, { ...options, qLimits: false }).unsolved.length === 0
  return solvesWithout
    ? ['It solves when reactive limits are ignored, so the grid lacks reactive power.']
    : []
}
