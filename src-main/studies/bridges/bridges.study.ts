import * as z from 'zod'
import { defineStudy } from '../study'
import { singlePointsOf } from './analysis'
import { bridgesFigures } from './figures'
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
    'One depth-first search finds every bridge and cut vertex. What a loss cuts off is the nodes that it parts from the largest remaining piece of its island. A double circuit is no bridge, and is listed apart. Where the grid has sources and demand, the loss of supply is what the islands that are left cannot cover, with a lost node’s own load; ratings are not checked.',
  terms: {
    Bridge: 'A line whose loss splits its island.',
    'Cut vertex': 'A node whose loss splits its island.',
  },
  parameters: z.object({}),
  async run(context) {
    const grid = await context.grid()
    const points = singlePointsOf(grid)
    return {
      ...bridgesSentences(grid, points),
      summary: bridgesSummary(grid, points),
      findings: () => bridgesFindings(points),
      tables: () => bridgesTables(grid, points),
      figures: () => bridgesFigures(grid, points),
    }
  },
})
