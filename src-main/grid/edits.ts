import { sharedArray } from '../engine/arrays'
import { BUS_TYPE } from '../engine/power/case'
import type { Grid } from './grid'

/** The nodes and lines that the user has switched off. */
export interface Edits {
  nodes: number[]
  lines: number[]
}

export const NO_EDITS: Edits = { nodes: [], lines: [] }

export const hasEdits = ({ nodes, lines }: Edits): boolean => nodes.length + lines.length > 0

/** A node that is off stays a node, without lines. The two grids share every other column. */
export function editedGrid(grid: Grid, edits: Edits): Grid {
  if (!hasEdits(edits)) return grid
  const { count, from, to } = grid.lines
  const isOff = new Uint8Array(grid.nodes.count)
  for (const node of edits.nodes) isOff[node] = 1
  const inService = sharedArray(Uint8Array, count)
  for (let line = 0; line < count; line++)
    inService[line] = isOff[from[line]] || isOff[to[line]] ? 0 : grid.lines.inService[line]
  for (const line of edits.lines) inService[line] = 0
  const edited = { ...grid, lines: { ...grid.lines, inService } }
  if (!grid.electrical) return edited
  const { buses } = grid.electrical
  const type = buses.type.map((kind, bus) => (isOff[bus] ? BUS_TYPE.isolated : kind))
  return { ...edited, electrical: { ...grid.electrical, buses: { ...buses, type } } }
}

export const sameEdits = (a: Edits, b: Edits): boolean =>
  String(a.nodes) === String(b.nodes) && String(a.lines) === String(b.lines)
