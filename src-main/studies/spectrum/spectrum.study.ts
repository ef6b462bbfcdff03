import * as z from 'zod'
import { extent, gather } from '../../engine/arrays'
import { sweepCut } from '../../engine/spectral/cuts'
import { lowestModes } from '../../engine/spectral/eigenvalues'
import { InputError } from '../../errors'
import { option, phrase } from '../../messages'
import type { Chart } from '../../results/charts/chart'
import { drawnSteps } from '../../results/charts/series'
import { counted, formatNumber } from '../../results/sentences/phrases'
import { rowCount, type Table } from '../../results/tables/table'
import { CUT_TERMS, cutViews } from '../shared/backbone/cut-views'
import { strengthParameter, strengths, largestIsland } from '../shared/backbone/strengths'
import { lacksLines } from '../shared/needs'
import { eigenvalueChart } from '../sparsify/figures'
import { defineStudy } from '../study'

/** `profile` has the conductance of the split after each node. */
function sweepChart(profile: Float64Array): Chart {
  const gaps = drawnSteps(profile.length - 1)
  const shown = [...new Set([...gaps, profile.indexOf(extent(profile)[0])])].sort((a, b) => a - b)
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

const eigenvalueTable = (eigenvalues: number[]): Table => ({
  id: 'eigenvalues',
  title: 'Lowest eigenvalues',
  columns: [
    { key: 'rank', title: 'Rank', kind: 'number', values: eigenvalues.map((_, rank) => rank + 2) },
    { key: 'eigenvalue', title: 'Eigenvalue', kind: 'number', values: eigenvalues },
  ],
})

export default defineStudy({
  name: 'spectrum',
  title: 'Weakest cut',
  question: 'Where would the grid part most easily?',
  group: 'Backbone',
  order: 3,
  example: 'grid --count 10 --out cut.csv',
  method:
    'Lanczos’s method gives the lowest eigenvalues of the Laplacian of the largest island. The nodes are sorted by the Fiedler vector, and the split of least conductance in that order is the weakest cut. A weaker one may exist outside that order.',
  terms: {
    ...CUT_TERMS,
    Eigenvalue:
      'A measure of how firmly the grid holds together: the nearer the lowest is to 0, the weaker its weakest cut.',
    'Fiedler vector':
      'The eigenvector of the lowest eigenvalue above 0. Nodes with like values are well tied to each other.',
  },
  parameters: z.object({
    count: z
      .int()
      .min(1)
      .max(50)
      .default(10)
      .meta({ label: 'Eigenvalues', help: 'How many to find, above the one that is 0.' }),
    normalised: z.boolean().default(false).meta({
      label: 'Normalised Laplacian',
      help: 'Weigh each node by its weighted degree.',
      advanced: true,
    }),
    weight: strengthParameter,
  }),
  lacks: lacksLines,
  async run({ grid: load, progress }, { count, normalised, weight }) {
    const grid = await load()
    const edges = strengths(grid, weight)
    if (edges.from.length === 0)
      throw new InputError('Every line has a strength of 0.', phrase`Choose another ${option('weight')}.`)
    const island = largestIsland(edges)
    progress({ label: 'Finding eigenvalues' })
    const modes = lowestModes(island, count, normalised)
    const eigenvalues = modes.map(({ value }) => value)
    const { inside, profile, ...cut } = sweepCut(island, modes[0].vector)
    const [side, fiedler] = [new Uint8Array(grid.nodes.count), new Float64Array(grid.nodes.count).fill(NaN)]
    island.nodes.forEach((node, at) => {
      side[node] = inside[at]
      fiedler[node] = modes[0].vector[at]
    })
    const { layer, table } = cutViews(grid, edges, side, 'Smaller side')
    const size = inside.reduce((sum, flag) => sum + flag, 0)
    const reach = Math.max(...extent(fiedler).map(Math.abs))
    return {
      headline: `The weakest cut found is ${counted(rowCount(table), 'line')} between ${counted(size, 'node')} and the other ${formatNumber(island.nodeCount - size)}, with a conductance of ${formatNumber(cut.conductance)}.`,
      notes: [
        `The lowest eigenvalue above 0 is ${formatNumber(eigenvalues[0])}.`,
        ...(island.nodeCount < grid.nodes.count
          ? [
              `This is the largest island, with ${formatNumber(island.nodeCount)} of ${counted(grid.nodes.count, 'node')}; each other island adds an eigenvalue of 0.`,
            ]
          : []),
      ],
      summary: {
        eigenvalues,
        islandNodes: island.nodeCount,
        weakestCut: { nodes: size, lines: rowCount(table), ...cut },
      },
      tables: () => [
        table,
        eigenvalueTable(eigenvalues),
        {
          id: 'fiedler',
          title: 'Fiedler vector',
          raw: true,
          columns: [
            { key: 'node', title: 'Node', kind: 'node', values: Int32Array.from(island.nodes) },
            { key: 'fiedler', title: 'Value', kind: 'number', values: modes[0].vector },
            { key: 'smaller_side', title: 'On the smaller side', kind: 'boolean', values: inside },
          ],
        },
      ],
      figures: () => ({
        layers: [
          layer,
          {
            id: 'fiedler',
            title: 'Fiedler vector',
            nodes: {
              title: 'Fiedler vector',
              values: fiedler,
              scale: { kind: 'diverging', min: -reach, max: reach },
            },
          },
        ],
        charts: [sweepChart(profile), eigenvalueChart({ Grid: eigenvalues })],
      }),
    }
  },
})
