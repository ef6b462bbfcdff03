import { DEVICE } from '../../../engine/feeders/devices'
import type { FeederMeasure } from '../../../engine/planning/feeder/measures'
import type { Chart } from '../../../results/charts/chart'
import type { Layer } from '../../../results/layer'
import type { Figures } from '../../../results/result'
import { capitalised } from '../../../results/sentences/phrases'
import { inMinutes, streetPaints } from '../../shared/feeders/figures'
import { paybackChart } from '../payback-chart'
import type { FaultPlanAnalysis } from './analysis'

const MINUTES = 'Minutes without power a year'
const NEW_DEVICES = ['recloser', 'switch'] as const

function measurePaints(measures: FeederMeasure[]): Pick<Layer, 'devices' | 'links'> {
  const devices = measures.filter((measure) => measure.kind !== 'tie')
  const ties = measures.filter((measure) => measure.kind === 'tie')
  const kinds = NEW_DEVICES.filter((kind) => devices.some((device) => device.kind === kind))
  const paints: Pick<Layer, 'devices' | 'links'> = {}
  if (devices.length > 0)
    paints.devices = {
      title: 'New devices',
      values: devices.map(({ kind }) => kinds.indexOf(kind)),
      scale: {
        kind: 'classes',
        classes: kinds.map((kind) => ({ label: `New ${kind}`, colour: kind === 'switch' ? 'sky' : 'blue' })),
      },
      ends: Int32Array.from(devices, ({ end }) => end),
      kind: Uint8Array.from(devices, ({ kind }) => DEVICE[kind]),
      labels: devices.map((device) => String(measures.indexOf(device) + 1)),
    }
  if (ties.length > 0)
    paints.links = {
      title: 'Additions',
      values: ties.map(() => 0),
      scale: { kind: 'classes', classes: [{ label: 'New tie', colour: 'green', weight: 3 }] },
      from: Int32Array.from(ties, ({ from }) => from),
      to: Int32Array.from(ties, ({ to }) => to),
    }
  return paints
}

function layersOf({ setting, plan: { measures, before, after } }: FaultPlanAnalysis): Layer[] {
  const asItIs = streetPaints(setting, MINUTES, inMinutes(before.hours))
  if (measures.length === 0) return [{ id: 'before', title: 'As it is', ...asItIs }]
  const proposed = measurePaints(measures)
  const saved = inMinutes(
    before.hours.map((hours, node) => (hours - after.hours[node] > 1e-9 ? hours - after.hours[node] : NaN)),
  )
  const withPlan = streetPaints(setting, MINUTES, inMinutes(after.hours), asItIs.nodes?.scale)
  return [
    { id: 'plan', title: 'The plan', ...streetPaints(setting, 'Minutes saved a year', saved), ...proposed },
    { id: 'before', title: 'As it is', ...asItIs, beside: 'after' },
    { id: 'after', title: 'With the plan', ...withPlan, ...proposed },
  ]
}

const gainChart = ({ plan: { measures } }: FaultPlanAnalysis): Chart => ({
  id: 'gain',
  title: 'SAIDI saved',
  caption: 'What each measure saves the average customer, after the measures before it.',
  x: { label: 'Measure', categories: measures.map(({ kind }, at) => `${at + 1}. ${capitalised(kind)}`) },
  y: { label: 'Minutes a year' },
  series: [
    {
      name: 'SAIDI saved',
      mark: 'bars',
      x: [...measures.keys()],
      y: measures.map(({ saidiHours }) => 60 * saidiHours),
    },
  ],
})

export function faultPlanFigures(analysis: FaultPlanAnalysis): Figures {
  const { measures, ratio } = analysis.plan
  const payback = Number.isFinite(ratio)
    ? [
        paybackChart(
          measures.map((measure) => measure.ratio),
          true,
        ),
      ]
    : []
  return { layers: layersOf(analysis), charts: measures.length > 0 ? [gainChart(analysis), ...payback] : [] }
}
