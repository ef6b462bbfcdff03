import * as z from 'zod'
import { edgeCount } from '../../engine/graph/graph'
import { linesOf, nodesOf, type PlanStep } from '../../engine/planning/attack/plan'
import { distanceKm } from '../../engine/spatial/sphere'
import { InputError } from '../../errors'
import type { Grid } from '../../grid/grid'
import { componentsOf, graphOf, locatedNodes } from '../../grid/topology'
import { option, optionCalled, phrase } from '../../messages'
import { counted, formatNumber } from '../../results/sentences/phrases'
import { levelFigures } from '../attack/figures'
import { cascadesQuickly } from '../shared/attack/optimised'
import { aim, OPTIMISED_TERM } from '../shared/attack/parameters'
import { supplyFigures } from '../shared/attack/supply-loss'
import { targetOn } from '../shared/attack/target'
import { lacksLines, lacksPlaces } from '../shared/needs'
import { TERMS } from '../shared/terms'
import { defineStudy, tableSettings } from '../study'
import { checkElectrically, electricalTable } from './against-attack/electrical-check'
import { outcomeTables, planCharts, planLayers, planTables, WITH_PLAN } from './against-attack/figures'
import { lostBy, totalOf, type JudgedPlan } from './against-attack/judged-plan'
import { lineRulesFor, usualLongestKm } from './against-attack/line-rules'
import { changesOfPlan, readPlan, stepsOf } from './against-attack/plan-changes'
import { resistanceAlong, changedTarget } from './against-attack/resistance'
import { MOST_MEASURES, searchPlan, type SearchLimits } from './against-attack/search'
import { planSentences } from './against-attack/sentences'
import { simplePlans } from './against-attack/simple-plans'
import { planSummary } from './against-attack/summary'
import { withHazardPlanning } from './against-hazard/against-hazard'

const count = z.int().min(0).max(MOST_MEASURES).optional()
const price = z.number().positive().optional()

const parameters = z.object({
  lines: count.meta({ label: 'New lines', help: 'The most new lines to add.' }),
  maxKm: z.number().positive().optional().meta({
    label: 'Longest line',
    unit: 'km',
    help: 'Measured straight. By default, the length that 95% of the grid’s own lines keep within, or 100 km against an event.',
  }),
  nodes: count.meta({
    label: 'Nodes to harden',
    help: 'The most nodes to protect so that they cannot fail.',
  }),
  aim,
  time: z.number().min(1).max(86_400).optional().meta({
    label: 'Search time',
    unit: 's',
    help: 'Sets the work: about this long on two idle cores. By default from 15 to 60, by the size of the grid.',
  }),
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
  cascading: z.boolean().default(true).meta({
    label: 'Cascading attack too',
    help: 'Also judge each measure by the cascading attack, which is slow on a large mesh.',
    advanced: true,
  }),
  simplePlans: z.boolean().default(false).meta({
    label: 'Compare with simple plans',
    help: 'Also judge plans chosen at random, by degree and by betweenness.',
    advanced: true,
  }),
})

type Parameters = z.output<typeof parameters>

const SHORTEST_SEARCH = 15
const LONGEST_SEARCH = 60
const NODES_FOR_A_SECOND = 100

const straightKm = ({ nodes }: Grid, step: PlanStep): number =>
  step.length === 2 ? distanceKm(nodes, ...step) : NaN

/** What the search may add to the user's `own` measures. */
function limitsOf(grid: Grid, given: Parameters, own: PlanStep[], maxKm: number | undefined): SearchLimits {
  const { budget, costPerKm = 0, costPerNode = 0 } = given
  const open = (cost: number): number => (budget && cost ? MOST_MEASURES : 0)
  const lines = given.lines ?? open(costPerKm)
  const nodes = given.nodes ?? open(costPerNode)
  const costOf = (step: PlanStep): number =>
    step.length === 1 ? costPerNode : costPerKm && costPerKm * straightKm(grid, step)
  return {
    lines,
    nodes,
    measures: Math.min(lines + nodes, MOST_MEASURES - own.length),
    budget: budget ? Math.max(0, budget - totalOf(own.map(costOf))) : Infinity,
    rules: lineRulesFor(grid, maxKm),
    costOf,
    seconds:
      given.time ??
      Math.max(SHORTEST_SEARCH, Math.min(LONGEST_SEARCH, grid.nodes.count / NODES_FOR_A_SECOND)),
  }
}

