import { pooledBetweenness } from '../../compute/tasks/betweenness'
import { runCascade, tollOf, type CascadeModel, type DcModel, type Toll } from '../../compute/tasks/cascade'
import { balanced } from '../../engine/cascade/balance'
import { overloadsOf, relieved, RELIEVED_LOADING } from '../../engine/cascade/relief'
import { DcSolver } from '../../engine/power/dc/dc'
import { isRated } from '../../engine/power/network/flows'
import type { Outage } from '../../engine/power/outages/outage'
import { InputError } from '../../errors'
import type { Change } from '../../grid/changes/changes'
import { changesOf, outageOf } from '../../grid/changes/outages'
import type { Grid } from '../../grid/grid'
import { findNode, lineLabel, nodeId, nodesById } from '../../grid/lookup'
import { electricalModel, lacksElectrical } from '../../grid/supply/electrical-model'
import { nodeSupply } from '../../grid/supply/supply-network'
import { graphOf } from '../../grid/topology'
import { option, phrase } from '../../messages'
import { counted, formatNumber, listed, percent } from '../../results/sentences/phrases'
import { nodeWithName } from '../../results/tables/table'
import { singleOutages, type NamedOutage } from '../shared/outages/list'
import { namesAnElement, outageText, parseOutage } from '../shared/outages/notation'
import { outageIdentity, outageInWords } from '../shared/outages/sentences'
import { megawatts, withCustomers } from '../shared/power/model'
import type { StudyContext } from '../study'

/** A model, with how its trips are named and its toll is told. */
export interface CascadeRules {
  dc: boolean
  model: CascadeModel
  /** What fails with no trip at all, where every result includes that. */
  untripped?: Toll
  /** The rule by which things fail, in a sentence. */
  assumptions: string
  notes: string[]
  everyTrip(): NamedOutage[]
  parse(text: string): Change[]
  /** Any outage, as one that this model can start from. */
  adapt(changes: Change[]): Change[]
  write(trip: Outage): string
  inWords(trip: NamedOutage): string
  identity(subject: string, trip: NamedOutage): string
  told(toll: Toll): string
}

export const BASE_OVERLOADS = ['trip', 'exempt', 'relieve'] as const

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

function heldBy(mw: number, customers: number): string {
  const held = [
    ...(mw > 0 ? [megawatts(mw)] : []),
    ...(customers > 0 ? [counted(Math.round(customers), 'customer')] : []),
  ]
  return held.length > 0 ? ` (with ${held.join(' and ')})` : ''
}

export async function betweennessRules(
  context: StudyContext,
  grid: Grid,
  tolerance: number,
): Promise<CascadeRules> {
  const graph = graphOf(grid)
  const { hardened, off } = grid.nodes
  const loads = await pooledBetweenness(context.compute, graph)
  const capacity = loads.map((load, node) => (hardened?.[node] ? Infinity : (1 + tolerance) * load))
  return {
    dc: false,
    model: {
      graph,
      capacity,
      customers: nodeSupply(grid).customers,
      loadMw: nodeSupply(grid).unit === 'MW' ? nodeSupply(grid).loadMw : undefined,
    },
    assumptions: `A node fails once it carries ${percent(tolerance)} more of the shortest routes than in the intact grid.`,
    notes: [],
    everyTrip: () =>
      [...capacity.keys()]
        .filter((node) => !hardened?.[node] && !off?.[node])
        .map((node) => ({ name: '', outage: { buses: [node] } })),
    parse(text) {
      const isId = findNode(grid, text) >= 0
      if (!isId && namesAnElement(text)) return asNodes(grid, parseOutage(grid, text, { inOption: 'trip' }))
      return changesOf(grid, { buses: [...nodesById(grid, isId ? [text] : text.split('+'), 'trip')] })
    },
    adapt: (changes) => asNodes(grid, changes),
    write: ({ buses = [] }) => buses.map((node) => nodeId(grid, node)).join('+'),
    inWords({ name, outage: { buses = [] } }) {
      const nodes = `${buses.length > 1 ? 'nodes' : 'node'} ${listed(
        buses.map((node) => nodeWithName(grid, node)),
        3,
      )}`
      return name ? `“${name}” (${nodes})` : nodes
    },
    identity: () => '',
    told: ({ failed, customersOut = 0, unservedMw = 0 }) =>
      `takes out ${formatNumber(failed)} of ${counted(graph.nodeCount, 'node')}${heldBy(unservedMw, customersOut)}`,
  }
}

