import * as z from 'zod'
import { count, ESTIMATED, list, LOSS, number, rows, sometimes, text, truth } from './fields'

const CUT_OFF = { cutOff: count('The nodes that its loss cuts off.'), ...sometimes(LOSS) }

export const STRUCTURE = {
  info: {
    nodes: count('All nodes.'),
    edges: count('The links: pairs of nodes that a line in service joins.'),
    lines: count('All lines that were read.'),
    components: count('The islands.'),
    largestComponent: count('The nodes of the largest island.'),
    loops: count('The independent loops: links − nodes + islands.'),
    located: count('The nodes that have a place.'),
    synthetic: truth('Whether the files are marked as synthetic.'),
    healthy: truth('The health check’s verdict; null if none was made.').nullable(),
    credit: text('The credit that the data ask for.').optional(),
    ...ESTIMATED,
  },
  centrality: {
    nodes: count('All nodes.'),
    top: rows('The ten of highest betweenness.', {
      node: text('Its id.'),
      degree: count('Its neighbours.'),
      betweenness: number('The pairs of nodes whose shortest routes pass through it.'),
    }),
  },
  components: {
    components: count('The islands.'),
    largest: count('The nodes of the largest island.'),
    isolated: count('The nodes without any line in service.'),
    method: text('The method used.'),
    rounds: count('The rounds that it took.'),
  },
  bridges: {
    bridges: count('The single lines whose loss splits an island.'),
    cutVertices: count('The nodes whose loss splits an island.'),
    doubleCircuits: count('The links that would be bridges but for a parallel line.'),
    topBridges: rows('The worst bridges.', {
      from: text('One end.'),
      to: text('The other end.'),
      ...CUT_OFF,
    }),
    topCutVertices: rows('The worst nodes.', { node: text('Its id.'), ...CUT_OFF }),
  },
  paths: {
    unit: text('What lengths are measured in.'),
    ...sometimes({
      length: number('The length of the shortest path; null if there is none.').nullable(),
      count: number('How many paths have that length.'),
      paths: list('Some of them, each a list of node ids.', z.array(z.string())),
      landmarks: list('With `--landmarks`, their ids.', z.string()),
      pairs: count('The pairs of a node and a landmark.'),
      reached: count('The pairs that a path joins.'),
      farthest: number('The greatest distance among those.'),
    }),
  },
}
