import type { Grid } from '../../grid/grid'
import { cascadesQuickly } from '../shared/attack/optimised'
import { OPTIMISED_TERM } from '../shared/attack/parameters'
import { STRATEGY_NAMES } from '../shared/attack/strategies'
import { kindOfGrid } from '../shared/kind-of-grid'
import { lacksLines } from '../shared/needs'
import { TERMS } from '../shared/terms'
import { defineStudy } from '../study'
import { analyseAttacks } from './analysis'
import { attackFigures } from './figures'
import { attackParameters, type AttackChoices } from './parameters'
import { attackSentences } from './sentences'
import { attackFindings, attackSummary } from './summary'
import { attackTables } from './tables'

/** Up to this many nodes, a hundred random runs take well under a second. */
const MOST_NODES_FOR_MANY_RUNS = 20_000

function usualAttack(grid: Grid): Partial<AttackChoices> | undefined {
  const kind = kindOfGrid(grid)
  if (kind === 'feeders') return undefined
  if (kind === 'supply') return { aim: 'load', stopAt: 0.5, scenario: ['random', 'optimised'] }
  return {
    stopAt: 0.95,
    scenario: STRATEGY_NAMES.filter((name) => name !== 'cascading' || cascadesQuickly(grid)),
  }
}

export default defineStudy({
  name: 'attack',
  title: 'Attack',
  question: 'How few losses break the grid apart?',
  group: 'Failure',
  order: 1,
  example: 'grid --strategy optimised --table sets --out sets.csv',
  method:
    'The optimised attack searches for the smallest set of nodes, sites or lines whose loss does a given harm, by cutting the grid at its narrowest places and rearranging the cuts. Its counts are upper bounds. The other attacks remove nodes one at a time: at random, by degree, by betweenness in the intact grid, or by betweenness in what is left. Harm is counted in pairs of nodes that are no longer connected, or in load that an island’s own sources cannot cover. Line ratings, stability and protection play no part, so this is not a forecast of a blackout.',
  terms: {
    ...TERMS.connections,
    ...OPTIMISED_TERM,
    ...TERMS.degree,
    ...TERMS.betweenness,
    ...TERMS.cascadingAttack,
    ...TERMS.island,
  },
  parameters: attackParameters,
  lacks: lacksLines,
  parallel: true,
  suggested: ({ nodes }) => ({
    scenario: [...STRATEGY_NAMES],
    runs: nodes.count <= MOST_NODES_FOR_MANY_RUNS ? 100 : 20,
  }),
  report: {
    rank: 10,
    topic: 'Where the grid breaks most easily',
    caveat:
      'The attack shows what could be done, and not what is likely. It leaves out overloads and protection.',
    usual: usualAttack,
    compared: true,
  },
  async run(context, choices) {
    const analysis = await analyseAttacks(context, choices)
    return {
      ...attackSentences(analysis),
      summary: attackSummary(analysis),
      findings: () => attackFindings(analysis),
      tables: () => attackTables(analysis),
      figures: () => attackFigures(analysis, choices),
    }
  },
})
