import * as z from 'zod'
import { assessOutages, screenedPairs } from '../../compute/tasks/contingency'
import { refuseLargeMatrix } from '../../compute/tasks/islands'
import { ISLAND_METHODS } from '../../engine/graph/islands'
import { assessor } from '../../engine/power/outages/irregularities'
import { baseCaseOf, flowState, type BaseCase } from '../../engine/power/outages/outage-state'
import { powerFlow, type ModelOptions, type PowerFlow } from '../../engine/power/power-flow'
import { InputError } from '../../errors'
import { touchesHardened, wholeUnit } from '../../grid/changes/outages'
import type { Grid } from '../../grid/grid'
import { electricalModel, lacksElectrical } from '../../grid/supply/electrical-model'
import { option, phrase } from '../../messages'
import { readOutages, resolved, singleOutages, type NamedOutage } from '../shared/outages/list'
import { parseOutage } from '../shared/outages/notation'
import { mismatchLayer } from '../shared/power/figures'
import { limitParameters, withLimits } from '../shared/power/limits'
import {
  divergenceSentence,
  ELECTRICAL_TERMS,
  flag,
  limitsAsCause,
  modelParameters,
  REALISTIC,
} from '../shared/power/model'
import { flowPart, mismatchTable } from '../shared/power/tables'
import { flowWarnings } from '../shared/power/warnings'
import { defineStudy, tableSettings, type Outcome, type StudyContext } from '../study'
import { consequenceOf, type Contingency } from './figures'
import { contingencyOutcome } from './outcome'
import { redispatchParameter, withRedispatch } from './redispatch-check'
import { slackWarnings } from './slack-check'

/** With more lines than this, solving every outage takes minutes, so a report does it only on request. */
const MOST_LINES_UNASKED = 20_000

const ELEMENTS = {
  branches: 'branches',
  generators: 'generators',
  buses: 'buses',
  'dc-lines': 'dcLines',
} as const

async function listedOutages(
  context: StudyContext,
  grid: Grid,
  typed: string[] = [],
  file?: string,
): Promise<NamedOutage[]> {
  const scenarios = [
    ...typed.map((text) => ({ name: '', changes: parseOutage(grid, text, { inOption: 'outages' }) })),
    ...(file ? await readOutages(file, grid, tableSettings(context)) : []),
  ]
  return scenarios.map((scenario) => resolved(grid, scenario))
}

async function pairOutages(
  { compute }: StudyContext,
  grid: Grid,
  base: BaseCase,
  flow: PowerFlow,
  count: number,
): Promise<NamedOutage[]> {
  const pairs = (await screenedPairs(compute, base, flowPart(flow, 0), count))
    .map(({ first, second }) => [first, second].map((branch) => wholeUnit(grid, branch)))
    .filter(([first, second]) => first[0] !== second[0])
    .map((units) => units.flat())
  return [...new Map(pairs.map((branches) => [String(branches), branches])).values()]
    .map((branches) => ({ name: '', outage: { branches } }))
    .filter(({ outage }) => !touchesHardened(grid, outage))
}

const divergedBase = (grid: Grid, flow: PowerFlow, options: ModelOptions): Outcome => ({
  noAnswer: true,
  headline: divergenceSentence(grid, flow, 'The base case'),
  anonymous: 'The base case does not converge.',
  notes: limitsAsCause(flow, options),
  summary: { converged: false },
  tables: () => [mismatchTable(flow)],
  figures: () => ({ charts: [], layers: [mismatchLayer(flow, {})] }),
})

