import { expect, test } from 'vitest'
import { powerFlow } from '../../src-main/engine/power/power-flow'
import { CaseBuilder } from '../../src-main/formats/electrical/case-builder'
import { changedGrid } from '../../src-main/grid/changes/changed-grid'
import { switchOff } from '../../src-main/grid/changes/changes'
import { textColumn } from '../../src-main/grid/columns/text-builder'
import { electricalModel } from '../../src-main/grid/supply/electrical-model'
import { withListedSupply } from '../../src-main/grid/supply/supply'

/** One item in service at each of these nodes. */
const itemsAt = (...nodes: number[]) => ({
  count: nodes.length,
  id: textColumn(nodes.map((node) => `listed-${node}`)),
  node: Int32Array.from(nodes),
  inService: new Uint8Array(nodes.length).fill(1),
})

test('a voltage-dependent load that is switched off draws nothing, when customers are listed at a bus without load', () => {
  const built = new CaseBuilder('zip.raw', 100)
  const [plant, town] = [3, 1].map((type) => built.addBus({ id: String(type), type }))
  built.addGenerator({ id: 'G', bus: plant, vg: 1.05 })
  built.addLoad({ id: 'L', bus: town, mw: 100, admittanceMw: 100 })
  built.addBranch({ from: plant, to: town, x: 0.1 })
  const demand = { ...itemsAt(plant), loadMw: Float64Array.of(0), customers: Float64Array.of(40) }
  const grid = withListedSupply(built.finish(), { demand })
  const { network, admittances } = electricalModel(changedGrid(grid, [switchOff({ kind: 'load', id: 'L' })]))
  expect(powerFlow(network, admittances).pg[0]).toBeCloseTo(0, 6)
})
