import { extent } from '../../engine/arrays'
import { DEVICE, DEVICE_KINDS, isTie, type Devices } from '../../engine/feeders/devices'
import { componentSizes } from '../../engine/graph/components'
import { degrees, edgeCount } from '../../engine/graph/graph'
import type { Grid } from '../../grid/grid'
import { componentsOf, graphOf, locatedNodes } from '../../grid/topology'

export interface GridCounts {
  grid: Grid
  nodes: number
  links: number
  /** How many nodes have a place. */
  located: number
  islandSizes: Int32Array
  largestIsland: number
  /** The number of independent loops. */
  loops: number
  /** Undefined for a grid without any device. */
  devices?: DeviceCounts
}

type DeviceCounts = Record<'breakers' | 'reclosers' | 'fuses' | 'switches' | 'ties', number>

function deviceCountsOf(devices: Devices): DeviceCounts {
  const { kind } = devices
  const counts = new Int32Array(DEVICE_KINDS.length)
  let ties = 0
  for (let end = 0; end < kind.length; end++) counts[kind[end]]++
  for (let line = 0; line < kind.length / 2; line++) if (isTie(devices, line)) ties++
  return {
    breakers: counts[DEVICE.breaker],
    reclosers: counts[DEVICE.recloser],
    fuses: counts[DEVICE.fuse],
    switches: counts[DEVICE.switch],
    ties,
  }
}

export function gridCountsOf(grid: Grid): GridCounts {
  const nodes = grid.nodes.count
  const links = edgeCount(graphOf(grid))
  const islandSizes = componentSizes(componentsOf(grid))
  return {
    grid,
    nodes,
    links,
    located: locatedNodes(grid).length,
    islandSizes,
    largestIsland: extent(islandSizes)[1],
    loops: links - nodes + islandSizes.length,
    devices: grid.devices?.kind.some(Boolean) ? deviceCountsOf(grid.devices) : undefined,
  }
}

/** Values whose frequencies are shown as a table and as a chart. */
export interface SizeDistribution {
  id: string
  title: string
  value: { key: string; title: string }
  count: { key: string; title: string }
  values: Int32Array
}

export const distributionsOf = ({ grid, islandSizes }: GridCounts): SizeDistribution[] => [
  {
    id: 'degrees',
    title: 'Degree distribution',
    value: { key: 'degree', title: 'Degree (neighbours)' },
    count: { key: 'nodes', title: 'Nodes' },
    values: degrees(graphOf(grid)),
  },
  {
    id: 'sizes',
    title: 'Island sizes',
    value: { key: 'size', title: 'Island size (nodes)' },
    count: { key: 'components', title: 'Islands' },
    values: islandSizes,
  },
]
