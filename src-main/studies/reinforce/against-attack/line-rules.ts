import type { LineRules } from '../../../engine/planning/attack/candidates'
import { chordOfKm, distanceKm, unitVectors } from '../../../engine/spatial/sphere'
import type { Grid } from '../../../grid/grid'
import { componentsOf, locatedNodes } from '../../../grid/topology'

/** New lines are at this voltage or above, or else at the grid's highest. */
const TRANSMISSION_KV = 100
/** Shorter lines are transformers and busbars. */
const SHORTEST_LINE_KM = 0.1
const USUAL_SHARE = 0.95

/** Each node's own voltage, else the highest of its lines; 0 if neither is known. */
function voltagesOf({ nodes, lines }: Grid): Float64Array {
  const ofLines = new Float64Array(nodes.count)
  lines.voltageKv?.forEach((kv, line) => {
    for (const end of [lines.from[line], lines.to[line]]) if (kv > ofLines[end]) ofLines[end] = kv
  })
  return ofLines.map((kv, node) => nodes.voltageKv?.[node] || kv)
}

/** The straight length that nineteen in twenty of the grid's own lines keep within, to two digits. */
export function usualLongestKm({ nodes, lines }: Grid): number | undefined {
  const lengths = Float64Array.from(lines.from, (from, line) => distanceKm(nodes, from, lines.to[line]))
    .filter((km, line) => lines.inService[line] && km >= SHORTEST_LINE_KM)
    .sort()
  const km = lengths.at(Math.floor(USUAL_SHARE * lengths.length))
  if (km === undefined) return undefined
  const unit = 10 ** (Math.floor(Math.log10(km)) - 1)
  return Number((unit * Math.ceil(km / unit)).toPrecision(2))
}

/** A new line joins two nodes of one transmission voltage in one island. Islands are often apart for good reason. */
export function lineRulesFor(grid: Grid, maxKm: number | undefined): LineRules {
  const { nodes } = grid
  const { componentOf } = componentsOf(grid)
  const voltages = voltagesOf(grid)
  const highest = voltages.reduce((most, kv) => Math.max(most, kv), 0)
  const lowest = highest >= TRANSMISSION_KV ? TRANSMISSION_KV : highest
  const levels = new Map([...new Set(voltages)].map((kv, level) => [kv, level]))
  const groups = new Map<number, number>()
  const groupOf = Int32Array.from(voltages, (kv, node) => {
    if (kv < lowest || nodes.off?.[node]) return -1
    const key = componentOf[node] * levels.size + (levels.get(kv) as number)
    if (!groups.has(key)) groups.set(key, groups.size)
    return groups.get(key) as number
  })
  const hasPlaces = locatedNodes(grid).length >= 2
  return { groupOf, xyz: hasPlaces ? unitVectors(nodes) : undefined, chord: chordOfKm(maxKm ?? Infinity) }
}