export default defineStudy({
  name: 'contingency',
  title: 'Contingency analysis',
  question: 'Which outages break a limit?',
  group: 'Electrical',
  order: 2,
  example: 'case1354pegase.m --elements branches,generators --out outages.csv',
  method:
    'The base case is solved, and then each outage in turn, island by island. A three-winding transformer goes out whole. Overloads, voltages outside their limits, lost load, shortfalls and failures to converge are listed and ranked by what they add to the base case. Double outages are screened with a linear model first, so one whose harm is only to voltage can be missed. No operator or protection acts after an outage.',
  terms: {
    ...ELECTRICAL_TERMS,
    Severity:
      'What an outage adds to the base case, in points: one for each 1% over a rating, each 0.001 pu outside a voltage limit, and each MW lost, short or in an island with no solution.',
  },
  parameters: z.object({
    elements: z
      .array(z.enum(Object.keys(ELEMENTS) as (keyof typeof ELEMENTS)[]))
      .default(['branches'])
      .meta({
        label: 'Lose in turn',
        help: 'Every one of these that is in service, unless outages are listed.',
      }),
    pairs: flag('Double outages (N-2)', 'Also screen every pair of branches, and solve the worst.'),
    redispatch: redispatchParameter,
    ...modelParameters,
    ...limitParameters,
    confirm: z.int().min(1).max(100_000).default(500).meta({
      label: 'Pairs to solve',
      help: 'How many of the pairs that overload, and of those that split the grid.',
      advanced: true,
    }),
    outages: z.array(z.string()).optional().meta({
      label: 'Only these outages',
      help: 'Such as “12”, “4-9:1”, “bus 7” or “generator 3”. A + joins what fails together.',
      picks: 'elements',
      excludes: 'outageFile',
    }),
    islands: z.enum(ISLAND_METHODS).default('union-find').meta({
      label: 'Island method',
      help: 'How the islands are found when an outage splits the grid. All give the same answer.',
      advanced: true,
    }),
    outageFile: z.string().optional().meta({
      label: 'Outage list',
      help: 'A PSS/E .con file, or a table with columns such as “branch”, “node” and “contingency”.',
      picks: 'file',
    }),
  }),
  lacks: lacksElectrical,
  parallel: true,
  suggested: ({ electrical }) => ({
    ...REALISTIC,
    ...(electrical?.dcLines.inService.includes(1) && {
      elements: ['branches' as const, 'dc-lines' as const],
    }),
  }),
  report: {
    rank: 30,
    topic: 'What the loss of one line or transformer does',
    caveat:
      'This is one moment’s load and generation. Operators and protection, which can clear an overload or spread it, play no part.',
    leavesOut: ['irregularities'],
    adviceRank: 30,
    usual: ({ lines }) => (lines.count <= MOST_LINES_UNASKED ? {} : undefined),
  },
  async run(
    context,
    {
      elements,
      pairs,
      redispatch,
      confirm,
      outages: typed,
      outageFile,
      islands,
      rating,
      vmin,
      vmax,
      ...options
    },
  ) {
    const grid = await context.grid()
    if (islands === 'matrix') refuseLargeMatrix(grid.nodes.count)
    const { network, admittances } = electricalModel(grid)
    const own = await listedOutages(context, grid, typed, outageFile)
    const flow = powerFlow({ ...network, islandMethod: islands }, admittances, options)
    flowWarnings(grid, flow, options).forEach((warning) => context.warn(warning))
    if (flow.unsolved.length > 0) return divergedBase(grid, flow, options)

    const limits = { rating, vmin, vmax }
    const afterOutage = { ...flow, network: withLimits(flow.network, limits, context.warn) }
    const solved = baseCaseOf(afterOutage, options)
    const screened = pairs ? await pairOutages(context, grid, solved, flow, confirm) : []
    const outages = [
      ...(own.length > 0
        ? own
        : [...new Set(elements)].flatMap((kind) => singleOutages(grid, ELEMENTS[kind]))),
      ...screened,
    ]
    if (outages.length === 0)
      throw new InputError(
        'Nothing of that kind is in service and can fail.',
        phrase`Choose other ${option('elements')}.`,
      )
    const base = assessor(flow.network)(flowState(flow, options.dc))
    const assessed = await assessOutages(
      context.compute,
      solved,
      outages.map(({ outage }) => outage),
    )
    const all = assessed.map((found, i): Contingency =>
      Object.assign(found, outages[i], { consequence: consequenceOf(found, base) }),
    )
    const ranked = all.toSorted((a, b) => b.severity - a.severity)
    for (const warning of await slackWarnings(context.compute, solved, ranked, base)) context.warn(warning)

    const outcome = contingencyOutcome(
      grid,
      { all, ranked, base, afterOutage, pairs: pairs ? screened.length : undefined },
      { ...options, ...limits },
    )
    return redispatch ? withRedispatch(context, outcome, all, afterOutage.network.branches.rateA) : outcome
  },
})
