import type { Chart } from '../../results/charts/chart'
import type { Layer } from '../../results/layer'
import type { Figures } from '../../results/result'
import { highlightPaint } from '../shared/backbone/figures'
import type { SpanningBackbone } from './analysis'

function chartsOf({ before, left, lengths }: SpanningBackbone): Chart[] {
  const rounds: Chart = {
    id: 'rounds',
    title: 'Lines left after each round',
    x: { label: 'Round', categories: ['Start', ...left.map((_, round) => String(round + 1))] },
    y: { label: 'Lines' },
    series: [
      { name: 'Lines', mark: 'bars', x: [0, ...left.map((_, round) => round + 1)], y: [before, ...left] },
    ],
  }
  if (!lengths) return [rounds]
  const length: Chart = {
    id: 'length',
    title: 'Length of the backbone',
    caption: 'Lines are measured straight from end to end.',
    x: { label: '', categories: ['Backbone', 'Whole grid'] },
    y: { label: 'Length (km)' },
    series: [
      {
        name: 'Length',
        mark: 'bars',
        x: [0, 1],
        y: [lengths.forest, lengths.whole],
        colour: ['blue', 'grey'],
      },
    ],
  }
  return left.length > 1 ? [length, rounds] : [length]
}

function backboneLayer({ grid, lines }: SpanningBackbone): Layer {
  const isChosen = new Uint8Array(grid.lines.count).fill(lines ? 0 : 1)
  for (const line of lines ?? []) isChosen[line] = 1
  const style = { label: 'Backbone', colour: 'blue', weight: 1.3 } as const
  const paint = highlightPaint('Lines', style, isChosen.length, (line) => isChosen[line] === 1)
  return { id: 'backbone', title: 'Backbone', lines: paint }
}

export function mstFigures(backbone: SpanningBackbone): Figures {
  const { from, to, weight } = backbone.forest
  return {
    layers: [backboneLayer(backbone)],
    charts: chartsOf(backbone),
    derived: { name: `${backbone.grid.name}, backbone`, from, to, weight },
  }
}
