import fc from 'fast-check'
import { expect, test } from 'vitest'
import { splitAtTerms } from '../../src-main/results/sentences/glossary'
import { SEEDED } from '../support/graphs'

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
