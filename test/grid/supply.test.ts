import { expect, test } from 'vitest'
import { powerFlow } from '../../src-main/engine/power/power-flow'
import { CaseBuilder } from '../../src-main/formats/electrical/case-builder'
import { changedGrid } from '../../src-main/grid/changes/changed-grid'
import { switchOff } from '../../src-main/grid/changes/changes'
import { textColumn } from '../../src-main/grid/columns/text-builder'
import { electricalModel } from '../../src-main/grid/supply/electrical-model'
import { totalsByNode, withListedSupply } from '../../src-main/grid/supply/supply'
import { nodeSupply } from '../../src-main/grid/supply/supply-network'
import { read } from '../formats/support'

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

const tables = (nodes: string) => read({ 'nodes.csv': nodes, 'lines.csv': 'from,to\na,b\nb,c\n' })

test('listed sources replace those of the node table, except an unlimited one', async () => {
  const grid = await tables('id,capacity_mw,is_source\na,50,no\nb,70,no\nc,,yes\n')
  const sources = { ...itemsAt(0, 2), capacityMw: Float64Array.of(20, 30) }
  expect([...nodeSupply(withListedSupply(grid, { sources })).capacityMw]).toEqual([20, 70, Infinity])
})

test('a list of customers alone leaves the load as it is', async () => {
  const grid = await tables('id,load_mw\na,5\nb,7\nc,\n')
  const listed = { ...itemsAt(1, 2), loadMw: new Float64Array(2), customers: Float64Array.of(300, 9) }
  const demand = withListedSupply(grid, { demand: listed }).demand!
  expect([...totalsByNode(3, demand, demand.loadMw)]).toEqual([5, 7, 0])
  expect([...totalsByNode(3, demand, demand.customers!)]).toEqual([0, 300, 9])
})

test('a grid with customers and no MW counts its losses in customers', async () =>
  expect(nodeSupply(await tables('id,customers\na,5\nb,7\nc,\n')).unit).toBe('customers'))
