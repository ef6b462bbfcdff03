import { setImmediate as yieldToEvents } from 'node:timers/promises'
import { importanceByPartition, importanceByResistance } from '../../compute/tasks/sparsify'
import { Random } from '../../engine/random'
import { EdgeSampler } from '../../engine/spectral/sampler'
import { trialAt, trialsFor, type SparsifierTrial } from '../../engine/spectral/sparsify'
import { InputError } from '../../errors'
import type { Grid } from '../../grid/grid'
import { option, phrase } from '../../messages'
import { counted } from '../../results/sentences/phrases'
import { strengthEdges } from '../shared/backbone/strengths'
import type { StudyContext } from '../study'
import { DEFAULT_EPSILON, type SparsifyChoices } from './parameters'

export interface SparsifiedGrid {
  grid: Grid
  sampler: EdgeSampler
  chosen: SparsifierTrial
  /** How many edges the grid has, and how many are kept. */
  before: number
  after: number
  /** The error that is allowed; undefined if a number of lines was given instead. */
  epsilon?: number
  /** The number of parts, for the method that samples within parts. */
  parts?: number
}

/** The first and least sampling rates to try. The proofs' constants would keep every edge, so these come from trials. */
function firstRates(
  { method, failureProbability }: SparsifyChoices,
  nodes: number,
  epsilon: number,
): { first: number; least: number } {
  if (method === 'resistance') return { first: 2.2 / epsilon ** 2, least: 0.2 / epsilon ** 2 }
  const first = Math.log((3 * nodes) / failureProbability) / 10 / epsilon ** 2
  return { first, least: first }
}

async function smallestWithin(
  trials: ReturnType<typeof trialsFor>,
  { progress }: StudyContext,
): Promise<SparsifierTrial> {
  let best
  for (const trial of trials) {
    if (trial.passes) best = trial
    progress({ label: `Measured ${counted(trial.kept.from.length, 'line')}` })
    await yieldToEvents()
  }
  return best as SparsifierTrial
}

function withAtMost(sampler: EdgeSampler, count: number): SparsifierTrial {
  const least = sampler.forest.length
  if (count >= least) return trialAt(sampler, sampler.rateFor(count))
  throw new InputError(
    `${counted(count, 'line')} cannot keep this grid’s islands whole.`,
    phrase`Give ${option('edges')} of at least ${least}.`,
  )
}

export async function sparsifyGrid(context: StudyContext, choices: SparsifyChoices): Promise<SparsifiedGrid> {
  const { edges: most, method } = choices
  if (most !== undefined && choices.epsilon !== undefined)
    throw new InputError(
      phrase`${option('epsilon')} and ${option('edges')} are both given.`,
      'Give one of them.',
    )
  const grid = await context.grid()
  const edges = strengthEdges(grid, choices.weight)
  const importanceOf = method === 'resistance' ? importanceByResistance : importanceByPartition
  const { importance, parts } = await importanceOf(context.compute, edges, context.seed)
  context.progress({ label: 'Measuring the error' })
  const sampler = new EdgeSampler(edges, importance, new Random(context.seed))
  const resultFor = (chosen: SparsifierTrial, epsilon?: number): SparsifiedGrid => ({
    grid,
    sampler,
    chosen,
    before: edges.from.length,
    after: chosen.kept.from.length,
    epsilon,
    parts,
  })
  if (most !== undefined) return resultFor(withAtMost(sampler, most))
  const { epsilon = DEFAULT_EPSILON } = choices
  const trials = trialsFor(sampler, epsilon, firstRates(choices, edges.nodeCount, epsilon))
  return resultFor(await smallestWithin(trials, context), epsilon)
}
