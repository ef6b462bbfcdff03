import { nonZeroPositions } from '../../../engine/arrays'
import { nodeAtEnd } from '../../../engine/feeders/devices'
import type { Chart } from '../../../results/charts/chart'
import type { Layer, Replay } from '../../../results/layer'
import type { Figures } from '../../../results/result'
import { amountPaint } from '../../shared/supply/figures'
import { lossTitle, peopleTitle, readoutLabel } from '../../shared/supply/units'
import type { FaultAnalysis } from './analysis'
import { stageCaptions } from './sentences'

/** What is without power in each stage, and its title. */
function darkAmounts({ setting, stages }: FaultAnalysis): { title: string; values: number[] } {
  if (setting.network.customers)
    return { title: peopleTitle(setting), values: stages.map(({ customersOut }) => Math.round(customersOut)) }
  return { title: lossTitle(setting), values: stages.map(({ unserved }) => unserved) }
}

/** Step 0 is the grid as it usually runs, and each stage is a step after it. */
function replayOf(analysis: FaultAnalysis): Replay {
  const { setting, stages, kind, item } = analysis
  const { nodes, lines } = setting.grid
  const never = (count: number): Int32Array => new Int32Array(count).fill(-1)
  const fails = { node: never(nodes.count), line: never(lines.count) }
  const back = { node: never(nodes.count), line: never(lines.count) }
  fails[kind][item] = 1
  back[kind][item] = stages.length
  const darkFrom = never(nodes.count)
  const darkUntil = never(nodes.count)
  stages.forEach(({ isDark }, stage) => {
    for (const node of nonZeroPositions(isDark)) {
      darkFrom[node] = 1
      darkUntil[node] = stage + 2
    }
  })
  const { values } = darkAmounts(analysis)
  return {
    stepName: 'Step',
    lastStep: stages.length,
    initialStep: stages.length - 1,
    nodeStep: fails.node,
    lineStep: fails.line,
    recovery: { nodeBack: back.node, lineBack: back.line, darkFrom, darkUntil },
    captions: ['The grid as it usually runs.', ...stageCaptions(analysis)],
    operations: stages.flatMap(({ operations }, stage) =>
      operations.map((operation) => ({ ...operation, step: stage + 1 })),
    ),
    readout: { label: readoutLabel(setting), values: [0, ...values] },
  }
}

function layersOf(analysis: FaultAnalysis): Layer[] {
  const { setting, stages } = analysis
  const hours = new Float64Array(setting.grid.nodes.count)
  for (let at = 1; at < stages.length; at++)
    for (const node of nonZeroPositions(stages[at - 1].isDark)) hours[node] = stages[at].hours
  const operated = stages.flatMap(({ operations }) =>
    operations.map(({ end }) => nodeAtEnd(setting.network, end)),
  )
  const focus = Int32Array.from([...nonZeroPositions(stages[0].isDark), ...operated])
  return [
    { id: 'fault', title: 'The fault, step by step', replay: replayOf(analysis), focus },
    { id: 'hours', title: 'Hours without power', nodes: amountPaint('Hours without power', hours), focus },
  ]
}

function courseChart(analysis: FaultAnalysis): Chart {
  const { title, values } = darkAmounts(analysis)
  return {
    id: 'course',
    title: 'Who is without power',
    x: { label: 'Hours since the fault' },
    y: { label: title },
    series: [{ name: title, mark: 'step', x: analysis.stages.map(({ hours }) => hours), y: values }],
  }
}

export const faultFigures = (analysis: FaultAnalysis): Figures =>
  analysis.stages.length > 0
    ? { layers: layersOf(analysis), charts: [courseChart(analysis)] }
    : { layers: [], charts: [] }
