import { expect, test } from 'vitest'
import { CaseBuilder } from '../../src-main/formats/electrical/case-builder'
import { textAt } from '../../src-main/grid/columns/text-column'

test('a repeated id is numbered past the ids that the file itself uses', () => {
  const built = new CaseBuilder('case.json', 100)
  built.addBus({ id: 'bus', type: 3 })
  for (const id of ['a', 'a', 'a (2)']) built.addGenerator({ id, bus: 0 })
  const { id } = built.finish().sources!
  expect([0, 1, 2].map((unit) => textAt(id, unit))).toEqual(['a', 'a (3)', 'a (2)'])
})
