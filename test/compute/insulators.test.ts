import { expect, test } from 'vitest'
import { byDanger, classifyRows, MOST_UNTIED } from '../../src-main/compute/tasks/insulators'
import { indices } from '../../src-main/engine/arrays'
import { Random } from '../../src-main/engine/random'

test('the worst of many alarms without a site are kept, and named by their rows', () => {
  const training = {
    names: ['peak'],
    features: [Float64Array.of(-9, 1)],
    stage: Uint8Array.of(0, 4),
    row: indices(2),
    synthetic: true,
  }
  const values = Float64Array.from(new Random(1).shuffle(indices(2000)))
  const rows = { count: 2000, row: indices(2000), columns: { 0: { values, unreadable: 0 } } }
  const { worst } = classifyRows({ training, k: 1, scaling: 'none', alarm: 3, writes: false }, rows, () => 2)
  const highest = Array.from({ length: MOST_UNTIED }, (_, rank) => 1999 - rank)
  expect(worst.length).toBeLessThan(2 * MOST_UNTIED)
  expect(worst.sort(byDanger).slice(0, MOST_UNTIED)).toMatchObject(
    highest.map((level) => ({ level, id: String(2 + values.indexOf(level)) })),
  )
})
