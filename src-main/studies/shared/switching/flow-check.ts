// Switching is planned in MW. A power flow adds reactive power, losses and voltage, and may ask for more caution.
import { extent, indices, nonZeroPositions } from '../../../engine/arrays'
import { feedTreesOf, sharedRatings } from '../../../engine/feeders/back-feed/limits'
import type { Transfer } from '../../../engine/feeders/back-feed/operations'
import { withTiesClosed, type FeederNetwork } from '../../../engine/feeders/network'
import { outAfter, whileOut, type Switching } from '../../../engine/feeders/outage-switching'
import { powerFlow, type PowerFlow } from '../../../engine/power/power-flow'
import type { OutageMasks } from '../../../engine/supply/network'
import { assetAt } from '../../../grid/changes/assets'
import { changedGrid } from '../../../grid/changes/changed-grid'
import { switchOff } from '../../../grid/changes/changes'
import type { Grid } from '../../../grid/grid'
import { electricalModel, lacksElectrical } from '../../../grid/supply/electrical-model'
import { loadingPct } from '../power/solution'
import { transferChanges } from './changes'

const MOST_ROUNDS = 16
/** A line that was overloaded before counts again once it carries this many more per cent of its rating. */
const WORSE_BY_PCT = 1
/** A line's limit is set a little under what would just fit. */
const MARGIN = 0.998
/** Where no single line can be limited, the ties take this share of their load. */
const CUT_BACK = 0.8

export interface FlowCheck {
  /** False also if the grid has no solution even before the switching. */
  converged: boolean
  /** The lines that the switching overloads. */
  overloaded: number[]
  /** Among the lines whose loading rises. */
  greatestLoadingPct: number
  lowestVoltage: number
  /** The buses that the switching leaves outside their voltage limits, and that were not so before. */
  voltageViolations: number
}

export interface CheckedSwitching extends Switching {
  /** The network with the limits that the power flow asked for. It is the given one if that was enough. */
  network: FeederNetwork
  check?: FlowCheck
}

function flowOn(grid: Grid): PowerFlow {
  const { network, admittances } = electricalModel(grid)
  return powerFlow(network, admittances)
}

const isSolved = ({ unsolved }: PowerFlow): boolean => unsolved.length === 0

const isOutsideLimits = ({ vm, network: { buses } }: PowerFlow, bus: number): boolean =>
  vm[bus] > 0 && (vm[bus] < buses.vmin[bus] || vm[bus] > buses.vmax[bus])

function compareFlows(before: PowerFlow, after: PowerFlow): FlowCheck {
  const earlier = loadingPct(before).map((pct) => pct || 0)
  const loading = loadingPct(after)
  const risen = indices(loading.length).filter((line) => loading[line] > earlier[line] + 1e-6)
  const isOverloaded = (line: number): boolean =>
    loading[line] > (earlier[line] > 100 ? earlier[line] + WORSE_BY_PCT : 100)
  const buses = indices(after.vm.length)
  return {
    converged: isSolved(before) && isSolved(after),
    overloaded: Array.from(risen).filter(isOverloaded),
    greatestLoadingPct: risen.reduce((most, line) => Math.max(most, loading[line]), 0),
    lowestVoltage: extent(after.vm.filter((pu) => pu > 0))[0],
    voltageViolations: buses.filter((bus) => isOutsideLimits(after, bus) && !isOutsideLimits(before, bus))
      .length,
  }
}

const loadThrough = ({ load, onward }: Transfer): number =>
  onward.reduce((sum, next) => sum + loadThrough(next), load)

/** Lower limits in MW, under which the same plan no longer fits. */
function tightened(
  network: FeederNetwork,
  out: OutageMasks,
  transfers: Transfer[],
  flow: PowerFlow,
  { overloaded }: FlowCheck,
): FeederNetwork {
  const { from, to } = network
  const rating = network.rating?.slice() ?? new Float64Array(from.length).fill(Infinity)
  const switched = whileOut(withTiesClosed(network), outAfter(network, out, transfers))
  const { lineUp, loadBelow, isRadial } = feedTreesOf(switched)
  const together = sharedRatings(switched, rating)
  const loading = loadingPct(flow)
  const { islandOf } = flow.conditions
  const toCutBack = new Set(flow.unsolved)
  for (const line of isSolved(flow) ? overloaded : []) {
    const feeds = (node: number, giver: number): boolean =>
      isRadial[node] === 1 && from[lineUp[node]] + to[lineUp[node]] - node === giver
    const fed = [from[line], to[line]].find((node) => feeds(node, from[line] + to[line] - node))
    if (fed === undefined || !(loadBelow[fed] > 0)) {
      toCutBack.add(islandOf[from[line]])
      continue
    }
    const share = together[line] < Infinity ? rating[line] / together[line] : 1
    rating[line] = Math.min(rating[line], (MARGIN * share * loadBelow[fed] * 100) / loading[line])
  }
  for (const transfer of transfers)
    if (toCutBack.has(islandOf[from[transfer.tie]])) rating[transfer.tie] = CUT_BACK * loadThrough(transfer)
  return { ...network, rating }
}

/** The grid with these nodes and lines switched off. Ties that cannot be closed yet are open already. */
function gridWhileOut(grid: Grid, out: OutageMasks): Grid {
  const lines = nonZeroPositions(out.lines).filter((line) => grid.lines.inService[line])
  return changedGrid(grid, [
    ...Array.from(nonZeroPositions(out.nodes), (node) => switchOff(assetAt(grid, 'node', node))),
    ...Array.from(lines, (line) => switchOff(assetAt(grid, 'line', line))),
  ])
}

/** Plans, and on an electrical case lowers the limits and plans again, until the power flow shows no new overload. */
export function checkedSwitching(
  grid: Grid,
  given: FeederNetwork,
  out: OutageMasks,
  plan: (network: FeederNetwork) => Switching,
): CheckedSwitching {
  let network = given
  let switching = plan(network)
  if (switching.transfers.length === 0 || lacksElectrical(grid)) return { ...switching, network }
  const damaged = gridWhileOut(grid, out)
  const before = flowOn(damaged)
  for (let round = 1; ; round++) {
    const after = flowOn(changedGrid(damaged, transferChanges(damaged, switching.transfers)))
    const check = compareFlows(before, after)
    const isSound = check.converged && check.overloaded.length === 0
    if (isSound || !isSolved(before) || round === MOST_ROUNDS) return { ...switching, network, check }
    network = tightened(network, out, switching.transfers, after, check)
    switching = plan(network)
  }
}
