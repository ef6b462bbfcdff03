import { gather } from '../../engine/arrays'
import type { Grid } from '../../grid/grid'
import type { Chart } from '../../results/charts/chart'
import { drawnSteps } from '../../results/charts/series'
import type { Layer, Scale } from '../../results/layer'
import { CATEGORICAL } from '../../results/palette'
import type { Figures } from '../../results/result'
import { counted } from '../../results/sentences/phrases'
import type { IslandsBySize } from './analysis'

/** This many of the largest islands have a colour each, and the rest share a grey. */
const ISLANDS_COLOURED = 6

/** The grey comes first and the largest island last, which puts that at the top of the legend. */
function islandScale(sizes: Int32Array): Scale {
  const coloured = Array.from(sizes.subarray(0, ISLANDS_COLOURED), (size, rank) => ({
    colour: CATEGORICAL[rank],
    label: counted(size, 'node'),
  })).reverse()
  const rest = sizes.length - coloured.length
  return {
    kind: 'classes',
    classes: rest ? [{ colour: 'grey', label: counted(rest, 'smaller island') }, ...coloured] : coloured,
  }
}

function islandLayer(
  { lines: { from, inService } }: Grid,
  { earliest, islands, sizes }: IslandsBySize,
): Layer {
  const classAt = new Int32Array(earliest.length)
  const largestClass = Math.min(islands.length - 1, ISLANDS_COLOURED)
  for (let rank = 0; rank < largestClass; rank++) classAt[islands[rank]] = largestClass - rank
  const values = gather(classAt, earliest)
  const byLine = new Float32Array(from.length).map((_, line) => (inService[line] ? values[from[line]] : NaN))
  const paint = { title: 'Island', scale: islandScale(sizes) }
  return { id: 'islands', title: 'Islands', nodes: { ...paint, values }, lines: { ...paint, values: byLine } }
}

function sizeChart({ islands, sizes }: IslandsBySize): Chart {
  const ranks = drawnSteps(islands.length - 1)
  return {
    id: 'sizes',
    title: 'Islands by size',
    x: { label: 'Rank of the island', log: islands.length > 30 },
    y: { label: 'Nodes', log: true },
    series: [
      {
        name: 'Islands',
        mark: 'dots',
        x: ranks.map((rank) => rank + 1),
        y: gather(sizes, ranks),
        nodes: gather(islands, ranks),
      },
    ],
  }
}

export const componentsFigures = (grid: Grid, found: IslandsBySize): Figures => ({
  layers: [islandLayer(grid, found)],
  charts: found.islands.length === 1 ? [] : [sizeChart(found)],
  actions: [{ label: 'Find single points of failure', study: 'bridges' }],
})
