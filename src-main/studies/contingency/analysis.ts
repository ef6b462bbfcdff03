import { assessOutages, screenedPairs } from '../../compute/tasks/contingency'
import { refuseLargeMatrix } from '../../compute/tasks/islands'
import { assessor, type FlowAssessment } from '../../engine/power/outages/assessment'
import { baseCaseOf, flowState, type BaseCase } from '../../engine/power/outages/outage-state'
import { powerFlow, type PowerFlow } from '../../engine/power/power-flow'
import { InputError } from '../../errors'
import { touchesHardened, wholeUnit } from '../../grid/changes/outages'
import type { Grid } from '../../grid/grid'
import { electricalModel } from '../../grid/supply/electrical-model'
import { option, phrase } from '../../messages'
import type { Compute } from '../../task'
import { namedOutageOf, readOutages, singleOutages, type NamedOutage } from '../shared/outages/list'
import { parseOutage } from '../shared/outages/notation'
import { withLimits, type Limits } from '../shared/power/limits'
import type { modelParameters } from '../shared/power/parameters'
import { fromEndMw } from '../shared/power/solution'
import { tableSettings, type StudyContext } from '../study'
import {
  consequenceOf,
  countOutages,
  greatestHarms,
  type Contingency,
  type GreatestHarms,
  type OutageCounts,
} from './consequences'
import { LOSABLE_KINDS, type ContingencyChoices } from './parameters'
import { checkSlack, type SlackCheck } from './slack-check'

/** The solved base case, and the outages that the user lists. */
export interface ContingencyStart {
  grid: Grid
  model: Pick<ContingencyChoices, keyof typeof modelParameters>
  flow: PowerFlow
  listed: NamedOutage[]
}

export interface ContingencyAnalysis {
  grid: Grid
  options: ContingencyStart['model'] & Limits
  /** The outages in the order of the case. */
  all: Contingency[]
  /** The same outages, worst first. */
  ranked: Contingency[]
  /** The base case, judged by its normal limits. */
  base: FlowAssessment
  /** The base solution, with the limits that hold after an outage. */
  limitedFlow: PowerFlow
  /** How many double outages the screen chose, if it ran. */
  pairs?: number
  counts: OutageCounts
  harms: GreatestHarms
  slack: SlackCheck
}

async function listedOutages(
  context: StudyContext,
  grid: Grid,
  typed: string[] = [],
  file?: string,
): Promise<NamedOutage[]> {
  const fromText = typed.map((text) => ({
    name: '',
    changes: parseOutage(grid, text, { inOption: 'outages' }),
  }))
  const fromFile = file ? await readOutages(file, grid, tableSettings(context)) : []
  return [...fromText, ...fromFile].map((outage) => namedOutageOf(grid, outage))
}

export async function solveBaseCase(
  context: StudyContext,
  choices: ContingencyChoices,
): Promise<ContingencyStart> {
  const { dc, qLimits, distributedSlack, controls, flat, islands } = choices
  const model = { dc, qLimits, distributedSlack, controls, flat }
  const grid = await context.grid()
  if (islands === 'matrix') refuseLargeMatrix(grid.nodes.count)
  const { network, admittances } = electricalModel(grid)
  const listed = await listedOutages(context, grid, choices.outages, choices.outageFile)
  const flow = powerFlow({ ...network, islandMethod: islands }, admittances, model)
  return { grid, model, flow, listed }
}

/** The double outages that the linear screen ranks worst, with each three-winding transformer whole. */
async function pairOutages(
  compute: Compute,
  { grid, flow }: ContingencyStart,
  baseCase: BaseCase,
  count: number,
): Promise<NamedOutage[]> {
  const screened = await screenedPairs(compute, baseCase, fromEndMw(flow), count)
  const distinct = new Map<string, number[]>()
  for (const pair of screened) {
    const first = wholeUnit(grid, pair.first)
    const second = wholeUnit(grid, pair.second)
    if (first[0] === second[0]) continue
    const branches = [...first, ...second]
    distinct.set(String(branches), branches)
  }
  const outages = Array.from(distinct.values(), (branches) => ({ name: '', outage: { branches } }))
  return outages.filter(({ outage }) => !touchesHardened(grid, outage))
}

export async function analyseContingencies(
  { compute, warn }: StudyContext,
  start: ContingencyStart,
  { elements, pairs, confirm, rating, vmin, vmax }: ContingencyChoices,
): Promise<ContingencyAnalysis> {
  const { grid, model, flow, listed } = start
  const limits = { rating, vmin, vmax }
  const limitedFlow = { ...flow, network: withLimits(flow.network, limits, warn) }
  const baseCase = baseCaseOf(limitedFlow, model)
  const doubles = pairs ? await pairOutages(compute, start, baseCase, confirm) : []
  const singles =
    listed.length > 0
      ? listed
      : [...new Set(elements)].flatMap((kind) => singleOutages(grid, LOSABLE_KINDS[kind]))
  const named = [...singles, ...doubles]
  if (named.length === 0)
    throw new InputError(
      'Nothing of that kind is in service and can fail.',
      phrase`Choose other ${option('elements')}.`,
    )

  const base = assessor(flow.network)(flowState(flow, model.dc))
  const outages = named.map(({ outage }) => outage)
  const assessed = await assessOutages(compute, baseCase, outages)
  const all = assessed.map((found, i): Contingency =>
    Object.assign(found, named[i], { consequence: consequenceOf(found, base) }),
  )
  const ranked = all.toSorted((a, b) => b.severity - a.severity)
  return {
    grid,
    options: { ...model, ...limits },
    all,
    ranked,
    base,
    limitedFlow,
    pairs: pairs ? doubles.length : undefined,
    counts: countOutages(all, base),
    harms: greatestHarms(grid, all, base),
    slack: await checkSlack(compute, baseCase, ranked, base),
  }
}
