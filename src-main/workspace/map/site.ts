// A site as a single-line diagram needs it: the buses that stand together, and what joins and leaves them.
import { fromEnd, toEnd } from '../../engine/feeders/devices'
import { distanceKm } from '../../engine/spatial/sphere'
import type { Grid } from '../../grid/grid'
import { nodeLabel } from '../../grid/lookup'
import { graphOf } from '../../grid/topology'
import type { Result } from '../../results/result'
import { endDeviceOf } from '../line-devices'
import type { Site } from '../protocol'
import { offeredColumns } from './columns'

const SAME_SITE_KM = 0.2
const MOST_BUSES = 10
const MOST_FEEDERS = 12

/** The buses of a site: connected nodes at the same place or, where nodes have no place, those behind a transformer. */
function busesOf(grid: Grid, first: number): number[] {
  const { offsets, neighbours } = graphOf(grid)
  const kv = grid.nodes.voltageKv
  const standsWith = (bus: number, other: number): boolean => {
    const km = distanceKm(grid.nodes, first, other)
    return Number.isNaN(km) ? !!kv && Math.abs(kv[bus] - kv[other]) > 0 : km < SAME_SITE_KM
  }
  const buses = [first]
  for (const bus of buses)
    for (const other of neighbours.subarray(offsets[bus], offsets[bus + 1]))
      if (buses.length < MOST_BUSES && !buses.includes(other) && standsWith(bus, other)) buses.push(other)
  return buses.sort((a, b) => (kv?.[b] || 0) - (kv?.[a] || 0) || a - b)
}

/** The site round a node. Flows and voltages come from `result`, if it has any. */
export function siteOf(grid: Grid, node: number, result?: Result): Site {
  const { nodes, lines, sources, demand } = grid
  const columns = offeredColumns(grid, result)
  const resultColumn = (kind: string, key: string): Float64Array | undefined =>
    columns.find(({ id }) => id.startsWith(`${kind}/`) && id.endsWith(`/${key}`))?.load()?.values
  const flow = resultColumn('line', 'p_from_mw')
  const loading = resultColumn('line', 'loading_pct')
  const vm = resultColumn('node', 'vm_pu')
  const members = busesOf(grid, node)
  const hasInService = (items: Grid['sources' | 'demand'], bus: number): boolean =>
    !!items?.node.some((at, item) => at === bus && items.inService[item])
  const site: Site = {
    buses: members.map((bus) => ({
      node: bus,
      label: nodeLabel(grid, bus),
      kv: nodes.voltageKv?.[bus] ?? NaN,
      vmPu: vm?.[bus] ?? NaN,
      generates: hasInService(sources, bus),
      draws: hasInService(demand, bus),
      feeders: [],
    })),
    ties: [],
  }
  const positions = new Map(members.map((bus, position) => [bus, position]))
  for (let line = 0; line < lines.count; line++) {
    const from = positions.get(lines.from[line])
    const to = positions.get(lines.to[line])
    const own = from ?? to
    if (own === undefined) continue
    const mw = flow?.[line] ?? NaN
    const branch = { line, inService: lines.inService[line] === 1, loadingPct: loading?.[line] ?? NaN }
    const ends = [endDeviceOf(grid, fromEnd(line)), endDeviceOf(grid, toEnd(line))]
    if (from !== undefined && to !== undefined) {
      if (from !== to && site.ties.length < MOST_FEEDERS)
        site.ties.push({
          ...branch,
          upper: Math.min(from, to),
          lower: Math.max(from, to),
          mw: from < to ? mw : -mw,
          ends: from < to ? ends : ends.toReversed(),
        })
    } else if (site.buses[own].feeders.length < MOST_FEEDERS) {
      const far = from === undefined ? lines.from[line] : lines.to[line]
      site.buses[own].feeders.push({
        ...branch,
        label: nodeLabel(grid, far),
        mw: from === undefined ? -mw : mw,
        ends: [ends[from === undefined ? 1 : 0]],
      })
    }
  }
  return site
}
