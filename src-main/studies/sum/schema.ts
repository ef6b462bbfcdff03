import { count, number } from '../shared/schema'

export default {
  nodes: count('The nodes of the sum.'),
  edges: count('Its links.'),
  merged: count('The links that were added to another between the same nodes.'),
  weight: number('Its whole weight.'),
}
