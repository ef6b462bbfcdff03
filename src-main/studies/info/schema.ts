import { count, ESTIMATED, object, text, truth } from '../shared/schema'

export default {
  nodes: count('All nodes.'),
  edges: count('The links: pairs of nodes that a line in service joins.'),
  lines: count('All lines that were read.'),
  components: count('The islands.'),
  largestComponent: count('The nodes of the largest island.'),
  loops: count('The independent loops: links − nodes + islands.'),
  located: count('The nodes that have a place.'),
  devices: object('The devices, if the grid has any.', {
    breakers: count('The breakers.'),
    reclosers: count('The reclosers.'),
    fuses: count('The fuses.'),
    switches: count('The switches, which clear no fault.'),
    ties: count('The lines that are open at a device, and that switching can close.'),
  }).optional(),
  synthetic: truth('Whether the files are marked as synthetic.'),
  healthy: truth('The health check’s verdict; null if none was made.').nullable(),
  credit: text('The credit that the data ask for.').optional(),
  ...ESTIMATED,
}
