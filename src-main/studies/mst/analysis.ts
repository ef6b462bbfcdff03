import { toShared, total } from '../../engine/arrays'
import { pickEdges, type Edges } from '../../engine/graph/weighted'
import { kruskal } from '../../engine/spanning/kruskal'
import { prim } from '../../engine/spanning/prim'
import { distanceKm } from '../../engine/spatial/sphere'
import { derivedGrid } from '../../grid/derived-grid'
import type { Grid } from '../../grid/grid'
import { weightedLines } from '../../grid/weights'
import type { StudyContext } from '../study'
import { memoryBytes, type MstChoices } from './parameters'

interface FoundForest {
  grid: Grid
  forest: Edges
  /** The forest's lines in `grid`. Undefined if the grid was never read whole, and so holds only the forest. */
  lines?: Int32Array
  weightedBy: string
  /** How many lines there were at the start, and how many were left after each round. */
  before: number
  left: number[]
}

export interface SpanningBackbone extends FoundForest {
  trees: number
  totalWeight: number
  /** The length in km of the forest and of all the lines in service, where both are known. */
  lengths?: { forest: number; whole: number }
}

/** Reads the whole grid, and lets `choose` find the lightest forest of its edges. */
async function forestInMemory(
  context: StudyContext,
  { weight, keep }: MstChoices,
  choose: (edges: Edges) => Promise<{ chosen: Int32Array; left?: number[] }>,
): Promise<FoundForest> {
  const grid = await context.grid()
  const { edges, lines, by } = weightedLines(grid, 'weight', weight)
  // The heaviest forest is the lightest by the negated weights.
  const signed =
    keep === 'heaviest' ? { ...edges, weight: toShared(edges.weight.map((value) => -value)) } : edges
  const { chosen, left = [chosen.length] } = await choose(signed)
  return {
    grid,
    forest: pickEdges(edges, chosen),
    lines: lines ? chosen.map((edge) => lines[edge]) : chosen,
    weightedBy: by,
    before: edges.from.length,
    left,
  }
}

/** Leaves the lines in their files if it can. */
async function forestInParts(
  context: StudyContext,
  choices: MstChoices,
  method: Exclude<MstChoices['method'], 'kruskal' | 'prim'>,
): Promise<FoundForest> {
  const [{ edgesInFiles, edgesInMemory }, { PARTITIONED }] = await Promise.all([
    import('./edge-source'),
    import('./partitioned-forests'),
  ])
  const findForest = PARTITIONED[method]
  const bytes = memoryBytes(choices.memory)
  const streamed =
    choices.keep === 'lightest' ? await edgesInFiles(context, choices.weight, bytes) : undefined
  if (!streamed)
    return forestInMemory(context, choices, async (all) => {
      const { edges, left } = await findForest(context.compute, edgesInMemory(all, bytes, context))
      return { chosen: new Int32Array(edges.order), left }
    })
  const { edges, left } = await findForest(context.compute, streamed)
  const grid = derivedGrid(streamed.grid, { name: streamed.grid.name, ...edges })
  return { grid, forest: edges, weightedBy: streamed.by, before: streamed.count, left }
}

function forestBy(context: StudyContext, choices: MstChoices): Promise<FoundForest> {
  const { method } = choices
  if (method !== 'kruskal' && method !== 'prim') return forestInParts(context, choices, method)
  const findForest = method === 'kruskal' ? kruskal : prim
  return forestInMemory(context, choices, async (edges) => ({ chosen: findForest(edges) }))
}

function lengthsOf({ grid: { nodes, lines }, lines: chosen }: FoundForest): SpanningBackbone['lengths'] {
  if (!chosen || !nodes.lon.some(Number.isFinite)) return undefined
  const km = (line: number): number => distanceKm(nodes, lines.from[line], lines.to[line]) || 0
  const whole = lines.inService.reduce((sum, isOn, line) => sum + isOn * km(line), 0)
  return whole > 0 ? { whole, forest: chosen.reduce((sum, line) => sum + km(line), 0) } : undefined
}

export async function findBackbone(context: StudyContext, choices: MstChoices): Promise<SpanningBackbone> {
  const found = await forestBy(context, choices)
  const { grid, forest } = found
  return {
    ...found,
    trees: grid.nodes.count - forest.from.length,
    totalWeight: total(forest.weight),
    lengths: lengthsOf(found),
  }
}
