import * as z from 'zod'
import { LOSS_LEVELS } from '../../engine/attack/loss-curve'
import { edgeCount } from '../../engine/graph/graph'
import type { Measure, Verdict } from '../../engine/planning/measure'
import { chordOfKm, distanceKm, unitVectors } from '../../engine/spatial/sphere'
import { InputError } from '../../errors'
import type { Change } from '../../grid/changes'
import type { Grid } from '../../grid/grid'
import { nodeId } from '../../grid/lookup'
import { componentsOf, graphOf, locatedNodes } from '../../grid/topology'
import { option, optionCalled, phrase } from '../../messages'
import type { Json } from '../../results/json'
import { counted, formatNumber } from '../../results/wording'
import { levelFigures } from '../attack/attack-figures'
import { lacksLines } from '../needs'
import { defineStudy, tableSettings } from '../study'
import { TERMS } from '../terms'
import {
  gainOf,
  linesOf,
  nodesOf,
  outcomeTable,
  planCharts,
  planLayers,
  planTable,
  type CostedPlan,
} from './plan-figures'
import { adviceOf, headlineOf } from './plan-sentences'
import { readPlan } from './read-plan'
import { judgeAll, MOST_MEASURES, searchPlan, type Limits } from './search'
import { simplePlans } from './simple-plans'
import { unservedLoad } from './unserved-load'

const count = z.int().min(0).max(MOST_MEASURES).optional()
const price = z.number().positive().optional()

const parameters = z.object({
  lines: count.meta({ label: 'New lines', help: 'The most new lines to add.' }),
  maxKm: z
    .number()
    .positive()
    .optional()
    .meta({ label: 'Longest line', unit: 'km', help: 'Measured straight between its ends.' }),
  nodes: count.meta({
    label: 'Nodes to harden',
    help: 'The most nodes to protect so that they cannot fail.',
  }),
  time: z
    .number()
    .min(1)
    .max(86_400)
    .optional()
    .meta({ label: 'Search time', unit: 's', help: 'By default from 20 to 250, by the size of the grid.' }),
  budget: price.meta({
    label: 'Budget',
    help: 'Choose the best mix that costs no more than this.',
    advanced: true,
  }),
  costPerKm: price.meta({ label: 'Cost per km', help: 'Of a new line.', advanced: true }),
  costPerNode: price.meta({ label: 'Cost per node', help: 'Of hardening one.', advanced: true }),
  plan: z.string().optional().meta({
    label: 'Own measures',
    help: 'A table with from and to, or node, to judge and to build on.',
    picks: 'file',
    advanced: true,
  }),
  simplePlans: z.boolean().default(false).meta({
    label: 'Compare with simple plans',
    help: 'Also judge plans chosen at random, by degree and by betweenness.',
    advanced: true,
  }),
})

type Parameters = z.output<typeof parameters>

const [SHORTEST_SEARCH, LONGEST_SEARCH] = [20, 250]
/** A search gets a second for this much work in one attack. */
const WORK_FOR_A_SECOND = 5e6

function limitsOf(grid: Grid, given: Parameters, own: Measure[], first: Verdict, seed: number): Limits {
  const { budget, costPerKm = 0, costPerNode = 0, maxKm } = given
  const open = (cost: number): number => (budget && cost ? MOST_MEASURES : 0)
  const [lines, nodes] = [given.lines ?? open(costPerKm), given.nodes ?? open(costPerNode)]
  const needsPlaces = !!(maxKm || costPerKm)
  return {
    lines: lines + linesOf(own).length,
    nodes: nodes + nodesOf(own).length,
    budget: budget ?? Infinity,
    seed,
    reach: { xyz: needsPlaces ? unitVectors(grid.nodes) : undefined, chord: chordOfKm(maxKm ?? Infinity) },
    costOf: (measure) =>
      measure.length === 1 ? costPerNode : costPerKm && costPerKm * distanceKm(grid.nodes, ...measure),
    seconds:
      given.time ?? Math.max(SHORTEST_SEARCH, Math.min(LONGEST_SEARCH, first.work / WORK_FOR_A_SECOND)),
  }
}

function checkChoices(
  grid: Grid,
  { lines, nodes, budget, costPerKm, costPerNode, maxKm, plan }: Parameters,
): void {
  if (lines === undefined && nodes === undefined && !budget && !plan)
    throw new InputError(
      'There is nothing to plan.',
      phrase`Give ${optionCalled('a number of new lines', 'lines')} or ${optionCalled('of nodes to harden', 'nodes')}, ${optionCalled('a budget', 'budget')} or ${optionCalled('a plan', 'plan')}.`,
    )
  if (budget && ((!costPerKm && !costPerNode) || (lines && !costPerKm) || (nodes && !costPerNode)))
    throw new InputError(
      'A budget needs costs.',
      phrase`Give ${option('costPerKm')} for lines, and ${option('costPerNode')} for hardening.`,
    )
  if ((maxKm || costPerKm) && locatedNodes(grid).length < 2)
    throw new InputError(
      'The nodes have no places, so a line has no length.',
      phrase`Add their places, or leave out ${option('maxKm')} and ${option('costPerKm')}.`,
    )
}

