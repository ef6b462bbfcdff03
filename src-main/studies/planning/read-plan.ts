import { readFile } from 'node:fs/promises'
import type { Measure } from '../../engine/planning/measure'
import type { Grid } from '../../grid/grid'
import { nodesById } from '../../grid/lookup'

export async function readPlan(path: string, grid: Grid): Promise<Measure[]> {
  const rows = (await readFile(path, 'utf8')).trim().replaceAll('"', '').split('\n').slice(1)
  return rows.map((row) => [...nodesById(grid, row.split(',').filter(Boolean), path)] as Measure)
}
