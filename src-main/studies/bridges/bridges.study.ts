import { lacksLines } from '../shared/needs'
import { defineStudy } from '../study'
import { bridgesAdvice } from './advice'
import { singlePointsOf } from './analysis'
import { bridgesFigures } from './figures'
import { bridgesParameters } from './parameters'
import { bridgesSentences } from './sentences'
import { bridgesFindings, bridgesSummary } from './summary'
import { bridgesTables } from './tables'

export default defineStudy({
  name: 'bridges',
  title: 'Single points of failure',
  question: 'Which one line or node would split the grid, and what would it cut off?',
  group: 'Structure',
  order: 4,
  example: 'grid --out bridges.csv',
  method:
    'One depth-first search finds every bridge and cut vertex. What a loss cuts off is the nodes that it parts from the largest remaining piece of its island. A double circuit is no bridge, and is listed apart. Where the grid has sources and demand, the loss of supply is what the islands that are left cannot cover, with a lost node’s own load; ratings are not checked. A substation is lost whole, with all that its transformers and couplers join.',
  terms: {
    Bridge: 'A line whose loss splits its island.',
    'Cut vertex': 'A node whose loss splits its island.',
  },
  parameters: bridgesParameters,
  report: {
    rank: 12,
    topic: 'What the loss of one substation does',
    caveat:
      'The loss of a substation is what could happen, and not what is likely. Switching could bring some of it back, and overloads could add to it.',
    usual: (grid) => (lacksLines(grid) ? undefined : {}),
    compared: true,
  },
  async run(context, choices) {
    const grid = await context.grid()
    const points = singlePointsOf(grid)
    return {
      ...bridgesSentences(grid, points),
      recommended: bridgesAdvice(grid, points, choices),
      summary: bridgesSummary(grid, points),
      findings: () => bridgesFindings(points),
      tables: () => bridgesTables(grid, points),
      figures: () => bridgesFigures(grid, points),
    }
  },
})
