import { defineStudy } from '../study'
import { analysePaths } from './analysis'
import { landmarksLayer, pathsLayer } from './figures'
import { pathsParameters } from './parameters'
import { landmarksHeadline, pathsSentences } from './sentences'
import { landmarksSummary, pathsSummary } from './summary'
import { landmarksTable, pathsTable } from './tables'

export default defineStudy({
  name: 'paths',
  title: 'Shortest paths',
  question: 'What are the shortest routes between two nodes, or to a few landmarks?',
  group: 'Structure',
  order: 5,
  example: 'grid --from A --to B --weight distance',
  method:
    'Dijkstra’s method finds the distances. All the shortest paths are counted, and the first 100 are listed in the order of their ids as text. Of parallel lines the shortest counts.',
  terms: {
    Hop: 'One line of a path, whatever its length.',
    Landmark: 'A node from which the distance to every other is measured.',
  },
  parameters: pathsParameters,
  async run(context, choices) {
    const found = await analysePaths(context, choices)
    if ('landmarks' in found)
      return {
        headline: landmarksHeadline(found),
        summary: landmarksSummary(found),
        tables: () => [landmarksTable(found)],
        figures: () => ({ charts: [], layers: [landmarksLayer(found)] }),
      }
    return {
      ...pathsSentences(found),
      summary: pathsSummary(found),
      tables: () => [pathsTable(found)],
      figures: () => ({ charts: [], layers: [pathsLayer(found)] }),
    }
  },
})