const stateOf = ({ removedFor, score }: Verdict): Record<string, Json> => ({
  removedFor: Object.fromEntries(LOSS_LEVELS.map((level, i) => [level, removedFor[i]])),
  sum: score,
})

/** With more independent loops than this, one cascading attack takes minutes, and a search for a plan hours. */
const MOST_LOOPS_UNASKED = 6000

function usualPlan(grid: Grid): Partial<Parameters> | undefined {
  const loops = edgeCount(graphOf(grid)) - grid.nodes.count + componentsOf(grid).count
  if (loops > MOST_LOOPS_UNASKED) return undefined
  const hasPlaces = locatedNodes(grid).length === grid.nodes.count
  return { ...(hasPlaces && loops > 0 ? { lines: 5, maxKm: 100 } : { nodes: 5 }), time: 15 }
}

export default defineStudy({
  name: 'reinforce',
  title: 'Reinforcement',
  question: 'What should be strengthened first?',
  group: 'Planning',
  order: 1,
  example: 'grid --lines 3 --max-km 100 --time 5 --out plan.csv',
  method:
    'Measures are added one at a time. Each candidate is judged by running the cascading attack afresh on the reinforced grid, and the best few plans are kept. The plan is good, but not proven best, and it answers this one attacker: another might do better against it. New lines are taken as straight, and are not checked for voltage, terrain or power flow.',
  terms: {
    Gain: 'How many more nodes the attack must remove, summed over 60%, 80% and 90% loss of connections.',
    Harden: 'To protect a node, by duplication or otherwise, so that it is taken never to fail.',
    ...TERMS.connections,
    ...TERMS.cascadingAttack,
  },
  parameters,
  lacks: lacksLines,
  report: { rank: 40, adviceRank: 20, usual: usualPlan },
  async run(context, given) {
    const grid = await context.grid()
    checkChoices(grid, given)
    const graph = graphOf(grid)
    const own = given.plan ? await readPlan(given.plan, grid, tableSettings(context)) : []
    const beginnings = [[], ...own.map((_, i) => own.slice(0, i + 1))]
    const verdicts = await judgeAll(context.compute, graph, beginnings, 'Attacking the grid')
    const limits = limitsOf(grid, given, own, verdicts[0], context.seed)
    const found = await searchPlan(graph, { plan: own, verdicts }, limits, context)
    if (found.hurried)
      context.warn(
        'This machine was too slow or too busy for the full search in that time, so the plan may differ next time.',
      )

    const { plan } = found
    const costed: CostedPlan = {
      ...found,
      km: plan.map((measure) => (measure.length === 2 ? distanceKm(grid.nodes, ...measure) : NaN)),
      costs: given.costPerKm || given.costPerNode ? plan.map(limits.costOf) : undefined,
    }
    const sizes = { lines: given.lines ?? linesOf(plan).length, nodes: given.nodes ?? nodesOf(plan).length }
    const simple = given.simplePlans
      ? await simplePlans(graph, { ...sizes, reach: limits.reach }, context)
      : []
    const [before, after] = [verdicts[0], found.verdicts[plan.length]]
    const total = (values: number[]): number => values.reduce((sum, value) => sum + (value || 0), 0)
    const [km, cost] = [total(costed.km), costed.costs && total(costed.costs)]
    const unserved = unservedLoad(grid, costed)
    return {
      headline: headlineOf(costed),
      advice: adviceOf(grid, costed),
      notes: [
        `Summed over 60%, 80% and 90% loss, the removals needed go from ${formatNumber(before.score)} to ${formatNumber(after.score)}` +
          `${km ? `, for ${formatNumber(Math.round(km))} km of line` : ''}${cost ? `, at a cost of ${formatNumber(cost)}` : ''}.`,
        ...(unserved ? [unserved.note] : []),
        ...(found.tried ? [`${counted(found.tried, 'candidate')} were each judged by a full attack.`] : []),
      ],
      summary: {
        before: { ...stateOf(before), unservedMw: unserved?.before },
        after: { ...stateOf(after), unservedMw: unserved?.after },
        measures: plan.map((measure, i) => {
          const [from, to] = measure.map((node) => nodeId(grid, node))
          return {
            ...(to === undefined ? { node: from } : { from, to, km: costed.km[i] }),
            cost: costed.costs?.[i],
            gain: gainOf(costed, i),
          }
        }),
        km,
        cost,
        candidatesTried: found.tried,
        hurried: found.hurried,
        simplePlans: simple.length
          ? Object.fromEntries(simple.map(({ name, verdict }) => [name, stateOf(verdict)]))
          : undefined,
      },
      findings: () => ({
        measures: plan.map((measure, i): Change => {
          const [from, to] = measure.map((node) => nodeId(grid, node))
          return to === undefined
            ? { type: 'harden', asset: { kind: 'node', id: from } }
            : { type: 'add-line', id: `plan-${i + 1}`, from, to }
        }),
        figures: levelFigures(after.removedFor),
        curve: { chart: 'loss', series: 'With this plan' },
      }),
      tables: () => [
        planTable(costed, limits.lines > 0 || limits.nodes === 0, limits.nodes > 0),
        outcomeTable(costed, simple),
      ],
      figures: () => ({
        charts: [...planCharts(costed), ...(unserved ? [unserved.chart] : [])],
        layers: planLayers(grid, costed),
      }),
    }
  },
})
