import { count, number, PLACE, rows, text, truth } from '../shared/schema'

const SIGNIFICANT = truth('Whether it lies in a significant hotspot.')

export default {
  failed: count('The nodes studied, each as often as it failed.'),
  failedNodes: count('The same, each once.'),
  exposure: text('What failures are set against: `nodes`, `customers` or `km of line`.'),
  resolution: count('The H3 resolution of the cells.'),
  cellEdgeKm: number('The length of a cell’s edge.'),
  hotspots: rows('The significant hotspots, strongest first.', {
    ...PLACE,
    giStar: number('Its Gi* statistic.'),
    pValue: number('How often chance would put as many there.'),
    failed: count('The studied nodes in it.'),
    nodes: count('All nodes in it.'),
    exposure: number('Its nodes, customers or km of line.'),
    expected: number('The studied nodes that chance would put there.'),
    cells: count('Its cells.'),
  }),
  sets: count('The sets of nodes that were mapped.'),
  corridors: rows('For the optimised attack, the areas that its near-best sets cross.', {
    ...PLACE,
    share: number('The share of the sets that cross it.'),
    meanNodes: number('The nodes that a set takes there, on average.'),
    significant: SIGNIFICANT,
  }).optional(),
  concentrations: rows('Otherwise, the areas with the most studied nodes.', {
    ...PLACE,
    failed: number('The studied nodes in it.'),
    significant: SIGNIFICANT,
  }).optional(),
}
