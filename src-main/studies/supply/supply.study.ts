import { outagesOf } from '../../grid/changes/changed-grid'
import { hasSupply } from '../../grid/supply/supply-network'
import { SUPPLY_TERMS } from '../shared/supply/terms'
import { TERMS } from '../shared/terms'
import { defineStudy } from '../study'
import { analyseSupply } from './analysis'
import { supplyStudyFigures } from './figures'
import { supplyStudyParameters } from './parameters'
import { supplySentences } from './sentences'
import { supplyFindings, supplySummary } from './summary'
import { supplyStudyTables } from './tables'

export default defineStudy({
  name: 'supply',
  title: 'Loss of supply',
  question: 'Who has no power while these nodes and lines are out?',
  group: 'Failure',
  order: 0,
  example: 'grid --off-nodes 3,7 --out unserved.csv',
  method:
    'A node that is out loses its load, its capacity and its lines. In the connected model a node is served while its island holds a forming source. In the balance model an island is served in the share that its capacity covers. In the dispatch model a linear programme finds the least shed that keeps every DC flow within its rating; of equally good answers it takes the one that moves the fewest MW from the case’s own dispatch. Customers are lost in the same share as load. No model knows of voltages, stability or cascades. Where there are ties, a search then finds the radial switching that brings back the most load within the ratings, and on an electrical case a power flow checks it.',
  terms: { ...TERMS.island, ...SUPPLY_TERMS },
  parameters: supplyStudyParameters,
  report: {
    rank: 6,
    topic: 'Who loses power',
    caveat: 'This is the least loss that these outages allow. Voltage collapse or a cascade would add to it.',
    leavesOut: ['redispatch'],
    usual: (grid) => (hasSupply(grid) && outagesOf(grid) ? {} : undefined),
    compared: true,
  },
  async run(context, choices) {
    const analysis = await analyseSupply(context, choices)
    return {
      ...supplySentences(analysis),
      summary: supplySummary(analysis),
      findings: () => supplyFindings(analysis),
      tables: () => supplyStudyTables(analysis),
      figures: () => supplyStudyFigures(analysis, choices),
    }
  },
})
