import { lacksElectrical } from '../../grid/supply/electrical-model'
import { REALISTIC_MODEL } from '../shared/power/parameters'
import { ELECTRICAL_TERMS } from '../shared/power/terms'
import { defineStudy } from '../study'
import { analyseFlow } from './analysis'
import { powerflowFigures, unsolvedFlowFigures } from './figures/figures'
import { powerflowParameters } from './parameters'
import { powerflowSentences, powerflowWarnings, unsolvedFlowSentences } from './sentences'
import { powerflowFindings, powerflowSummary } from './summary'
import { powerflowTables, unsolvedFlowTables } from './tables/tables'

export default defineStudy({
  name: 'powerflow',
  title: 'Power flow',
  question: 'What are the voltages and flows?',
  group: 'Electrical',
  order: 1,
  example: 'case118.m --q-limits --out buses.csv',
  method:
    'Newton-Raphson solves the balance of active and reactive power at every bus, with MATPOWER’s model of lines, transformers and generators. Each island is solved with a reference bus of its own, and one with no generator is de-energised. Generators, SVCs, STATCOMs and converters hold the voltages that the case gives them; taps and stepped shunts move only on request. This is a steady state: it says nothing of stability or protection.',
  terms: ELECTRICAL_TERMS,
  parameters: powerflowParameters,
  lacks: lacksElectrical,
  suggested: () => REALISTIC_MODEL,
  report: { rank: 70, usual: () => ({}), compared: true, leavesOut: ['convergence', 'iterations'] },
  async run(context, choices) {
    const analysis = await analyseFlow(context, choices)
    for (const warning of powerflowWarnings(analysis)) context.warn(warning)
    const summary = powerflowSummary(analysis)
    if (!analysis.assessment.converged)
      return {
        noAnswer: true,
        ...unsolvedFlowSentences(analysis),
        summary,
        tables: () => unsolvedFlowTables(analysis),
        figures: () => unsolvedFlowFigures(analysis),
      }
    return {
      ...powerflowSentences(analysis),
      summary,
      findings: () => powerflowFindings(analysis),
      tables: () => powerflowTables(analysis),
      figures: () => powerflowFigures(analysis),
    }
  },
})
