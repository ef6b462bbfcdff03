import { onceFor } from '../engine/once'
import { InputError } from '../errors'
import { option, phrase } from '../messages'
import { findId, findIds, IdInterner, type IdColumn, type IdIndex } from './columns/id-index'
import { textAt, type TextColumn } from './columns/text-column'
import type { Grid } from './grid'

const indexOf = onceFor((ids: TextColumn): IdIndex => new IdInterner(ids))

/** The node with this id, or −1. */
export const findNode = (grid: Grid, id: string): number => findId(indexOf(grid.nodes.id), id.normalize())

/** The node of each row of a table's id column, or −1. */
export const findNodes = (grid: Grid, ids: IdColumn): Int32Array => findIds(indexOf(grid.nodes.id), ids)

/** The nodes with these ids. `key` is the option that gave them. */
export function nodesById(grid: Grid, ids: string[], key: string): Int32Array {
  return Int32Array.from(ids, (id) => {
    const node = findNode(grid, id)
    if (node >= 0) return node
    throw new InputError(
      phrase`${option(key)} names “${id}”, which is no node of this grid.`,
      'Use an id from the node table.',
      { code: 'unknown-id' },
    )
  })
}

/** The lines with these numbers, which count from 1 in the order read. */
export function linesByNumber({ lines }: Grid, numbers: (string | number)[], key: string): Int32Array {
  return Int32Array.from(numbers, (text) => {
    const number = Number(text)
    if (Number.isInteger(number) && number >= 1 && number <= lines.count) return number - 1
    throw new InputError(
      phrase`${option(key)} names “${text}”, which is no line of this grid.`,
      `Give its row among the lines, from 1 to ${lines.count}.`,
      { code: 'unknown-id' },
    )
  })
}

export const nodeId = (grid: Grid, node: number): string => textAt(grid.nodes.id, node)

/** The node's name, else its id. */
export const nodeLabel = (grid: Grid, node: number): string =>
  (grid.nodes.name && textAt(grid.nodes.name, node)) || nodeId(grid, node)

export const lineLabel = (grid: Grid, line: number): string =>
  `${nodeLabel(grid, grid.lines.from[line])} – ${nodeLabel(grid, grid.lines.to[line])}`

/** 1 for each of these nodes, by node. */
export function nodeFlags(grid: Grid, nodes: Int32Array): Uint8Array {
  const flags = new Uint8Array(grid.nodes.count)
  for (const node of nodes) flags[node] = 1
  return flags
}
