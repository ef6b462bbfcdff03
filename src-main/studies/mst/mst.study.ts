import * as z from 'zod'
import { toShared } from '../../engine/arrays'
import { pickEdges, type Edges } from '../../engine/graph/weighted'
import { kruskal } from '../../engine/spanning/kruskal'
import { prim } from '../../engine/spanning/prim'
import { distanceKm } from '../../engine/spatial/sphere'
import { derivedGrid } from '../../grid/derived-grid'
import type { Grid } from '../../grid/grid'
import { weightedLines } from '../../grid/weights'
import type { Chart } from '../../results/charts/chart'
import { counted, formatNumber, percent } from '../../results/sentences/phrases'
import { edgeTable, highlight } from '../shared/backbone/edge-views'
import { defineStudy, type StudyContext } from '../study'

const SIZE = /^(\d+(?:\.\d+)?)\s*(?:([kmg])i?b?)?$/i

const parameters = z.object({
  method: z
    .enum(['kruskal', 'prim', 'edge-partition', 'vertex-partition', 'parallel-prim'])
    .default('kruskal')
    .meta({
      label: 'Method',
      help: 'All give the same forest. The last three work in parts, and leave the lines in their files.',
    }),
  weight: z.string().optional().meta({
    label: 'Weight',
    help: '“weight” or another column, “reactance”, “distance” or “hops”. By default the weight column, else |x|, else the distance.',
  }),
  keep: z.enum(['lightest', 'heaviest']).default('lightest').meta({
    label: 'Keep the',
    help: 'The lightest lines where a weight is a cost or a length; the heaviest where it is a strength.',
  }),
  memory: z.string().regex(SIZE, 'Give a size such as 256MB or 2GB.').default('1GB').meta({
    label: 'Memory',
    help: 'What the methods that work in parts may use for edges, such as 256MB.',
    advanced: true,
  }),
})

function bytesIn(size: string): number {
  const [, number, unit = 'm'] = SIZE.exec(size.toLowerCase()) ?? []
  return Number(number) * 1024 ** ' kmg'.indexOf(unit)
}

interface Found {
  grid: Grid
  forest: Edges
  /** The forest's lines in `grid`; undefined if it was never read whole, and has no others. */
  lines?: Int32Array
  by: string
  before: number
  left: number[]
}

async function findForest(
  context: StudyContext,
  { method, weight, keep, memory }: z.output<typeof parameters>,
): Promise<Found> {
  async function inMemory(
    choose: (edges: Edges) => Promise<{ chosen: Int32Array; left?: number[] }>,
  ): Promise<Found> {
    const grid = await context.grid()
    const { edges, lines, by } = weightedLines(grid, 'weight', weight)
    const { chosen, left = [chosen.length] } = await choose(
      keep === 'heaviest' ? { ...edges, weight: toShared(edges.weight.map((value) => -value)) } : edges,
    )
    return {
      grid,
      forest: pickEdges(edges, chosen),
      lines: lines ? chosen.map((edge) => lines[edge]) : chosen,
      by,
      before: edges.from.length,
      left,
    }
  }
  if (method === 'kruskal' || method === 'prim')
    return inMemory(async (edges) => ({ chosen: { kruskal, prim }[method](edges) }))

  const [{ edgesInFiles, edgesInMemory }, { PARTITIONED }] = await Promise.all([
    import('./edge-source'),
    import('./partitioned-forests'),
  ])
  const streamed = keep === 'lightest' && (await edgesInFiles(context, weight, bytesIn(memory)))
  if (!streamed)
    return inMemory(async (all) => {
      const { edges, left } = await PARTITIONED[method](
        context.compute,
        edgesInMemory(all, bytesIn(memory), context),
      )
      return { chosen: new Int32Array(edges.order), left }
    })
  const { edges, left } = await PARTITIONED[method](context.compute, streamed)
  const grid = derivedGrid(streamed.grid, { name: streamed.grid.name, ...edges })
  return { grid, forest: edges, by: streamed.by, before: streamed.count, left }
}

