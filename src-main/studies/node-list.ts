import { readFile } from 'node:fs/promises'
import { sharedArray } from '../engine/arrays'
import type { Grid } from '../grid/grid'
import { nodesById } from '../grid/lookup'

/** The distinct nodes in a table's `node` column. */
export async function readNodeList(path: string, grid: Grid): Promise<Int32Array> {
  const [header, ...rows] = (await readFile(path, 'utf8'))
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split(','))
  return nodesById(grid, [...new Set(rows.map((row) => row[header.indexOf('node')]))], path)
}

/** 1 for each of these nodes, by node. */
export function nodeFlags(grid: Grid, nodes: Int32Array): Uint8Array {
  const flags = sharedArray(Uint8Array, grid.nodes.count)
  for (const node of nodes) flags[node] = 1
  return flags
}
