// Which layers and charts a power flow has, and in what order.
import { islandCount } from '../../../engine/power/network/conditions'
import type { Layer } from '../../../results/layer'
import type { Figures } from '../../../results/result'
import { mismatchLayer } from '../../shared/power/figures'
import type { FlowAnalysis } from '../analysis'
import { convergenceChart, voltageProfile } from './charts'
import { flowChangeLayer, flowLayers, islandLayer, outageFocus } from './layers'

function layersOf(analysis: FlowAnalysis): Layer[] {
  const { flow, intact, hasOutage, outage, changes } = analysis
  const { violations, islands } = analysis.assessment
  const layers = flowLayers(analysis)
  if (changes) layers.push(flowChangeLayer(changes))
  if (hasOutage && violations.length > 0) layers[0].focus = outageFocus(flow, outage, violations)
  if (islands <= 1) return layers
  // The islands come first only where the split is all that the outage does.
  const onlySplits = islands > islandCount(intact.conditions) && violations.length === 0
  return onlySplits ? [islandLayer(flow, outage), ...layers] : [...layers, islandLayer(flow, outage)]
}

export function powerflowFigures(analysis: FlowAnalysis): Figures {
  const { flow, model, rating, hasOutage, assessment } = analysis
  const hasVoltages = !model.dc && assessment.minVm > 0
  return {
    charts: hasVoltages ? [voltageProfile(flow), convergenceChart(flow)] : [],
    layers: layersOf(analysis),
    actions: hasOutage
      ? []
      : [{ label: 'Check every outage', study: 'contingency', parameters: { ...model, rating } }],
  }
}

export const unsolvedFlowFigures = ({ flow, outage }: FlowAnalysis): Figures => ({
  charts: flow.attempts.length > 0 ? [convergenceChart(flow)] : [],
  layers: [mismatchLayer(flow, outage)],
})
