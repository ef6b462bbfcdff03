import { expect, test } from 'vitest'
import { fromFailure, InputError, toFailure } from '../src-main/errors'
import { option, optionCalled, phrase, withFlags, withLabels } from '../src-main/messages'

const fields = [
  { key: 'maxKm', label: 'Longest line' },
  { key: 'columns', label: 'Column roles', list: true },
]

test.each([
  [phrase`Raise ${option('maxKm')}.`, 'Raise --max-km.', 'Raise “Longest line”.'],
  [phrase`Try ${option('maxKm', '90')}.`, 'Try --max-km 90.', 'Try “Longest line: 90”.'],
  [phrase`Give ${optionCalled('a limit', 'maxKm')}.`, 'Give a limit (--max-km).', 'Give a limit.'],
  [phrase`Use ${option('columns', 'from=A')}.`, 'Use --columns from=A.', 'Use “Column roles”.'],
  [phrase`No node “${' --max-km'}”.`, 'No node “ --max-km”.', 'No node “ --max-km”.'],
])('each host words %j for its own user', (message, flags, labels) => {
  expect(withFlags(message)).toBe(flags)
  expect(withLabels(message, fields)).toBe(labels)
})

test('an error keeps its data on a trip between threads', () => {
  const where = { file: 'buses.csv', row: 3, field: 'x' }
  const error = new InputError('It is no degree.', phrase`Name the system with ${option('crs')}.`, where)
  const back = fromFailure(structuredClone(toFailure(error))) as InputError
  expect(back.message).toBe('buses.csv, row 3: It is no degree. Name the system with --crs.')
  expect(back.problem).toMatchObject({ ...where, code: 'bad-row', option: 'crs' })
})
