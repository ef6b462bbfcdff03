import { sharedArray } from '../engine/arrays'
import { pickEdges, positionsWhere, type Edges } from '../engine/graph/weighted'
import { distanceKm } from '../engine/spatial/sphere'
import { InputError, type Location } from '../errors'
import { option, phrase } from '../messages'
import { locationOf, type Grid } from './grid'
import { lineLabel } from './lookup'
import { locatedNodes } from './topology'

/** Weights may be anything finite; lengths and strengths are never negative. */
export type Purpose = 'weight' | 'length' | 'strength'

/** The lines in service, each with a checked weight. */
export interface WeightedLines {
  edges: Edges
  /** Each edge's line; undefined if every line is there. */
  lines?: Int32Array
  /** What was used: `weight`, `reactance`, `distance`, `hops` or a column's name. */
  by: string
}

function faultOf(weight: number): string {
  if (Number.isNaN(weight)) return 'missing or not a number'
  return Number.isFinite(weight) ? `negative (${weight})` : 'infinite'
}

export function badWeight(purpose: Purpose, value: number, where: Location, line = 'the line'): InputError {
  return new InputError(
    `The ${purpose} of ${line} is ${faultOf(value)}.`,
    phrase`Correct it, or choose another with ${option('weight')}.`,
    where,
  )
}

function usualWeight(grid: Grid, purpose: Purpose): string {
  if (grid.lines.weight) return 'weight'
  if (grid.electrical) return 'reactance'
  return purpose !== 'strength' && locatedNodes(grid).length > 0 ? 'distance' : 'hops'
}

function columnOf({ lines, nodes, electrical }: Grid, by: string, purpose: Purpose): Float64Array {
  function byLine(valueOf: (line: number) => number): Float64Array {
    const values = sharedArray(Float64Array, lines.count)
    for (let line = 0; line < lines.count; line++) values[line] = valueOf(line)
    return values
  }
  // The longer a line is, the weaker it is.
  const fromLengths = (lengthOf: (line: number) => number): Float64Array =>
    byLine(purpose === 'strength' ? (line) => 1 / lengthOf(line) : lengthOf)
  const columns: Record<string, (() => Float64Array) | undefined> = {
    hops: () => byLine(() => 1),
    distance: () => fromLengths((line) => distanceKm(nodes, lines.from[line], lines.to[line])),
    reactance: electrical && (() => fromLengths((line) => Math.abs(electrical.branches.x[line]))),
  }
  const given = [
    { name: 'weight', values: lines.weight },
    { name: 'voltage_kv', values: lines.voltageKv },
    ...lines.attributes,
  ]
  for (const { name, values } of given)
    if (values instanceof Float64Array) columns[name.toLowerCase()] ??= () => values
  const known = Object.keys(columns).filter((name) => columns[name])
  if (known.includes(by)) return columns[by]?.() as Float64Array
  throw new InputError(
    `This grid has no numbers named “${by}” for its lines.`,
    phrase`Choose ${option('weight')} from ${known.join(', ')}.`,
  )
}

export const unplacedEnd = (line: string, where: Location = {}): InputError =>
  new InputError(
    `The line ${line} has an end without a place, and so no distance.`,
    phrase`Give the node a place, or use ${option('weight', 'hops')}.`,
    where,
  )

/** A closed switch conducts without limit, which is taken as this many times the best of the other lines. */
const SWITCH_STRENGTH = 1000

/** The weights that `name` chooses, or the usual ones. A reactance or distance is inverted to give a strength. */
export function weightedLines(grid: Grid, purpose: Purpose, name?: string): WeightedLines {
  const by = name?.toLowerCase() ?? usualWeight(grid, purpose)
  const { count, from, to, inService } = grid.lines
  let weight = columnOf(grid, by, purpose)
  if (purpose === 'strength' && (by === 'reactance' || by === 'distance')) {
    const best = weight.reduce((most, value) => (value < Infinity ? Math.max(most, value) : most), 0) || 1
    weight = weight.map((value) => Math.min(value, SWITCH_STRENGTH * best))
  }
  const least = purpose === 'weight' ? -Number.MAX_VALUE : 0
  for (let line = 0; line < count; line++) {
    if ((weight[line] >= least && weight[line] < Infinity) || !inService[line]) continue
    const label = lineLabel(grid, line)
    const where = locationOf(grid.lines, line)
    throw by === 'distance' && Number.isNaN(weight[line])
      ? unplacedEnd(label, where)
      : badWeight(purpose, weight[line], where, `the line ${label}`)
  }
  const edges = { nodeCount: grid.nodes.count, from, to, weight }
  if (!inService.includes(0) && (purpose !== 'strength' || !weight.includes(0))) return { edges, by }
  const lines = positionsWhere(
    count,
    (line) => inService[line] === 1 && (purpose !== 'strength' || weight[line] > 0),
  )
  return { edges: pickEdges(edges, lines), lines, by }
}
