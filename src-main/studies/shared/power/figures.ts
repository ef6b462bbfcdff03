import { extent } from '../../../engine/arrays'
import type { Outage } from '../../../engine/power/outages/outage'
import type { PowerFlow } from '../../../engine/power/power-flow'
import type { Layer, Paint, Scale } from '../../../results/layer'
import { lostBranches } from './solution'

export type PaintClasses = Extract<Scale, { kind: 'classes' }>['classes']

export const LOST_CLASS = { label: 'Lost in this outage', colour: 'ink', weight: 3 } as const

/** Classes that nothing falls in are left out of the legend. */
export function classPaint(title: string, values: Float64Array, classes: PaintClasses): Paint {
  const used = [...classes.keys()].filter((index) => values.includes(index))
  return {
    title,
    values: values.map((value) => (Number.isNaN(value) ? NaN : used.indexOf(value))),
    scale: { kind: 'classes', classes: used.map((index) => classes[index]) },
  }
}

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