const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0)

/** The model that starts from a balanced grid with nothing to trip, so that a toll is what the trip adds. */
function settledBase(grid: Grid, given: DcModel, relieve: boolean): { model: DcModel; notes: string[] } {
  const solver = new DcSolver(given.network, given.admittances)
  const start = balanced(given.network).network
  const before = overloadsOf(start, solver).length
  const network = relieve && before > 0 ? relieved(start, solver) : start
  const left = overloadsOf(network, solver).map(({ branch }) => branch)
  const exempt = Uint8Array.from(given.exempt ?? new Uint8Array(grid.lines.count))
  for (const branch of left) exempt[branch] = 1
  const movedMw = sum(network.generators.pg.map((mw, unit) => Math.max(0, start.generators.pg[unit] - mw)))
  const shedMw = sum(given.network.buses.pd.map((mw, bus) => Math.max(0, mw - network.buses.pd[bus])))
  const notes = [
    before > 0 && `${counted(before, 'branch is', 'branches are')} over the rating before any trip.`,
    movedMw > 0 &&
      `Moving ${megawatts(movedMw)} of generation brings the loading down, to ${percent(RELIEVED_LOADING)} where it can.`,
    left.length > 0 &&
      `${relieve ? 'Still overloaded, and exempt' : 'Exempt'} from tripping at any loading: ${listed(
        left.map((branch) => `branch ${branch + 1} (${lineLabel(grid, branch)})`),
        3,
      )}.`,
    shedMw > 1e-6 && `${megawatts(shedMw)} is shed before any trip, and is not counted.`,
  ]
  return { model: { ...given, network, exempt }, notes: [notes.filter(Boolean).join(' ')].filter(Boolean) }
}

function warnOfBase({ warn }: StudyContext, model: DcModel): Toll | undefined {
  const cascade = runCascade(model, {})
  const overloaded = cascade.round.filter((round) => round === 1).length
  const [shedMw = 0] = cascade.shedMw ?? []
  if (overloaded > 0)
    warn(
      phrase`${counted(overloaded, 'branch is', 'branches are')} over the rating before any trip, so the intact grid cascades by itself. To see what a trip adds, use ${option('baseOverloads', 'exempt')} or ${option('baseOverloads', 'relieve')}.`,
    )
  if (shedMw > 1e-6) warn(`${megawatts(shedMw)} is shed before any trip, and is counted in the result.`)
  return overloaded > 0 || shedMw > 1e-6 ? tollOf(model, cascade) : undefined
}

export function dcRules(
  context: StudyContext,
  grid: Grid,
  baseOverloads: (typeof BASE_OVERLOADS)[number],
): CascadeRules {
  const lacking = lacksElectrical(grid)
  if (lacking) throw new InputError(lacking, '')
  const { network, admittances } = electricalModel(grid)
  if (!network.branches.rateA.some(isRated))
    context.warn('No branch has a rating, so none can trip on overload.')
  const { pd } = network.buses
  const customersPerMw = nodeSupply(grid).customers?.map((count, bus) => (pd[bus] > 0 ? count / pd[bus] : 0))
  const given = { network, admittances, exempt: grid.lines.hardened, customersPerMw }
  const untripped = baseOverloads === 'trip' ? warnOfBase(context, given) : undefined
  return {
    dc: true,
    ...(baseOverloads === 'trip'
      ? { model: given, notes: [] }
      : settledBase(grid, given, baseOverloads === 'relieve')),
    untripped,
    assumptions: 'A line or transformer trips once it passes its rating, and no operator acts.',
    everyTrip: () => [...singleOutages(grid, 'branches'), ...singleOutages(grid, 'dcLines')],
    parse: (text) => parseOutage(grid, text, { inOption: 'trip' }),
    adapt: (changes) => changes,
    write: (trip) => outageText(grid, trip),
    inWords: (trip) => outageInWords(grid, trip),
    identity: (subject, trip) => outageIdentity(grid, subject, trip),
    told: ({ failed, shedMw, customersOut }) =>
      `${failed > 0 ? `takes out ${counted(failed, 'branch', 'branches')} and ` : ''}sheds ${shedMw > 1e-6 ? withCustomers(megawatts(shedMw), customersOut) : 'no load'}`,
  }
}
