import * as z from 'zod'
import { TOLERANCE } from '../../engine/power/newton'
import type { PowerFlow } from '../../engine/power/power-flow'
import { shortfallOf } from '../../engine/power/conditions'
import type { Grid } from '../../grid/grid'
import { nodeWithName } from '../../results/table'
import { counted, formatNumber, listed } from '../../results/wording'
import { TERMS } from '../terms'

export const flag = (label: string, help: string, advanced = false): z.ZodDefault<z.ZodBoolean> =>
  z.boolean().default(false).meta({ label, help, advanced })

/** The choices of model that the power flow and the contingency analysis share. */
export const modelParameters = {
  dc: flag('DC flow', 'The linear model: active power only, with no losses.'),
  qLimits: flag('Reactive limits', 'A generator at its limit stops holding its voltage.'),
  distributedSlack: flag(
    'Distributed slack',
    'All generators share the imbalance, in proportion to Pmax.',
    true,
  ),
  flat: flag('Flat start', 'Ignore the voltages stored in the case.', true),
}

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

/** What the solver assumed or could not do, which the user must hear of. */
export function flowWarnings(grid: Grid, { conditions: { islands }, attempts }: PowerFlow): string[] {
  const warnings = []
  const adopted = islands
    .filter(({ adopted }) => adopted)
    .map(({ reference }) => nodeWithName(grid, reference))
  if (adopted.length > 0)
    warnings.push(
      `An island with no reference bus in service takes the bus of greatest Pmax as its reference: ${listed(adopted, 5)}.`,
    )
  const short = islands
    .filter((island) => shortfallOf(island) > 0)
    .map(
      (island) =>
        `${megawatts(shortfallOf(island))} in the island of bus ${nodeWithName(grid, island.reference)}`,
    )
  if (short.length > 0)
    warnings.push(
      `Load exceeds the generators’ Pmax, and the reference bus covers the shortfall: ${listed(short, 5)}.`,
    )
  const stalled = attempts.findLast(
    ({ converged, mismatches }) => converged && mismatches[mismatches.length - 1] >= TOLERANCE,
  )
  if (stalled)
    warnings.push(
      `Rounding stopped the mismatch at ${formatNumber(stalled.mismatches.at(-1) ?? 0)} pu, which is accepted.`,
    )
  return warnings
}
