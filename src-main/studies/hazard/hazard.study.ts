import { isPlacesAlone } from '../../grid/supply/places'
import { lacksPlaces } from '../shared/needs'
import { HAZARD_TERMS } from '../shared/risk/terms'
import { withSolver } from '../shared/supply/setting'
import { defineStudy, type Outcome } from '../study'
import { analyseHazard, type HazardAnalysis } from './analysis'
import { missedGridFigures, riskFigures } from './figures/figures'
import { hazardStudyParameters } from './parameters'
import { missedGridSentences, riskSentences } from './sentences/sentences'
import { riskFindings, riskSummary } from './summary'
import { lineTable, nodeTable, riskTables } from './tables'

function missedGridOutcome(analysis: HazardAnalysis): Outcome {
  const { model, risk } = analysis
  return {
    ...missedGridSentences(model),
    summary: riskSummary(analysis),
    findings: () => ({ nothingFound: true }),
    tables: () => [nodeTable(model, risk), lineTable(model)],
    figures: () => missedGridFigures(model),
  }
}

const riskOutcome = (analysis: HazardAnalysis): Outcome => ({
  ...riskSentences(analysis),
  summary: riskSummary(analysis),
  findings: () => riskFindings(analysis),
  tables: () => riskTables(analysis),
  figures: () => withSolver(() => riskFigures(analysis)),
})

export default defineStudy({
  name: 'hazard',
  title: 'Storm, earthquake, flood or fire',
  question: 'What would this event break, who would lose power, and for how long?',
  group: 'Failure',
  order: 0.7,
  example: 'grid --event hurdat2.txt --storm "Ike 2008" --crews 20',
  method:
    'The event gives an intensity at every node and at the middle of every span; a storm’s wind is Holland’s 1980 profile along its track. Fragility curves turn that into exact chances of failure. Nodes a few metres apart fail together, as do lines between the same two sites, and all else fails independently. Supply is worked out for seeded samples of the damage, or exactly on a radial grid. Feeders, the local wires behind a node, lose a share of what reaches them. For wind, that share and its hours follow a curve that is fitted to observed storms, and come with a range. The curves decide the answer, so the result is a simulation and never a forecast.',
  terms: HAZARD_TERMS,
  parameters: hazardStudyParameters,
  parallel: true,
  lacks: (grid) => (isPlacesAlone(grid) ? undefined : lacksPlaces(grid)),
  suggested: () => ({ crews: 20 }),
  report: {
    rank: 5,
    topic: 'What a natural hazard would do',
    caveat:
      'This is a simulation, not a forecast. It rests on curves of how easily equipment fails, and those are very uncertain.',
    covers: 'hazards',
    leavesOut: ['lines'],
    compared: true,
  },
  async run(context, choices) {
    const analysis = await withSolver(() => analyseHazard(context, choices))
    if (analysis.peak > 0) return riskOutcome(analysis)
    const outcome = missedGridOutcome(analysis)
    context.warn(outcome.headline)
    return outcome
  },
})
