import { expect } from 'vitest'
import { powerFlow } from '../../../src-main/engine/power/power-flow'
import type { Grid } from '../../../src-main/grid/grid'
import { electricalModel } from '../../../src-main/grid/supply/electrical-model'
import { texts } from '../support'

/** With no reactive load, V = cos δ and P = sin 2δ / 2x. */
export const loadVoltage = (mw = 50) => Math.cos(Math.asin(2 * 0.1 * (mw / 100)) / 2)

export function voltages(grid: Grid) {
  const { network, admittances } = electricalModel(grid)
  const { vm, unsolved } = powerFlow(network, admittances)
  expect(unsolved).toEqual([])
  return Object.fromEntries(texts(grid.nodes.id)!.map((id, bus) => [id, vm[bus]]))
}

export function column({ attributes }: Grid['nodes' | 'lines'], wanted: string) {
  const { values } = attributes.find(({ name }) => name === wanted)!
  return 'offsets' in values ? texts(values)! : [...values]
}
