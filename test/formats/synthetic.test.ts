import { expect, test } from 'vitest'
import { declaresSynthetic } from '../../src-main/formats/import/synthetic'

test.each([
  ['%   This is an entirely synthetic 40 bus case', true],
  ['0, 100.0, 33\nThis is a synthetic model of no real grid', true],
  ['% synthetic: not a record of any real grid', true],
  ['% This is a real case; it is not synthetic', false],
  ['% Includes synthetic inertia', false],
])('a case headed %j is synthetic: %s', (text, expected) => expect(declaresSynthetic(text)).toBe(expected))
