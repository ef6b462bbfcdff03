import { count, number, rows, text } from '../shared/schema'

export default {
  nodes: count('All nodes.'),
  top: rows('The ten of highest betweenness.', {
    node: text('Its id.'),
    degree: count('Its neighbours.'),
    betweenness: number('The pairs of nodes whose shortest routes pass through it.'),
  }),
}
