// The two models of a cascade, each with the way its trips are read and written.
import { pooledBetweenness } from '../../compute/tasks/betweenness'
import {
  runCascade,
  cascadeLossOf,
  type CascadeModel,
  type DcModel,
  type CascadeLoss,
} from '../../compute/tasks/cascade'
import { total } from '../../engine/arrays'
import { withIslandsBalanced } from '../../engine/cascade/balance'
import { overloadsOf, withOverloadsRelieved } from '../../engine/cascade/relief'
import { DcSolver } from '../../engine/power/dc/dc'
import type { Outage } from '../../engine/power/outages/outage'
import { InputError } from '../../errors'
import type { Change } from '../../grid/changes/changes'
import { changesOf, outageOf } from '../../grid/changes/outages'
import type { Grid } from '../../grid/grid'
import { findNode, nodeId, nodesById } from '../../grid/lookup'
import { isBalancedEquivalent } from '../../grid/provenance'
import { electricalModel, lacksElectrical } from '../../grid/supply/electrical-model'
import { nodeSupply } from '../../grid/supply/supply-network'
import { graphOf } from '../../grid/topology'
import { option, phrase } from '../../messages'
import { counted, formatNumber } from '../../results/sentences/phrases'
import type { Compute } from '../../task'
import { singleOutages, type NamedOutage } from '../shared/outages/list'
import { namesAnElement, outageText, parseOutage } from '../shared/outages/notation'
import type { StudyContext } from '../study'
import type { CascadeChoices } from './parameters'

/** Each round of each trip computes betweenness anew, so the work grows with the cube of the size. */
const MOST_SWEPT_NODES = 20_000

/** What was done to the base case so that nothing trips in it. */
export interface SettledBase {
  /** How many branches were over their ratings. */
  overloaded: number
  /** Whether generation was moved to relieve them, and how much. */
  isRelieved: boolean
  movedMw: number
  /** The branches that are still overloaded, and never trip. */
  exempt: number[]
  shedMw: number
}

/** A base case that fails by itself. Every result then includes `losses`. */
export interface FailingBase {
  /** How many branches trip in the first round. */
  overloaded: number
  /** The load that is shed before any branch trips. */
  shedMw: number
  losses: CascadeLoss
}

export interface CascadeRules {
  grid: Grid
  dc: boolean
  model: CascadeModel
  /** The parameters that give these rules again, for replaying one trip. */
  parameters: { model: 'dc'; baseOverloads: string } | { model: 'betweenness'; tolerance: number }
  settledBase?: SettledBase
  failingBase?: FailingBase
  everyTrip(): NamedOutage[]
  parse(text: string): Change[]
  /** Turns any outage into one that this model can start from. */
  adapt(changes: Change[]): Change[]
  write(trip: Outage): string
}

/** The betweenness model fails nodes, so there a listed line stands for its two ends, and equipment for its node. */
function asNodes(grid: Grid, changes: Change[]): Change[] {
  const { lines, sources, demand, electrical } = grid
  const { buses = [], branches = [], generators = [], loads = [], dcLines = [] } = outageOf(grid, changes)
  const nodes = [
    ...buses,
    ...branches.flatMap((k) => [lines.from[k], lines.to[k]]),
    ...generators.map((unit) => sources?.node[unit]),
    ...loads.map((load) => demand?.node[load]),
    ...dcLines.flatMap((line) => [electrical?.dcLines.from[line], electrical?.dcLines.to[line]]),
  ]
  return changesOf(grid, { buses: nodes.filter((node) => node !== undefined) })
}

async function betweennessRules(compute: Compute, grid: Grid, tolerance: number): Promise<CascadeRules> {
  const graph = graphOf(grid)
  const { hardened, off } = grid.nodes
  const loads = await pooledBetweenness(compute, graph)
  const capacity = loads.map((load, node) => (hardened?.[node] ? Infinity : (1 + tolerance) * load))
  const { customers, unit, loadMw } = nodeSupply(grid)
  return {
    grid,
    dc: false,
    model: { graph, capacity, customers, loadMw: unit === 'MW' ? loadMw : undefined },
    parameters: { model: 'betweenness', tolerance },
    everyTrip: () =>
      [...capacity.keys()]
        .filter((node) => !hardened?.[node] && !off?.[node])
        .map((node) => ({ name: '', outage: { buses: [node] } })),
    parse(text) {
      const isId = (id: string): boolean => findNode(grid, id) >= 0
      const ids = isId(text) ? [text] : text.split('+')
      // Ids come first, since one such as “bus7” also reads as an element's word and a number.
      if (!ids.every(isId) && namesAnElement(text))
        return asNodes(grid, parseOutage(grid, text, { inOption: 'trip' }))
      return changesOf(grid, { buses: [...nodesById(grid, ids, 'trip')] })
    },
    adapt: (changes) => asNodes(grid, changes),
    write: ({ buses = [] }) => buses.map((node) => nodeId(grid, node)).join('+'),
  }
}

