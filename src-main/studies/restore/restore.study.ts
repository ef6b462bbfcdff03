import { withSolver } from '../shared/supply/setting'
import { SUPPLY_TERMS } from '../shared/supply/terms'
import { defineStudy } from '../study'
import { planRepairs } from './analysis'
import { restoreFigures } from './figures'
import { restoreParameters } from './parameters'
import { restoreSentences } from './sentences'
import { restoreFindings, restoreSummary } from './summary'
import { restoreTables } from './tables'

export default defineStudy({
  name: 'restore',
  title: 'Restoration',
  question: 'In what order should the crews repair, and when are the lights back on?',
  group: 'Failure',
  order: 0.5,
  example: 'grid --damage damage.csv --crews 4',
  method:
    'The crews are equal, and each does one job at a time, to its end, with no travel. Energy not served is the integral of the unserved load until the last job ends. With up to 8 jobs every order is tried. With more, the order starts from the rule that is best for one crew on a radial grid, which takes whole paths from a source by load regained for each hour, and is then improved by a fixed amount of search; it is a good order, not surely the best. A tie can be closed from its switching time on, without a crew, and feeds back what the ratings allow.',
  terms: { ...SUPPLY_TERMS, 'Energy not served': 'The load that is not served, added up over time.' },
  parameters: restoreParameters,
  suggested: () => ({ crews: 4 }),
  report: {
    rank: 7,
    topic: 'How long the lights stay out',
    caveat:
      'The hours follow from the repair times that were given. Travel, night work and waiting for parts are left out.',
    compared: true,
  },
  async run(context, choices) {
    const repairs = await withSolver(() => planRepairs(context, choices))
    return {
      ...restoreSentences(repairs),
      summary: restoreSummary(repairs),
      findings: () => restoreFindings(repairs),
      tables: () => restoreTables(repairs),
      figures: () => withSolver(() => restoreFigures(repairs)),
    }
  },
})
