import fc from 'fast-check'
import { expect, test } from 'vitest'
import { splitAtTerms, withLabels } from '../../src-main/results/window-wording'
import { SEEDED } from '../support/graphs'

const fields = [
  { flag: '--lines', label: 'New lines' },
  { flag: '--crs', label: 'Coordinate system' },
]

test.each([
  ['Give new lines (--lines).', 'Give new lines.'],
  ['Give --lines, or --other.', 'Give “New lines”, or --other.'],
  ['Name it with --crs, such as --crs EPSG:32636.', 'Name it with “Coordinate system”, such as EPSG:32636.'],
  ['Name them with --columns from=COLUMN,to=COLUMN.', 'Name them in the import preview.'],
  ['There is no node “a--lines”.', 'There is no node “a--lines”.'],
])('the window says %j by its own labels', (message, wanted) =>
  expect(withLabels(message, fields)).toBe(wanted),
)

test('terms are found once, as whole words, in the plural too, and the longer first', () => {
  const pieces = splitAtTerms('Output: 2 cut vertices, 1 cut, Gi* 3 and 0.9 pu; a cut.', [
    'Cut',
    'pu',
    'Cut vertex',
    'Gi*',
  ])
  expect(pieces.filter(({ term }) => term)).toEqual([
    { text: 'cut vertices', term: 'Cut vertex' },
    { text: 'cut', term: 'Cut' },
    { text: 'Gi*', term: 'Gi*' },
    { text: 'pu', term: 'pu' },
  ])
})

test('splitting loses no text, whatever the terms', () => {
  fc.assert(
    fc.property(fc.string(), fc.uniqueArray(fc.string({ minLength: 1, maxLength: 2 })), (text, terms) => {
      expect(splitAtTerms(text, terms).reduce((all, piece) => all + piece.text, '')).toBe(text)
    }),
    SEEDED,
  )
})
