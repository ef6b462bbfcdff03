// Nodes and lines in another order, or fewer or more of them, with all their columns.
import { gather, indices, sharedArray } from '../../engine/arrays'
import { gatherTexts } from '../../grid/columns/text-builder'
import type { TextColumn } from '../../grid/columns/text-column'
import type { Attribute, Lines, Nodes, Origin } from '../../grid/grid'

export interface Topology {
  nodes: Nodes
  lines: Lines
}

const isColumn = (value: unknown): value is Attribute['values'] =>
  ArrayBuffer.isView(value) || (typeof value === 'object' && value !== null && 'bytes' in value)

const pickColumn = (values: Attribute['values'], items: Int32Array): Attribute['values'] =>
  ArrayBuffer.isView(values) ? gather(values, items) : gatherTexts(values as TextColumn, items)

/** Where the picked items came from. `items` must not decrease, so that each file's items stay together. */
function pickOrigin({ files, row }: Origin, items: Int32Array): Origin {
  const positionOf = (first: number): number => {
    const position = items.findIndex((item) => item >= first)
    return position < 0 ? items.length : position
  }
  return {
    files: files.map(({ name, first }) => ({ name, first: positionOf(first) })),
    row: gather(row, items),
  }
}

/** The given items of each column and attribute. What is neither, such as the routes, stays as it is. */
export function pickItems<Table extends { count: number; attributes: Attribute[]; origin?: Origin }>(
  table: Table,
  items: Int32Array,
): Table {
  const columns = Object.entries(table).flatMap(([key, values]) =>
    isColumn(values) ? [[key, pickColumn(values, items)]] : [],
  )
  return {
    ...table,
    ...Object.fromEntries(columns),
    count: items.length,
    attributes: table.attributes.map(({ name, values }) => ({ name, values: pickColumn(values, items) })),
    origin: table.origin && pickOrigin(table.origin, items),
  }
}

/** Keeps the nodes that are their own `target`, and moves the lines of any other to its target. An end of −1 stays. */
export function withNodesMerged({ nodes, lines }: Topology, target: Int32Array): Topology {
  const kept = indices(nodes.count).filter((node) => target[node] === node)
  const position = new Int32Array(nodes.count)
  for (let at = 0; at < kept.length; at++) position[kept[at]] = at
  const renumber = (ends: Int32Array): Int32Array => {
    const result = sharedArray(Int32Array, ends.length)
    for (let line = 0; line < ends.length; line++)
      result[line] = ends[line] < 0 ? ends[line] : position[target[ends[line]]]
    return result
  }
  return {
    nodes: pickItems(nodes, kept),
    lines: { ...lines, from: renumber(lines.from), to: renumber(lines.to) },
  }
}
