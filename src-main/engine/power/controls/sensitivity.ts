// How a solved power flow responds to a small move of one tap changer, phase shifter or stepped shunt.
import type { Voltages } from '../ac/equations'
import { branchTerms } from '../network/admittances'
import { BUS_TYPE, type Branches, type Control, type Network } from '../network/case'
import type { Solved } from './remote-control'

/** A setting is changed by this much to see what follows. */
const NUDGE = { tap: 1e-7, shift: 1e-5, shunt: 1e-3 }

/** A copy of one branch's row of every column. */
function copyOfBranch(branches: Branches, branch: number): Branches {
  const columns = Object.entries(branches).map(([key, column]: [string, Float64Array | undefined]) => [
    key,
    column?.slice(branch, branch + 1),
  ])
  return Object.fromEntries(columns) as unknown as Branches
}

/** The P and Q in pu that enter a branch at each end, with its setting nudged and its end voltages moved by `step`. */
function nudgedFlow(
  { branches, from, to }: Network,
  { moves, item }: Control,
  nudge: number,
  { vm, va }: Voltages,
  step?: Float64Array,
): number[] {
  const branch = copyOfBranch(branches, item)
  if (moves === 'tap') branch.tap[0] = (branch.tap[0] || 1) + nudge
  else branch.shift[0] += nudge
  const terms = branchTerms(branch)
  const ends = [from[item], to[item]]
  const magnitudes = ends.map((bus) => vm[bus] * (1 + (step?.[2 * bus + 1] ?? 0)))
  const angles = ends.map((bus) => va[bus] + (step?.[2 * bus] ?? 0))
  return [0, 1].flatMap((end) => {
    const [ownG, ownB] = terms.subarray(6 * end)
    const [g, b] = terms.subarray(2 + 2 * end)
    const across = angles[end] - angles[1 - end]
    const product = magnitudes[0] * magnitudes[1]
    return [
      magnitudes[end] ** 2 * ownG + product * (g * Math.cos(across) + b * Math.sin(across)),
      product * (g * Math.sin(across) - b * Math.cos(across)) - magnitudes[end] ** 2 * ownB,
    ]
  })
}

/** The buses at which a control's device draws power, and the P and Q that it draws at each before and after a nudge. */
function nudgedPower(
  network: Network,
  control: Control,
  voltages: Voltages,
): { ends: number[]; before: number[]; after: number[] } {
  const { moves, item } = control
  if (moves === 'shunt') {
    const drawnQ = (-NUDGE.shunt * voltages.vm[item] ** 2) / network.baseMva
    return { ends: [item], before: [0, 0], after: [0, drawnQ] }
  }
  return {
    ends: [network.from[item], network.to[item]],
    before: nudgedFlow(network, control, 0, voltages),
    after: nudgedFlow(network, control, NUDGE[moves], voltages),
  }
}

/** How much the measured value rises for each unit of the setting, with every regulator holding its bus. */
export function sensitivityOf(network: Network, control: Control, solved: Solved, role: Uint8Array): number {
  const { moves, holds, regulatedBus = 0 } = control
  const { equations } = solved
  const nudge = NUDGE[moves]
  const { ends, before, after } = nudgedPower(network, control, equations)
  const step = new Float64Array(2 * role.length)
  ends.forEach((bus, end) => {
    if (role[bus] <= BUS_TYPE.pv) step[2 * bus] += before[2 * end] - after[2 * end]
    if (role[bus] === BUS_TYPE.pq) step[2 * bus + 1] += before[2 * end + 1] - after[2 * end + 1]
  })
  solved.linearise().solve(step)
  if (holds === 'voltage') return (equations.vm[regulatedBus] * step[2 * regulatedBus + 1]) / nudge
  const part = Number(holds === 'mvar')
  const settled = nudgedFlow(network, control, nudge, equations, step)
  return (network.baseMva * (settled[part] - before[part])) / nudge
}
