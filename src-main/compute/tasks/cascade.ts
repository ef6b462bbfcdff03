import { splitRange } from '../../engine/arrays'
import { betweennessCascade } from '../../engine/cascade/betweenness-cascade'
import type { Cascade } from '../../engine/cascade/cascade'
import { dcCascade } from '../../engine/cascade/dc-cascade'
import type { Graph } from '../../engine/graph/graph'
import { onceFor } from '../../engine/once'
import { DcSolver } from '../../engine/power/dc/dc'
import type { Admittances } from '../../engine/power/network/admittances'
import type { Network } from '../../engine/power/network/case'
import type { Outage } from '../../engine/power/outages/outage'
import { defineTask, type Compute } from '../../task'

export interface DcModel {
  network: Network
  admittances: Admittances
  /** 1 for a branch that no overload trips. */
  exempt?: Uint8Array
  /** The customers that each MW shed at a bus cuts off. */
  customersPerMw?: Float64Array
}

export type CascadeModel =
  { graph: Graph; capacity: Float64Array; customers?: Float64Array; loadMw?: Float64Array } | DcModel

export interface CascadeLoss {
  failed: number
  rounds: number
  shedMw: number
  customersOut?: number
  /** In the betweenness model, the load of the nodes that fail. */
  unservedMw?: number
}

const MOST_PARTS = 1000
const LEAST_PER_PART = 8

const solverOf = onceFor(({ network, admittances }: DcModel) => new DcSolver(network, admittances))

export const runCascade = (model: CascadeModel, trip: Outage): Cascade =>
  'graph' in model
    ? betweennessCascade(model.graph, model.capacity, trip.buses ?? [])
    : dcCascade(model.network, solverOf(model), trip, model.exempt)

/** In the betweenness model, the customers are those of the nodes that fail. */
export function cascadeLossOf(
  model: CascadeModel,
  { failed, rounds, round, shedMw, shedByBus }: Cascade,
): CascadeLoss {
  const atFailed = (values?: Float64Array): number | undefined =>
    values?.reduce((sum, value, node) => sum + (round[node] < 0 ? 0 : value), 0)
  const unservedMw = 'graph' in model ? atFailed(model.loadMw) : undefined
  const customersOut =
    'graph' in model
      ? atFailed(model.customers)
      : model.customersPerMw?.reduce((sum, count, bus) => sum + count * (shedByBus?.[bus] ?? 0), 0)
  return {
    failed,
    rounds,
    shedMw: shedMw?.at(-1) ?? 0,
    ...(customersOut !== undefined && { customersOut }),
    ...(unservedMw !== undefined && { unservedMw }),
  }
}

export const lossOfTrips = defineTask(
  'cascade.lossOfTrips',
  (model: CascadeModel, trips: Outage[]): CascadeLoss[] =>
    trips.map((trip) => cascadeLossOf(model, runCascade(model, trip))),
)

export async function sweepTrips(
  compute: Compute,
  model: CascadeModel,
  trips: Outage[],
): Promise<CascadeLoss[]> {
  const ranges = splitRange(trips.length, Math.min(MOST_PARTS, trips.length / LEAST_PER_PART))
  const parts = ranges.map(({ start, end }) => trips.slice(start, end))
  return (await compute.map(lossOfTrips, model, parts, { label: 'Trying each trip' })).flat()
}