function lineNote(given: Parameters, maxKm: number | undefined): string {
  const rule =
    'New lines join nodes of one transmission voltage, where that is known, and are taken as straight'
  if (maxKm === undefined) return `${rule}. The grid has no lengths, so they may be too long to build.`
  const why = given.maxKm ? '' : ', as are 95% of the grid’s own'
  return `${rule} and no longer than ${formatNumber(maxKm)} km${why}.`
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

/** With more independent loops than this, even a short search takes a minute. */
const MOST_LOOPS_UNASKED = 6000
/** On a larger grid an attack needs thousands of nodes, and a handful of measures changes nothing. */
const MOST_NODES_UNASKED = 200_000

function usualPlan(grid: Grid): Partial<Parameters> | undefined {
  const loops = edgeCount(graphOf(grid)) - grid.nodes.count + componentsOf(grid).count
  if (loops > MOST_LOOPS_UNASKED || grid.nodes.count > MOST_NODES_UNASKED) return undefined
  const hasPlaces = locatedNodes(grid).length === grid.nodes.count
  return { ...(hasPlaces && loops > 0 ? { lines: 4 } : { nodes: 4 }), time: 6 }
}

const againstAttack = defineStudy({
  name: 'reinforce',
  title: 'Reinforcement',
  question: 'What should be strengthened first?',
  group: 'Planning',
  order: 1,
  example: 'grid --lines 3 --max-km 100 --time 5 --out plan.csv',
  method:
    'The planner keeps many sets of nodes that break the grid, and chooses the measures that spoil most of them. Each plan is attacked again, the sets that it overlooked are added, and measures are exchanged. The result is judged by a fresh and longer optimised attack. The plan is good, but not proven best. New lines are taken as straight, with no regard to terrain or consent; on an electrical case they get standard conductors, and are put through power flow and N-1.',
  terms: {
    Gain: 'How many more nodes an attack must remove, summed over its three levels of loss; or how much of an event’s expected loss is saved.',
    Harden: 'To protect a node, by duplication or otherwise, so that it is taken never to fail.',
    ...TERMS.connections,
    ...OPTIMISED_TERM,
  },
  parameters,
  lacks: lacksLines,
  parallel: true,
  suggested: (grid) => (cascadesQuickly(grid) ? {} : { cascading: false }),
  report: {
    topic: 'What strengthening would buy',
    caveat:
      'The plan’s gain needs all its measures together, and held against a fresh attack that the planner never saw. Routes, consent and prices are not checked.',
    rank: 40,
    adviceRank: 20,
    usual: usualPlan,
  },
  async run(context, given) {
    const grid = await context.grid()
    checkChoices(grid, given)
    const target = targetOn(grid, { aim: given.aim })
    const own = given.plan ? await readPlan(given.plan, grid, tableSettings(context)) : []
    const start = changedTarget(target, own)
    const maxKm = given.maxKm ?? (lacksPlaces(grid) ? undefined : usualLongestKm(grid))
    const limits = limitsOf(start.grid, given, stepsOf(grid, own), maxKm)
    const found = limits.measures > 0 ? await searchPlan(start, limits, context) : undefined

    const judging = { ...context, cascading: given.cascading }
    const proposed = [...own, ...changesOfPlan(start.grid, found?.plan ?? [])]
    const judgedAll = await resistanceAlong(target, proposed, judging, (count) =>
      found && count >= own.length ? found.knownAgainst(count - own.length) : [],
    )
    const helps = judgedAll[proposed.length].optimised.sum > judgedAll[own.length].optimised.sum
    const changes = helps ? proposed : own
    const after = judgedAll[changes.length]
    const plan = stepsOf(grid, changes)
    for (const { message } of after.target.grid.findings.slice(grid.findings.length)) context.warn(message)
    const judged: JudgedPlan = {
      changes,
      plan,
      states: judgedAll.slice(0, changes.length + 1),
      km: changes.map(
        (change, i) => (change.type === 'add-line' && change.lengthKm) || straightKm(grid, plan[i]),
      ),
      costs: given.costPerKm || given.costPerNode ? plan.map(limits.costOf) : undefined,
      electrical: await checkElectrically(grid, after.target.grid, context),
    }
    const sizes = { lines: given.lines ?? linesOf(plan).length, nodes: given.nodes ?? nodesOf(plan).length }
    const simple = given.simplePlans
      ? await simplePlans(target, { ...sizes, rules: limits.rules }, judging)
      : []
    const hasNodes = limits.nodes + nodesOf(plan).length > 0
    return {
      ...planSentences(judged, [
        ...(limits.lines > 0 ? [lineNote(given, maxKm)] : []),
        ...(found?.tried ? [`The search attacked ${counted(found.tried, 'plan')}.`] : []),
      ]),
      summary: { ...planSummary(judged, simple), maxKm, candidatesTried: found?.tried ?? 0, hurried: false },
      findings: () => ({
        measures: changes,
        nothingFound: changes.length === 0,
        evidence: { layer: 'plan', chart: 'loss', table: 'measures' },
        figures: [...levelFigures(after.target, after.optimised.loss), ...supplyFigures(lostBy(after) ?? {})],
        curve: { chart: 'loss', series: WITH_PLAN },
      }),
      tables: () => [
        ...planTables(judged, limits.lines + linesOf(plan).length > 0 || !hasNodes, hasNodes),
        ...outcomeTables(judged, simple),
        ...(judged.electrical ? [electricalTable(judged.electrical)] : []),
      ],
      figures: () => ({ charts: planCharts(judged), layers: planLayers(judged) }),
    }
  },
})

export default withHazardPlanning(againstAttack)
