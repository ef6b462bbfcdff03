// New ties worth a trial: short ones, from where most is stranded to a place that the same faults leave supplied.
import Flatbush from 'flatbush'
import { indices } from '../../arrays'
import type { FeederNetwork } from '../../feeders/network'
import { sectionsOf, type Sections } from '../../feeders/sections'
import { sortedOrder } from '../../sort'
import { distanceKm, RADIANS, type Places } from '../../spatial/sphere'
import { incidenceOf } from '../../supply/network'
import type { NewTie } from './measures'

const MOST_NODES_TRIED = 3000
const NEIGHBOURS = 3
const KM_A_DEGREE = 111

export interface TieRules {
  places: Places
  /** A tie joins two nodes of one voltage. An unknown one is NaN, and differs from none. */
  nodeKv?: Float64Array
  maxKm: number
  switchHours: number
}

export interface TieOption {
  measure: NewTie
  estimate: number
}

/**
 * The top of the subtree whose faults make up the nearer half of a section's gain. The tie's other end must lie outside it.
 * Without a gain it is the whole feeder, since another one may have more to spare than the ties that there are.
 */
function branchOf({ parent }: Sections, gains: Float64Array, section: number): number {
  let top = section
  const goesOn = (above: number): boolean =>
    gains[section] > 0 ? gains[above] > gains[section] / 2 : parent[above] >= 0
  while (parent[top] >= 0 && goesOn(parent[top])) top = parent[top]
  return top
}

/** What a tie saves on both sides, less the faults that cut both off. */
function gainBetween(
  { parent, subtreeEnd }: Sections,
  gains: Float64Array,
  one: number,
  other: number,
): number {
  let common = one
  while (common >= 0 && !(common <= other && other < subtreeEnd[common])) common = parent[common]
  return gains[one] + gains[other] - 2 * (gains[common] ?? 0)
}

export class TieFinder {
  /** The nodes with a place and with supply, which the index holds in a flat projection. */
  private readonly nodes: Int32Array
  private readonly index?: Flatbush
  private readonly eastScale: number

  constructor(
    private readonly network: FeederNetwork,
    private readonly rules: TieRules,
  ) {
    const { lon, lat } = rules.places
    const { ofNode, liveCount } = sectionsOf(network)
    this.nodes = indices(lon.length).filter((node) => !Number.isNaN(lon[node]) && ofNode[node] < liveCount)
    this.eastScale = Math.cos(lat[this.nodes[0]] * RADIANS)
    if (this.nodes.length === 0) return
    this.index = new Flatbush(this.nodes.length)
    for (const node of this.nodes) this.index.add(lon[node] * this.eastScale, lat[node])
    this.index.finish()
  }

  /** The shortest tie between each pair of sections. `planned` is the network with the measures so far, and `gains` its estimates. */
  options(planned: FeederNetwork, gains: Float64Array): TieOption[] {
    const { nodes, index, rules } = this
    const { places, nodeKv, maxKm, switchHours } = rules
    const sections = sectionsOf(planned)
    const { ofNode, subtreeEnd } = sections
    const byGain = sortedOrder(
      Float64Array.from(nodes, (node) => gains[ofNode[node]]),
      true,
    )
    const shortest = new Map<string, TieOption>()
    for (const at of byGain.subarray(0, MOST_NODES_TRIED)) {
      const from = nodes[at]
      const section = ofNode[from]
      const top = branchOf(sections, gains, section)
      const isWayRound = (item: number): boolean => {
        const node = nodes[item]
        const isInBranch = ofNode[node] >= top && ofNode[node] < subtreeEnd[top]
        const differsInVoltage = nodeKv !== undefined && Math.abs(nodeKv[node] - nodeKv[from]) > 0
        return !isInBranch && !differsInVoltage
      }
      const reach = (2 * maxKm) / KM_A_DEGREE
      const near = index?.neighbors(
        places.lon[from] * this.eastScale,
        places.lat[from],
        NEIGHBOURS,
        reach,
        isWayRound,
      )
      for (const to of (near ?? []).map((item) => nodes[item])) {
        const km = distanceKm(places, from, to)
        const pair = [section, ofNode[to]].sort((a, b) => a - b).join()
        if (km > maxKm || km >= (shortest.get(pair)?.measure.km ?? Infinity) || this.areJoined(from, to))
          continue
        const rating = Math.min(this.strongestAt(from), this.strongestAt(to))
        const estimate = gainBetween(sections, gains, section, ofNode[to])
        shortest.set(pair, { measure: { kind: 'tie', from, to, km, rating, switchHours }, estimate })
      }
    }
    return [...shortest.values()].sort((a, b) => b.estimate - a.estimate || a.measure.km - b.measure.km)
  }

  private linesAt(node: number): Int32Array {
    const { offsets, lines } = incidenceOf(this.network)
    return lines.subarray(offsets[node], offsets[node + 1])
  }

  private areJoined(one: number, other: number): boolean {
    const { from, to } = this.network
    return this.linesAt(one).some((line) => from[line] === other || to[line] === other)
  }

  /** A new tie is built like the lines that it joins. */
  private strongestAt(node: number): number {
    const ratings = Array.from(this.linesAt(node), (line) => this.network.rating?.[line] ?? Infinity)
    return ratings.length > 0 ? Math.max(...ratings) : Infinity
  }
}
