import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DEVICE, isTie } from '../../src-main/engine/feeders/devices'
import { UnionFind } from '../../src-main/engine/graph/union-find'
import { readGrid } from '../../src-main/formats/import/read-grid'
import { findSample, writeSample } from '../../src-main/samples/catalogue'
import { scratch } from '../support/cli'

test('the feeder sample is six radial feeders behind breakers, and every tie joins two of them', async () => {
  const sample = await findSample('feeder')
  const property = fc.asyncProperty(fc.nat(1000), fc.integer({ min: 60, max: 900 }), async (seed, size) => {
    const { nodes, lines, devices, synthetic } = await readGrid(
      await writeSample(sample, scratch(), seed, size),
    )
    expect([nodes.count, synthetic]).toEqual([size, true])
    const all = [...lines.from.keys()]
    const heads = all.filter((line) => devices!.kind[2 * line] === DEVICE.breaker)
    const ties = all.filter((line) => isTie(devices!, line))
    const feeders = new UnionFind(size)
    for (const line of all.filter((line) => !heads.includes(line) && !ties.includes(line)))
      expect(feeders.union(lines.from[line], lines.to[line])).toBe(true)
    expect(new Set(heads.map((line) => feeders.find(lines.to[line]))).size).toBe(6)
    expect(lines.count - ties.length).toBe(size - 2)
    expect(ties.length).toBeGreaterThan(2)
    for (const tie of ties) expect(feeders.find(lines.from[tie])).not.toBe(feeders.find(lines.to[tie]))
  })
  await fc.assert(property, { seed: 1, numRuns: 12 })
})
