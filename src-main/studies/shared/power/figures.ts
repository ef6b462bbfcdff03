import { extent } from '../../../engine/arrays'
import type { Outage } from '../../../engine/power/outages/outage'
import type { PowerFlow } from '../../../engine/power/power-flow'
import { classPaint, type Layer } from '../../../results/layer'
import { lostBranches } from './solution'

export const LOST_CLASS = { label: 'Lost in this outage', colour: 'ink', weight: 3 } as const

export function mismatchLayer(flow: PowerFlow, outage: Outage): Layer {
  const values = flow.missingMva.map((mva) => mva || NaN)
  const lost = new Float64Array(flow.network.from.length).fill(NaN)
  for (const k of lostBranches(flow, outage)) lost[k] = 0
  return {
    id: 'mismatch',
    title: 'Mismatch',
    nodes: {
      title: 'Mismatch (MVA)',
      values,
      scale: { kind: 'sequential', min: 0, max: Math.max(1e-6, extent(values)[1]), grow: true },
    },
    lines: lost.includes(0) ? classPaint('Branches', lost, [LOST_CLASS]) : undefined,
  }
}
