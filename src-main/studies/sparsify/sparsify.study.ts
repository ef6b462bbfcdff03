import { setImmediate as yieldToEvents } from 'node:timers/promises'
import * as z from 'zod'
import { importanceByPartition, importanceByResistance } from '../../compute/tasks/sparsify'
import { Random } from '../../engine/random'
import { EdgeSampler } from '../../engine/spectral/sampler'
import { trialAt, trialsFor, type SparsifierTrial } from '../../engine/spectral/sparsify'
import { InputError } from '../../errors'
import { option, phrase } from '../../messages'
import { counted, formatNumber, percent } from '../../results/sentences/phrases'
import { edgeTable } from '../shared/backbone/edge-views'
import { strengthParameter, strengths } from '../shared/backbone/strengths'
import { lacksLines } from '../shared/needs'
import { defineStudy, type StudyContext } from '../study'
import { sparsifierFigures } from './figures'

const DEFAULT_EPSILON = 0.25

const parameters = z.object({
  epsilon: z
    .number()
    .gt(0)
    .lt(1)
    .optional()
    .meta({
      label: 'Error allowed, ε',
      help: `Between 0 and 1: how far any cut or eigenvalue may change, as a share. ${DEFAULT_EPSILON} unless a number of lines is given.`,
    }),
  edges: z
    .int()
    .min(1)
    .optional()
    .meta({ label: 'Lines to keep', help: 'Instead of ε: keep at most this many, and measure the error.' }),
  method: z.enum(['resistance', 'partition']).default('resistance').meta({
    label: 'Method',
    help: 'Sample by effective resistance, or by degree within parts of high conductance.',
  }),
  failureProbability: z.number().gt(0).lt(1).default(0.1).meta({
    label: 'Failure probability',
    help: 'For partition: a smaller one starts from a larger sample, which is less likely to miss ε.',
    advanced: true,
  }),
  weight: strengthParameter,
})

/** Where the search starts, in units of 1 / ε². The proofs' constants would keep every edge, so these are from trials. */
function firstRates(
  { method, failureProbability }: z.output<typeof parameters>,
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

export default defineStudy({
  name: 'sparsify',
  title: 'Sparsify',
  question: 'How few lines, reweighted, behave like the whole grid?',
  group: 'Backbone',
  order: 2,
  example: 'dense.csv --epsilon 0.25 --out sparse.csv',
  method:
    'Lines are kept at random, by effective resistance (Spielman and Srivastava) or by degree within parts of high conductance (Spielman and Teng), and rescaled to restore each node’s weighted degree. The error is measured by Lanczos’s method, and the sample grows until it is within ε. The result is a smaller model, not a list of lines that could be removed.',
  terms: {
    ε: 'The error: the greatest relative change in the power lost in the lines, over all patterns of voltage. Every cut and eigenvalue changes by no more.',
  },
  parameters,
  lacks: lacksLines,
  async run(context, options) {
    const { edges: most, method } = options
    if (most !== undefined && options.epsilon !== undefined)
      throw new InputError(
        phrase`${option('epsilon')} and ${option('edges')} are both given.`,
        'Give one of them.',
      )
    const epsilon = options.epsilon ?? DEFAULT_EPSILON
    const grid = await context.grid()
    const edges = strengths(grid, options.weight)
    const before = edges.from.length
    const { importance, parts } = await (
      method === 'resistance' ? importanceByResistance : importanceByPartition
    )(context.compute, edges, context.seed)
    context.progress({ label: 'Measuring the error' })
    const sampler = new EdgeSampler(edges, importance, new Random(context.seed))
    const chosen =
      most === undefined
        ? await smallestWithin(
            trialsFor(sampler, epsilon, firstRates(options, edges.nodeCount, epsilon)),
            context,
          )
        : withAtMost(sampler, most)
    const after = chosen.kept.from.length
    const allowed = most === undefined ? epsilon : undefined
    return {
      headline:
        after === before
          ? `All ${counted(before, 'line')} are kept${allowed ? `: no smaller sample was within ε = ${allowed}` : ''}.`
          : `${formatNumber(after)} of ${counted(before, 'line')} (${percent(after / before)}) match the whole within a measured ε of ${formatNumber(chosen.error, 3)}.`,
      notes: [
        ...(allowed && after > 0.9 * before
          ? [
              `This grid is sparse already, with ${formatNumber((2 * before) / edges.nodeCount, 1)} lines at a node on average, so little can go.`,
            ]
          : []),
        ...(parts ? [`Lines were sampled within ${counted(parts, 'part')} of high conductance.`] : []),
        ...(chosen.error >= 1 ? ['An error of 1 or more guarantees little; keep more lines.'] : []),
      ],
      summary: {
        edgesBefore: before,
        edgesAfter: after,
        measuredEpsilon: chosen.error,
        epsilon: allowed,
        method,
        parts,
      },
      tables: () => [edgeTable('sparsifier', 'Lines of the sparsifier', chosen.kept, 'New weight')],
      figures: () => sparsifierFigures(grid, sampler, chosen, allowed),
    }
  },
})
