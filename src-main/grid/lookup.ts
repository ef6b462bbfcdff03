import { InputError } from '../errors'
import type { Grid } from './grid'
import { textAt, textCount, type TextColumn } from './text-column'
import { onceFor } from './topology'

const rowsByText = onceFor((column: TextColumn) => {
  const rows = new Map<string, number>()
  for (let row = textCount(column) - 1; row >= 0; row--) rows.set(textAt(column, row), row)
  return rows
})

/** The node with this id, or −1. */
export const findNode = (grid: Grid, id: string): number => rowsByText(grid.nodes.id).get(id) ?? -1

/** The nodes with these ids. `option` is where the user gave them, for the message. */
export function nodesById(grid: Grid, ids: string[], option: string): Int32Array {
  return Int32Array.from(ids, (id) => {
    const node = findNode(grid, id)
    if (node >= 0) return node
    throw new InputError(
      `${option} names “${id}”, which is no node of this grid.`,
      'Use an id from the node table.',
    )
  })
}

/** The lines with these numbers, which count from 1 in the order read. */
export function linesByNumber({ lines }: Grid, numbers: (string | number)[], option: string): Int32Array {
  return Int32Array.from(numbers, (text) => {
    const number = Number(text)
    if (Number.isInteger(number) && number >= 1 && number <= lines.count) return number - 1
    throw new InputError(
      `${option} names “${text}”, which is no line of this grid.`,
      `Give its row among the lines, from 1 to ${lines.count}.`,
    )
  })
}

export const nodeId = (grid: Grid, node: number): string => textAt(grid.nodes.id, node)

/** The node's name, else its id. */
export const nodeLabel = (grid: Grid, node: number): string =>
  (grid.nodes.name && textAt(grid.nodes.name, node)) || nodeId(grid, node)

export const lineLabel = (grid: Grid, line: number): string =>
  `${nodeLabel(grid, grid.lines.from[line])} – ${nodeLabel(grid, grid.lines.to[line])}`
