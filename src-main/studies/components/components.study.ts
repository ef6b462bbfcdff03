import * as z from 'zod'
import { findIslands } from '../../compute/tasks/islands'
import { gather, indices } from '../../engine/arrays'
import { ISLAND_METHODS } from '../../engine/graph/islands'
import { sortedOrder } from '../../engine/sort'
import type { Grid } from '../../grid/grid'
import { graphOf } from '../../grid/topology'
import type { Chart } from '../../results/charts/chart'
import { drawnSteps } from '../../results/charts/series'
import type { Layer, Scale } from '../../results/layer'
import { CATEGORICAL } from '../../results/palette'
import { counted, formatNumber, percent } from '../../results/sentences/phrases'
import type { Table } from '../../results/tables/table'
import { TERMS } from '../shared/terms'
import { defineStudy } from '../study'

/** The largest islands have a colour each, and the rest share the last. */
const ISLANDS_COLOURED = 6

/** The smaller islands share a grey. It comes first, and the largest island last, which puts that at the legend's top. */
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

/** Each node's island, by its earliest node; and the islands with their sizes, largest first. */
type Islands = Record<'earliest' | 'islands' | 'sizes', Int32Array>

function islandTables({ earliest, islands, sizes }: Islands): Table[] {
  const count = earliest.length
  return [
    {
      id: 'nodes',
      title: 'Island of each node',
      raw: true,
      columns: [
        { key: 'node', title: 'Node', kind: 'node', values: indices(count) },
        { key: 'component', title: 'Island (earliest node)', kind: 'node', values: earliest },
      ],
    },
    {
      id: 'islands',
      title: 'Islands by size',
      columns: [
        { key: 'component', title: 'Earliest node', kind: 'node', values: islands },
        { key: 'nodes', title: 'Nodes', kind: 'number', values: sizes },
        {
          key: 'share',
          title: 'Share of the grid',
          kind: 'number',
          format: 'percent',
          values: Float64Array.from(sizes, (size) => size / count),
        },
      ],
    },
  ]
}

function islandLayer({ lines: { from, inService } }: Grid, { earliest, islands, sizes }: Islands): Layer {
  const classAt = new Int32Array(earliest.length)
  const largestClass = Math.min(islands.length - 1, ISLANDS_COLOURED)
  islands.forEach((node, rank) => (classAt[node] = Math.max(0, largestClass - rank)))
  const values = gather(classAt, earliest)
  const byLine = new Float32Array(from.length).map((_, line) => (inService[line] ? values[from[line]] : NaN))
  const paint = { title: 'Island', scale: islandScale(sizes) }
  return { id: 'islands', title: 'Islands', nodes: { ...paint, values }, lines: { ...paint, values: byLine } }
}

function sizeChart({ islands, sizes }: Islands): Chart {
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

export default defineStudy({
  name: 'components',
  title: 'Islands',
  question: 'Which parts of the grid have no line to the rest?',
  group: 'Structure',
  order: 3,
  example: 'grid --method star --out islands.csv',
  method:
    'Islands are the connected components of the lines in service, each named after its earliest node. Union-find, large-star and small-star rounds, and squaring the Boolean adjacency matrix all give the same answer.',
  terms: TERMS.island,
  parameters: z.object({
    method: z.enum(ISLAND_METHODS).default('union-find').meta({
      label: 'Method',
      help: 'Union-find is the quickest on one machine. The other two work in parts; matrix takes up to 15,000 nodes.',
    }),
  }),
  async run({ grid: load, compute }, { method }) {
    const grid = await load()
    const { count } = grid.nodes
    const { earliest, rounds } = await findIslands(compute, graphOf(grid), method)
    const sizeAt = new Int32Array(count)
    for (const node of earliest) sizeAt[node]++
    const named = indices(count).filter((node) => sizeAt[node] > 0)
    const islands = gather(named, sortedOrder(gather(sizeAt, named), true))
    const sizes = gather(sizeAt, islands)
    const found = { earliest, islands, sizes }
    const alone = sizes.filter((size) => size === 1).length
    return {
      headline:
        islands.length === 1
          ? `The grid is one island of ${counted(count, 'node')}.`
          : `The grid is in ${counted(islands.length, 'island')}; the largest has ${formatNumber(sizes[0])} of its ${counted(count, 'node')} (${percent(sizes[0] / count)}).`,
      notes: alone > 0 ? [`${counted(alone, 'node has', 'nodes have')} no line to any other.`] : [],
      summary: { components: islands.length, largest: sizes[0], isolated: alone, method, rounds },
      tables: () => islandTables(found),
      figures: () => ({
        layers: [islandLayer(grid, found)],
        charts: islands.length === 1 ? [] : [sizeChart(found)],
        actions: [{ label: 'Find single points of failure', study: 'bridges' }],
      }),
    }
  },
})
