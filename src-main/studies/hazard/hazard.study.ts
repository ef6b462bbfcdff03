import { capitalised } from '../../results/sentences/phrases'
import { footprintPaint, intensityTitle } from '../shared/events/footprint-layer'
import { lacksPlaces } from '../shared/needs'
import { HAZARD_TERMS } from '../shared/risk/terms'
import { withSolver } from '../shared/supply/setting'
import { defineStudy, type Outcome } from '../study'
import { assess, type RiskAssessment } from './assessment'
import { riskFigures } from './figures'
import { hazardStudyParameters } from './parameters'
import { caveats, riskHeadline, riskNotes } from './sentences'
import { riskFindings, riskSummary } from './summary'
import { lineTable, nodeTable, riskTables } from './tables'

function missed(assessment: RiskAssessment): Outcome {
  const { model, risk } = assessment
  const { set, bounds } = model
  const [first] = set.events
  return {
    headline: `${capitalised(set.title)} ${set.isSet ? 'miss' : 'misses'} the grid: the intensity is 0 at every node and line.`,
    notes: [
      ...set.notes,
      'Check that the event and the grid cover the same ground, and that their coordinate systems are right.',
    ],
    summary: riskSummary(assessment),
    findings: () => ({ nothingFound: true }),
    tables: () => [nodeTable(model, risk), lineTable(model)],
    figures: async () => ({
      charts: [],
      layers: first
        ? [
            {
              id: 'footprint',
              title: 'Footprint',
              ...(await footprintPaint(first.footprint, intensityTitle(set.unit), bounds)),
            },
          ]
        : [],
    }),
  }
}

function struck(assessment: RiskAssessment): Outcome {
  const { model, regions, priority, observed } = assessment
  return {
    headline: riskHeadline(assessment),
    notes: [
      ...riskNotes(assessment),
      ...(regions?.note ? [regions.note] : []),
      ...priority.notes,
      ...(observed ? [observed.note] : []),
      ...caveats(model),
    ],
    summary: riskSummary(assessment),
    findings: () => riskFindings(assessment),
    tables: () => riskTables(assessment),
    figures: () => withSolver(() => riskFigures(assessment)),
  }
}

export default defineStudy({
  name: 'hazard',
  title: 'Storm, earthquake, flood or fire',
  question: 'What would this event break, who would lose power, and for how long?',
  group: 'Failure',
  order: 0.7,
  example: 'grid --event hurdat2.txt --storm "Ike 2008" --crews 20',
  method:
    'The event gives an intensity at every node and at the middle of every span; a storm’s wind is Holland’s 1980 profile along its track. Fragility curves turn that into exact chances of failure. Nodes at one place fail together, as do lines between the same two sites, and all else fails independently. Supply is worked out for seeded samples of the damage, or exactly on a radial grid. Feeders, the local wires behind a node, lose a share of what reaches them. The curves decide the answer, and published ones differ by powers of ten, so the result is a scenario and never a forecast.',
  terms: HAZARD_TERMS,
  parameters: hazardStudyParameters,
  parallel: true,
  lacks: lacksPlaces,
  suggested: () => ({ crews: 20 }),
  report: {
    rank: 5,
    topic: 'What a natural hazard would do',
    caveat:
      'This is a scenario, not a forecast. It rests on curves of how easily equipment fails, and those are very uncertain.',
    leavesOut: ['lines'],
    compared: true,
  },
  async run(context, choices) {
    const assessment = await withSolver(() => assess(context, choices))
    if (assessment.peak > 0) return struck(assessment)
    const outcome = missed(assessment)
    context.warn(outcome.headline)
    return outcome
  },
})
