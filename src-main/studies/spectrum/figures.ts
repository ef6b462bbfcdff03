import { extent, gather } from '../../engine/arrays'
import type { Chart } from '../../results/charts/chart'
import { drawnSteps } from '../../results/charts/series'
import type { Layer } from '../../results/layer'
import type { Figures } from '../../results/result'
import { cutLayer, eigenvalueChart } from '../shared/backbone/figures'
import type { SpectrumAnalysis } from './analysis'

function sweepChart(profile: Float64Array): Chart {
  const weakest = profile.indexOf(extent(profile)[0])
  const shown = [...new Set([...drawnSteps(profile.length - 1), weakest])].sort((a, b) => a - b)
  return {
    id: 'sweep',
    title: 'Conductance along the sweep',
    caption: 'Each dip is a place where the grid parts easily.',
    x: { label: 'Nodes, in the order of the Fiedler vector' },
    y: { label: 'Conductance', log: true },
    series: [
      {
        name: 'Conductance',
        mark: 'line',
        x: shown.map((gap) => gap + 1),
        y: gather(profile, shown),
      },
    ],
  }
}

function fiedlerLayer({ grid, islandNodes, fiedler }: SpectrumAnalysis): Layer {
  const values = new Float64Array(grid.nodes.count).fill(NaN)
  for (let at = 0; at < islandNodes.length; at++) values[islandNodes[at]] = fiedler[at]
  const reach = Math.max(...extent(values).map(Math.abs))
  return {
    id: 'fiedler',
    title: 'Fiedler vector',
    nodes: { title: 'Fiedler vector', values, scale: { kind: 'diverging', min: -reach, max: reach } },
  }
}

export const spectrumFigures = (analysis: SpectrumAnalysis): Figures => ({
  layers: [cutLayer(analysis.grid, analysis.smallerSide, 'Smaller side'), fiedlerLayer(analysis)],
  charts: [sweepChart(analysis.profile), eigenvalueChart({ Grid: analysis.eigenvalues })],
})