/** The length in km of the forest and of all the lines in service, where both are known. */
function lengthsOf({
  grid: { nodes, lines },
  lines: chosen,
}: Found): { forest: number; whole: number } | undefined {
  if (!chosen || !nodes.lon.some(Number.isFinite)) return undefined
  const km = (line: number): number => distanceKm(nodes, lines.from[line], lines.to[line]) || 0
  const whole = lines.inService.reduce((sum, isOn, line) => sum + isOn * km(line), 0)
  return whole > 0 ? { whole, forest: chosen.reduce((sum, line) => sum + km(line), 0) } : undefined
}

function charts({ before, left }: Found, lengths: ReturnType<typeof lengthsOf>): Chart[] {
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

/** No real grid has this many lines a node. An equivalent does, and its weights are the strengths of its ties. */
const DENSE = 10

const WEIGHT_TITLES = new Map([
  ['distance', 'Distance (km)'],
  ['reactance', 'Reactance (pu)'],
])

export default defineStudy({
  name: 'mst',
  title: 'Spanning backbone',
  question: 'Which lines hold the grid together at the least total weight?',
  group: 'Backbone',
  order: 1,
  example: 'grid --weight distance --out backbone.csv',
  method:
    'The backbone is the minimum spanning forest: one tree for each island. Of equal weights the earlier line wins, so every method gives the same forest. It keeps the nodes connected, but has no spare route and need not carry the load.',
  terms: { Backbone: 'The lines of least total weight that connect all that the whole grid connects.' },
  parameters,
  suggested: ({ nodes, lines }) =>
    lines.weight && lines.count > DENSE * nodes.count ? { keep: 'heaviest' as const } : {},
  async run(context, options) {
    const found = await findForest(context, options)
    const { grid, forest, lines, by, before, left } = found
    const edges = forest.from.length
    const trees = grid.nodes.count - edges
    const weight = forest.weight.reduce((sum, value) => sum + value, 0)
    const lengths = lengthsOf(found)
    const length =
      lengths &&
      `${formatNumber(lengths.forest)} km, or ${percent(lengths.forest / lengths.whole)} of the grid’s length`
    return {
      grid,
      headline: `The backbone takes ${formatNumber(edges)} of ${counted(before, 'line')}, in ${counted(trees, 'tree')}: ${length ?? `a total weight of ${formatNumber(weight)}`}.`,
      notes: [
        by === 'hops'
          ? 'Every line weighs 1, so this is one of many equal backbones.'
          : `Lines are weighed by ${by === 'weight' ? 'their weight column' : by}, and the ${options.keep} are kept; the total is ${formatNumber(weight)}.`,
        ...(left.length > 1
          ? [
              `The ${left.length} rounds left ${left.map((count) => formatNumber(count)).join(', then ')} lines in play.`,
            ]
          : []),
      ],
      summary: {
        edges,
        trees,
        weight,
        weightedBy: by,
        method: options.method,
        edgesBefore: before,
        rounds: left.length,
        edgesLeft: left,
        lengthKm: lengths?.forest,
        gridLengthKm: lengths?.whole,
      },
      tables: () => [edgeTable('backbone', 'Lines of the backbone', forest, WEIGHT_TITLES.get(by))],
      figures() {
        const isChosen = new Uint8Array(grid.lines.count).fill(lines ? 0 : 1)
        for (const line of lines ?? []) isChosen[line] = 1
        const paint = highlight(
          'Lines',
          'Backbone',
          'blue',
          isChosen.length,
          (line) => isChosen[line] === 1,
          1.3,
        )
        return {
          layers: [{ id: 'backbone', title: 'Backbone', lines: paint }],
          charts: charts(found, lengths),
          derived: {
            name: `${grid.name}, backbone`,
            from: forest.from,
            to: forest.to,
            weight: forest.weight,
          },
        }
      },
    }
  },
})
