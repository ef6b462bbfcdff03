import { lacksElectrical } from '../../grid/supply/electrical-model'
import { kindOfGrid } from '../shared/kind-of-grid'
import { mismatchLayer } from '../shared/power/figures'
import { REALISTIC_MODEL } from '../shared/power/parameters'
import { flowWarnings } from '../shared/power/sentences/warnings'
import { mismatchTable } from '../shared/power/tables'
import { ELECTRICAL_TERMS } from '../shared/power/terms'
import { defineStudy } from '../study'
import { analyseContingencies, solveBaseCase } from './analysis'
import { contingencyFigures } from './figures'
import { contingencyParameters } from './parameters'
import { checkRedispatch } from './redispatch-check'
import { contingencySentences, slackWarnings, unsolvedBaseSentences } from './sentences'
import { contingencyFindings, contingencySummary } from './summary'
import { contingencyTables } from './tables'

/** With more lines than this, solving every outage takes minutes, so a report does it only on request. */
const MOST_LINES_UNASKED = 20_000

export default defineStudy({
  name: 'contingency',
  title: 'Contingency analysis',
  question: 'Which outages break a limit?',
  group: 'Electrical',
  order: 2,
  example: 'case1354pegase.m --elements branches,generators --out outages.csv',
  method:
    'The base case is solved, and then each outage in turn, island by island. A three-winding transformer goes out whole. Overloads, voltages outside their limits, lost load, shortfalls and failures to converge are listed and ranked by what they add to the base case. Double outages are screened with a linear model first, so one whose harm is only to voltage can be missed. No operator or protection acts after an outage.',
  terms: {
    ...ELECTRICAL_TERMS,
    Severity:
      'What an outage adds to the base case, in points: one for each 1% over a rating, each 0.001 pu outside a voltage limit, and each MW lost, short or in an island with no solution.',
  },
  parameters: contingencyParameters,
  lacks: lacksElectrical,
  parallel: true,
  suggested: ({ electrical }) => ({
    ...REALISTIC_MODEL,
    ...(electrical?.dcLines.inService.includes(1) && {
      elements: ['branches' as const, 'dc-lines' as const],
    }),
  }),
  report: {
    rank: 30,
    topic: 'What the loss of one line or transformer does',
    caveat:
      'This is one moment’s load and generation. Operators and protection, which can clear an overload or spread it, play no part.',
    leavesOut: ['irregularities'],
    covers: 'overloads',
    // On feeders nearly every outage cuts somebody off, and reliability says how much that matters.
    usual: (grid) =>
      grid.lines.count <= MOST_LINES_UNASKED && kindOfGrid(grid) !== 'feeders' ? {} : undefined,
  },
  async run(context, choices) {
    const start = await solveBaseCase(context, choices)
    const { grid, flow, model } = start
    for (const warning of flowWarnings(grid, flow, model)) context.warn(warning)
    if (flow.unsolved.length > 0)
      return {
        noAnswer: true,
        ...unsolvedBaseSentences(start),
        summary: { converged: false },
        tables: () => [mismatchTable(flow)],
        figures: () => ({ charts: [], layers: [mismatchLayer(flow, {})] }),
      }

    const analysis = await analyseContingencies(context, start, choices)
    for (const warning of slackWarnings(analysis.slack)) context.warn(warning)
    const redispatch = choices.redispatch ? await checkRedispatch(context.compute, analysis) : undefined
    return {
      ...contingencySentences(analysis, redispatch),
      summary: contingencySummary(analysis, redispatch),
      findings: () => contingencyFindings(analysis),
      tables: () => contingencyTables(analysis, redispatch),
      figures: () => contingencyFigures(analysis),
    }
  },
})
