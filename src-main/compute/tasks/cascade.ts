import { splitRange } from '../../engine/arrays'
import { betweennessCascade } from '../../engine/cascade/betweenness-cascade'
import type { Cascade } from '../../engine/cascade/cascade'
import { dcCascade } from '../../engine/cascade/dc-cascade'
import type { Graph } from '../../engine/graph/graph'
import type { Network } from '../../engine/power/case'
import type { Admittances } from '../../engine/power/admittances'
import { DcSolver } from '../../engine/power/dc'
import type { Outage } from '../../engine/power/outage'
import { onceFor } from '../../grid/topology'
import { defineTask, type Compute } from '../../task'

type DcModel = { network: Network; admittances: Admittances }
export type CascadeModel = { graph: Graph; capacity: Float64Array } | DcModel

export interface Toll {
  failed: number
  rounds: number
  shedMw: number
}

const MOST_PARTS = 1000
const LEAST_PER_PART = 8

const solverOf = onceFor(({ network, admittances }: DcModel) => new DcSolver(network, admittances))

export const runCascade = (model: CascadeModel, trip: Outage): Cascade =>
  'graph' in model
    ? betweennessCascade(model.graph, model.capacity, trip.buses ?? [])
    : dcCascade(model.network, solverOf(model), trip)

export const tolls = defineTask('cascade.tolls', (model: CascadeModel, trips: Outage[]): Toll[] =>
  trips.map((trip) => {
    const { failed, rounds, shedMw } = runCascade(model, trip)
    return { failed, rounds, shedMw: shedMw?.at(-1) ?? 0 }
  }),
)

export async function sweepTrips(compute: Compute, model: CascadeModel, trips: Outage[]): Promise<Toll[]> {
  const ranges = splitRange(trips.length, Math.min(MOST_PARTS, trips.length / LEAST_PER_PART))
  const parts = ranges.map(({ start, end }) => trips.slice(start, end))
  return (await compute.map(tolls, model, parts, { label: 'Trying each trip' })).flat()
}
