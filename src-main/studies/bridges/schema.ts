import * as z from 'zod'
import { count, LOSS, rows, sometimes, text } from '../shared/schema'

const CUT_OFF = { cutOff: count('The nodes that its loss cuts off.'), ...sometimes(LOSS) }

export default {
  bridges: count('The single lines whose loss splits an island.'),
  cutVertices: count('The nodes whose loss splits an island.'),
  doubleCircuits: count('The links that would be bridges but for a parallel line.'),
  topBridges: rows('The worst bridges.', {
    from: text('One end.'),
    to: text('The other end.'),
    ...CUT_OFF,
  }),
  topCutVertices: rows('The worst nodes.', { node: text('Its id.'), ...CUT_OFF }),
  topSites: rows('The worst substations, each lost whole.', {
    nodes: z.array(z.string()).describe('The ids of its nodes.'),
    ...sometimes({ ...LOSS, sitesCutOff: count('Without supply: the other sites that its loss cuts off.') }),
  }),
}
