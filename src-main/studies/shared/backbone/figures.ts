import type { Grid } from '../../../grid/grid'
import type { Chart } from '../../../results/charts/chart'
import type { Layer, Paint } from '../../../results/layer'
import type { Colour } from '../../../results/palette'

/** Paints those of `count` items that are chosen, or all of them, in one colour. */
export function highlightPaint(
  title: string,
  style: { label: string; colour: Colour; weight: number },
  count: number,
  isChosen: (item: number) => boolean = () => true,
): Paint {
  const values = new Float32Array(count).map((_, item) => (isChosen(item) ? 0 : NaN))
  return { title, values, scale: { kind: 'classes', classes: [style] } }
}

/** A set of nodes, which the legend calls `label`, and the lines that leave it. */
export function cutLayer({ lines }: Grid, inside: Uint8Array, label: string): Layer {
  const isInside = (node: number): boolean => inside[node] === 1
  const leaves = (line: number): boolean =>
    lines.inService[line] === 1 && inside[lines.from[line]] !== inside[lines.to[line]]
  return {
    id: 'cut',
    title: 'Cut',
    nodes: highlightPaint('Nodes', { label, colour: 'blue', weight: 1 }, inside.length, isInside),
    lines: highlightPaint(
      'Lines',
      { label: 'Across the cut', colour: 'red', weight: 2 },
      lines.count,
      leaves,
    ),
  }
}

export function eigenvalueChart(spectra: Record<string, number[]>): Chart {
  return {
    id: 'eigenvalues',
    title: 'Lowest eigenvalues',
    caption:
      'Of the largest island, after the first, which is 0. A jump after the kth means k loosely tied regions.',
    x: { label: 'Rank' },
    y: { label: 'Eigenvalue', log: true },
    series: Object.entries(spectra).map(([name, y], at) => ({
      name,
      mark: at ? 'dots' : 'line-dots',
      x: y.map((_, rank) => rank + 2),
      y,
    })),
  }
}
