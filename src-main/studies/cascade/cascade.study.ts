import { lacksLines } from '../shared/needs'
import { TERMS } from '../shared/terms'
import { defineStudy } from '../study'
import { rankTrips, tripTogether } from './analysis'
import { cascadeFigures, tripRankingFigures } from './figures'
import { cascadeParameters } from './parameters'
import { cascadeRules } from './rules'
import { cascadeBaseWarnings, cascadeSentences, tripRankingSentences } from './sentences'
import { cascadeFindings, cascadeSummary, tripRankingFindings, tripRankingSummary } from './summary'
import { cascadeTables, tripRankingTables } from './tables'
import { givenTrips } from './trips'

export default defineStudy({
  name: 'cascade',
  title: 'Overload cascade',
  question: 'What else does one trip bring down?',
  group: 'Failure',
  order: 2,
  example: 'grid --model betweenness --trip 69 --tolerance 0.2',
  method:
    'After a trip, whatever is overloaded fails, round by round, until nothing is. In the betweenness model a node’s load is its betweenness, and its capacity is its load in the intact grid plus a tolerance. In the DC model each island is balanced by scaling generation and then shedding load, and branches above their rating trip. Neither knows of voltage collapse, relay timing or operators.',
  terms: {
    ...TERMS.betweenness,
    ...TERMS.island,
    Round: 'One step of a cascade, in which everything that is overloaded fails at once.',
  },
  parameters: cascadeParameters,
  lacks: lacksLines,
  suggested: ({ electrical }) => (electrical ? { baseOverloads: 'exempt' as const } : {}),
  report: {
    rank: 60,
    covers: 'cascades',
    topic: 'How one failure can spread',
    caveat:
      'Every overload is taken to trip at once, with no operator to stop it. The figures rank the trips; they do not forecast a blackout.',
  },
  async run(context, choices) {
    const rules = await cascadeRules(context, choices)
    for (const warning of cascadeBaseWarnings(rules)) context.warn(warning)
    const trips = await givenTrips(context, rules, choices)
    if (trips.length > 0 && !choices.sweep) {
      const single = tripTogether(rules, trips)
      return {
        ...cascadeSentences(single),
        summary: cascadeSummary(single),
        findings: () => cascadeFindings(single),
        tables: () => cascadeTables(single),
        figures: () => cascadeFigures(single),
      }
    }
    const ranking = await rankTrips(context.compute, rules, trips)
    return {
      ...tripRankingSentences(ranking),
      summary: tripRankingSummary(ranking),
      findings: () => tripRankingFindings(ranking),
      tables: () => tripRankingTables(ranking),
      figures: () => tripRankingFigures(ranking),
    }
  },
})