/** Balances the grid and leaves nothing in it to trip, so that a cascade's losses are what the trip adds. */
function settleBase(
  grid: Grid,
  given: DcModel,
  isRelieved: boolean,
): { model: DcModel; settledBase: SettledBase } {
  const solver = new DcSolver(given.network, given.admittances)
  const start = withIslandsBalanced(given.network).network
  const overloaded = overloadsOf(start, solver).length
  const network = isRelieved && overloaded > 0 ? withOverloadsRelieved(start, solver) : start
  const stillOverloaded = overloadsOf(network, solver).map(({ branch }) => branch)
  const exempt = Uint8Array.from(given.exempt ?? new Uint8Array(grid.lines.count))
  for (const branch of stillOverloaded) exempt[branch] = 1
  const movedMw = total(network.generators.pg.map((mw, unit) => Math.max(0, start.generators.pg[unit] - mw)))
  const shedMw = total(given.network.buses.pd.map((mw, bus) => Math.max(0, mw - network.buses.pd[bus])))
  return {
    model: { ...given, network, exempt },
    settledBase: { overloaded, isRelieved, movedMw, exempt: stillOverloaded, shedMw },
  }
}

/** Undefined if nothing fails without a trip. */
function failingBaseOf(model: DcModel): FailingBase | undefined {
  const cascade = runCascade(model, {})
  const overloaded = cascade.round.filter((round) => round === 1).length
  const [shedMw = 0] = cascade.shedMw ?? []
  return overloaded > 0 || shedMw > 1e-6
    ? { overloaded, shedMw, losses: cascadeLossOf(model, cascade) }
    : undefined
}

function dcRules(grid: Grid, baseOverloads: CascadeChoices['baseOverloads']): CascadeRules {
  const lacking = lacksElectrical(grid)
  if (lacking) throw new InputError(lacking, '')
  const { network, admittances } = electricalModel(grid)
  const { pd } = network.buses
  const customersPerMw = nodeSupply(grid).customers?.map((count, bus) => (pd[bus] > 0 ? count / pd[bus] : 0))
  const given = { network, admittances, exempt: grid.lines.hardened, customersPerMw }
  const base =
    baseOverloads === 'trip'
      ? { model: given, failingBase: failingBaseOf(given) }
      : settleBase(grid, given, baseOverloads === 'relieve')
  return {
    grid,
    dc: true,
    ...base,
    parameters: { model: 'dc', baseOverloads },
    everyTrip: () => [...singleOutages(grid, 'branches'), ...singleOutages(grid, 'dcLines')],
    parse: (text) => parseOutage(grid, text, { inOption: 'trip' }),
    adapt: (changes) => changes,
    write: (trip) => outageText(grid, trip),
  }
}

export async function cascadeRules(context: StudyContext, choices: CascadeChoices): Promise<CascadeRules> {
  const grid = await context.grid()
  const hasOwnCase = grid.electrical && !isBalancedEquivalent(grid)
  const model = choices.model ?? (hasOwnCase ? 'dc' : 'betweenness')
  if (model === 'dc') return dcRules(grid, choices.baseOverloads)
  const triesEveryTrip = !choices.trip?.length && !choices.outageFile
  if (triesEveryTrip && grid.nodes.count > MOST_SWEPT_NODES)
    throw new InputError(
      `Every trip can be tried on up to ${counted(MOST_SWEPT_NODES, 'node')}, and this grid has ${formatNumber(grid.nodes.count)}.`,
      phrase`Name the trips with ${option('trip')} or ${option('outageFile')}.`,
    )
  return betweennessRules(context.compute, grid, choices.tolerance)
}
