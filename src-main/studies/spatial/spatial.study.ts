import { OPTIMISED_TERM } from '../shared/attack/parameters'
import { kindOfGrid } from '../shared/kind-of-grid'
import { lacksLines, lacksPlaces } from '../shared/needs'
import { TERMS } from '../shared/terms'
import { defineStudy } from '../study'
import { analyseSpatial } from './analysis'
import { spatialFigures } from './figures'
import { spatialParameters } from './parameters'
import { spatialSentences } from './sentences'
import { spatialFindings, spatialSummary } from './summary'
import { spatialTable } from './tables'

export default defineStudy({
  name: 'spatial',
  title: 'Spatial correlation',
  question: 'Do failures lie close together, and over what distance?',
  group: 'Failure',
  order: 3,
  example: 'grid --bins 0,25,50,100,200,400',
  method:
    'For all pairs of located nodes at about the same distance, the correlation says whether the two fail together more often than two nodes picked anywhere. For an outage log, or a list with repeats, it is the correlation of the nodes’ numbers of failures. The chance band is the range over 39 shuffles of the failures among the nodes. The decay is a straight line fitted on logarithmic axes to the positive correlations.',
  terms: {
    'Correlation C(r)':
      'Above 0 when nodes r km apart tend to fail together, 0 when one says nothing about the other.',
    'Power law': 'A fall by the same factor each time the distance doubles; the exponent γ says how fast.',
    'R²': 'How well a fitted line matches the points, from 0 (not at all) to 1 (exactly).',
    ...OPTIMISED_TERM,
    ...TERMS.cascadingAttack,
  },
  parameters: spatialParameters,
  lacks: lacksPlaces,
  suggested: ({ log }) => ({ scenario: 'optimised' as const, ...(log && { recorded: true }) }),
  report: {
    rank: 80,
    usual: (grid) =>
      kindOfGrid(grid) === 'layout' && !lacksLines(grid) ? { recorded: undefined } : undefined,
    compared: true,
  },
  async run(context, choices) {
    const analysis = await analyseSpatial(context, choices)
    return {
      ...spatialSentences(analysis),
      summary: spatialSummary(analysis),
      findings: () => spatialFindings(analysis),
      tables: () => [spatialTable(analysis)],
      figures: () => spatialFigures(analysis, choices),
    }
  },
})
