import { runCascade, sweepTrips, cascadeLossOf, type CascadeLoss } from '../../compute/tasks/cascade'
import type { Cascade } from '../../engine/cascade/cascade'
import { InputError } from '../../errors'
import type { Scenario } from '../../grid/changes/changes'
import type { Compute } from '../../task'
import { namedOutageOf, type NamedOutage } from '../shared/outages/list'
import type { CascadeRules } from './rules'

export interface SingleCascade {
  rules: CascadeRules
  trip: NamedOutage
  cascade: Cascade
  losses: CascadeLoss
}

/** `text` is the trip as the parameter `trip` takes it. */
export type RankedTrip = CascadeLoss & NamedOutage & { text: string }

export interface TripRanking {
  rules: CascadeRules
  /** Worst first. */
  rows: RankedTrip[]
  /** How many of the trips overload something. */
  spreading: number
}

export function cascadeFrom(rules: CascadeRules, trip: NamedOutage): SingleCascade {
  const cascade = runCascade(rules.model, trip.outage)
  return { rules, trip, cascade, losses: cascadeLossOf(rules.model, cascade) }
}

export function tripTogether(rules: CascadeRules, trips: Scenario[]): SingleCascade {
  const name = trips.length === 1 ? trips[0].name : ''
  const changes = trips.flatMap((trip) => trip.changes)
  return cascadeFrom(rules, namedOutageOf(rules.grid, { name, changes }))
}

/** Tries each given trip alone or, if none is given, every trip. */
export async function rankTrips(
  compute: Compute,
  rules: CascadeRules,
  given: Scenario[],
): Promise<TripRanking> {
  const trips = given.length > 0 ? given.map((trip) => namedOutageOf(rules.grid, trip)) : rules.everyTrip()
  if (trips.length === 0)
    throw new InputError('Nothing is in service that can trip.', 'Switch something on, or harden less.')
  const outages = trips.map(({ outage }) => outage)
  const losses = await sweepTrips(compute, rules.model, outages)
  const rows = trips.map((trip, i) => ({ ...losses[i], ...trip, text: rules.write(trip.outage) }))
  rows.sort((a, b) => b.shedMw - a.shedMw || b.failed - a.failed)
  return { rules, rows, spreading: rows.filter(({ rounds }) => rounds > 0).length }
}
