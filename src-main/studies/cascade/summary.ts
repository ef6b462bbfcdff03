import type { CascadeLoss } from '../../compute/tasks/cascade'
import { changesOf } from '../../grid/changes/outages'
import type { Findings } from '../../results/findings'
import { keyFigure, type KeyFigure } from '../../results/key-figures'
import type { Answer } from '../../results/result'
import { cascadeFrom, type SingleCascade, type TripRanking } from './analysis'
import type { CascadeRules } from './rules'
import { failedTitle, tripInWords } from './sentences'

const lossFields = (
  { dc, failingBase }: CascadeRules,
  { failed, rounds, shedMw, customersOut, unservedMw }: CascadeLoss,
): Answer['summary'] => ({
  failed,
  rounds,
  shedMw: dc ? shedMw : undefined,
  addedShedMw: dc ? shedMw - (failingBase?.losses.shedMw ?? 0) : undefined,
  customersOut,
  unservedMw,
})

export const cascadeSummary = ({ rules, losses }: SingleCascade): Answer['summary'] => ({
  model: rules.parameters.model,
  ...lossFields(rules, losses),
})

export function tripRankingSummary({ rules, rows, spreading }: TripRanking): Answer['summary'] {
  const [worst] = rows
  return {
    model: rules.parameters.model,
    trips: rows.length,
    cascading: spreading,
    worst: worst.text,
    worstName: worst.name || undefined,
    ...lossFields(rules, worst),
  }
}

export function cascadeFindings({
  rules,
  trip,
  cascade,
  losses,
}: SingleCascade): Required<Pick<Findings, 'figures' | 'failure'>> {
  const { failed, shedMw, customersOut } = losses
  const figures: KeyFigure[] = []
  if (customersOut !== undefined)
    figures.push(keyFigure('Customers cut off', Math.round(customersOut), 'customers'))
  if (rules.dc) figures.push(keyFigure('Load shed (MW)', shedMw, 'MW'))
  figures.push(keyFigure(failedTitle(rules), failed))
  const lost = [...cascade.round.keys()].filter((item) => cascade.round[item] >= 0)
  return {
    figures,
    failure: {
      name: `Cascade from ${trip.name || tripInWords(rules, trip)}`,
      changes: changesOf(rules.grid, rules.dc ? { ...trip.outage, branches: lost } : { buses: lost }),
    },
  }
}

export function tripRankingFindings({ rules, rows: [worst], spreading }: TripRanking): Findings {
  const { figures, failure } = cascadeFindings(cascadeFrom(rules, worst))
  const ofWorst = figures.map(({ label, ...figure }) => ({
    ...figure,
    label: `Worst trip: ${label[0].toLowerCase()}${label.slice(1)}`,
  }))
  return {
    failure,
    evidence: { table: 'worst' },
    figures: [...ofWorst, keyFigure('Trips that start a cascade', spreading)],
  }
}
