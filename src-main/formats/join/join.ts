// Builds the network as it is drawn. Any reader may call this with nodes, and lines whose ends are −1.
import { concatenate, sharedArray } from '../../engine/arrays'
import { findId, IdInterner } from '../../grid/columns/id-index'
import { joinTexts, TextBuilder } from '../../grid/columns/text-builder'
import type { Lines, Nodes, Routes } from '../../grid/grid'
import { mergeAttributes, mergeColumn } from '../assemble/merge'
import { pickItems, type Topology } from '../assemble/pick'
import { LineEnds, type Outline } from './line-ends'
import { asParts } from './parts'
import { cutRoutes, findTaps, type Tap } from './taps'

export const DEFAULT_SNAP_METRES = 1

export interface JoinRules {
  /** How near an end must lie to what it joins, in metres. */
  snap: number
  /** Neither outlines nor the middles of lines take an end. */
  endsOnly?: boolean
  outlines?: Outline[]
  /** The lines before this one are never cut, as the branches of a case must not be. */
  firstCuttable?: number
  /** The nodes before this one come from a table or a whole grid, and are never merged into another. */
  listedCount?: number
}

/** A network whose lines all have their ends. The nodes that were given come first, and then the new junctions. */
export interface Joined extends Topology {
  /** For each line, the given line that it is a part of. */
  partOf: Int32Array
}

/** Adds nodes at these places. Their ids are 1, 2, … if there are no other nodes, else J1, J2, … */
function withJunctions(nodes: Nodes, lon: number[], lat: number[], file = ''): Nodes {
  const first = nodes.count
  const count = first + lon.length
  const taken = new IdInterner(nodes.id)
  const ids = new TextBuilder()
  for (let number = 1; ids.count < lon.length; number++)
    if (first === 0) ids.addInteger(number)
    else if (findId(taken, `J${number}`) < 0) ids.add(`J${number}`)
  return {
    count,
    id: joinTexts([nodes.id, ids.finish()]),
    lon: concatenate(Float64Array, [nodes.lon, lon]),
    lat: concatenate(Float64Array, [nodes.lat, lat]),
    name: mergeColumn(count, [[0, nodes.name]]),
    region: mergeColumn(count, [[0, nodes.region]]),
    voltageKv: mergeColumn(count, [[0, nodes.voltageKv]]),
    attributes: mergeAttributes(count, [{ placing: 0, attributes: nodes.attributes }]),
    origin: nodes.origin && {
      files: [...nodes.origin.files, { name: file, first }],
      row: concatenate(Int32Array, [nodes.origin.row, new Int32Array(lon.length)]),
    },
  }
}

function cutLines(lines: Lines, whole: Routes, taps: Tap[], partOf: Int32Array): Lines {
  if (taps.length === 0) return lines
  return asParts({ ...pickItems(lines, partOf), routes: cutRoutes(whole, taps) }, partOf)
}

/** The ends of the lines once they are cut at the taps. `nodeOfEnd` gives the ends of the whole lines. */
function endsOfParts(
  nodeOfEnd: Int32Array,
  taps: Tap[],
  ends: LineEnds,
): { from: Int32Array; to: Int32Array; partOf: Int32Array } {
  const lineCount = nodeOfEnd.length / 2
  const partOf = new Int32Array(lineCount + taps.length)
  const from = sharedArray(Int32Array, partOf.length)
  const to = sharedArray(Int32Array, partOf.length)
  let part = 0
  let tap = 0
  for (let line = 0; line < lineCount; line++) {
    const firstPart = part
    from[part] = nodeOfEnd[2 * line]
    for (; taps[tap]?.line === line; tap++) {
      const junction = ends.nodeAt(taps[tap].spot)
      to[part] = junction
      part++
      from[part] = junction
    }
    to[part] = nodeOfEnd[2 * line + 1]
    part++
    partOf.fill(line, firstPart, part)
  }
  return { from, to, partOf }
}

/**
 * Gives a node to each end that is −1, from its route. It goes to the outline that holds it, else to the nearest node
 * within the snap distance. The other ends join transitively, and each group that reaches no node becomes a new one.
 * An end that reaches the middle of another line cuts it there, unless their voltages differ.
 */
export function joinByPlace({ nodes, lines }: Topology, rules: JoinRules): Joined {
  const { snap, endsOnly, outlines = [], firstCuttable = 0 } = rules
  const routes = lines.routes as Routes
  const ends = new LineEnds(routes, snap)
  const namedAt = (end: number): number => (end % 2 ? lines.to : lines.from)[end >> 1]
  ends.attachTo(nodes, endsOnly ? [] : outlines, snap)
  ends.spotOf.forEach((spot, end) => {
    if (spot >= 0 && namedAt(end) >= 0) ends.suggest(spot, namedAt(end))
  })
  const taps = endsOnly ? [] : findTaps({ ...lines, routes }, ends, snap, firstCuttable)

  const lon: number[] = []
  const lat: number[] = []
  const nodeOfEnd = ends.spotOf.map((spot, end) => {
    if (namedAt(end) >= 0) return namedAt(end)
    if (ends.nodeAt(spot) < 0) {
      ends.suggest(spot, nodes.count + lon.length)
      lon.push(ends.spots.lon[spot])
      lat.push(ends.spots.lat[spot])
    }
    return ends.nodeAt(spot)
  })
  const { from, to, partOf } = endsOfParts(nodeOfEnd, taps, ends)
  // The new junctions are said to come from the file of the first line that had no end.
  const firstLoose = Math.max(lines.from.indexOf(-1), 0)
  const file = lines.origin?.files.findLast(({ first }) => first <= firstLoose)?.name
  return {
    nodes: withJunctions(nodes, lon, lat, file),
    lines: { ...cutLines(lines, routes, taps, partOf), from, to },
    partOf,
  }
}
